"""Solves a program in whole numbers through its cores: the columns that its LP finds nearly worth their cost."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, Mask, where
from planner.core.search import highs
from planner.core.search.linear_program import LinearProgram
from planner.core.search.mip import NO_LIMIT, Mip, solve_mip

_FIRST_CORE, _WIDENING = 200, 2
_NODES_IN_A_CORE = 200


class Finding(NamedTuple):
    values: Floats | None
    bound: float
    """No solution costs less."""
    is_final: bool
    """Nothing at or below the ceiling is cheaper than `values`."""


def search_cores(
    program: LinearProgram, allowed: Mask, whole: bool, ceiling: Callable[[], float], halt: Halt
) -> Iterator[Finding]:
    """A column's reduced cost is the least that it adds to the LP's bound, so a core that is wide enough is all."""
    dearness = program.reduced_cost.clip(min=0)
    ranked, extra = np.sort(dearness[allowed & (program.values == 0)]), _FIRST_CORE
    while not halt[0]:
        if (room := ceiling() - program.bound) < 0:
            yield Finding(None, program.bound, True)
            return
        is_last = extra >= len(ranked) or room <= ranked[min(extra * _WIDENING, len(ranked) - 1)]
        width = room if is_last else ranked[extra]
        core = where(allowed & ((dearness <= width) | (program.values > 0)))
        found = _solve(program, core, whole, ceiling(), NO_LIMIT if is_last else _NODES_IN_A_CORE, halt)
        if is_last:
            yield found
            return
        yield Finding(found.values, min(found.bound, program.bound + width), False)
        extra *= _WIDENING


def _solve(program: LinearProgram, core: Ints, whole: bool, ceiling: float, nodes: int, halt: Halt) -> Finding:
    cost = program.cost[core]
    scale = highs.cost_scale(cost, whole)
    mip = Mip(cost * scale, program.rows.only(core), most_nodes=nodes, ceiling=ceiling * scale)
    outcome, values, total = solve_mip(mip, halt), None, np.inf
    if outcome.values is not None:
        values = np.zeros(len(program.cost))
        values[core] = outcome.values > 0.5
        total = float(cost[outcome.values > 0.5].sum())
    return Finding(values, min(total if outcome.is_optimal else outcome.bound / scale, ceiling), outcome.is_optimal)
