"""What the download's program runs."""

import os
import runpy
import sys


def main() -> None:
    # The kernels that come with it are compiled for any processor, and numba would otherwise ask for this one's.
    os.environ.update(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    _keep_our_libraries_to_ourselves()
    if sys.argv[1:3] == ["-P", "-m"] and len(sys.argv) == 4:  # as core/child_process.py starts a Python
        runpy.run_module(sys.argv[3], run_name="__main__")
    else:
        runpy.run_module("planner", run_name="__main__")


def _keep_our_libraries_to_ourselves() -> None:
    """A browser or a PDF viewer that the window opens would otherwise load them in place of its own."""
    if sys.platform != "linux":
        return
    for name in ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
        os.environ.pop(name, None)
    if (users_own := os.environ.pop("LD_LIBRARY_PATH_ORIG", None)) is not None:
        os.environ["LD_LIBRARY_PATH"] = users_own
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so that a child of ours sets them again


if __name__ == "__main__":
    main()
