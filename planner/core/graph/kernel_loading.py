"""Loads all the kernels that have been imported. Two processes compile those that are missing, one from each end."""

import gc
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from importlib import import_module
from threading import Lock

from planner.core.child_process import leave_with_caller, started
from planner.core.graph.kernel import KERNELS, Kernel
from planner.core.graph.kernel_cache import CACHE

_POLL_SECONDS = 0.05
_POLITENESS = 5  # to a window, which plans for a small network meanwhile
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # at Python's usual rate, collecting takes a tenth of the compiler's time
_one_caller = Lock()


def missing_kernels() -> list[Kernel]:
    return [kernel for kernel in KERNELS if not kernel.is_ready]


def load_kernels(stop: Callable[[], bool] = lambda: False) -> bool:
    """False if it was stopped while it had compiling to do. What is compiled by then is kept."""
    kernels, missing = list(KERNELS), missing_kernels()
    while missing and CACHE.writable is not None and not stop():
        if _one_caller.acquire(timeout=_POLL_SECONDS):
            try:
                _compile_apart([kernel for kernel in missing if not kernel.is_ready], stop)
            finally:
                _one_caller.release()
            break
    for kernel in kernels:
        if not kernel.is_ready and stop():
            return False
        kernel.load()  # which compiles here what the processes could not
    return True


def _compile_apart(kernels: list[Kernel], stop: Callable[[], bool]) -> None:
    """numba compiles one function at a time, and would hold the GIL for half of it."""
    names = [(kernel.function.__module__, kernel.function.__name__) for kernel in kernels]
    with suppress(OSError), ExitStack() as stack:
        processes = []
        for order in (names, names[::-1])[: min(len(names), os.cpu_count() or 1)]:
            processes.append(process := stack.enter_context(started(__name__, stdout=subprocess.DEVNULL)))
            stack.callback(process.kill)
            assert process.stdin is not None
            pickle.dump(order, process.stdin)
            process.stdin.flush()
        while not all(kernel.is_ready for kernel in kernels) and not stop():
            if all(process.poll() is not None for process in processes):
                return
            time.sleep(_POLL_SECONDS)


def compile_here(kernels: Iterable[Kernel]) -> None:
    """Fills the cache, for a process that does nothing else."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for kernel in kernels:
        if CACHE.writable is not None and not kernel.is_ready:
            kernel.load()


def _serve() -> None:
    names = pickle.load(sys.stdin.buffer)
    leave_with_caller()
    if sys.platform != "win32":
        os.nice(_POLITENESS)
    compile_here(getattr(import_module(module), name) for module, name in names)
    os._exit(0)


if __name__ == "__main__":
    _serve()
