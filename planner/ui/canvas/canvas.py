"""The canvas, which turns mouse and keys into gestures."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from planner.core.arrays import Floats, ints
from planner.drawing.surface import Lettering, Marker, Stroke, Surface
from planner.drawing.viewport import Viewport
from planner.ui.canvas import gestures, shaping, tools
from planner.ui.canvas.board import Board
from planner.ui.canvas.details import details
from planner.ui.canvas.in_place import InPlaceEditor
from planner.ui.canvas.tools import HINTS, Tool
from planner.ui.state.document import Document, Selection
from planner.ui.state.editing import Editing
from planner.ui.state.highlights import Highlights
from planner.ui.theme import Theme
from planner.ui.widgets import tip

_BEGIN = "Place sites with the Site tool. Join them with Link, offer a Candidate, and press Plan."
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}
_ADDS = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
Button = Qt.MouseButton


class Canvas(Board):
    hint_changed = Signal(str)
    tool_changed = Signal(str)
    menu_requested = Signal(QPoint)
    pointer_moved = Signal()

    def __init__(self, document: Document, editing: Editing, highlights: Highlights, theme: Theme) -> None:
        self._gesture: gestures.Gesture | None = None
        super().__init__(document, editing, highlights, theme)
        self.tool: Tool = "select"
        self._pointer: QPointF | None = None
        self._place: Floats | None = None
        self._snapped, self._holds_space = ints([]), False
        self.editor = InPlaceEditor(self, document)
        self.setAccessibleName("Network canvas")
        self.setAcceptDrops(False)

    def set_tool(self, tool: Tool) -> None:
        self._end_gesture(finished=False)
        self.tool, self.first_end, self.sketch = tool, None, []
        self.viewport().setCursor(Qt.CursorShape.ArrowCursor if tool == "select" else Qt.CursorShape.CrossCursor)
        self.tool_changed.emit(tool)
        self.hint_changed.emit(HINTS[tool])

    def show_place(self, point: Floats, span: float) -> None:
        """With a cross on it, until the next click."""
        self._place = point
        self.go_to(point, span)
        self.setFocus()

    def pointer_point(self) -> Floats | None:
        return None if self._pointer is None else self.point_at(self._pointer)

    def free_point(self) -> Floats:
        """Where the keyboard places a site: at the pointer, or near the middle, clear of other sites."""
        centre = self._pointer or QPointF(self.width() / 2, self.height() / 2)
        spots = (centre + QPointF(np.cos(2.4 * n), np.sin(2.4 * n)) * 50 * np.sqrt(n) for n in range(30))
        return self.point_at(next((spot for spot in spots if not len(self.picker.sites_at(spot, snaps=True))), centre))

    def paint_overlay(self, surface: Surface, view: Viewport) -> None:
        shaping.paint_sketch(self, surface, self.pointer_point())
        if self._place is not None:
            surface.markers(
                view.pixels(self._place[None]), Marker("cross", 6, None, Stroke(self.drawn.palette.path, 2))
            )
        if self.tool == "select":
            shaping.paint_handles(self, surface)
        if self._gesture is not None:
            self._gesture.paint(surface)
        elif len(self._snapped):
            ring = Marker("circle", 10, None, Stroke(self.drawn.palette.chosen, 2))
            surface.markers(view.pixels(self.drawn.layout.points[self._snapped]), ring)
        if not len(self.drawn.layout.points):
            surface.text(
                (view.width - surface.text_width(_BEGIN)) / 2,
                view.height / 2,
                _BEGIN,
                Lettering(self.drawn.palette.faint_text),
            )
        super().paint_overlay(surface, view)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        self.hold_still()
        self._place = None if event.button() == Button.LeftButton else self._place
        if self._gesture is not None:
            return
        if event.button() != Button.LeftButton or self._holds_space:
            self._gesture = gestures.Pan(self, event.position())
        else:
            self._gesture = tools.gesture_for(self, self.tool, event.position(), bool(event.modifiers() & _ADDS))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        item, is_left = self.picker.item_at(event.position()), event.button() == Button.LeftButton
        if is_left and tools.reshapes_on_double_click(self, self.tool, event.position()):
            return
        if is_left and len(item) and not self.sketch and self.tool in ("select", "site", "candidates"):
            self.document.select(item)
            self.editor.open()
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer, self.modifiers = event.position(), event.modifiers()
        self.pointer_moved.emit()
        if self._gesture is not None:
            self._gesture.drag_to(self._pointer)
            if self._gesture.has_moved and self._gesture.hint:
                self.hint_changed.emit(self._gesture.hint)
            self.overlay.update()
            return
        snapped = self.picker.sites_at(self._pointer, snaps=self.tool in ("links", "candidates"))[:1]
        if snapped.tolist() != self._snapped.tolist() or self.sketch or self.first_end is not None:
            self._snapped = snapped
            self.overlay.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture = self._gesture
        if gesture is None or event.buttons():
            return
        self.modifiers = event.modifiers()
        gesture.drag_to(event.position())
        self._end_gesture(finished=True)
        if event.button() == Button.RightButton and not gesture.has_moved:
            tools.select_for_menu(self, event.position())
            self.menu_requested.emit(event.globalPosition().toPoint())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Keyboard:  # the mouse's comes on release, if it did not pan
            self.menu_requested.emit(event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer, self._snapped = None, ints([])
        self.pointer_moved.emit()
        self.overlay.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._holds_space = False
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, selection = Qt.Key(event.key()), self.document.selection
        if key == Qt.Key.Key_Escape:
            self.back_out()
        elif key == Qt.Key.Key_Space:
            self._holds_space = True
        elif key in _ARROWS and len(selection.sites):
            self.editing.move(selection.sites, np.array(_ARROWS[key]) * 10 / self.view.scale)
        elif key in _ARROWS:
            self.pan(QPointF(-_ARROWS[key][0], _ARROWS[key][1]) * 60)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.tool == "area":
            shaping.close_area(self)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.editor.open()
        elif event.text().isdigit() and len(selection.candidates) and not len(selection.sites):
            self.editor.open(event.text())
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._holds_space &= event.key() != Qt.Key.Key_Space or event.isAutoRepeat()

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return bool(super().viewportEvent(event))
        lines = details(self.document, self.picker.item_at(QPointF(event.pos())))
        QToolTip.showText(event.globalPos(), tip(*lines) if lines else "", self)
        return True

    def back_out(self) -> None:
        if self._gesture is not None:
            self._end_gesture(finished=False)
        elif self.sketch:
            self.set_tool(self.tool)
            self.overlay.update()
        elif self.highlights.what_if.failed.size:
            self.highlights.what_if.restore()
        elif self.tool != "select":
            self.set_tool("select")
        else:
            self.document.select(Selection())

    def _end_gesture(self, finished: bool) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture is not None:
            self.hint_changed.emit(HINTS[self.tool])
            (gesture.finish if finished else gesture.cancel)()
            self.overlay.update()

    def _follow_network(self) -> None:
        """Rows that a gesture holds may be gone."""
        self._end_gesture(finished=False)
        self._snapped, self.first_end, self.sketch, self._place = ints([]), None, [], None
        super()._follow_network()
