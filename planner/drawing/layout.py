"""Where every site and link lies in the drawing, and what is under a point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.model.network import Network
from planner.core.model.placement import is_placed_by_name, positions
from planner.core.model.runs import is_run
from planner.core.parallels import pair_keys, rank_among_equals
from planner.drawing.projection import Projection
from planner.drawing.street_map import StreetMap
from planner.drawing.tracing import trace


@dataclass(frozen=True, eq=False)
class Layout:
    """Links are numbered as in `Network.numbered`. Each is one or more rows of (x1, y1, x2, y2)."""

    network: Network
    projection: Projection
    positions: Floats
    """In the network's own coordinates, guesses included."""
    points: Floats
    source: Ints
    target: Ints
    bow: Ints
    """How many parallel links come before each."""
    segments: Floats
    owner: Ints
    middles: Floats

    @classmethod
    def of(cls, network: Network, before: "Layout | None" = None) -> "Layout":
        """With the layout from `before` an edit, the map does not turn and guessed sites stay where they were."""
        if before is not None and before.network.geographic != network.geographic:
            before = None
        places = positions(network, None if before is None else before._guesses_for(network))
        if before is not None and len(before.points):
            projection = before.projection
        else:
            projection = Projection.around(places[:, 0]) if network.geographic else Projection()
        source = np.concatenate([network.links.source, network.candidates.source])
        target = np.concatenate([network.links.target, network.candidates.target])
        bow = _bows(source, target, len(places), before)
        points = projection.forward(places)
        return cls(
            network, projection, places, points, source, target, bow, *trace(network, points, source, target, bow)
        )

    @cached_property
    def is_guessed(self) -> Mask:
        return np.isnan(self.network.sites.x)

    @cached_property
    def is_doubted(self) -> Mask:
        """The sites that have no position, or only that of their town."""
        return self.is_guessed | is_placed_by_name(self.network)

    @property
    def street_map(self) -> StreetMap | None:
        streets = self.network.streets
        return None if streets is None else StreetMap.of(streets.stretches, self.projection)

    @property
    def has_routes(self) -> bool:
        return bool(self.network.links.routed_rows or self.network.candidates.routed_rows)

    @cached_property
    def is_run(self) -> Mask:
        return np.append(is_run(self.network.links), is_run(self.network.candidates))

    @cached_property
    def degree(self) -> Ints:
        links = self.network.links
        return ints(np.bincount(np.concatenate([links.source, links.target]), minlength=len(self.points)))

    def segments_of(self, numbers: Ints) -> Floats:
        if not len(numbers):
            return self.segments[:0]
        return self.segments.compress(mask_of(len(self.source), numbers)[self.owner], axis=0)

    @cached_property
    def bounds(self) -> Floats:
        """Two corners of all that is drawn, apart from links that go over the edge of the map."""
        on_map = np.abs(self.points[self.source, 0] - self.points[self.target, 0]) < 180
        on_map |= not self.projection.geographic
        points = np.vstack([self.points, self.segments[:, :2].compress(on_map[self.owner], axis=0)]).T.copy()
        return np.array([points.min(axis=1), points.max(axis=1)])

    @property
    def least_span(self) -> float:
        """How much to show around a single spot."""
        if self.network.streets is not None:
            return 0.005 if self.projection.geographic else 0.5 / self.network.scale
        return 1.0 if self.projection.geographic else 50.0

    def course(self, number: int) -> Floats:
        """From site to site, through the link's bends."""
        table, row = self.network.numbered(number)
        bends = np.zeros((0, 2)) if table.route[row] is None else self.projection.forward(table.route[row])
        points = np.vstack([self.points[table.source[row]], bends, self.points[table.target[row]]])
        inner = points[1:-1]
        is_an_end = np.abs(inner[:, None] - points[[0, -1]]).max(axis=2).min(axis=1) <= 1e-9
        return np.vstack([points[0], inner[~is_an_end], points[-1]])

    def extent(self, sites: Ints, numbers: Ints) -> Floats:
        return self.points[np.concatenate([sites, self.source[numbers], self.target[numbers]])]

    def looks_like(self, other: "Layout") -> bool:
        """Whether the plain links and sites would be painted the same."""
        mine, theirs = self.network, other.network
        return self is other or (
            len(mine.links) == len(theirs.links)
            and np.array_equal(mine.candidates.rule, theirs.candidates.rule)
            and np.array_equal(mine.own_sites, theirs.own_sites)
            and np.array_equal(mine.sites.supply, theirs.sites.supply)
            and np.array_equal(self.is_doubted, other.is_doubted)
            and np.array_equal(self.points, other.points)
            and np.array_equal(self.segments, other.segments)
        )

    def sites_at(self, point: Floats, reach: float) -> Ints:
        """The sites within reach that are about as near as the nearest."""
        near = where(np.abs(self.points[:, 0] - point[0]) <= reach)
        gap = np.hypot(*(self.points[near] - point).T)
        order = np.argsort(gap, kind="stable")
        return near[order[gap[order] <= min(reach, gap.min(initial=reach) + reach / 5)]]

    def link_at(self, point: Floats, reach: float, shown: Mask, bold: Mask) -> int | None:
        """The nearest shown link within reach. A bold one wins unless another is clearly nearer."""
        x1, _, x2, _ = self.segments.T
        near = where((np.minimum(x1, x2) <= point[0] + reach) & (np.maximum(x1, x2) >= point[0] - reach))
        near = near[shown[self.owner[near]]]
        start, step = self.segments[near, :2], self.segments[near, 2:] - self.segments[near, :2]
        along = (((point - start) * step).sum(axis=1) / (step * step).sum(axis=1).clip(min=1e-300)).clip(0, 1)
        gap = np.hypot(*(start + along[:, None] * step - point).T)
        owners, gap = self.owner[near[gap <= reach]], gap[gap <= reach]
        return int(owners[np.argmin(gap - bold[owners] * reach / 2)]) if len(owners) else None

    def within(self, corner: Floats, opposite: Floats) -> tuple[Ints, Ints]:
        """The sites in the box, and the links with both ends in it."""
        inside: Mask = np.logical_and.reduce(
            (self.points >= np.minimum(corner, opposite)) & (self.points <= np.maximum(corner, opposite)), axis=1
        )
        return where(inside), where(inside[self.source] & inside[self.target])

    def _guesses_for(self, network: Network) -> Floats | None:
        lacking = where(np.isnan(network.sites.x))
        if not len(lacking):
            return None
        if len(network.sites) == len(self.points):
            return np.where(self.is_guessed[:, None], self.positions, np.nan)
        rows = ints([self.network.site_rows.get(site, -1) for site in network.sites.ids[lacking].tolist()])
        guesses = np.full((len(network.sites), 2), np.nan)
        guesses[lacking[rows >= 0]] = self.positions[rows[rows >= 0]]
        return guesses


def _bows(source: Ints, target: Ints, size: int, before: Layout | None) -> Ints:
    """Most edits leave the links as they were but for the last few, and only those and their parallels are sorted."""
    bow, kept = np.zeros(len(source), dtype=np.int32), 0
    if before is not None:
        shared = min(len(source), len(before.source))
        differs = (source[:shared] != before.source[:shared]) | (target[:shared] != before.target[:shared])
        kept = int(np.append(differs, True).argmax())
        bow[:kept] = before.bow[:kept]
    is_touched = mask_of(size, np.concatenate([source[kept:], target[kept:]]))
    rows = where(is_touched.take(source) & is_touched.take(target))
    bow[rows] = rank_among_equals(pair_keys(source[rows], target[rows], size))
    return bow
