"""The cut LP, tightened round by round. It gives the lower bound, and prices that guide the heuristics."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.core.arrays import Floats, Halt, Mask, mask_of
from planner.core.graph.pebbles import tightest_partition
from planner.core.parallels import rank_among_equals
from planner.core.search.ascent import ascend
from planner.core.search.linear_program import LinearProgram
from planner.core.search.parity import parity_rows
from planner.core.search.partitions import Partitions
from planner.core.search.problem import Problem
from planner.core.search.rows import Rows

# Rounds for which a slack row stays in the LP. Rows that leave at once tend to come straight back.
_PATIENCE = 4
_TIGHT = 0.25
_MOST_CUTS_BEFORE_LOSSES = 0.05
# With fewer parity rows than one for this many fractions, the search for them widens.
_FRACTIONS_A_ROW = 10
# Good plans use few but the cheapest at each node. The others enter when they could pay.
_FIRST_COLUMNS_A_NODE = 3
_ROUNDS_BEFORE_ASCENT, _STEPS_OF_ASCENT = 6, 400


class Relaxation:
    def __init__(self, problem: Problem, plan: Mask, halt: Halt) -> None:
        self.problem, self._halt = problem, halt
        first = plan | _cheapest_at_each_node(problem)
        self._ceiling = float(problem.cost[plan].sum())
        # A column dearer than the whole plan is never taken, and would only spoil the scale.
        cost = problem.cost.clip(max=2 * self._ceiling)
        self.program = LinearProgram(cost, problem.instance.units.whole, first, halt)
        self.spare_rows = Rows.none(len(problem))
        """Valid rows that the LP does without for now."""
        self._partitions = Partitions(problem)
        self._tight_rows, self._shuffles = Rows.none(len(problem)), 0
        self._rounds_at_big_hubs = 0

    def broken_rows(self, values: Floats) -> Rows:
        """Cut and partition rows that the values break."""
        problem, found = self.problem, []
        if problem.tree_cuts is not None:
            return problem.broken_rows(values, self._halt)
        for index, demand in enumerate(problem.demands):
            cuts = problem.short_cuts(values, demand, self._halt)
            self._partitions.notice(index, cuts)
            found.append(problem.rows_of(cuts, demand))
        # While many paths are missing nearly every loss fails too, and their rows would only slow the LP.
        if sum(map(len, found)) <= _MOST_CUTS_BEFORE_LOSSES * problem.graph.size:
            found.append(self._rows_of_losses(values))
        return self._partitions.broken_rows(values, self._halt).plus(*found)

    def _rows_of_losses(self, values: Floats) -> Rows:
        rows = []
        for remains in self.problem.at_stake(values):
            rows += remains.broken_cuts(values, self._halt)
            if remains.between.size > 2:
                tightest = tightest_partition(remains.between, values[remains.columns], self._halt)
                rows += remains.broken_partitions([tightest], values)
        return Rows.of_pairs(rows, len(self.problem))

    def rounds(self, parity: bool) -> Iterator[float]:
        """Yields the bound after each round, until no row is broken and no column could pay."""
        program = self.program
        while True:
            is_broken = self.spare_rows.slack(program.values) < -1e-4
            rows = self.spare_rows.take(is_broken).plus(self.broken_rows(program.values)).distinct()
            self.spare_rows = self.spare_rows.take(~is_broken)
            rows = rows.plus(self._rows_of_big_hubs())
            if parity:
                rows = rows.plus(self._parity_rows()).distinct()
            if not program.take_in_columns() and not len(rows):
                return
            self.spare_rows = self.spare_rows.plus(program.retire_idle_rows(_PATIENCE))
            program.add(rows)
            program.solve()
            yield program.bound

    def _rows_of_big_hubs(self) -> Rows:
        """Found one a round, they can take hundreds of rounds. Once that shows, good prices name nearly all at once."""
        cuts, none = self.problem.tree_cuts, Rows.none(len(self.problem))
        if cuts is None or self._rounds_at_big_hubs == _ROUNDS_BEFORE_ASCENT:
            return none
        self._rounds_at_big_hubs += bool(len(cuts.big_hubs.broken_rows(self.program.values, self._halt)))
        if self._rounds_at_big_hubs < _ROUNDS_BEFORE_ASCENT:
            return none
        rows = cuts.first_rows()
        prices = ascend(self.problem.cost, rows, cuts.big_hubs, self._ceiling, _STEPS_OF_ASCENT, self._halt)
        return rows.take(prices.of_rows > 0).plus(cuts.big_hubs.kruskal_rows(prices.at_hubs))

    def _parity_rows(self) -> Rows:
        program, values = self.program, self.program.values
        found = parity_rows(program.rows, values, self._halt)
        if len(found) * _FRACTIONS_A_ROW >= np.count_nonzero(values % 1 > 1e-6):
            return found
        # Many tight cuts were never broken, so the LP does not have them; sums need them all the same.
        self._shuffles += 1
        tight = self._tight_rows.take(self._tight_rows.slack(values) < _TIGHT)
        for demand in self.problem.demands:
            shuffled = replace(demand, groups=demand.groups.reshuffled(self._shuffles))
            rows = self.problem.rows_of(self.problem.short_cuts(values, shuffled, self._halt, _TIGHT), demand)
            tight = tight.plus(rows.take(rows.need > 0))
        self._tight_rows = tight.distinct()
        return found.plus(
            parity_rows(self._tight_rows, values, self._halt),
            parity_rows(self._tight_rows.plus(program.rows), values, self._halt),
        )


def _cheapest_at_each_node(problem: Problem) -> Mask:
    columns, count = problem.columns, len(problem)
    node, column = np.concatenate([columns.source, columns.target]), np.tile(np.arange(count), 2)
    rank = rank_among_equals(node.astype(np.int64), problem.cost[column])
    return mask_of(count, column[rank < _FIRST_COLUMNS_A_NODE])
