"""A covering LP that grows by rows, and takes in a column only once it could pay."""

import math

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, Mask, ints, mask_of, where
from planner.core.graph.groups import HaltedError
from planner.core.search import highs
from planner.core.search.rows import Rows

_DUAL_TOLERANCE = 1e-7


class LinearProgram:
    """Minimises cost · x over 0 ≤ x ≤ 1 and the rows. The `first` columns must be able to satisfy every row."""

    def __init__(self, cost: Floats, whole: bool, first: Mask, halt: Halt) -> None:
        self.cost = cost
        self.rows = Rows.none(len(cost))
        self.values = np.zeros(len(cost))
        self.duals = np.zeros(0)
        self.reduced_cost = cost
        self.bound = 0.0
        """Worked out from the duals by weak duality, so it holds whatever the solver's tolerances."""
        self.work = 0
        """So far, in steps of about the size of a search's."""
        self._halt = halt
        self._lower, self._upper = np.zeros(len(cost), dtype=np.bool_), np.ones(len(cost), dtype=np.bool_)
        self._scale = highs.cost_scale(cost[first], whole)
        self._columns = where(first)
        self._idle_rounds = np.zeros(0, dtype=np.int32)
        self._model = highs.new_model(halt)
        highs.add_columns(self._model, self._scaled(self._columns))

    def add(self, rows: Rows) -> None:
        highs.add_rows(self._model, rows.only(self._columns))
        self.rows = self.rows.plus(rows)
        self._idle_rounds = np.concatenate([self._idle_rounds, np.zeros(len(rows), dtype=np.int32)])

    def solve(self) -> None:
        """Solves over the columns taken in so far."""
        highs.run(self._model, self._halt)
        self.work += self._model.getInfo().simplex_iteration_count * (len(self.rows) + len(self._columns))
        if highs.is_infeasible(self._model) and (self._lower.any() or not self._upper.all()):
            self.bound = math.inf
            return
        if self._halt[0] or not highs.is_optimal(self._model):
            raise HaltedError  # the best plan and the bound so far still hold
        solution = self._model.getSolution()
        self.values = np.zeros(len(self.cost))
        self.values[self._columns] = np.clip(solution.col_value, 0, 1)
        self.duals = np.clip(solution.row_dual, 0, None) / self._scale
        self.reduced_cost = self.cost - self.rows.matrix.T @ self.duals
        at_one = self._lower | (self._upper & (self.reduced_cost < 0))
        self.bound = float((self.duals * self.rows.need).sum() + self.reduced_cost[at_one].sum())

    def take_in_columns(self, also: Mask | None = None) -> bool:
        """Adds the columns that could lower the cost, and says whether there were any."""
        wanted = self._upper & (self.reduced_cost * self._scale < -_DUAL_TOLERANCE)
        new = where((wanted if also is None else wanted | also) & ~mask_of(len(self.cost), self._columns))
        most = max(len(self.rows), 100)
        if also is None and len(new) > most:
            new = new[np.argsort(self.reduced_cost[new], kind="stable")[:most]]
        if len(new):
            highs.add_columns(self._model, self._scaled(new), self.rows.only(new))
            self._columns = np.concatenate([self._columns, new])
        return bool(len(new))

    def retire_idle_rows(self, patience: int, kept: int = 0) -> Rows:
        """Takes out, and returns, the rows that have been slack that many times in a row. The first `kept` stay."""
        self._idle_rounds = ints(np.where(self.rows.slack(self.values) > 1e-6, self._idle_rounds + 1, 0))
        self._idle_rounds[:kept] = 0
        idle = self._idle_rounds >= patience
        if idle.sum() * 10 <= len(idle):
            return Rows.none(len(self.cost))
        retired = self.rows.take(idle)
        self._model.deleteRows(len(retired), where(idle))
        self.rows, self.duals, self._idle_rounds = self.rows.take(~idle), self.duals[~idle], self._idle_rounds[~idle]
        return retired

    def limit(self, lower: Mask, upper: Mask) -> None:
        """Sets every column's range. A column that is required, or that the rows may then need, must be taken in."""
        changed = where(((lower != self._lower) | (upper != self._upper))[self._columns])
        columns = self._columns[changed]
        self._model.changeColsBounds(len(changed), changed, lower[columns] * 1.0, upper[columns] * 1.0)
        self._lower, self._upper = lower, upper

    def _scaled(self, columns: Ints) -> Floats:
        return self.cost[columns] * self._scale
