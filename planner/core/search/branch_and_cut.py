"""Branch and cut on the warm relaxation. HiGHS's own MIP takes no rows once it runs, and restarts cost more."""

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import count, islice

import numpy as np

from planner.core.arrays import Floats, Mask, where
from planner.core.search.relaxation import Relaxation

_ROUNDS_A_NODE = 4
_TRIALS = 6
_WHOLE = 1e-6

Decisions = tuple[tuple[int, bool], ...]


class Tree:
    """Best-first search. `is_hopeless` says whether a bound rules out a cheaper plan; `report` takes LP solutions."""

    def __init__(
        self, relaxation: Relaxation, is_hopeless: Callable[[float], bool], report: Callable[[Floats], None]
    ) -> None:
        self._relaxation, self._program = relaxation, relaxation.program
        self._is_hopeless, self._report = is_hopeless, report
        self._numbers = count(1)
        self._open: list[tuple[float, int, Decisions]] = [(0.0, 0, ())]
        self._gains: dict[int, tuple[float, float]] = {}
        """How much the bound rose, for each unit that a column was moved down and up, when that was tried."""

    def bounds(self, lower: Mask, upper: Mask) -> Iterator[float]:
        """Yields, after each node, a bound on the cheaper plans within these limits: infinity once there are none."""
        self._program.take_in_columns(also=upper)
        while self._open:
            bound, number, decisions = heapq.heappop(self._open)
            low, high = lower.copy(), upper.copy()
            for column, built in decisions:
                low[column], high[column] = low[column] or built, high[column] and built
            if not self._is_hopeless(bound) and not (low & ~high).any():
                for child_bound, decision in self._children(low, high, number):
                    entry = max(bound, child_bound), next(self._numbers), (*decisions, decision)
                    heapq.heappush(self._open, entry)
            yield self._open[0][0] if self._open else math.inf

    def _children(self, low: Mask, high: Mask, number: int) -> list[tuple[float, tuple[int, bool]]]:
        program = self._program
        program.limit(low, high)
        program.solve()
        for parity, most in ((True, _ROUNDS_A_NODE), (False, None)):
            rounds = islice(self._relaxation.rounds(parity), most)
            while not self._is_hopeless(program.bound) and next(rounds, None) is not None:
                pass
        if self._is_hopeless(program.bound):
            return []
        values, bound = program.values, program.bound
        distance = np.minimum(values, 1 - values)
        if distance.max() < _WHOLE or number % 8 == 0:
            self._report(values)
        if self._is_hopeless(bound) or not (high & ~low).any():
            return []
        if distance.max() < _WHOLE:  # rounding kept the bound just short of a whole solution's cost
            column = int(np.argmax(np.where(high & ~low, values, -1)))
            return [(bound, (column, False)), (bound, (column, True))]
        column, down, up = self._best_branch(low, high, values, bound)
        return [(down, (column, False)), (up, (column, True))]

    def _best_branch(self, low: Mask, high: Mask, values: Floats, bound: float) -> tuple[int, float, float]:
        """Strong branching among the columns that did best before, and some that are untried."""
        fractional = where(np.minimum(values, 1 - values) >= _WHOLE)
        spread = (values * (1 - values))[fractional]
        by_promise = fractional[np.argsort(-spread * self._program.cost[fractional], kind="stable")].tolist()
        tried = sorted(
            (column for column in by_promise if column in self._gains),
            key=lambda column: -math.prod(self._gains[column]) * values[column] * (1 - values[column]),
        )
        untried = [column for column in by_promise if column not in self._gains]
        results = []
        for column in tried[: _TRIALS // 2] + untried[:_TRIALS]:
            down, up = (max(self._trial(low, high, column, built), bound) for built in (False, True))
            gains = [min(child - bound, abs(bound)) + _WHOLE for child in (down, up)]
            self._gains[column] = gains[0] / values[column], gains[1] / (1 - values[column])
            results.append((self._is_hopeless(down) + self._is_hopeless(up), math.prod(gains), column, down, up))
        return max(results)[2:]

    def _trial(self, low: Mask, high: Mask, column: int, built: bool) -> float:
        low, high = low.copy(), high.copy()
        low[column] = high[column] = built
        self._program.limit(low, high)
        self._program.solve()
        return self._program.bound
