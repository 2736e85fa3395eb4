"""Paints a network and its marks, in passes that the canvas can cache one by one."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import get_args

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.model.tables import Rule
from planner.drawing.backdrops import paint_backdrop, paint_risk_area
from planner.drawing.ground import paint_ground
from planner.drawing.layout import Layout
from planner.drawing.marks import CROWDED, ON_TOP, Kind, Layer, Look, Mark, look_of
from planner.drawing.palette import Palette
from planner.drawing.surface import Marker, Stroke, Surface
from planner.drawing.viewport import Viewport, simplified

# More candidates than this in view are a solid wash, so only a sample is drawn.
_MOST_CANDIDATES = 15_000
_MOST_DASHED = 4_000
_MOST_MARKERS = 1_500
# So few are no crowd, however close together: each is still drawn over the plan.
_FEW_SITES = 150
# The radius of the ring round a short link. More rings than this would hide the map, and dots take their place.
_RING, _MOST_RINGED = 9, 120


@dataclass(frozen=True, eq=False)
class Scene:
    layout: Layout
    palette: Palette
    marks: tuple[Mark, ...] = ()
    hidden: frozenset[Layer] = field(default_factory=frozenset)

    @cached_property
    def shown_marks(self) -> list[Mark]:
        """A plan's cuts go with it, since they would be taken for today's."""
        hides_plan = "plan" in self.hidden and any(mark.kind == "chosen" for mark in self.marks)
        hidden = self.hidden | {"cuts"} if hides_plan else self.hidden
        return [mark for mark in self.marks if mark.layer not in hidden and (mark.has_lines or len(mark.sites))]

    @cached_property
    def shows_a_plan(self) -> bool:
        """Then the rest steps back."""
        return any(mark.kind in ("chosen", "shared", "other") for mark in self.shown_marks)

    @cached_property
    def _is_laid(self) -> Mask:
        """The runs that are drawn as the plan, and need no line as candidates."""
        chosen = [mark.links for mark in self.shown_marks if mark.kind == "chosen"]
        return self.layout.is_run & mask_of(len(self.layout.source), np.concatenate([ints([]), *chosen]))

    def plain_looks(self, size: float = 1.0) -> dict[str, Look]:
        palette, (of_links, of_candidates) = (
            self.palette,
            (0.6, 0.4 if size < CROWDED else 0.65) if self.shows_a_plan else (1.0, 1.0),
        )
        dot = Marker("circle", 4.5 * size, palette.site, Stroke(palette.paper, size))
        speck = Marker("circle", 3.3 * size, palette.link, opacity=(0.4 + size / 2) * of_links)
        return {
            "Link": Look(Stroke(palette.link, max(1.7 * size, 1), opacity=(0.65 if size < CROWDED else 1) * of_links)),
            "Candidate": Look(Stroke(palette.candidate, 1, (4, 4), (0.5 + size / 2) * of_candidates)),
            "Must build": Look(Stroke(palette.chosen, 1.6, (4, 2))),
            "Never build": Look(
                Stroke(palette.candidate, 1, (1, 4)), Marker("cross", 3, None, Stroke(palette.link, 1.2))
            ),
            "Site": Look(at_site=speck if size < CROWDED else dot),
            "Branch point": Look(at_site=Marker("circle", 2.6, palette.site)),
            "Supply": Look(at_site=Marker("square", 6 * max(size, 0.8), palette.supply, Stroke(palette.text, 1.2))),
            "Position guessed": Look(at_site=Marker("circle", 4 * size, palette.paper, Stroke(palette.site, 1.4))),
        }

    def plain_members(self) -> dict[str, tuple[Layer, Ints]]:
        """The links or sites that have each plain look."""
        network, first = self.layout.network, len(self.layout.network.links)
        rule = network.candidates.rule
        return {
            "Link": ("links", ints(np.arange(first))),
            "Candidate": ("candidates", where((rule == Rule.OPEN) & ~self._is_laid[first:]) + first),
            "Must build": ("candidates", where(rule == Rule.MUST) + first),
            "Never build": ("candidates", where(rule == Rule.NEVER) + first),
            "Site": ("sites", where(~self.layout.is_doubted & ~network.sites.supply & network.own_sites)),
            "Branch point": ("sites", where(~network.own_sites)),
            "Position guessed": ("sites", where(self.layout.is_doubted & ~network.sites.supply)),
            "Supply": ("sites", where(network.sites.supply)),
        }

    def size_in(self, view: Viewport) -> float:
        """From 1, where sites have room, down to a third where they crowd."""
        pixels = view.pixels(self.layout.points[:: len(self.layout.points) // 3000 + 1])
        pixels = pixels[view.shows(pixels)]
        if len(pixels) < 30:
            return 1.0
        count = len(pixels) * (len(self.layout.points) // 3000 + 1)
        cells = len(np.unique((pixels // 40) @ [1, 1000]))
        return float(np.clip(round(np.sqrt(cells / count) * 1.4, 1), CROWDED if count <= _FEW_SITES else 0.3, 1))

    def paint_ground(self, surface: Surface, view: Viewport) -> None:
        is_shown = "ground" not in self.hidden
        if is_shown and (street_map := self.layout.street_map) is not None:
            low, high = street_map.boxes[0][::20].min(axis=0), street_map.boxes[1][::20].max(axis=0)
            is_shown = (high - low).max() * view.scale < view.height / 2  # close up, a coarse coast would cross streets
        paint_ground(surface, view, self.palette, self.layout.projection.geographic, is_shown)

    def paint_backdrops(self, surface: Surface, view: Viewport) -> None:
        network, projection, street_map = self.layout.network, self.layout.projection, self.layout.street_map
        for shapes in () if "backdrops" in self.hidden else network.backdrops:
            paint_backdrop(surface, view, shapes, projection, self.palette)
        if "ground" not in self.hidden and network.streets is not None and street_map is not None:
            street_map.paint(surface, view, network.streets, self.palette)
        for area in () if "backdrops" in self.hidden else network.risk_areas:
            paint_risk_area(surface, view, area, projection, self.palette)

    def paint_links(self, surface: Surface, view: Viewport) -> None:
        size, members = self.size_in(view), self.plain_members()
        for name in ("Candidate", "Never build", "Must build", "Link"):
            layer, numbers = members[name]
            if layer not in self.hidden:
                self._paint(
                    surface, view, self.plain_looks(size)[name], numbers, ints([]), may_thin=name == "Candidate"
                )
        if size < CROWDED:  # in a crowd, sites on top would bury the marks
            self._paint_sites(surface, view, size)

    def paint_marks(self, surface: Surface, view: Viewport) -> None:
        layout, size = self.layout, self.size_in(view)
        for mark in self._marks_in_order(on_top=False):
            look, links = look_of(mark, self.palette, size), mark.links
            if mark.kind == "shade":
                inside, count = mask_of(len(layout.points), mark.sites), len(layout.network.links)
                links = where(inside[layout.source[:count]] & inside[layout.target[:count]])
            self._paint(surface, view, look, links, mark.sites)
            self._paint_along(surface, view, look, mark)

    def _paint_along(self, surface: Surface, view: Viewport, look: Look, mark: Mark) -> None:
        if len(mark.along) and look.line is not None:
            along = self.layout.projection.forward(mark.along.reshape(-1, 2)).reshape(-1, 4)
            surface.lines(simplified(view.clipped(along)[0]), look.line)

    def paint_answer(self, surface: Surface, view: Viewport) -> None:
        """The plan goes over everything but its own ends, and a link too short to see gets a ring."""
        layout, palette, size = self.layout, self.palette, self.size_in(view)
        for mark in self._marks_in_order(on_top=True):
            self._paint(surface, view, look := look_of(mark, palette, size), mark.links, mark.sites)
            self._paint_along(surface, view, look, mark)
            if mark.kind not in ("chosen", "other"):
                continue
            colour = palette.chosen if mark.kind == "chosen" else palette.other_plan
            if size >= CROWDED:
                ends = ints(np.union1d(layout.source[mark.links], layout.target[mark.links]))
                self._paint_sites(surface, view, size, among=mask_of(len(layout.points), ends))
            spots = _in_view(view, layout.middles[self.short_links(view, mark.links)])
            is_few = len(spots) <= _MOST_RINGED
            ring = Marker("circle", _RING, None, Stroke(colour, 2)) if is_few else Marker("circle", 3, colour)
            surface.markers(spots, ring)

    def short_links(self, view: Viewport, links: Ints) -> Ints:
        links = links[~self.layout.is_run[links]]  # a run is found by the others that it meets
        one, other = (self.layout.points[end[links]] for end in (self.layout.source, self.layout.target))
        return links[np.hypot(*(one - other).T) * view.scale < 1.5 * _RING]

    def _marks_in_order(self, on_top: bool) -> list[Mark]:
        marks = (mark for mark in self.shown_marks if (mark.kind in ON_TOP) == on_top)
        return sorted(marks, key=lambda mark: get_args(Kind).index(mark.kind))

    def paint_sites(self, surface: Surface, view: Viewport) -> None:
        """In a crowd, only the supplies go over the marks."""
        size = self.size_in(view)
        self._paint_sites(surface, view, size, among=None if size >= CROWDED else self.layout.network.sites.supply)

    def _paint_sites(self, surface: Surface, view: Viewport, size: float, among: Mask | None = None) -> None:
        for name, (layer, sites) in self.plain_members().items():
            if layer == "sites" and layer not in self.hidden:
                self._paint(
                    surface,
                    view,
                    self.plain_looks(size)[name],
                    ints([]),
                    sites if among is None else sites[among[sites]],
                )

    def paint_selection(self, surface: Surface, view: Viewport, sites: Ints, links: Ints, opacity: float = 0.6) -> None:
        colour, size = self.palette.selection, 1.0 if len(sites) + len(links) < 300 else self.size_in(view)
        look = Look(
            Stroke(colour, 10 * size, opacity=opacity), None, Marker("circle", 12 * size, colour, opacity=opacity)
        )
        self._paint(surface, view, look, links, sites)

    def _paint(
        self, surface: Surface, view: Viewport, look: Look, links: Ints, sites: Ints, may_thin: bool = False
    ) -> None:
        if look.line is not None and len(links):
            lines, stroke = view.clipped(self.layout.segments_of(links))[0], look.line
            if may_thin and len(lines) > _MOST_DASHED:
                lines = lines[:: len(lines) // _MOST_CANDIDATES + 1]
                stroke = replace(stroke, dashes=None, opacity=stroke.opacity / 2)
            surface.lines(simplified(lines) if self.layout.has_routes else lines, stroke)
        if look.at_middle is not None:
            middles = _in_view(view, self.layout.middles[links])
            if len(middles) <= _MOST_MARKERS or look.line is None:
                surface.markers(middles, look.at_middle)
        if look.at_site is not None:
            points = _in_view(view, self.layout.points[sites])
            if len(points) <= _MOST_MARKERS or look.at_site.fill:
                surface.markers(points, look.at_site)


def _in_view(view: Viewport, points: Floats) -> Floats:
    pixels = view.pixels(points)
    return pixels[view.shows(pixels)]
