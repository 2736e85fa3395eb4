"""Solves a set of rows in whole numbers, one independent part at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from planner.core.arrays import Floats, Halt, Ints, Mask, ints
from planner.core.graph.buckets import bucketed
from planner.core.search import highs
from planner.core.search.mip import NO_LIMIT, Mip, solve_mip
from planner.core.search.rows import Rows

# HiGHS's optimum can be a unit off near 10¹² units. Below 10¹⁰, rounding up restores what is taken off for that;
# above, branch and cut finishes the proof with bounds that do not depend on the solver.
_SOLVERS_ERROR = 1e-10
# HiGHS takes some milliseconds to start, so parts smaller than this share a run.
_LEAST_COLUMNS_A_RUN = 60


@dataclass(frozen=True)
class Solution:
    selected: Mask
    bound: float


class IntegerSolver:
    """Remembers the parts it has proven, since a new row changes only the part that it falls in."""

    def __init__(self, whole: bool, halt: Halt, most_nodes: int | None) -> None:
        self._whole, self._halt, self._most_nodes = whole, halt, most_nodes or NO_LIMIT
        self._solved: dict[tuple[bytes, ...], Solution] = {}

    def solve(self, rows: Rows, cost: Floats, start: Mask) -> Solution:
        """The cheapest columns found that satisfy the rows, as `start` does, and a bound on any that do."""
        selected, bound = np.zeros(len(cost), dtype=np.bool_), 0.0
        for own_rows, columns in _parts(rows):
            part = Rows(rows.matrix[own_rows][:, columns], rows.need[own_rows])
            matrix = part.matrix
            key = tuple(a.tobytes() for a in (cost[columns], part.need, matrix.indptr, matrix.indices, matrix.data))
            if key not in self._solved:
                self._solved[key] = self._run(part, cost[columns], start[columns])
            selected[columns] = self._solved[key].selected
            bound += self._solved[key].bound
        return Solution(selected, bound)

    def _run(self, rows: Rows, cost: Floats, start: Mask) -> Solution:
        if self._halt[0] or not cost[start].any():
            return Solution(start, 0.0)
        # A column that costs more than the whole start is never taken, and would only spoil the scale.
        cost = cost.clip(max=2 * cost[start].sum())
        scale = highs.cost_scale(cost, self._whole)
        outcome = solve_mip(Mip(cost * scale, rows, start.astype(np.float64), self._most_nodes), self._halt)
        if outcome.values is None or (rows.slack(found := outcome.values > 0.5) < 0).any():
            return Solution(start, 0.0)
        total = float(cost[found].sum())
        bound = total if outcome.is_optimal else min(outcome.bound / scale, total)
        return Solution(found if total < cost[start].sum() else start, bound * (1 - _SOLVERS_ERROR * self._whole))


def widest_part(rows: Rows) -> int:
    return max((len(columns) for _, columns in _parts(rows)), default=0)


def _parts(rows: Rows) -> Iterator[tuple[Ints, Ints]]:
    """Rows and columns that share nothing with the rest. Columns in no row are left out."""
    count, label = connected_components(
        sparse.block_array([[None, rows.matrix], [rows.matrix.T, None]]), directed=False
    )
    row_label, column_label = label[: len(rows)], label[len(rows) :]
    has_rows, width = np.bincount(row_label, minlength=count) > 0, np.bincount(column_label, minlength=count)
    is_small = has_rows & (width < _LEAST_COLUMNS_A_RUN)
    # Small parts are packed into shared runs, numbered after the parts themselves.
    run = ints(np.where(is_small, count + np.cumsum(width * is_small) // _LEAST_COLUMNS_A_RUN, np.arange(count)))
    runs = int(run.max(initial=0)) + 1
    (row_start, by_run), (column_start, columns) = bucketed(run[row_label], runs), bucketed(run[column_label], runs)
    for at in np.flatnonzero(np.diff(row_start)).tolist():
        yield by_run[row_start[at] : row_start[at + 1]], columns[column_start[at] : column_start[at + 1]]
