"""The worst cuts of a network: smallest first, and among equals those that cut off most."""

import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from planner.core.analysis.built import Built
from planner.core.analysis.chains import Chains, Spot
from planner.core.analysis.losses import single_losses
from planner.core.analysis.sides import Sides
from planner.core.arrays import Halt, Mask, ints, never_halt, where
from planner.core.graph.flow import UNLIMITED
from planner.core.graph.groups import HaltedError, connected_groups
from planner.core.graph.min_cuts import min_cuts
from planner.core.graph.multigraph import Graph
from planner.core.graph.two_cuts import chain_labels
from planner.core.model.plan import Cut

EXACT_UP_TO_SITES = 2_000
USUAL_SECONDS = 5.0
# In nodes searched, and set low, so that work and not the clock usually ends a search, the same on every run.
_WORK_A_SECOND = 10_000_000

Elements = NDArray[np.int32]


@dataclass(frozen=True)
class Listing:
    cuts: tuple[Cut, ...]
    weak_spots: tuple[Cut, ...]
    complete: bool


class CutFinder:
    """Lists the cuts of one built network."""

    def __init__(
        self, built: Built, connectivity: int, seconds: float = USUAL_SECONDS, halt: Halt | None = None
    ) -> None:
        self._halt, needs = never_halt() if halt is None else halt, built.wiring.needs
        if needs.vertex and len(edges := where(built.graph.parallel_rank() == 0)) < len(built.graph):
            built = Built(built.wiring, built.graph.take(edges), built.numbers[edges])
        self._built, self._graph = built, built.graph
        self._vertex, self._site_k, self._root = needs.vertex, needs.site_k, needs.root
        is_exact = built.graph.size <= EXACT_UP_TO_SITES
        self._most_work = UNLIMITED if is_exact else int(seconds * _WORK_A_SECOND)
        self._deadline = math.inf if is_exact else time.perf_counter() + seconds
        self._complete, self._connectivity = True, connectivity

    def residual(self, count: int) -> Listing:
        """The minimum cuts, then any larger ones that still leave two sites short of paths."""
        cuts: list[Cut] = []
        spots: list[Cut] = []
        for size in self._sizes(at_least=self._connectivity + 1):
            if len(spots) >= count or self._is_halted():
                break
            among = np.ones(self._graph.size, dtype=np.bool_) if size == self._connectivity else self._site_k > size
            plain, folded = self._worst(size, among, count - len(spots))
            cuts += plain
            spots += folded
        return Listing(tuple(cuts[:count]), tuple(spots), self._complete)

    def blocking(self, count: int) -> tuple[Cut, ...]:
        """The cuts that leave two sites short of paths, one for each chain."""
        spots: list[Cut] = []
        for size in self._sizes(at_least=0):
            if len(spots) < count and not self._is_halted():
                spots += self._worst(size, self._site_k > size, count - len(spots))[1]
        return tuple(spots)

    def _is_halted(self) -> bool:
        self._complete &= not self._halt[0]
        return bool(self._halt[0])

    def _sizes(self, at_least: int) -> range:
        largest_possible = int(np.sort(self._graph.degree)[-2]) if self._graph.size > 1 else -1
        if self._root is not None:
            largest_possible = int(self._graph.degree[~self._built.wiring.anchors].max(initial=-1))
        return range(self._connectivity, min(max(int(self._site_k.max(initial=0)), at_least), largest_possible + 1))

    def _worst(self, size: int, among: Mask, count: int) -> tuple[list[Cut], list[Cut]]:
        """The worst cuts of this size that part two of the sites, plain and with chains folded."""
        if size == 0:
            pieces = self._first(self._pieces(among), count)
            return pieces, pieces
        ranked = self._singles(among) if size == 1 else self._multiples(size, among)
        plain, folded = [Spot(elements, ints([])) for elements in ranked[:count]], list[Spot]()
        if not plain:
            return [], []
        if size == 2:
            sites = self._built.wiring.sites if self._vertex else None
            folded = list(islice(self._chains(ranked).folded(ranked, sites), count))
        sides = Sides(self._built, np.concatenate([spot.elements for spot in plain + folded]))
        cuts = self._first(self._cuts(plain, sides), count)
        return cuts, self._first(self._cuts(folded, sides), count) if folded else cuts

    def _first(self, cuts: Iterable[Cut], count: int) -> list[Cut]:
        taken = []
        for cut in islice(cuts, count):
            taken.append(cut)
            if time.perf_counter() > self._deadline or self._halt[0]:
                self._complete = False
                break
        return sorted(taken, key=lambda cut: -len(cut.cut_off))

    def _pieces(self, among: Mask) -> Iterator[Cut]:
        piece = self._graph.forest.piece
        sizes, asking = (
            np.bincount(piece, self._built.wiring.weighed(np.ones(self._built.wiring.sites))),
            np.bincount(piece, among) > 0,
        )
        for label in [label for label in np.argsort(-sizes, kind="stable").tolist() if asking[label]][1:]:
            side = piece == label
            need = min(self._site_k[side].max(), self._site_k[~side].max())
            yield self._built.wiring.restated(Cut(cut_off=where(side), missing=int(need)))

    def _singles(self, among: Mask) -> Elements:
        losses = single_losses(self._graph, self._vertex, self._built.ones)
        parting = where(single_losses(self._graph, self._vertex, self._built.ones * among) > 0)
        return parting[np.argsort(-losses[parting], kind="stable")].reshape(-1, 1)

    def _multiples(self, size: int, among: Mask) -> Elements:
        paths = 1 if size <= self._connectivity else size
        try:
            groups = connected_groups(self._graph, self._vertex, paths, among, self._halt).holding(self._root)
        except HaltedError:
            self._complete = False
            return np.zeros((0, size), dtype=np.int32)
        found = min_cuts(self._graph, self._vertex, groups, size, self._most_work, self._halt)
        self._complete &= found.complete
        elements = found.elements if self._vertex else found.elements // 2
        if not len(elements):
            return elements
        # A sum of random numbers stands for each set of elements.
        tokens = np.random.default_rng(0).integers(2**63, size=max(self._graph.size, len(self._graph)))
        keys = tokens[elements].sum(axis=1)
        order = np.lexsort((found.inside, keys))
        new_cut = np.diff(keys[order], prepend=keys[order[0]] ^ 1) != 0
        new_side = new_cut | (self._vertex & (np.diff(found.inside[order], prepend=-1) != 0))
        order, starts = order[new_side], np.flatnonzero(new_cut[new_side])
        sides, first = found.side_size[order], order[starts]
        if self._root is not None:  # the sides are those without it
            return elements[first[np.argsort(-np.add.reduceat(sides, starts), kind="stable")]]
        piece = self._graph.forest.piece
        working = np.bincount(piece)[piece[found.inside[first]]] - size * self._vertex
        largest = np.maximum(np.maximum.reduceat(sides, starts), working - np.add.reduceat(sides, starts))
        return elements[first[np.argsort(largest - working, kind="stable")]]

    def _chains(self, pairs: Elements) -> Chains:
        if self._vertex:
            return Chains(self._graph, chain_labels(self._graph))
        return Chains(self._graph, Graph(len(self._graph), ints(pairs[:, 0]), ints(pairs[:, 1])).pieces())

    def _cuts(self, spots: list[Spot], sides: Sides) -> Iterator[Cut]:
        for elements, chain in spots:
            yield replace(sides.cut(elements), chain=chain if self._vertex else self._built.numbers[chain])
