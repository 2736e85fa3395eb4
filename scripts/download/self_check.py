"""Runs inside the download, and checks what its commands cannot show."""

import os
import pkgutil
import sys
from importlib import import_module

import numpy as np

import planner


def every_module_loads() -> None:
    names = [module.name for module in pkgutil.walk_packages(planner.__path__, "planner.")]
    assert "planner.ui.application" in names
    for name in names:
        if name != "planner.__main__":
            import_module(name)
    for name in sys.stdin.read().split():  # what they import, even within a function
        import_module(name)


def every_kernel_is_compiled() -> None:
    from planner.core.graph.kernel import KERNELS

    assert KERNELS
    for kernel in KERNELS:
        assert kernel.is_ready, kernel.function
        assert kernel.load().stats.cache_hits, kernel.function


def a_solver_runs_in_a_process_of_its_own() -> None:
    from planner.core.arrays import ints, never_halt
    from planner.core.search import mip
    from planner.core.search.rows import Rows

    either = Rows.of_cuts(ints([0, 2]), ints([0, 1]), 2, np.ones(1))
    outcome = mip._solve_apart(mip.Mip(np.array([3.0, 2.0]), either), never_halt())
    assert outcome is not None
    assert (outcome.is_optimal, outcome.bound) == (True, 2)


def the_window_draws() -> None:
    from PySide6.QtGui import QImageReader
    from PySide6.QtNetwork import QSslSocket

    from planner.ui.application import create_application
    from planner.ui.dialogs.manual import Manual
    from planner.ui.main_window import MainWindow

    application = create_application()
    assert not application.windowIcon().pixmap(32).isNull()
    assert not MainWindow().grab().isNull()
    assert len(Manual().toPlainText()) > 1000
    assert {"png", "jpeg"} <= {name.toStdString() for name in QImageReader.supportedImageFormats()}
    assert QSslSocket.supportsSsl()  # for map tiles


if __name__ == "__main__":
    every_module_loads()
    every_kernel_is_compiled()
    a_solver_runs_in_a_process_of_its_own()
    the_window_draws()
    os._exit(0)
