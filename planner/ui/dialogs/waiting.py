"""Reads a file in the background, while the window waits behind a dialog that can stop it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressDialog, QWidget

from planner.ui.jobs import Callback, Job, Jobs

_UNSEEN_MS = 300


def wait_for(window: QWidget, text: str, jobs: Jobs, read: Callable[[Job], Any], done: Callback) -> None:
    waiting = QProgressDialog(text, "Stop", 0, 0, window, minimumDuration=_UNSEEN_MS)
    waiting.setWindowModality(Qt.WindowModality.WindowModal)
    waiting.setValue(0)

    def end(then: Callback, result: object) -> None:
        waiting.deleteLater()
        then(result)

    job = jobs.start(read, partial(end, done), failed=partial(end, jobs.failed), uses_engine=False)
    waiting.canceled.connect(job.discard)
    waiting.canceled.connect(waiting.deleteLater)
