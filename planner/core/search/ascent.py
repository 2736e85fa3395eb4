"""A lower bound with no LP: Lagrangian prices, raised by the volume algorithm (Barahona and Anbil, 2000)."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Halt
from planner.core.search.hubs import Hubs
from planner.core.search.rows import Rows

# How much the newest solution counts in the running mean that steers the prices.
_NEWEST = 0.15
# The step is a share of the way to the ceiling. It grows with each gain, and shrinks after a few misses in a row.
_FIRST_STEP, _GROWTH, _SHRINKING, _MISSES = 0.05, 1.15, 0.7, 4
_ROUNDING = 1e-9


class Prices(NamedTuple):
    bound: float
    of_rows: Floats
    at_hubs: Floats
    """What each edge of `Hubs.between` costs its hub."""


def ascend(cost: Floats, rows: Rows, hubs: Hubs, ceiling: float, steps: int, halt: Halt) -> Prices:
    """The best prices found. `ceiling` is the cost of a complete plan.

    At any prices, a plan costs at least what the rows need, plus each hub's cheapest spanning tree, less what the
    prices charge any column beyond its cost.
    """
    cost, matrix, by_column = cost.clip(max=2 * ceiling), rows.matrix, rows.matrix.T
    even_share = cost / (by_column @ np.ones(len(rows)) + np.bincount(hubs.column, minlength=len(cost))).clip(min=1)
    price = np.concatenate(
        [np.minimum.reduceat(even_share[matrix.indices], matrix.indptr[:-1]), even_share[hubs.column]]
    )
    best, bound, step, misses, lacking = price, 0.0, _FIRST_STEP, 0, None
    for _ in range(steps):
        of_rows, at_hubs = price[: len(rows)], price[len(rows) :]
        excess = by_column @ of_rows - cost
        np.add.at(excess, hubs.column, at_hubs)
        taken, in_tree = (excess > 0).astype(np.float64), hubs.cheapest_trees(at_hubs)
        earned = float((rows.need * of_rows).sum() + at_hubs[in_tree].sum())
        value = earned * (1 - _ROUNDING) - float((excess * taken).sum())
        lack = np.concatenate([rows.need - matrix @ taken, in_tree - taken[hubs.column]])
        lacking = lack if lacking is None else lacking + _NEWEST * (lack - lacking)
        if value > bound:
            best, bound, step, misses = price, value, step * _GROWTH, 0
        elif (misses := misses + 1) % _MISSES == 0:
            step *= _SHRINKING
        direction = np.where(best > 0, lacking, lacking.clip(min=0))
        length = float((direction * direction).sum())
        if halt[0] or length < _ROUNDING:
            break
        price = (best + direction * (step * (ceiling - bound) / length)).clip(min=0)
    return Prices(bound, best[: len(rows)], best[len(rows) :])
