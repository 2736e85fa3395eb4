"""What each tool makes of a press or a double click."""

from typing import Literal

import numpy as np
from PySide6.QtCore import QPointF

from planner.ui.canvas import gestures, shaping
from planner.ui.canvas.board import Board
from planner.ui.state.document import Selection

Tool = Literal["select", "site", "links", "candidates", "fail", "area"]

_PAN = "Right-drag pans, the wheel zooms."
HINTS: dict[Tool, str] = {
    "select": f"Click or drag a box to select; Shift adds. Drag a site, or a selected link to bend it. {_PAN}",
    "site": f"Click to place a site. One placed on a link splits it. {_PAN}",
    "links": f"Drag to draw an existing link, or click a site, each bend, and another site. {_PAN}",
    "candidates": f"Drag from a site to another or onto a link, or click its bends. Then type its cost. {_PAN}",
    "fail": f"Click links and sites to fail them, and again to restore them. Esc restores all. {_PAN}",
    "area": f"Drag a box, or click corners and then the first again, for an area in which all may fail at once. {_PAN}",
}


def gesture_for(board: Board, tool: Tool, position: QPointF, adds: bool) -> gestures.Gesture:
    """That of the left button. With `adds`, the selection is kept."""
    if tool in ("links", "candidates"):
        return gestures.DrawLink(board, position, tool)
    if tool == "area":
        return shaping.DrawArea(board, position)
    if tool == "fail":
        return gestures.Click(board, position, lambda: _fail(board, position))
    if tool == "site" and not len(board.picker.sites_at(position)):
        return gestures.Click(board, position, lambda: _place_site(board, position))
    return _selecting(board, position, adds)


def reshapes_on_double_click(board: Board, tool: Tool, position: QPointF) -> bool:
    """Closes the area that is being drawn, or removes the bend here. False if there is neither."""
    if tool == "area":
        shaping.close_area(board)
        return True
    if (
        tool == "select"
        and (number := board.routes.picked) is not None
        and (bend := shaping.handle_at(board, position))
    ):
        board.routes.bend("Remove bend", number, np.delete(board.document.layout.course(number), bend, axis=0))
        return True
    return False


def select_for_menu(board: Board, position: QPointF) -> None:
    """A right click keeps a selection that it falls on. A picked street holds against the run that lies over it."""
    item, street, selection = board.picker.item_at(position), board.picker.street_at(position), board.document.selection
    is_on_picked_street = len(street) and street[0] in selection.streets
    is_on_selection = selection.holds(item) and (len(item) or len(selection.streets))
    if not (is_on_picked_street or is_on_selection):
        board.document.select(item)


def _selecting(board: Board, position: QPointF, adds: bool) -> gestures.Gesture:
    document, sites, item = board.document, board.picker.sites_at(position), board.picker.item_at(position)
    is_on_picked = (len(item) and document.selection.holds(item)) or shaping.handle_at(board, position) is not None
    if (number := board.routes.picked) is not None and is_on_picked and not (adds or len(sites)):
        return shaping.MoveBend(board, position, number)
    if not len(item):
        return gestures.BoxSelect(board, position, adds)
    was_selected = len(document.selection | item) == len(document.selection)
    if adds or not was_selected or not len(sites):
        document.select(document.selection ^ item if adds else item)
    if adds or not len(sites):
        return gestures.BoxSelect(board, position, adds=True)
    if was_selected and len(document.selection) == 1:
        item = Selection(np.roll(sites, -1)[sites == item.sites[0]])
    return gestures.MoveSites(board, position, item)


def _place_site(board: Board, position: QPointF) -> None:
    if (link := board.picker.link_at(position)) is not None and board.routes.can_split(link):
        board.routes.split(link, board.point_at(position))
    else:
        board.editing.add_site(board.point_at(position))


def _fail(board: Board, position: QPointF) -> None:
    item = board.picker.item_at(position, built_only=True)
    board.highlights.what_if.toggle(item.numbers(board.document.network), item.sites)
