"""A field for a number. Qt's own drop the keys that they dislike, and so turn -5 into 5 and 1,3 into 13."""

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox

from planner.core.errors import PlannerError
from planner.ui.entry.cell_editor import Refusal, refuse
from planner.ui.entry.numbers import Quantity
from planner.ui.widgets import configured, restyle

Steps = QAbstractSpinBox.StepEnabledFlag


class NumberBox(QAbstractSpinBox):
    """What it refuses stays in it, marked, until it is mended or Esc takes it back."""

    changed = Signal(float)
    typed_in = Signal()

    def __init__(self, quantity: Quantity, value: float, unit: str = "", step: float = 1, width: int = 120) -> None:
        super().__init__()
        configured(self, accessibleName=quantity.name.capitalize())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._quantity, self._value, self._unit, self._step, self._width = quantity, value, unit, step, width
        self.lineEdit().textEdited.connect(self._follow_typing)
        self.editingFinished.connect(self.commit)
        self.revert()

    @property
    def value(self) -> float:
        """The last that was entered or set."""
        return self._value

    def show_value(self, value: float, unit: str | None = None) -> None:
        """Without a signal, and without disturbing what is being typed unless there is news."""
        if (value, self._unit if unit is None else unit) != (self._value, self._unit):
            self._value, self._unit = value, self._unit if unit is None else unit
            self.revert()

    def typed(self) -> float:
        """What it holds now, entered or not; or the reason why that will not do."""
        return self._quantity.read(self.text(), self._unit)

    def commit(self) -> bool:
        try:
            self._take(self.typed())
        except PlannerError as fault:
            self._mark("refused")
            refuse(self, fault)
            return False
        return True

    def revert(self) -> None:
        self.lineEdit().setText(self._quantity.written(self._value, self._unit))
        self._mark("")

    def stepBy(self, steps: int) -> None:
        if self.commit():
            self._take(min(max(round(self._value + steps * self._step, 9), self._quantity.least), self._quantity.most))
            self.typed_in.emit()

    def stepEnabled(self) -> Steps:
        up = Steps.StepUpEnabled if self._value < self._quantity.most else Steps.StepNone
        return up | (Steps.StepDownEnabled if self._value > self._quantity.least else Steps.StepNone)

    def sizeHint(self) -> QSize:
        return QSize(self._width, super().sizeHint().height())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.lineEdit().isModified():
            self.revert()
            self.typed_in.emit()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or self.commit():
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the panel must not change k or a price on the way

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.EnabledChange and not self.isEnabled():
            self.revert()

    def _take(self, value: float) -> None:
        is_new, self._value = value != self._value, value
        self.revert()
        if is_new:
            self.changed.emit(value)

    def _follow_typing(self) -> None:
        self._mark("")
        self.typed_in.emit()

    def _mark(self, look: str) -> None:
        if look != (self.property("look") or ""):
            restyle(self, look)
            self.setAccessibleDescription("")
            Refusal.of(self).hide()
