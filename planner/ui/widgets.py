"""Small widgets made the same way everywhere. Labels show text as it is, never as markup."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

Configured = TypeVar("Configured", bound=QObject)


def configured(thing: Configured, **properties: object) -> Configured:
    """Sets Qt properties. Constructors take them too, but their stubs know only a class's own."""
    for name, value in properties.items():
        if not thing.setProperty(name, value):
            raise AttributeError(f"{type(thing).__name__} has no property {name}")
    return thing


def label(text: str = "", look: str = "", wraps: bool = True) -> QLabel:
    made = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)
    made.setProperty("look", look)
    made.setText(text)
    return made


def say(shown_in: QLabel, text: str) -> None:
    """Sets a label that takes no room while it is empty."""
    shown_in.setText(text)
    shown_in.setVisible(bool(text))


def restyle(shown: QWidget, look: str) -> None:
    shown.setProperty("look", look)
    shown.style().polish(shown)


def tip(*lines: str) -> str:
    """A tooltip of plain lines, the first in bold if there are more. Qt would guess whether plain text is markup."""
    escaped = [html.escape(line if len(line) < 200 else line[:200] + "…") for line in lines]
    first = f"<b>{escaped[0]}</b>" if len(lines) > 1 else escaped[0]
    return f"<p style='white-space:pre-wrap'>{'<br>'.join([first, *escaped[1:]])}</p>"


def button(text: str, clicked: Callable[[], object] | None = None, look: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setProperty("look", look)
    if clicked is not None:
        made.clicked.connect(lambda: clicked())
    return made


def dialog_buttons(dialog: QDialog, accepting: str) -> tuple[QDialogButtonBox, QPushButton]:
    """Cancel, and the button that accepts."""
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    confirm = buttons.addButton(accepting, QDialogButtonBox.ButtonRole.AcceptRole)
    # Left to itself, Qt gives Enter to Cancel while the other button is disabled, and never hands it back.
    buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
    confirm.setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons, confirm


def fill_dialog(dialog: QDialog, title: str, *items: QWidget | QLayout | None) -> QBoxLayout:
    """It is deleted once it is closed."""
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    layout = column(*items)
    layout.setContentsMargins(14, 14, 14, 14)
    layout.setSpacing(9)
    dialog.setLayout(layout)
    return layout


def bind(pushed: QPushButton, action: QAction) -> None:
    """The button keeps its own text, and otherwise stands for the action."""
    pushed.clicked.connect(action.trigger)
    pushed.setToolTip(action.statusTip())
    pushed.setEnabled(action.isEnabled())
    action.enabledChanged.connect(pushed.setEnabled)


def _filled(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...]) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: QWidget | QLayout | None) -> QBoxLayout:
    """None is a stretch."""
    return _filled(QHBoxLayout(), items)


def column(*items: QWidget | QLayout | None) -> QBoxLayout:
    return _filled(QVBoxLayout(), items)


def holding(layout: QLayout, margin: int = 0) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


class Choice(QComboBox):
    """The wheel passes over it, so that scrolling a panel or a list changes no choice on the way."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Fold(QWidget):
    """A heading that opens to show more."""

    def __init__(self, title: str, content: QLayout) -> None:
        super().__init__()
        self.toggle = configured(
            QToolButton(), text=title, checkable=True, autoRaise=True, arrowType=Qt.ArrowType.RightArrow
        )
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # so that Tab after a click leads to what it opened
        self._body = holding(content)
        self.setLayout(column(self.toggle, self._body))
        self._body.hide()
        self.toggle.toggled.connect(self._show)

    def _show(self, is_open: bool) -> None:
        self._body.setVisible(is_open)
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
