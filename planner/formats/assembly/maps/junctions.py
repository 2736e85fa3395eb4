"""Finds where drawn lines meet each other and sites.

A line's end or a site joins any line within the snap distance, nearest first, unless a short way along the lines
leads there already. So lines that only cross stay apart, and a run of short pieces is never folded into a loop.
"""

import heapq
from bisect import bisect_left, insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from planner.core.arrays import Floats
from planner.core.model.geometry import distances
from planner.core.model.plane import METRES_A_DEGREE

_EXACT_METRES = 0.01
_SHORT_WAY = 3


@dataclass(frozen=True)
class Stretch:
    """The part of a line between two neighbouring nodes."""

    line: int
    ends: tuple[int, int]
    route: Floats
    metres: float


class Junctions:
    """Nodes are numbered as the sites, and then as the distinct ends of the lines."""

    def __init__(
        self, lines: Sequence[Floats], sites: Floats, geographic: bool, snap: float, step: Callable[[str], None]
    ) -> None:
        self._lines, self._geographic = lines, geographic
        self._snap = max(snap, _EXACT_METRES)
        self._vertices, sizes = np.concatenate(lines), np.array([len(line) for line in lines])
        self._line_of, self._first = np.repeat(np.arange(len(lines)), sizes), np.append(0, np.cumsum(sizes))
        steps = self._metres(self._vertices[:-1], self._vertices[1:]) * (self._line_of[1:] == self._line_of[:-1])
        travelled = np.append(0, np.cumsum(steps))
        self._along = travelled - travelled[self._first[self._line_of]]
        self._lengths = self._along[self._first[1:] - 1]
        tips, node = np.unique(
            self._vertices[np.column_stack([self._first[:-1], self._first[1:] - 1])] @ [1, 1j], return_inverse=True
        )
        self._end_nodes = node.reshape(-1, 2) + len(sites)
        self.points = np.vstack([sites, np.column_stack([tips.real, tips.imag])])
        self._sets = DisjointSet(range(len(self.points)))
        self._site_in = {site: site for site in range(len(sites))}
        self._stops = [
            [(0.0, a), (length, b)]
            for (a, b), length in zip(self._end_nodes.tolist(), self._lengths.tolist(), strict=True)
        ]
        self._on: dict[int, list[tuple[int, float]]] = {}
        """For each set of nodes, the lines that it lies on and how far along."""
        for line, stops in enumerate(self._stops):
            for along, end in stops:
                self._on.setdefault(end, []).append((line, along))
        self.gaps_closed = 0
        for number, contact in enumerate(self._contacts()):
            if number % 5000 == 0:
                step("Joining the lines")
            self._join(*contact)

    def stretches(self) -> Iterator[Stretch]:
        for line, stops in enumerate(self._stops):
            along, vertices = self._along[self._first[line] : self._first[line + 1]], self._lines[line]
            for (start, one), (end, other) in pairwise(stops):
                route = vertices
                if len(stops) > 2:
                    x = np.unwrap(vertices[:, 0], period=360) if self._geographic else vertices[:, 0]
                    cut = np.column_stack([np.interp([start, end], along, axis) for axis in (x, vertices[:, 1])])
                    route = np.vstack([cut[0], vertices[(along > start) & (along < end)], cut[1]])
                yield Stretch(line, (self._named(one), self._named(other)), route, end - start)

    def pieces(self) -> int:
        """How many the sites and the lines make together."""
        pieces = DisjointSet(self._site_in.values())
        for stops in self._stops:
            nodes = [self._named(node) for _, node in stops]
            for node in nodes:
                pieces.add(node)
                pieces.merge(nodes[0], node)
        return pieces.n_subsets

    def _named(self, node: int) -> int:
        return self._site_in.get(self._sets[node], self._sets[node])

    def _metres(self, one: Floats, other: Floats) -> Floats:
        return distances(one, other, self._geographic) * (1000 if self._geographic else 1)

    def _scale(self, points: Floats) -> Floats:
        """Metres to a unit of x and of y, near each point."""
        if not self._geographic:
            return np.ones_like(points)
        return METRES_A_DEGREE * np.column_stack(
            [np.cos(np.radians(points[:, 1])).clip(min=0.01), np.ones(len(points))]
        )

    def _contacts(self) -> Iterator[tuple[float, int, int, float]]:
        """(gap, node, line, how far along) for each line within reach of a node, nearest first."""
        import shapely

        segment = np.flatnonzero(self._line_of[1:] == self._line_of[:-1])
        start, step = self._vertices[segment], self._vertices[segment + 1] - self._vertices[segment]
        if self._geographic:
            step[:, 0] = (step[:, 0] + 180) % 360 - 180
        node = np.flatnonzero(~np.isnan(self.points[:, 0]))
        point = self.points[node]
        if self._geographic:  # a node near the antimeridian is tried on both sides of it
            far = np.abs(point[:, 0]) > 170
            node, point = np.append(node, node[far]), np.vstack([point, point[far] - np.sign(point[far]) * (360, 0)])
        reach = self._snap / self._scale(point)
        tree = shapely.STRtree(shapely.linestrings(np.stack([start, start + step], axis=1)))
        at, hit = tree.query(shapely.box(*(point - reach).T, *(point + reach).T))
        scale, node, segment = self._scale(point[at]), node[at], segment[hit]
        offset, step = (point[at] - start[hit]) * scale, step[hit] * scale
        share = ((offset * step).sum(axis=1) / (step * step).sum(axis=1).clip(min=1e-18)).clip(0, 1)
        gap, line = np.hypot(*(offset - share[:, None] * step).T), self._line_of[segment]
        along = self._along[segment] * (1 - share) + self._along[segment + 1] * share
        from_ends = np.column_stack([along, self._lengths[line] - along])
        is_own = ((self._end_nodes[line] == node[:, None]) & (from_ends <= _SHORT_WAY * self._snap)).any(axis=1)
        order = np.flatnonzero((gap <= self._snap) & ~is_own)
        order = order[np.argsort(gap[order], kind="stable")]
        return zip(gap[order].tolist(), node[order].tolist(), line[order].tolist(), along[order].tolist(), strict=True)

    def _join(self, gap: float, node: int, line: int, along: float) -> None:
        own = self._sets[node]
        if self._is_near_already(own, line, along):
            return
        self.gaps_closed += gap > _EXACT_METRES
        stops = self._stops[line]
        at = bisect_left(stops, (along, -1))
        position, neighbour = min(stops[max(at - 1, 0) : at + 1], key=lambda stop: abs(stop[0] - along))
        other = self._sets[neighbour]
        if abs(position - along) > self._snap or (own in self._site_in and other in self._site_in):
            insort(stops, (along, node), 1, len(stops) - 1)
            self._on.setdefault(own, []).append((line, along))
            return
        self._sets.merge(own, other)
        kept, gone = (own, other) if self._sets[own] == own else (other, own)
        self._on.setdefault(kept, []).extend(self._on.pop(gone, ()))
        if gone in self._site_in:
            self._site_in[kept] = self._site_in.pop(gone)

    def _is_near_already(self, start: int, line: int, along: float) -> bool:
        limit, queue, done = _SHORT_WAY * self._snap, [(0.0, start)], set[int]()
        while queue:
            travelled, node = heapq.heappop(queue)
            if node in done:
                continue
            done.add(node)
            for on, position in self._on.get(node, ()):
                if on == line and travelled + abs(position - along) <= limit:
                    return True
                stops = self._stops[on]
                at = bisect_left(stops, (position, -1))
                for there, neighbour in stops[max(at - 1, 0) : at + 3]:
                    if travelled + abs(there - position) <= limit:
                        heapq.heappush(queue, (travelled + abs(there - position), self._sets[neighbour]))
        return False
