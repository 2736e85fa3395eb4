"""Partition rows: if a failure leaves p pieces, p − 1 links must join them. Cut rows alone ask for only p/2."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, ints, mask_of
from planner.core.demands.attainable import Demand
from planner.core.graph.multigraph import Graph
from planner.core.graph.pebbles import tightest_partition
from planner.core.graph.short_cuts import ShortCuts
from planner.core.search.problem import Problem
from planner.core.search.remains import Remains
from planner.core.search.rows import Rows

# Cuts seen through the same sites before they count as a hub, and as a big one.
_HUB_CUTS, _BIG_HUB_CUTS = 4, 8
# Hubs with no broken row, after which the lesser ones are not tried.
_MOST_MISSES = 10
# Edges scanned a round, and entries in the rows of one failure's spanning tree.
_MOST_WORK = 3_000_000
_MOST_ENTRIES = 2_000_000


class _Hub(NamedTuple):
    """Sites whose loss has been seen to cut a demand short."""

    demand: int
    sites: tuple[int, ...]


class Partitions:
    """Learns from the cuts found which sites are hubs, and finds the partition rows that values break."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._sightings: Counter[_Hub] = Counter()
        self._failures: dict[_Hub, Remains] = {}
        self._seeded: set[_Hub] = set()
        for index, demand in enumerate(problem.demands):
            if demand.paths == 1:
                self._sightings[_Hub(index, ())] = len(problem.graph) + _BIG_HUB_CUTS

    def notice(self, demand: int, cuts: ShortCuts) -> None:
        paths = self._problem.demands[demand].paths
        for cut in np.flatnonzero(np.diff(cuts.site_start) == paths - 1).tolist() if paths > 1 else ():
            self._sightings[_Hub(demand, tuple(sorted(cuts.lost_sites(cut).tolist())))] += 1

    def broken_rows(self, values: Floats, halt: Halt) -> Rows:
        problem, found = self._problem, []
        most = max(_MOST_WORK // max(len(problem.graph), 1), 2)
        misses = 0
        for hub, sightings in self._sightings.most_common(most):
            if sightings < _HUB_CUTS or halt[0] or misses >= _MOST_MISSES:
                break
            if hub not in self._failures:
                self._failures[hub] = self._remains(problem.demands[hub.demand], ints(hub.sites))
            failure = self._failures[hub]
            broken = failure.broken_partitions(
                [tightest_partition(failure.between, values[failure.columns], halt)], values
            )
            if broken and hub not in self._seeded and sightings >= _BIG_HUB_CUTS:
                self._seeded.add(hub)
                broken += failure.broken_partitions(
                    _kruskal_partitions(failure.between, problem.cost[failure.columns]), values
                )
            misses += not broken and bool(hub.sites) and hub not in self._seeded
            found += broken
        return Rows.of_pairs(found, len(problem))

    def _remains(self, demand: Demand, sites: Ints) -> Remains:
        """When one site fewer than a demand's paths has failed, its members must still be connected."""
        graph = self._problem.graph
        failed, built = mask_of(graph.size, sites), np.arange(len(graph)) >= len(self._problem)
        return Remains.of(graph, ~graph.touching(failed), built, demand.groups, ~failed)


def _kruskal_partitions(graph: Graph, cost: Floats) -> list[Ints]:
    """The partitions that Kruskal's algorithm passes through. Their rows alone give the spanning tree's bound."""
    tree = graph.spanning_forest(ints(np.argsort(cost, kind="stable")))
    steps = np.flatnonzero(np.diff(cost[tree], prepend=-1) > 0)
    stride = len(steps) * (len(graph) + graph.size) // _MOST_ENTRIES + 1
    return [graph.take(tree[:step]).pieces() for step in steps[::stride].tolist()]
