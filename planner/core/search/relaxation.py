"""The cut LP, tightened round by round. It gives the lower bound, and prices that guide the heuristics."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, Mask, mask_of
from planner.core.graph.pebbles import tightest_partition
from planner.core.parallels import rank_among_equals
from planner.core.search.ascent import ascend
from planner.core.search.linear_program import LinearProgram
from planner.core.search.parity import parity_rows
from planner.core.search.partitions import Partitions
from planner.core.search.problem import Problem
from planner.core.search.rows import Rows
from planner.core.search.selection import deepest
from planner.core.two_cores import both

# Rounds for which a slack row stays in the LP. Rows that leave at once tend to come straight back.
_PATIENCE = 8
# A cut counts as tight with less than one of these to spare, drawn anew each time.
_MARGINS = (0.01, 0.5)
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
        self._tight_rows, self._random = Rows.none(len(problem)), np.random.default_rng(0)
        self._rounds_at_big_hubs, self._lacks_rows = 0, False

    def only(self, columns: Ints, plan: Mask) -> "Relaxation":
        """The same over these columns alone, solved. They must hold the plan, which is given over all of them."""
        narrow, program = Relaxation(self.problem.only(columns), plan[columns], self._halt), self.program
        narrow.spare_rows, narrow._rounds_at_big_hubs = self.spare_rows.only(columns), self._rounds_at_big_hubs
        narrow.program.take_in_columns(also=program.values[columns] > 0)
        narrow.program.add(program.rows.only(columns))
        narrow.program.solve()
        while narrow.program.take_in_columns():
            narrow.program.solve()
        return narrow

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
            needed, halved = self._separate() if parity else (self.broken_rows(program.values), None)
            again = self.spare_rows.take(self.spare_rows.slack(program.values) < -1e-4)
            helpful = deepest(again if halved is None else again.plus(halved).distinct(), program.values)
            rows = needed.plus(self._rows_of_big_hubs(), helpful).distinct()
            if not program.take_in_columns() and not len(rows):
                return
            self.spare_rows = self.spare_rows.plus(program.retire_idle_rows(_PATIENCE)).distinct()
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

    def _separate(self) -> tuple[Rows, Rows]:
        """The broken cut and partition rows, and some parity rows."""
        values, gathers = self.program.values, self._lacks_rows
        if gathers:
            self._gather_tight_rows()
        needed, halved = both(lambda: self.broken_rows(values), self._parity_rows, len(self.problem))
        self._lacks_rows = len(halved) * _FRACTIONS_A_ROW < int(np.count_nonzero(values % 1 > 1e-6))
        if self._lacks_rows and not (gathers or len(needed) or len(halved)):
            return self._separate()
        return needed, halved

    def _parity_rows(self) -> Rows:
        rows = self.program.rows.plus(self._tight_rows).distinct() if len(self._tight_rows) else self.program.rows
        return parity_rows(rows, self.program.values, self._random, self._halt)

    def _gather_tight_rows(self) -> None:
        """Many tight cuts were never broken, so the LP does not have them; sums need them all the same."""
        problem, values = self.problem, self.program.values
        tight = self._tight_rows.take(self._tight_rows.slack(values) <= 1)
        for demand in problem.demands:
            shuffled = replace(demand, groups=demand.groups.reshuffled(int(self._random.integers(2**32))))
            rows = problem.rows_of(
                problem.short_cuts(values, shuffled, self._halt, self._random.choice(_MARGINS)), demand
            )
            tight = tight.plus(rows.take(rows.need > 0))
        self._tight_rows = tight.distinct()


def _cheapest_at_each_node(problem: Problem) -> Mask:
    columns, count = problem.columns, len(problem)
    node, column = np.concatenate([columns.source, columns.target]), np.tile(np.arange(count), 2)
    rank = rank_among_equals(node.astype(np.int64), problem.cost[column])
    return mask_of(count, column[rank < _FIRST_COLUMNS_A_NODE])
