"""The gestures that bend a link and draw an area, and what shows between them."""

import numpy as np
from PySide6.QtCore import QPointF

from planner.core.arrays import Floats
from planner.core.model.plane import nearest_on
from planner.drawing.surface import Marker, Stroke, Surface
from planner.ui.canvas.board import Board
from planner.ui.canvas.gestures import Gesture

_HANDLE_REACH = 7
# Handles that are closer together than this, on average, would hide the route.
_LEAST_PIXELS_A_HANDLE = 8


def handles(board: Board) -> Floats:
    """The picked link's bends, in pixels."""
    if (number := board.routes.picked) is None or board.first_end is not None:
        return np.zeros((0, 2))
    pixels = board.view.pixels((board.previewed or board.document.layout).course(number))
    has_room = np.hypot(*np.diff(pixels, axis=0).T).mean() >= _LEAST_PIXELS_A_HANDLE
    return pixels[1:-1] if has_room else pixels[:0]


def handle_at(board: Board, position: QPointF) -> int | None:
    """Its place in the link's course."""
    gap = np.hypot(*(handles(board) - position.toTuple()).T)
    return int(gap.argmin()) + 1 if (gap <= _HANDLE_REACH).any() else None


def paint_handles(board: Board, surface: Surface) -> None:
    palette, pixels = board.drawn.palette, handles(board)
    surface.markers(pixels[board.view.shows(pixels)], Marker("square", 3.5, palette.paper, Stroke(palette.text, 1.2)))


def paint_sketch(board: Board, surface: Surface, pointer: Floats | None) -> None:
    """A link or an area that is being drawn by clicks, as far as the pointer."""
    start = [] if board.first_end is None else [board.document.layout.points[board.first_end]]
    if start or board.sketch:
        points = np.array([*start, *board.sketch, *([] if pointer is None else [pointer])])
        colour = board.drawn.palette.chosen if start else board.drawn.palette.caution
        surface.lines(board.view.clipped(np.hstack([points[:-1], points[1:]]))[0], Stroke(colour, 2, (3, 2)))
        surface.markers(board.view.pixels(np.array(board.sketch).reshape(-1, 2)), Marker("square", 3, colour))


class MoveBend(Gesture):
    """Of the picked link. Where it has none, a drag makes one."""

    hint = "Release to put the bend here. Esc cancels."

    def __init__(self, board: Board, start: QPointF, number: int) -> None:
        super().__init__(board, start)
        self._number, self._course, at = number, board.document.layout.course(number), handle_at(board, start)
        if at is None:
            at = int(nearest_on(self.origin, self._course[:-1], self._course[1:])[1].argmin()) + 1
            self._course = np.insert(self._course, at, self.origin, axis=0)
        self._at = at

    def move(self, position: QPointF) -> None:
        self._course[self._at] = self.board.point_at(position)
        self.board.preview_if_quick(self.board.routes.bending(self._number, self._course))

    def finish(self) -> None:
        self.board.end_preview()
        if self.has_moved:
            self.board.routes.bend("Move bend", self._number, self._course)
        elif self.board.document.is_just_added:  # a click asks about the link
            self.board.document.select(self.board.document.selection)

    def cancel(self) -> None:
        self.board.end_preview()

    def paint(self, surface: Surface) -> None:
        if self.has_moved:
            near = self._course[self._at - 1 : self._at + 2]
            surface.lines(
                self.board.view.clipped(np.hstack([near[:-1], near[1:]]))[0], Stroke(self.board.drawn.palette.text)
            )


class DrawArea(Gesture):
    """A drag makes a box. Clicks place corners, until one is on the first."""

    hint = "Release to make a risk group of all that the box touches. Esc cancels."

    def finish(self) -> None:
        board = self.board
        if self.has_moved and not board.sketch:
            board.routes.add_area(self._box())
        elif (
            len(board.sketch) > 2
            and (board.position_of(board.sketch[0]) - self.now).manhattanLength() <= 2 * _HANDLE_REACH
        ):
            close_area(board)
        else:
            board.sketch.append(board.point_at(self.now))

    def _box(self) -> list[Floats]:
        (x1, y1), (x2, y2) = self.origin, self.board.point_at(self.now)
        return list(np.array([[x1, y1], [x2, y1], [x2, y2], [x1, y2]]))

    def paint(self, surface: Surface) -> None:
        if self.has_moved and not self.board.sketch:
            colour = self.board.drawn.palette.caution
            surface.areas([self.board.view.pixels(np.array(self._box()))], colour, Stroke(colour), 0.14)


def close_area(board: Board) -> None:
    if len(board.sketch) > 2:
        board.routes.add_area(board.sketch)
