"""What each of many cuts leaves apart, worked out on a graph in which all that none of them splits is one node."""

import numpy as np

from planner.core.analysis.built import Built
from planner.core.analysis.losses import cut_off, parts_after
from planner.core.arrays import Ints, ints, mask_of, where
from planner.core.model.plan import Cut


class Sides:
    def __init__(self, built: Built, elements: Ints) -> None:
        """For cuts of these edges, or in vertex mode these nodes."""
        self._built, graph, needs = built, built.graph, built.wiring.needs
        self._vertex = needs.vertex
        merged = parts_after(graph, *self._as_edges_and_nodes(elements))
        self._merged = merged.astype(np.intp)  # or numpy would convert it for every cut
        self._kept = where(merged[graph.source] != merged[graph.target])
        self._graph = graph.take(self._kept).relabelled(merged)
        self._count, self._ones = (np.bincount(merged, each).astype(np.float64) for each in (None, built.ones))
        self._is_fed = np.bincount(merged, built.fed) > 0
        self._site_k = np.zeros(self._graph.size, dtype=np.int32)
        np.maximum.at(self._site_k, merged, needs.site_k)

    def cut(self, elements: Ints) -> Cut:
        """They must be a cut, with none to spare."""
        edges, nodes = self._as_edges_and_nodes(np.sort(elements))
        failed = ints(self._merged[nodes])
        part = parts_after(self._graph, ints(np.searchsorted(self._kept, edges)), failed)
        is_lost = cut_off(self._graph, part, failed, self._ones, self._count) & self._is_fed
        missing = self._missing(part, failed, int(is_lost.argmax()), len(elements))
        lost = where(is_lost.take(self._merged))
        return self._built.wiring.restated(Cut(self._built.numbers[edges], nodes, lost, missing))

    def _as_edges_and_nodes(self, elements: Ints) -> tuple[Ints, Ints]:
        return (ints([]), elements) if self._vertex else (elements, ints([]))

    def _missing(self, part: Ints, failed: Ints, lost: int, size: int) -> int:
        if size >= self._site_k.max():
            return 0
        piece = self._graph.forest.piece
        nearby = (piece == piece[lost]) & ~mask_of(len(piece), failed)
        asked = np.zeros(part.max() + 1, dtype=np.int32)
        np.maximum.at(asked, part[nearby], self._site_k[nearby])
        short = np.minimum(asked, np.sort(asked)[-2]) - size
        short = short[short > 0]
        # Each part needs its own links, a link serves two parts, and all the parts must be joined.
        return max(int(short.sum() + 1) // 2, len(short) - 1)
