"""The column beside the canvas: panels that scroll, over buttons that stay."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QScrollArea, QWidget

from planner.ui.widgets import column, configured, holding

_MARGIN, _LAYOUT_MS = 12, 50
# More of a long panel than this would scroll the question out of sight.
_MOST_REVEALED = 200


class Side(QWidget):
    def __init__(self, panels: Sequence[QWidget], buttons: Sequence[QWidget]) -> None:
        super().__init__()
        stacked = column(*panels, None)
        stacked.setSpacing(14)
        self._area = configured(
            QScrollArea(), widgetResizable=True, frameShape=QScrollArea.Shape.NoFrame, minimumWidth=290
        )
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._area.setWidget(holding(stacked, _MARGIN))
        self.setLayout(column(self._area, holding(column(*buttons), _MARGIN)))
        self._wanted: QWidget | None = None
        self._laying_out = QTimer(self, singleShot=True, interval=_LAYOUT_MS)
        self._laying_out.timeout.connect(self._scroll)

    def reveal(self, panel: QWidget) -> None:
        """Scrolls down until its first lines show, once Qt has laid out its new text."""
        self._wanted = panel
        self._laying_out.start()

    def scroll_to_top(self) -> None:
        self._laying_out.stop()
        self._area.verticalScrollBar().setValue(0)

    def _scroll(self) -> None:
        if self._wanted is not None:
            bar, bottom = self._area.verticalScrollBar(), self._wanted.y() + min(self._wanted.height(), _MOST_REVEALED)
            bar.setValue(max(bar.value(), bottom + _MARGIN - self._area.viewport().height()))
