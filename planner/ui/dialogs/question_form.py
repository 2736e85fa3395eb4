"""The questions that reading has raised, each with its answers."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout

from planner.formats.read_options import question_of
from planner.ui.widgets import Choice, configured, label

_MOST_SHOWN, _LONGEST_WORD = 8, 30


class QuestionForm(QFormLayout):
    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QComboBox] = {}
        self.answers: dict[str, str] = {}
        """Those that the user gave. The other boxes show what reading went by."""

    def show_questions(self, raised: Mapping[str, str | None], pending: str | None) -> None:
        """The `pending` one has stopped the reading."""
        shown = {*list(raised)[:_MOST_SHOWN], *self.answers, pending}
        for key in (key for key in raised if key in shown):
            box = self.boxes.get(key) or self._add(key)
            with QSignalBlocker(box):
                box.setCurrentIndex(box.findData(raised[key]))
        for key, box in self.boxes.items():
            self.setRowVisible(box, key in shown)
        if pending is not None:
            self.boxes[pending].setFocus()

    def _add(self, key: str) -> QComboBox:
        question, word = question_of(key), key.partition(":")[2]
        title = f"{question.title} “{word[:_LONGEST_WORD]}”" if word else question.title
        box = self.boxes[key] = configured(Choice(), placeholderText="Choose…", accessibleName=title)
        for answer, meaning in question.answers.items():
            box.addItem(meaning, answer)
        box.activated.connect(partial(self._take, key))
        self.addRow(label(title, wraps=False), box)
        return box

    def _take(self, key: str, index: int) -> None:
        self.answers[key] = self.boxes[key].itemData(index)
        self.answered.emit()
