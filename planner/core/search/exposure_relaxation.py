"""The LP of the exposure model, tightened by rounds of rows that cut its solution off."""

from collections.abc import Callable

import numpy as np

from planner.core.arrays import Floats, Halt, Mask
from planner.core.graph.groups import HaltedError
from planner.core.search.exposure_model import ExposureModel
from planner.core.search.linear_program import LinearProgram
from planner.core.search.parity import parity_rows
from planner.core.search.rows import Rows
from planner.core.search.selection import deepest
from planner.core.search.soft_rows import PartsAfterSites

_LEAST_PARITY_ROUNDS, _MOST_PARITY_ROUNDS = 5, 20
# The LP has stalled once that many rounds close no more than this share of its gap.
_PATIENCE, _LEAST_GAIN = 3, 0.01
_FEW_ROWS = 10


class ExposureRelaxation:
    def __init__(self, model: ExposureModel, parts: PartsAfterSites | None, halt: Halt) -> None:
        self._model, self._parts, self._halt = model, parts, halt
        self._random = np.random.default_rng(0)

    def solved(self, start: Mask, most_exposure: float | None, gap: Callable[[LinearProgram], float]) -> LinearProgram:
        """For the least exposure, or with `most_exposure` the least cost. The model keeps the new rows that last.

        The `start` is a plan within the limits. `gap` sees each solution, and says how far its bound has yet to rise.
        """
        model, limits = self._model, self._model.limits(most_exposure)
        cost = model.allowed * (model.exposing if most_exposure is None else model.spending)
        first = np.pad(start, (0, len(cost) - len(start)), constant_values=True)
        program = LinearProgram(cost, False, first, self._halt)
        program.limit(np.zeros_like(first), model.allowed)
        _solve_with(program, limits.plus(model.rows))
        known, parity_rounds, bounds = len(program.rows), 0, [-np.inf] * _PATIENCE
        while (left := gap(program)) >= 0:
            stalls = program.bound - bounds[-_PATIENCE] <= _LEAST_GAIN * left
            if stalls and parity_rounds >= _LEAST_PARITY_ROUNDS:
                break
            found = self._broken_at_failures(values := program.values, len(start))
            if (stalls or len(found) < _FEW_ROWS) and parity_rounds < _MOST_PARITY_ROUNDS:
                found = found.plus(parity_rows(_rows_from(program, len(limits)), values, self._random, self._halt))
                parity_rounds += 1
            if not len(found):
                break
            bounds.append(program.bound)
            program.retire_idle_rows(_PATIENCE, known)
            _solve_with(program, deepest(found, values))
        model.add(_rows_from(program, known))
        return program

    def _broken_at_failures(self, values: Floats, options: int) -> Rows:
        if self._parts is None:
            return Rows.none(len(values))
        return self._model.broken(self._parts.rows_near(values[:options], self._model.exposed_in(values)), values)


def _solve_with(program: LinearProgram, rows: Rows) -> None:
    program.add(rows)
    program.solve()
    while program.take_in_columns():
        program.solve()
    if program.bound == np.inf:  # the start meets every row, so this is rounding and proves nothing
        raise HaltedError


def _rows_from(program: LinearProgram, first: int) -> Rows:
    return program.rows.take(np.arange(len(program.rows)) >= first)
