"""A fast plan for any target, with a lower bound: raise each short cut's dual until a candidate is paid for."""

import numpy as np

from planner.core.arrays import FloatBuffer, Floats, Halt, Ints, Mask, MaskBuffer, ints
from planner.core.graph.kernel import kernel
from planner.core.search.problem import Problem


def complete_greedily(problem: Problem, start: Mask, price: Floats, halt: Halt) -> tuple[Mask, float]:
    """`start` with enough columns added to be complete, and a lower bound on the price of any such addition."""
    selected, unpaid, bound = start.copy(), price.copy(), 0.0
    while len(rows := problem.broken_rows(selected, halt)):
        # Narrow cuts have the fewest choices, and their links often serve the wide ones too.
        rows = rows.take(ints(np.argsort(np.diff(rows.matrix.indptr), kind="stable")))
        bound += _pay(ints(rows.matrix.indptr), ints(rows.matrix.indices), rows.need, unpaid, selected)
    return selected, bound


@kernel
def _pay(start: Ints, columns: Ints, need: Floats, unpaid: FloatBuffer, selected: MaskBuffer) -> float:
    # No column is ever paid more than its price, so the payments are a feasible dual solution.
    gained = 0.0
    for row in range(len(need)):
        crossing = columns[start[row] : start[row + 1]]
        missing = need[row]
        for column in crossing:
            missing -= selected[column]
        while missing > 0:
            cheapest = -1
            for column in crossing:
                if not selected[column] and (cheapest < 0 or unpaid[column] < unpaid[cheapest]):
                    cheapest = column
            if cheapest < 0:
                raise AssertionError("a demand asks for more than building everything gives")
            payment = unpaid[cheapest]
            for column in crossing:
                if not selected[column]:
                    unpaid[column] -= payment
            gained += payment * missing
            selected[cheapest] = True
            missing -= 1
    return gained
