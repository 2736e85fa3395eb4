"""Better plans and higher bounds until they meet. Every limit counts work, not time, so runs repeat exactly."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Mask, where
from planner.core.search.branch_and_cut import Tree
from planner.core.search.incumbent import Incumbent
from planner.core.search.integer_program import IntegerSolver, widest_part
from planner.core.search.polish import drop_spare, swap
from planner.core.search.primal_dual import complete_greedily
from planner.core.search.problem import Problem
from planner.core.search.regions import regions
from planner.core.search.relaxation import Relaxation
from planner.core.search.rows import Rows

# Sites in a region, and the MIP's nodes and restarts in one: small enough that each takes milliseconds.
_FIRST_REGION = 50
_NODES_A_REGION = 50
_ATTEMPTS_A_REGION = 6
# Regions double once a sweep leaves more than this share of the gap.
_FLAT_SWEEP = 0.9
# Rounding costs as much as many rounds, so it comes at widening steps.
_ROUNDS_THAT_ROUND = (3, 12, 48, 100, 200, 400)
# Rounds end once this many in a row close less than this share of the gap.
_STALL_ROUNDS, _STALL_SHARE = 25, 0.03
# Beyond this size a round takes seconds, so parity rows are called in as soon as one plain round is flat.
_MOST_NODES_FOR_PATIENCE = 30_000
_MOST_ROUNDS = 1000
# With fewer columns, the rows are short anyway.
_COLUMNS_A_NODE_TO_NARROW = 8
_MOST_KEPT_SHARE = 0.5
# Proofs are tried once a part's open columns, or the fractional ones, are this few for each node of a region.
_OPEN_COLUMNS_A_NODE, _FRACTIONS_A_NODE = 12, 3


class _Attempt(NamedTuple):
    bound: float
    has_new_rows: bool = False


class ExactSearch:
    def __init__(self, problem: Problem, plan: Mask, incumbent: Incumbent) -> None:
        self._incumbent, self._halt, self._units = incumbent, incumbent.ending, problem.instance.units
        self._take_up(Relaxation(problem, plan, self._halt), plan, Rows.none(len(problem)))

    def _take_up(self, relaxation: Relaxation, plan: Mask, integer_rows: Rows) -> None:
        self._relaxation, self._problem, self._program = relaxation, relaxation.problem, relaxation.program
        self._plan, self._tree = plan, Tree(relaxation, self._is_hopeless, self._round)
        self._integer_rows = integer_rows
        """Rows that the LP does not have and a whole solution broke."""

    def run(self) -> None:
        self._tighten(parity=False)
        size = _FIRST_REGION
        for sweep in count():
            self._tighten(parity=True)
            self._prove_by_parts(size)
            self._prove_by_branching(size, is_last=sweep > 0 and size >= self._problem.graph.size)
            if self._incumbent.proven:
                return
            before = self._gap()
            self._sweep(size, sweep)
            if self._gap() > _FLAT_SWEEP * before:
                size *= 2

    def _gap(self) -> float:
        return self._cost() - self._program.bound

    def _tighten(self, parity: bool) -> None:
        if self._incumbent.proven:
            return
        self._incumbent.enter("Ruling out cheaper plans")
        hurries = not parity and self._problem.graph.size > _MOST_NODES_FOR_PATIENCE
        is_swift = self._problem.tree_cuts is not None  # the LP will most likely end at a whole plan, and soon
        bounds: list[float] = []
        for bound in islice(self._rounds(parity), _MOST_ROUNDS):
            self._incumbent.raise_bound(self._problem.forced_cost + bound)
            bounds.append(bound)
            if len(bounds) in _ROUNDS_THAT_ROUND:
                self._round(self._program.values, swaps=not is_swift)
            if self._incumbent.proven:
                return
            if hurries and len(bounds) > 3 and abs(bound - bounds[-2]) < _STALL_SHARE * self._gap():
                return
            recent = bounds[-_STALL_ROUNDS - 1 :] if len(bounds) > _STALL_ROUNDS else []
            if recent and max(recent[1:]) - recent[0] < _STALL_SHARE * self._gap():
                break
        if parity or not is_swift:
            self._round(self._program.values, swaps=True)

    def _rounds(self, parity: bool) -> Iterator[float]:
        while (bound := next(self._relaxation.rounds(parity), None)) is not None:
            yield bound
            self._narrow()

    def _narrow(self) -> None:
        """Starts again without the columns that no cheaper plan holds, once they are most of them."""
        problem, program = self._problem, self._program
        if len(problem) < _COLUMNS_A_NODE_TO_NARROW * problem.graph.size or problem.survival.losses:
            return
        kept = where(self._open_columns() | self._plan | (program.values > 0))
        if len(kept) < _MOST_KEPT_SHARE * len(problem):
            self._take_up(self._relaxation.only(kept, self._plan), self._plan[kept], self._integer_rows.only(kept))

    def _round(self, values: Floats, swaps: bool = False) -> None:
        price = self._problem.cost * (1 - values)
        plan, _ = complete_greedily(self._problem, values > 0.99, price, self._halt)
        plan = drop_spare(self._problem, plan, self._halt)
        may_gain = swaps and not self._units.closes(self._incumbent.bound, self._total(plan))
        self._consider(swap(self._problem, plan, self._halt) if may_gain else plan)

    def _total(self, plan: Mask) -> float:
        return self._problem.forced_cost + float(self._problem.cost[plan].sum())

    def _consider(self, plan: Mask) -> None:
        if self._problem.cost[plan].sum() < self._cost():
            self._plan = drop_spare(self._problem, plan, self._incumbent.abandoned)
            self._incumbent.offer(self._problem.chosen_options(self._plan))

    def _open_columns(self) -> Mask:
        """The columns in which a cheaper plan could differ from this one, going by the reduced costs."""
        program, gap = self._program, self._gap()
        # With whole costs a cheaper plan saves a unit at least. The rest allows for rounding.
        room = gap - self._units.whole + 1e-6 + 1e-9 * abs(program.bound)
        return np.where(self._plan, -program.reduced_cost, program.reduced_cost) <= room

    def _prove_by_parts(self, size: int) -> None:
        """Branching multiplies the work of independent parts; solving them apart only adds it up."""
        solver = IntegerSolver(self._units.whole, self._halt, _NODES_A_REGION * size)
        while not self._incumbent.proven:
            free = self._open_columns()
            width = widest_part(self._rows_for(free))
            if width > min(_OPEN_COLUMNS_A_NODE * size, free.sum() // 2):
                return
            self._incumbent.enter("Proving the cheapest plan")
            attempt = self._solve_again(free, solver)
            self._incumbent.raise_bound(self._problem.forced_cost + attempt.bound)
            if not attempt.has_new_rows:
                return

    def _prove_by_branching(self, size: int, is_last: bool) -> None:
        program, free, values = self._program, self._open_columns(), self._program.values
        if self._incumbent.proven or not (is_last or np.count_nonzero(values % 1 > 1e-6) <= _FRACTIONS_A_NODE * size):
            return
        most_nodes = None if is_last else size
        try:
            for bound in islice(self._tree.bounds(self._plan & ~free, self._plan | free), most_nodes):
                self._incumbent.enter("Proving the cheapest plan")
                self._incumbent.raise_bound(self._problem.forced_cost + min(bound, self._cost()))
        finally:
            program.limit(np.zeros_like(free), np.ones_like(free))
        program.solve()

    def _is_hopeless(self, bound: float) -> bool:
        return bound >= self._cost() or self._units.closes(bound, self._cost())

    def _cost(self) -> float:
        return float(self._problem.cost[self._plan].sum())

    def _sweep(self, size: int, seed: int) -> None:
        program = self._program
        for region in regions(self._problem, self._plan, program.values, program.reduced_cost, size, seed):
            solver = IntegerSolver(self._units.whole, self._halt, _NODES_A_REGION)
            for _ in range(_ATTEMPTS_A_REGION):
                if self._incumbent.proven:
                    return
                self._incumbent.enter("Improving the plan")
                if not self._solve_again(region & self._open_columns(), solver).has_new_rows:
                    break

    def _rows_for(self, free: Mask) -> Rows:
        return self._program.rows.plus(self._integer_rows).given(self._plan & ~free, where(free))

    def _solve_again(self, free: Mask, solver: IntegerSolver) -> _Attempt:
        """Decides the free columns anew."""
        problem, columns, kept = self._problem, where(free), self._plan & ~free
        solution = solver.solve(self._rows_for(free), problem.cost[columns], self._plan[columns])
        bound = float(problem.cost[kept].sum()) + solution.bound
        trial = kept.copy()
        trial[columns] = solution.selected
        if problem.cost[trial].sum() >= self._cost():
            return _Attempt(bound)
        if not len(problem.broken_rows(trial, self._incumbent.abandoned)):
            self._consider(trial)
            return _Attempt(bound)
        spare = self._relaxation.spare_rows
        broken = self._relaxation.broken_rows(trial.astype(np.float64))
        self._integer_rows = self._integer_rows.plus(broken, spare.take(spare.slack(trial) < 0))
        self._round(trial.astype(np.float64))
        return _Attempt(bound, has_new_rows=True)
