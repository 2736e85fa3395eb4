"""Places names and costs where they cover neither each other nor a site, most important first."""

from collections.abc import Sequence

import numpy as np

from planner.core.arrays import Floats, Ints, ints, mask_of, where
from planner.core.numerals import amount
from planner.core.phrases import ABOUT
from planner.drawing.label_room import Box, Room
from planner.drawing.place_names import paint_street_names, paint_town_names
from planner.drawing.scene import Scene
from planner.drawing.surface import Lettering, Surface
from planner.drawing.viewport import Viewport
from planner.wording.prices import rough

_GAP = 10
_MOST_TRIED = 260
_MOST_PRICED_CANDIDATES = 20
_MOST_LINES_AVOIDED = 150
_MOST_LETTERS = 28
# How far a label keeps from the middle of a site, and of the ring round a short link.
_DOT, _RING = 3, 6


def paint_labels(surface: Surface, view: Viewport, scene: Scene, covered: Sequence[Box] = ()) -> None:
    if "labels" in scene.hidden:
        return
    layout, palette, room = scene.layout, scene.palette, Room(view)
    for box in covered:
        room.cover(box)
    pixels = view.pixels(layout.points)
    in_view = where(view.shows(pixels))
    room.reserve(_around(pixels[in_view], _DOT) if len(in_view) <= _MOST_TRIED else pixels[in_view])
    built = ints([])
    for mark in scene.shown_marks:
        if mark.kind in ("picked", "failed", "alarm"):
            room.reserve(view.pixels(layout.middles[mark.links]))
    for mark in scene.shown_marks:
        if mark.kind in ("chosen", "other"):
            rings = view.pixels(layout.middles[scene.short_links(view, mark.links)])
            room.reserve(_around(rings, _RING))
            plate = Lettering(palette.paper, True, palette.chosen if mark.kind == "chosen" else palette.other_plan)
            _paint_costs(surface, view, scene, room, mark.links, plate)
            built = np.concatenate([built, mark.links])
    answer = view.clipped(layout.segments_of(np.append(built, where(layout.is_run))))[0]
    if len(answer) <= _MOST_LINES_AVOIDED:
        along = np.linspace(0.1, 0.9, 25)[:, None, None]
        room.reserve((answer[:, :2] * along + answer[:, 2:] * (1 - along)).reshape(-1, 2))
    elif layout.has_routes:
        room.reserve(answer[:, :2])
    if "sites" not in scene.hidden:
        marked = [mark.sites for mark in scene.shown_marks if mark.layer is None]
        is_marked = mask_of(len(pixels), np.concatenate([layout.source[built], layout.target[built], *marked]))
        is_marked |= layout.network.sites.supply
        named = in_view[layout.network.own_sites[in_view]]
        _paint_names(surface, scene, room, pixels, named[np.lexsort((-layout.degree[named], ~is_marked[named]))])
    first = len(layout.network.links)
    if "candidates" not in scene.hidden and len(in_view) <= _MOST_PRICED_CANDIDATES:
        offered = where(view.shows(view.pixels(layout.middles[first:]))) + first
        if len(offered) <= _MOST_PRICED_CANDIDATES:
            offered = ints(np.setdiff1d(offered, built))
            _paint_costs(surface, view, scene, room, offered, Lettering(palette.faint_text, False, palette.paper, 0.8))
    if "ground" not in scene.hidden:
        paint_town_names(surface, view, scene, room, in_view)
        paint_street_names(surface, view, scene, room)


def _around(pixels: Floats, reach: float) -> Floats:
    steps = np.array([(x, y) for x in (-reach, 0, reach) for y in (-reach, 0, reach)])
    return (pixels[:, None] + steps).reshape(-1, 2)


def _paint_costs(surface: Surface, view: Viewport, scene: Scene, room: Room, links: Ints, lettering: Lettering) -> None:
    layout, network = scene.layout, scene.layout.network
    links = links[links >= len(network.links)]  # a kept plan's link may have been built since
    links = links[~layout.is_run[links]]  # a run is often too short, and too winding, for a plate
    middles = view.pixels(layout.middles[links])
    across, down = np.abs(layout.points[layout.source[links]] - layout.points[layout.target[links]]).T * view.scale
    span, is_steep = np.hypot(across, down), down > across
    seen = where(view.shows(middles) & ((span > 30) | (len(links) < 20)))
    for at in seen[np.argsort(-span[seen], kind="stable")][: _MOST_TRIED // 3].tolist():
        row = links[at] - len(network.links)
        cost = network.candidates.cost[row]
        text = ABOUT + amount(rough(cost)) if network.candidates.estimated[row] else amount(cost)
        (x, y), width = middles[at], surface.text_width(text, lettering.bold)
        beside = [(x - width / 2, y - 17), (x - width / 2, y + 17), (x + 10, y), (x - 10 - width, y)]
        if is_steep[at]:
            beside.reverse()
        # On a short link the plate would hide the link itself.
        for left, middle in [(x - width / 2, y)] * bool(
            across[at] > width + 45 or down[at] > 50
        ) + beside * lettering.bold:
            if room.claim(left - 3, middle, width + 6):
                surface.text(left, middle, text, lettering)
                break


def _paint_names(surface: Surface, scene: Scene, room: Room, pixels: Floats, sites: Ints) -> None:
    lettering, names = Lettering(scene.palette.text, False, scene.palette.paper, 0.78), scene.layout.network.sites
    if len(sites) > 8 * _MOST_TRIED:
        return  # a few names in such a crowd would only mislead
    spot = pixels[sites].round() @ np.array([1, 1j])
    _, first, stacked = np.unique(spot, return_index=True, return_counts=True)
    for at in np.argsort(first)[:_MOST_TRIED].tolist():
        site = sites[first[at]]
        text = " ".join(names.label(site).split())
        text = text if len(text) <= _MOST_LETTERS else text[: _MOST_LETTERS - 1] + "…"
        text += f" +{stacked[at] - 1}" if stacked[at] > 1 else ""
        (x, y), width = pixels[site], surface.text_width(text)
        spots = [(x + _GAP, y), (x - _GAP - width, y), (x - width / 2, y - 15), (x - width / 2, y + 15)]
        spots += [(left, y + down) for left in (x + 6, x - 6 - width) for down in (-12, 12)]
        if scene.layout.has_routes:  # these often run right past a site
            spots += [(x - width / 2, y + down) for down in (-26, 26)] + [(x + 22, y), (x - 22 - width, y)]
        for left, middle in spots:
            if room.claim(left, middle, width):
                surface.text(left, middle, text, lettering)
                break
