"""Whole-process start-up times, with cached kernels and with none."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from planner.installation import ASSETS

_SHOW_THE_WINDOW = """
import os
from planner.cli import main
from planner.ui import main_window
main_window.MainWindow.begin = lambda window, files: (window.repaint(), os._exit(0))
main.run([])
"""
COMMANDS = {
    "window": ["-c", _SHOW_THE_WINDOW],
    "help": ["-m", "planner", "--help"],
    "solve": ["-m", "planner", "solve", str(ASSETS / "examples/regional-fibre.netplan")],
}


def fill_the_cache() -> None:
    """Until then a small network is planned by plain Python, which is not what any benchmark should time."""
    subprocess.run([sys.executable, "-m", "planner.core.warm_up"], check=True)


def start_seconds(name: str) -> float:
    fill_the_cache()
    return statistics.median(_seconds(name) for _ in range(5))


def first_plan_ratio() -> float:
    """The time of `solve` with an empty cache of kernels, over that with a full one."""
    times = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as empty:
            times.append(_seconds("solve", NUMBA_CACHE_DIR=empty))
    return statistics.median(times) / start_seconds("solve")


def _seconds(name: str, **settings: str) -> float:
    environment = {**({} if os.environ.get("DISPLAY") else {"QT_QPA_PLATFORM": "offscreen"}), **os.environ, **settings}
    started = time.perf_counter()
    subprocess.run([sys.executable, *COMMANDS[name]], check=True, capture_output=True, env=environment)
    return time.perf_counter() - started
