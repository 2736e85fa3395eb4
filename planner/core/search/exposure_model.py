"""The cut model with soft rows: a row may go unmet, at the price of the weight that it leaves exposed."""

from collections.abc import Hashable, Iterable, Iterator

import numpy as np
from scipy import sparse

from planner.core.arrays import Floats, Halt, Ints, Mask, ints
from planner.core.graph.groups import heed
from planner.core.model.cost_units import CostUnits
from planner.core.search import highs
from planner.core.search.rows import Rows
from planner.core.search.soft_rows import SoftRow

_BROKEN = 0.01


class ExposureModel:
    """Columns are the options, then one for each part that may be exposed. All are 0 or 1."""

    def __init__(self, units: CostUnits, budget: float, halt: Halt) -> None:
        self._units, self._budget, self._halt = units, budget, halt
        self._count = len(units.counts)
        self._rows = Rows.none(self._count)
        self._column_of: dict[Hashable, int] = {}
        self._weights: list[float] = []
        self._known: set[bytes] = set()

    @property
    def rows(self) -> Rows:
        """Their coefficients are whole."""
        return self._widened(self._rows)

    @property
    def spending(self) -> Floats:
        return np.pad(self._units.counts, (0, len(self._weights)))

    @property
    def allowed(self) -> Mask:
        return self.spending <= self._budget

    @property
    def exposing(self) -> Floats:
        return np.pad(np.array(self._weights, dtype=np.float64), (self._count, 0))

    def add(self, rows: Rows) -> None:
        self._rows = self.rows.plus(self._widened(rows))

    def add_soft(self, rows: Iterable[SoftRow]) -> bool:
        """Says whether any was new."""
        new = []
        for members, need in self._numbered(rows):
            if (key := ints(np.append(members, need)).tobytes()) not in self._known:
                self._known.add(key)
                new.append((members, need))
        self.add(Rows.of_pairs(new, self._count + len(self._weights)))
        return bool(new)

    def broken(self, rows: Iterable[SoftRow], values: Floats) -> Rows:
        """Their parts must have columns already."""
        found = [(members, need) for members, need in self._numbered(rows) if values[members].sum() < need - _BROKEN]
        return Rows.of_pairs(found, len(values)).distinct()

    def rule_out(self, plan: Mask) -> None:
        """For a choice that passed a limit only within the solver's tolerance."""
        self.add(Rows(sparse.csr_array(np.where(plan, -1.0, 1.0)[None]), np.array([1.0 - plan.sum()])))

    def limits(self, most_exposure: float | None) -> Rows:
        spending = _at_most(self.spending * self.allowed, self._budget)
        return spending if most_exposure is None else spending.plus(_at_most(self.exposing, most_exposure))

    def exposed_in(self, values: Floats) -> dict[Hashable, float]:
        """The share of each part that the values take as exposed."""
        return dict(zip(self._column_of, values[self._count :].tolist(), strict=True))

    def _numbered(self, rows: Iterable[SoftRow]) -> Iterator[tuple[Ints, int]]:
        for row in rows:
            heed(self._halt)
            parts = sorted(self._column(*part) for part in row.weight_of_parts.items())
            yield np.concatenate([row.options, ints(parts)]), row.need

    def _column(self, part: Hashable, weight: float) -> int:
        if part not in self._column_of:
            self._column_of[part] = self._count + len(self._weights)
            self._weights.append(weight)
        return self._column_of[part]

    def _widened(self, rows: Rows) -> Rows:
        return rows.widened(ints(np.arange(rows.matrix.shape[1])), self._count + len(self._weights))


def _at_most(usage: Floats, limit: float) -> Rows:
    # A little loose, since a tight row lets rounding cut off the very plan that meets it. The caller checks.
    scale = highs.cost_scale(usage, whole=False)
    scale = scale if (usage % 1).any() else min(scale, 1.0)
    return Rows(sparse.csr_array(-usage[None] * scale), np.array([-limit * scale * (1 + 1e-7) - 1e-6]))
