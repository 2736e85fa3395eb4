"""The legend, the scale bar and the credit, in the corners of the view."""

from dataclasses import dataclass, replace

import numpy as np

from planner.core.arrays import Floats
from planner.core.numerals import amount
from planner.drawing.ground import round_step
from planner.drawing.label_room import Box
from planner.drawing.layout import Layout
from planner.drawing.marks import Look, look_of
from planner.drawing.palette import Palette
from planner.drawing.scene import Scene
from planner.drawing.street_map import never_stroke
from planner.drawing.surface import Lettering, Stroke, Surface
from planner.drawing.viewport import Viewport
from planner.wording.streets import credit

_ROW, _SAMPLE, _EDGE = 21, 40, 10
_LEAST_BAR = 60
# How far the legend keeps from a site, and how much of it fits in the margin of a fitted view.
_CLEAR, _OWN_MARGIN = 15, 45
Size = tuple[float, float]


def legend_entries(scene: Scene) -> list[tuple[str, Look]]:
    """Only what the picture holds."""
    if "legend" in scene.hidden:
        return []
    looks, members = scene.plain_looks(), scene.plain_members()
    entries = [
        (name, looks[name]) for name, (layer, rows) in members.items() if len(rows) and layer not in scene.hidden
    ]
    if (streets := scene.layout.network.streets) is not None and streets.never.any() and "ground" not in scene.hidden:
        entries.append(("Never dig", Look(never_stroke(scene.palette))))
    for mark in scene.shown_marks:
        look = look_of(mark, scene.palette, 0.7 if mark.kind == "shade" else 1.0)
        line, middle = (look.line, look.at_middle) if mark.has_lines else (None, None)
        entries.append((mark.caption, Look(line, middle, look.at_site if len(mark.sites) else None)))
    return [(name, look) for name, look in entries if name != "Site"]


@dataclass(frozen=True)
class Legend:
    entries: list[tuple[str, Look]]
    box: Box

    @classmethod
    def placed(cls, surface: Surface, view: Viewport, scene: Scene, headroom: float = 0) -> "Legend":
        """In a corner where it hides nothing, if there is one."""
        entries = legend_entries(scene)
        size = legend_size(surface, entries)
        along = [scene.layout.projection.forward(mark.along[:, :2]) for mark in scene.shown_marks]
        spots = np.vstack([_spots(scene.layout), *along])
        return cls(entries, _free_corner(view, spots, size, headroom) or _corners(view, size, headroom)[0])


def legend_size(surface: Surface, entries: list[tuple[str, Look]]) -> Size:
    if not entries:
        return 0, 0
    return max(surface.text_width(name) for name, _ in entries) + _SAMPLE + 28, len(entries) * _ROW + 10


def whole_view(layout: Layout, bounds: Floats, size: Size, legend: Size, headroom: float = 0) -> Viewport:
    """Fits the bounds. Where that leaves no corner for a legend of this size, they go beside it."""
    (width, height), beside = size, legend[0] - _OWN_MARGIN
    view = Viewport.fitting(bounds, width, height, layout.least_span)
    if beside <= 0 or width < 3 * beside or _free_corner(view, _spots(layout), legend, headroom):
        return view
    view = Viewport.fitting(bounds, width - beside, height, layout.least_span)
    return replace(view, left=view.left - beside / view.scale, width=width)


def _corners(view: Viewport, size: Size, headroom: float) -> list[Box]:
    """The usual one first. The scale bar has the fourth."""
    (width, height), top = size, _EDGE + headroom
    starts = (_EDGE, view.height - _EDGE - height), (_EDGE, top), (view.width - _EDGE - width, top)
    return [(round(x), round(y), round(x) + width, round(y) + height) for x, y in starts]


def _spots(layout: Layout) -> Floats:
    """The sites, and the bends of routes."""
    return np.vstack([layout.points, layout.segments[:, :2]]) if layout.has_routes else layout.points


def _free_corner(view: Viewport, spots: Floats, size: Size, headroom: float) -> Box | None:
    x, y = view.pixels(spots).T
    for left, top, right, bottom in _corners(view, size, headroom):
        if not ((x > left - _CLEAR) & (x < right + _CLEAR) & (y > top - _CLEAR) & (y < bottom + _CLEAR)).any():
            return left, top, right, bottom
    return None


def paint_legend(surface: Surface, legend: Legend, palette: Palette) -> None:
    edge, top, right, bottom = legend.box
    box = np.array([[edge, top], [right, top], [right, bottom], [edge, bottom]]) + 0.5
    surface.areas([box] if legend.entries else [], palette.paper, Stroke(palette.border), 0.92)
    for row, (name, look) in enumerate(legend.entries):
        left, y = edge + 9, top + 5 + (row + 0.5) * _ROW
        length = _SAMPLE - 20 * bool(look.at_site)
        if look.line:
            surface.lines(np.array([[left, y, left + length, y]]), look.line)
        if look.at_middle:
            surface.markers(np.array([[left + length / 2, y]]), look.at_middle)
        if look.at_site:
            at = left + (_SAMPLE - 8 if look.line or look.at_middle else _SAMPLE / 2)
            surface.markers(np.array([[at, y]]), look.at_site)
        surface.text(left + _SAMPLE + 10, y, name, Lettering(palette.text))


def paint_credit(surface: Surface, view: Viewport, scene: Scene, of_background: str = "") -> None:
    """It cannot be hidden."""
    if text := " · ".join(dict.fromkeys(filter(None, [of_background, credit(scene.layout.network)]))):
        lettering = Lettering(scene.palette.faint_text, False, scene.palette.paper, 0.8)
        surface.text(view.width - surface.text_width(text) - 4, view.height - _EDGE - 32, text, lettering)


def scale_box(view: Viewport) -> Box:
    """The most that the scale bar takes."""
    return view.width - _EDGE - 2.5 * _LEAST_BAR, view.height - 32, view.width, view.height


def paint_scale(surface: Surface, view: Viewport, scene: Scene) -> None:
    """True at the middle of the view. A network with no positions has no scale."""
    layout, projection = scene.layout, scene.layout.projection
    if "legend" in scene.hidden or (len(layout.points) and layout.is_guessed.all()):
        return
    a_pixel = projection.length_of_unit((view.top + view.bottom) / 2) * layout.network.scale / view.scale
    length = round_step(_LEAST_BAR * a_pixel)
    text = amount(length) + " km" * layout.network.has_km
    if layout.network.has_km and length < 1:
        text = f"{amount(round(length * 1000, 6))} m"
    right, y = view.width - _EDGE - 4, view.height - _EDGE - 2
    left, colour = right - length / a_pixel, scene.palette.faint_text
    surface.lines(
        np.array([[left, y, right, y], [left, y, left, y - 5], [right, y, right, y - 5]]), Stroke(colour, 1.4)
    )
    surface.text((left + right - surface.text_width(text)) / 2, y - 11, text, Lettering(colour))
