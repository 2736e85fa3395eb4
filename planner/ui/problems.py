"""The one way that errors and questions reach the user."""

import platform
import traceback
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from planner.core.errors import PlannerError
from planner.installation import VERSION
from planner.ui.jobs import Callback, Jobs, StoppedError

Role = QMessageBox.ButtonRole


def sentence(failure: BaseException) -> str:
    """Messages begin in lower case for the terminal; a file's name at the start stays as it is."""
    text = str(failure)
    return text if "." in text.split(" ")[0] or "/" in text.split(" ")[0] else text[:1].upper() + text[1:]


def refusing(show: Callable[[str], object], jobs: Jobs) -> Callback:
    """For a dialog that shows bad input in a place of its own. A bug is still reported as one."""
    return lambda failure: show(sentence(failure)) if isinstance(failure, PlannerError) else jobs.failed(failure)


class Problems(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._shows_a_bug = False

    def report(self, failure: BaseException) -> None:
        if isinstance(failure, StoppedError):
            return
        if isinstance(failure, PlannerError):
            self._box(QMessageBox.Icon.Warning, sentence(failure)).open()
            return
        details = "".join(traceback.format_exception(failure))
        traceback.print_exception(failure)
        if self._shows_a_bug:  # a fault in painting would otherwise open one box a frame
            return
        self._shows_a_bug = True
        box = self._box(
            QMessageBox.Icon.Critical,
            "Something went wrong in Network Planner. Your project is still open, and can be saved.",
        )
        box.setDetailedText(
            f"Network Planner {VERSION}, Python {platform.python_version()}, {platform.platform()}\n\n{details}"
        )
        box.addButton("Copy Details", Role.ActionRole).clicked.connect(
            lambda: QGuiApplication.clipboard().setText(box.detailedText())
        )
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Close))
        box.finished.connect(self._bug_is_dismissed)
        box.open()

    def ask(self, question: str, yes: str, no: str, cancel: str = "Cancel") -> bool | None:
        """None for cancel, which is also what Esc gives."""
        box = QMessageBox(QMessageBox.Icon.Question, "Network Planner", "", parent=self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question)
        answers = {box.addButton(yes, Role.AcceptRole): True, box.addButton(no, Role.DestructiveRole): False}
        box.setEscapeButton(box.addButton(cancel, Role.RejectRole))
        box.setDefaultButton(next(iter(answers)))
        box.exec()
        box.deleteLater()
        return next((answer for button, answer in answers.items() if button is box.clickedButton()), None)

    def _box(self, icon: QMessageBox.Icon, text: str) -> QMessageBox:
        box = QMessageBox(icon, "Network Planner", "", parent=self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return box

    def _bug_is_dismissed(self) -> None:
        self._shows_a_bug = False
