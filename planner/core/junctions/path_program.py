"""The cut LP of a problem with junctions, stated over paths from site to site, which are found as they could pay.

Splitting off (Mader) turns any solution of the cut LP into such paths, with no edge used more than once in all. So the
bound is the same, but the cuts are of the sites alone, and only the few edges that paths compete for need a row.
"""

from collections.abc import Iterator
from typing import NamedTuple

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from planner.core.arrays import Floats, Halt, Ints, Mask, ints, mask_of, where
from planner.core.graph.flow import flow_network
from planner.core.graph.groups import Groups, HaltedError, heed
from planner.core.graph.multigraph import Graph
from planner.core.graph.short_cuts import short_cuts
from planner.core.graph.shortest_paths import Arcs, Reached
from planner.core.search import highs
from planner.core.search.problem import Problem
from planner.core.search.rows import Rows

_FIRST_NEIGHBOURS, _NEW_PATHS_A_SITE = 4, 3
_SMALL = 1e-6


class _Path(NamedTuple):
    site: int
    other: int
    edges: Ints


class PathProgram:
    def __init__(self, problem: Problem, halt: Halt) -> None:
        self._problem, self._halt, self._arcs = problem, halt, Arcs.of(problem.graph)
        self._sites = ints(np.unique(np.concatenate([demand.groups.members for demand in problem.demands])))
        self._cost = np.append(problem.cost, np.zeros(len(problem.graph) - len(problem)))
        self._of_arcs = np.repeat(self._cost, 2)
        self._is_site, size = mask_of(problem.graph.size, self._sites), len(self._sites)
        self._model, self._scale = highs.new_model(halt), highs.cost_scale(self._cost, whole=not self._cost.any()) / 64
        self._pairs = Graph(size, ints([]), ints([]))
        self._uses = sparse.csr_array((0, len(self._cost)))
        """Which edges each path has."""
        self._sides, self._need = np.zeros((0, size), dtype=np.bool_), np.zeros(0)
        self._contested = ints([])
        # The model has the paths among its other columns, and its two kinds of row among one another.
        self._path_columns, self._cut_rows, self._edge_rows = ints([]), ints([]), ints([])
        self._values, self._duals = np.zeros(0), np.zeros(0)
        self._distance = np.array(
            [self._distances_from(site, self._of_arcs, np.inf).distance[self._sites] for site in range(size)]
        )
        """Between the sites at the edges' own costs, which tolls can only raise."""
        self.bound = 0.0
        self._most_toll = float(self._cost.sum()) + 1
        self._add_first_paths()

    @property
    def usage(self) -> Floats:
        """How much of each of the problem's columns the paths take."""
        return (self._uses.T @ self._values)[: len(self._problem)].clip(0, 1)

    def rounds(self) -> Iterator[float]:
        """Yields a true bound after each search for paths, until none could pay."""
        while True:
            while self._add_cuts():
                self._solve()
            has_new_paths = self._price()
            yield self.bound
            if not self._add_contested_edges() and not has_new_paths:
                return
            self._solve()

    def _distances_from(self, site: int, length: Floats, limit: float) -> Reached:
        heed(self._halt)
        return self._arcs.reach(length, self._sites[site : site + 1], limit, self._is_site)

    def _path(self, site: int, other: int, reached: Reached) -> _Path:
        return _Path(site, other, self._arcs.edges_to(reached, self._sites[other]))

    def _add_first_paths(self) -> None:
        """To each site's nearest, and along a spanning forest so that every cut can be crossed."""
        distance = self._distance
        is_wanted = minimum_spanning_tree(np.where(np.isfinite(distance), distance + 1, 0)).toarray() > 0
        np.put_along_axis(is_wanted, np.argsort(distance, axis=1)[:, : _FIRST_NEIGHBOURS + 1], True, axis=1)
        is_wanted = np.triu(is_wanted | is_wanted.T, 1) & np.isfinite(distance)
        paths = []
        for site, wanted in enumerate(is_wanted):
            reached = self._distances_from(site, self._of_arcs, distance[site, wanted].max(initial=0))
            paths += [self._path(site, other, reached) for other in where(wanted).tolist()]
        self._add_paths(paths)

    def within(self, room: float) -> Mask:
        """The columns that a plan can hold if it has no spare link, and costs at most this much over the last bound.

        In edge mode each of its edges lies in a cut with no path to spare, so paths of weight 1 in all use that edge.
        """
        worth, length = self._worth_and_length()
        graph, is_close = self._problem.graph, np.triu(self._distance <= worth + room, 1)
        limits = np.where(is_close | is_close.T, worth + room, 0).max(axis=1)
        away = [self._distances_from(site, length, limit).distance for site, limit in enumerate(limits.tolist())]
        is_within = np.zeros(len(graph), dtype=np.bool_)
        for one, others in enumerate(map(where, is_close)):
            near = where(np.isfinite(away[one][graph.source]) | np.isfinite(away[one][graph.target]))
            source, target = graph.source[near], graph.target[near]
            for other in others.tolist():
                around = np.minimum(away[one][source] + away[other][target], away[one][target] + away[other][source])
                is_within[near] |= around + length[2 * near] <= worth[one, other] + room
        return is_within[: len(self._problem)]

    def _worth_and_length(self) -> tuple[Floats, Floats]:
        """The duals of the cuts that lie between each two sites, and each arc's cost with its toll."""
        moat, length = self._duals[self._cut_rows], self._of_arcs.copy()
        length.reshape(-1, 2)[self._contested] += self._duals[self._edge_rows, None]
        sides = sparse.csr_array(self._sides[moat > 0].astype(np.float64))
        around = sides.T @ moat[moat > 0]
        return around[:, None] + around - 2 * (sides.T @ sides.multiply(moat[moat > 0, None])).toarray(), length

    def _price(self) -> bool:
        """A path could pay if it is shorter, with its edges' tolls, than the duals of the cuts that it crosses."""
        worth, length = self._worth_and_length()
        may_pay, paths, lacking = np.triu(worth > self._distance, 1), [], 0.0
        for site in np.flatnonzero(may_pay.any(axis=1)).tolist():
            others = where(may_pay[site])
            reached = self._distances_from(site, length, worth[site, others].max())
            gain = worth[site, others] - reached.distance[self._sites[others]]
            lacking += gain.clip(min=0).sum()
            best = np.argsort(-gain)[:_NEW_PATHS_A_SITE]
            for other in others[best[gain[best] * self._scale > 100 * _SMALL]].tolist():
                paths.append(self._path(site, other, reached))
        self._add_paths(paths)
        # No two sites need more paths between them than the most that any asks for.
        bound = self._duals[self._cut_rows] @ self._need - self._duals[self._edge_rows].sum()
        self.bound = float(bound - self._need.max(initial=0) * lacking) * (1 - 1e-11)
        return bool(paths)

    def _add_paths(self, paths: list[_Path]) -> None:
        pairs = Graph(len(self._sites), ints([path.site for path in paths]), ints([path.other for path in paths]))
        uses = Rows.counting([path.edges for path in paths], [0.0] * len(paths), len(self._cost)).matrix
        entries = sparse.vstack([_crossing(self._sides, pairs), -uses[:, self._contested].T], format="csr")
        entries = entries[np.argsort(np.append(self._cut_rows, self._edge_rows))]
        self._path_columns = np.append(self._path_columns, self._add_columns(uses @ self._cost, entries))
        self._pairs, self._uses = self._pairs.plus(pairs), sparse.vstack([self._uses, uses], format="csr")
        self._values = np.append(self._values, np.zeros(len(paths)))

    def _add_cuts(self) -> bool:
        flow, sides, need = flow_network(self._pairs, vertex=False), [], []
        capacity, site_of = np.repeat(self._values, 2), ints(np.cumsum(self._is_site) - 1)
        for demand in self._problem.demands:
            groups = Groups(len(self._sites), demand.groups.start, site_of[demand.groups.members])
            cuts = short_cuts(flow, capacity, groups, demand.paths, len(capacity), self._halt)
            for inside, arcs in zip(cuts.inside, np.split(cuts.arcs, cuts.arc_start)[1:-1], strict=True):
                piece = self._pairs.take(~mask_of(len(self._pairs), arcs // 2)).pieces()
                sides.append(piece == piece[inside])
                need.append(demand.paths)
        if sides:
            rows = self._add_rows(Rows(_crossing(np.array(sides), self._pairs), np.array(need, dtype=np.float64)))
            self._sides, self._need = np.vstack([self._sides, sides]), np.append(self._need, need)
            self._cut_rows = np.append(self._cut_rows, rows)
        return bool(sides)

    def _add_contested_edges(self) -> bool:
        """Each may be used more than once at a high toll, so that the paths found so far always suffice."""
        edges = ints(np.setdiff1d(where(self._uses.T @ self._values > 1 + _SMALL), self._contested))
        rows = self._add_rows(Rows(sparse.csr_array(-self._uses[:, edges].T), -np.ones(len(edges))))
        overuse = sparse.csr_array(
            (np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(self._model.getNumRow(), len(rows))
        )
        self._add_columns(np.full(len(rows), self._most_toll), overuse)
        self._contested, self._edge_rows = np.append(self._contested, edges), np.append(self._edge_rows, rows)
        return len(edges) > 0

    def _add_rows(self, rows: Rows) -> Ints:
        first = self._model.getNumRow()
        highs.add_rows(self._model, rows.widened(self._path_columns, self._model.getNumCol()))
        return ints(first + np.arange(len(rows)))

    def _add_columns(self, cost: Floats, entries: sparse.csr_array) -> Ints:
        first = self._model.getNumCol()
        highs.add_columns(self._model, cost * self._scale, Rows(entries, np.zeros(entries.shape[0])), highspy.kHighsInf)
        return ints(first + np.arange(len(cost)))

    def _solve(self) -> None:
        highs.run(self._model, self._halt)
        if self._halt[0] or not highs.is_optimal(self._model):
            raise HaltedError
        solution = self._model.getSolution()
        self._values = np.clip(solution.col_value, 0, None)[self._path_columns]
        self._duals = np.clip(solution.row_dual, 0, None) / self._scale


def _crossing(sides: np.ndarray, pairs: Graph) -> sparse.csr_array:
    return sparse.csr_array(sides[:, pairs.source] != sides[:, pairs.target], dtype=np.float64)
