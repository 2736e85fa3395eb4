"""Starts Qt and shows the window."""

import gc
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLocale, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from planner.installation import VERSION
from planner.ui.entry.numbers import follow_locale
from planner.ui.main_window import MainWindow
from planner.ui.theme import app_icon
from planner.ui.widgets import configured

_COLLECT_MS = 500
_ROUNDS_A_FULL_COLLECTION = 120


def create_application() -> QApplication:
    app = configured(QApplication(sys.argv[:1]), applicationName="Network Planner", applicationVersion=VERSION)
    app.setOrganizationName("Network Planner")
    if getattr(sys, "frozen", False):  # only the download has a desktop entry, which Wayland finds by this name
        app.setDesktopFileName("network-planner")
    app.setStyle("Fusion")
    follow_locale(QLocale.system())
    app.setWindowIcon(app_icon())
    # Every call from Qt into Python waits this long while a worker holds the GIL, and a frame makes hundreds.
    sys.setswitchinterval(0.0002)
    _collect_garbage_here(app)
    return app


def run_window(files: list[Path], why_not: Callable[[], str]) -> int:
    def report(kind: QtMsgType, _: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:  # Qt is about to abort
            print(why_not(), file=sys.stderr, flush=True)
            os._exit(2)
        print(message, file=sys.stderr)

    qInstallMessageHandler(report)
    app = create_application()
    qInstallMessageHandler(None)
    window = MainWindow()
    sys.excepthook = lambda _kind, failure, _trace: window.problems.report(failure)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    window.show()
    QTimer.singleShot(0, lambda: window.begin(files))
    return app.exec()


def _collect_garbage_here(app: QApplication) -> None:
    """Left to itself, Python's collector may finalise a widget in a worker thread, which crashes Qt."""
    gc.disable()
    rounds = 0

    def collect() -> None:
        nonlocal rounds
        rounds += 1
        gc.collect(0 if rounds % _ROUNDS_A_FULL_COLLECTION else 2)

    timer = QTimer(app, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()
