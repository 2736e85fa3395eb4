"""A view of plans that takes the canvas over while its tab is open: a step of the build, or a comparison."""

from PySide6.QtCore import QObject, Signal

from planner.drawing.marks import Mark


class Showcase(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.marks: list[Mark] | None = None
        self.message = ""

    def show(self, marks: list[Mark] | None = None, message: str = "") -> None:
        if marks is not None or self.marks is not None:
            self.marks, self.message = marks, message
            self.changed.emit()
