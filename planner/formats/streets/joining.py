"""Joins lines where they meet, and cuts them into stretches from one crossing to the next."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.core.arrays import Floats, Ints, Mask, ints, where
from planner.core.model.plane import Plane, nearest_on
from planner.core.model.streets import Stretches
from planner.core.parallels import pair_keys
from planner.formats.streets.ways import Ways

# In metres. A point this near a line lies on it.
_TOUCHING = 1.0


@dataclass(frozen=True, eq=False)
class _Segments:
    """In the order of the lines."""

    spots: Floats
    """Of the nodes, in metres."""
    points: Floats
    one: Ints
    other: Ints
    way: Ints

    @property
    def degree(self) -> Ints:
        return ints(np.bincount(np.append(self.one, self.other), minlength=len(self.spots)))

    @property
    def way_at(self) -> Ints:
        """One of each node's ways."""
        way_at = np.zeros(len(self.spots), dtype=np.int32)
        way_at[self.one], way_at[self.other] = self.way, self.way
        return way_at

    def visits(self, way: Ints, node: Ints) -> Mask:
        size, ways = len(self.spots), np.tile(self.way.astype(np.int64), 2)
        return np.isin(way.astype(np.int64) * size + node, ways * size + np.append(self.one, self.other))

    def lines(self, among: Ints) -> np.ndarray:
        return shapely.linestrings(np.stack([self.spots[self.one[among]], self.spots[self.other[among]]], axis=1))

    def distinct(self) -> "_Segments":
        """What is drawn twice counts once, and a segment from a node to itself not at all."""
        _, first = np.unique(pair_keys(self.one, self.other, len(self.spots)), return_index=True)
        kept = np.sort(first[self.one[first] != self.other[first]])
        return replace(self, one=self.one[kept], other=self.other[kept], way=self.way[kept])

    def through(self, segment: Ints, node: Ints) -> "_Segments":
        """With each of these nodes put into that segment."""
        share = nearest_on(self.spots[node], self.spots[self.one[segment]], self.spots[self.other[segment]])[0]
        order = np.lexsort((node, share, segment))
        segment, node = segment[order], node[order]
        one, other = np.insert(self.one, segment + 1, node), np.insert(self.other, segment, node)
        return replace(self, one=one, other=other, way=np.insert(self.way, segment, self.way[segment])).distinct()


def stretches_of(ways: Ways, is_wanted: Mask, plane: Plane, snap: float) -> tuple[Stretches, int]:
    """Of the segments with a wanted point. Also says how many loose ends were snapped, by up to `snap` metres."""
    segments, is_level = _segments(ways, is_wanted, plane), ways.structure == ""
    if not ways.is_osm:
        segments = _with_crossings(_joined_where_touching(segments, is_level), is_level, plane)
    segments, snapped = _snapped(segments, is_level, snap)
    one, other, way = segments.one, segments.other, segments.way
    goes_on = (way[1:] == way[:-1]) & (one[1:] == other[:-1]) & (segments.degree[one[1:]] == 2)
    first, last = where(np.append(True, ~goes_on)[: len(way)]), where(np.append(~goes_on, True)[: len(way)])
    points = segments.points[np.insert(one, last + 1, other[last])]
    start = ints(np.append(first + np.arange(len(first)), len(points)))
    return Stretches(points, start, ways.name[way[first]], ways.kind[way[first]], ways.structure[way[first]]), snapped


def _segments(ways: Ways, is_wanted: Mask, plane: Plane) -> _Segments:
    owner, points = ways.owner, ways.points.round(7)
    goes_on = (owner[1:] == owner[:-1]) & (ways.kind[owner[1:]] != "")
    steps = where(goes_on & (is_wanted[1:] | is_wanted[:-1]) & np.isfinite((points[1:] + points[:-1]).sum(axis=1)))
    _, first, node = np.unique(points[:, 0] + 1j * points[:, 1], return_index=True, return_inverse=True)
    nodes = points[first]
    if not ways.is_osm:  # a layer may have a point wherever lines cross, even under a bridge
        aloft = where(np.append(False, goes_on) & np.append(goes_on, False) & (ways.structure[owner] != ""))
        node[aloft], nodes = len(nodes) + np.arange(len(aloft)), np.vstack([nodes, points[aloft]])
    segments = _Segments(plane.forward(nodes), nodes, ints(node[steps]), ints(node[steps + 1]), owner[steps])
    return segments.distinct()


def _with_crossings(segments: _Segments, is_level: Mask, plane: Plane) -> _Segments:
    """Level lines that cross each get a node there."""
    level = where(is_level[segments.way])
    lines = segments.lines(level)
    one, other = shapely.STRtree(lines).query(lines, "crosses")
    one, other = one[one < other], other[one < other]
    crossings = shapely.get_coordinates(shapely.centroid(shapely.intersection(lines[one], lines[other])))
    points = np.vstack([segments.points, plane.back(crossings).round(7)])
    _, first, same = np.unique(points[:, 0] + 1j * points[:, 1], return_index=True, return_inverse=True)
    grown = replace(segments, spots=plane.forward(points), points=points)
    return grown.through(level[np.append(one, other)], ints(np.tile(first[same[len(segments.points) :]], 2)))


def _joined_where_touching(segments: _Segments, is_level: Mask) -> _Segments:
    """That also makes one of two lines that lie on each other, which would pass for two trenches."""
    level, way_at = where(is_level[segments.way]), segments.way_at
    nodes = ints(np.union1d(segments.one[level], segments.other[level]))
    early, late = nodes[KDTree(segments.spots[nodes]).query_pairs(_TOUCHING, output_type="ndarray")].T
    same = ints(np.arange(len(segments.spots)))
    for one, other in zip(early.tolist(), late.tolist(), strict=True):
        if way_at[one] != way_at[other] and same[other] == other:
            same[other] = same[one]
    same = same[same]
    segments = replace(segments, one=same[segments.one], other=same[segments.other]).distinct()
    node, segment = _beside(segments, ints(np.unique(same[nodes])), is_level, _TOUCHING)
    is_new = ~segments.visits(segments.way[segment], node)
    return segments.through(*_nearest(segments, node[is_new], segment[is_new], for_each_way=True))


def _snapped(segments: _Segments, is_level: Mask, metres: float) -> tuple[_Segments, int]:
    """Each loose end joins the nearest street within reach, unless its own way leads there."""
    node, segment = _beside(segments, where(segments.degree == 1), is_level, metres)
    own = segments.way_at[node]
    is_foreign = ~segments.visits(own, segments.one[segment]) & ~segments.visits(own, segments.other[segment])
    segment, node = _nearest(segments, node[is_foreign], segment[is_foreign], for_each_way=False)
    return segments.through(segment, node), len(node)


def _beside(segments: _Segments, nodes: Ints, is_level: Mask, metres: float) -> tuple[Ints, Ints]:
    """Pairs of a node and a level segment near it."""
    level = where(is_level[segments.way])
    at, line = shapely.STRtree(segments.lines(level)).query(shapely.points(segments.spots[nodes]), "dwithin", metres)
    node, segment = nodes[at], level[line]
    is_apart = (segments.one[segment] != node) & (segments.other[segment] != node)
    return node[is_apart], segment[is_apart]


def _nearest(segments: _Segments, node: Ints, segment: Ints, for_each_way: bool) -> tuple[Ints, Ints]:
    """Of these pairs, each node's nearest segment, and the node."""
    ends = (segments.spots[end[segment]] for end in (segments.one, segments.other))
    order = np.argsort(nearest_on(segments.spots[node], *ends)[1], kind="stable")
    keys = node + len(segments.spots) * segments.way[segment].astype(np.int64) * for_each_way
    first = order[np.unique(keys[order], return_index=True)[1]]
    return segment[first], node[first]
