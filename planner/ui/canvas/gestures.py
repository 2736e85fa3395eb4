"""One small object for each thing that a drag can do. None changes the document before it is finished."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, Qt

from planner.core.arrays import Floats, ints
from planner.core.model.network import LinkTableName
from planner.drawing.surface import Marker, Stroke, Surface
from planner.ui.canvas.board import Board
from planner.ui.state.document import Selection

_DRAG_PIXELS = 5


class Gesture:
    hint = ""

    def __init__(self, board: Board, start: QPointF) -> None:
        self.board, self.pressed_at, self.now = board, start, start
        self.origin = board.point_at(start)
        self.has_moved = False

    def drag_to(self, position: QPointF) -> None:
        self.has_moved |= (position - self.pressed_at).manhattanLength() >= _DRAG_PIXELS
        if self.has_moved:
            self.move(position)
            self.now = position

    def move(self, position: QPointF) -> None:
        """Called before `now` follows."""

    def finish(self) -> None:
        """The button is released."""

    def cancel(self) -> None:
        """Esc is pressed."""

    def paint(self, surface: Surface) -> None:
        """Feedback while it lasts."""


class Pan(Gesture):
    def move(self, position: QPointF) -> None:
        self.board.pan(position - self.now)


class Click(Pan):
    """A click acts; a drag pans."""

    def __init__(self, board: Board, start: QPointF, act: Callable[[], None]) -> None:
        super().__init__(board, start)
        self._act = act

    def finish(self) -> None:
        if not self.has_moved:
            self._act()


class BoxSelect(Gesture):
    hint = "Release to select what is in the box. Esc cancels."

    def __init__(self, board: Board, start: QPointF, adds: bool) -> None:
        super().__init__(board, start)
        self._kept = board.document.selection if adds else Selection()

    def finish(self) -> None:
        board, document = self.board, self.board.document
        if not self.has_moved:
            document.select(self._kept ^ Selection(streets=board.picker.item_at(self.now).streets))
            return
        sites, numbers = document.layout.within(self.origin, board.point_at(self.now))
        boxed = Selection.of_numbers(document.network, sites, numbers[board.picker.shown_links()[numbers]])
        if (street_map := board.picker.street_map) is not None:
            boxed |= Selection(streets=street_map.within(self.origin, board.point_at(self.now)))
        document.select(self._kept | boxed)

    def paint(self, surface: Surface) -> None:
        (x1, y1), (x2, y2) = self.board.position_of(self.origin).toTuple(), self.now.toTuple()
        colour = self.board.drawn.palette.chosen
        if self.has_moved:
            surface.areas([np.array([[x1, y1], [x2, y1], [x2, y2], [x1, y2]])], colour, Stroke(colour), 0.1)


class MoveSites(Gesture):
    """A drag moves the selected sites. A click picks the next of the sites at that spot."""

    def __init__(self, board: Board, start: QPointF, on_click: Selection) -> None:
        super().__init__(board, start)
        self._on_click, self._sites = on_click, board.document.selection.sites
        self._link: int | None = None
        """That would be split. A site with links of its own may pass over many, so it takes Shift."""

    def _shift(self, position: QPointF) -> Floats:
        return self.board.point_at(position) - self.origin

    def move(self, position: QPointF) -> None:
        board, site = self.board, int(self._sites[0])
        link = board.picker.link_at(position) if len(self._sites) == 1 else None
        is_over_one = link is not None and board.routes.can_split(link, site)
        is_meant = not board.document.layout.degree[site] or board.modifiers & Qt.KeyboardModifier.ShiftModifier
        self._link = link if is_over_one and is_meant else None
        self.hint = "Release to drop. Esc cancels." + " Hold Shift to split the link here." * is_over_one
        if self._link is not None:
            self.hint = "Release to split the link at this site. Esc cancels."
        board.preview_if_quick(board.editing.moving(self._sites, self._shift(position)))

    def finish(self) -> None:
        self.board.end_preview()
        if self._link is not None:
            self.board.routes.split(self._link, self.board.point_at(self.now), int(self._sites[0]))
        elif self.has_moved:
            self.board.editing.move(self._sites, self._shift(self.now))
        else:
            self.board.document.select(self._on_click)

    def cancel(self) -> None:
        self.board.end_preview()

    def paint(self, surface: Surface) -> None:
        if self._link is not None:
            self.board.drawn.paint_selection(surface, self.board.view, ints([]), ints([self._link]))
        if self.has_moved:
            points = self.board.document.layout.points[self._sites] + self._shift(self.now)
            surface.markers(self.board.view.pixels(points), Marker("circle", 4.5, self.board.drawn.palette.site))


class DrawLink(Gesture):
    """From a site or from empty space, to a site or to empty space. Sites are made where there are none.

    Clicks draw one too: on a site, on each bend, and on another site.
    """

    hint = "Release on a site to join it, or on empty space to make a site there. Esc cancels."

    def __init__(self, board: Board, start: QPointF, table: LinkTableName) -> None:
        super().__init__(board, start)
        self._table, self._first = table, self._end_at(start)

    def _end_at(self, position: QPointF) -> int | Floats:
        sites = self.board.picker.sites_at(position, snaps=True)
        selected = np.intersect1d(sites, self.board.document.selection.sites)
        return int([*selected, *sites][0]) if len(sites) else self.board.point_at(position)

    def finish(self) -> None:
        board, first, last = self.board, self._first, self._end_at(self.now)
        is_same_site = isinstance(first, int) and isinstance(last, int) and first == last
        if isinstance(first, int) and (link := self._tapped()) is not None:
            board.routes.split(link, board.point_at(self.now), tapped_from=first)
        elif self.has_moved and not is_same_site:
            board.editing.add_link(self._table, first, last)
        elif board.first_end is not None and not isinstance(first, int):
            board.sketch.append(first)
        elif board.first_end is not None and isinstance(first, int) and first != board.first_end:
            board.routes.add_link(self._table, board.first_end, board.sketch, first)
        else:
            board.first_end, board.sketch = first if isinstance(first, int) else None, []
            board.document.select(Selection(ints([first] if isinstance(first, int) else [])))

    def _tapped(self) -> int | None:
        """The link on which a candidate from a site would end."""
        if self._table != "candidates" or not self.has_moved or isinstance(self._end_at(self.now), int):
            return None
        link, site = self.board.picker.link_at(self.now), self._first
        return link if link is not None and isinstance(site, int) and self.board.routes.can_split(link, site) else None

    def paint(self, surface: Surface) -> None:
        if not self.has_moved:
            return
        if (link := self._tapped()) is not None:
            self.board.drawn.paint_selection(surface, self.board.view, ints([]), ints([link]))
        board, palette, ends = self.board, self.board.drawn.palette, (self._first, self._end_at(self.now))
        pixels = board.view.pixels(
            np.array([board.document.layout.points[e] if isinstance(e, int) else e for e in ends])
        )
        surface.lines(pixels.reshape(1, 4), Stroke(palette.chosen, 2, (3, 2) if self._table == "candidates" else None))
        for end, pixel in zip(ends, pixels, strict=True):
            ring = Marker("circle", 10 if isinstance(end, int) else 4, None, Stroke(palette.chosen, 2))
            surface.markers(pixel[None], ring)
