import gc
import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin for 0.2 s in each process that a test starts


def pytest_sessionstart():
    """The tests judge compiled kernels, whatever the cache holds. Under xdist, this runs before any worker starts."""
    from planner.core.warm_up import load_every_kernel

    load_every_kernel()


def pytest_collection_finish():
    gc.freeze()  # or every full collection would walk all of numba, scipy and Qt
