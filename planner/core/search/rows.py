"""Covering constraints: each row asks that a weighted count of chosen candidates reach its need."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import sparse

from planner.core.arrays import Floats, Ints, Mask, ints


@lru_cache(maxsize=2)
def _random_weights(count: int) -> Floats:
    """Whole numbers keep a row's sum exact, whatever the order of its entries."""
    return np.random.default_rng(0).integers(2**36, size=count).astype(np.float64)


@dataclass(frozen=True)
class Rows:
    matrix: sparse.csr_array
    need: Floats

    @classmethod
    def none(cls, columns: int) -> "Rows":
        return cls(sparse.csr_array((0, columns)), np.zeros(0))

    @classmethod
    def counting(cls, members: Sequence[Ints], need: Sequence[float], columns: int) -> "Rows":
        """Rows in which each member counts once."""
        if not members:
            return cls.none(columns)
        start = np.cumsum([0, *map(len, members)])
        matrix = sparse.csr_array((np.ones(start[-1]), np.concatenate(members), start), shape=(len(need), columns))
        return cls(matrix, np.array(need, dtype=np.float64))

    @classmethod
    def of_pairs(cls, rows: Sequence[tuple[Ints, int]], columns: int) -> "Rows":
        """The same, from each row's members and need."""
        return cls.counting([members for members, _ in rows], [need for _, need in rows], columns)

    @classmethod
    def of_cuts(cls, start: Ints, members: Ints, columns: int, need: Floats) -> "Rows":
        """Rows from cuts. Members from `columns` on are always built, and so only lower the need."""
        is_column = members < columns
        # Running counts at each cut's start give both the rows' bounds and the built edges in each.
        kept, given = (np.concatenate([[0], np.cumsum(part)])[start] for part in (is_column, ~is_column))
        matrix = sparse.csr_array((np.ones(kept[-1]), members[is_column], kept), shape=(len(need), columns))
        return cls(matrix, need - np.diff(given))

    def __len__(self) -> int:
        return len(self.need)

    def plus(self, *others: "Rows") -> "Rows":
        parts = [part for part in (self, *others) if len(part)]
        if len(parts) <= 1:
            return parts[0] if parts else self
        matrix = sparse.vstack([part.matrix for part in parts], format="csr")
        return Rows(matrix, np.concatenate([part.need for part in parts]))

    def take(self, rows: Ints | Mask) -> "Rows":
        return Rows(self.matrix[rows], self.need[rows])

    def only(self, columns: Ints) -> "Rows":
        """For plans that hold no other columns."""
        return Rows(self.matrix[:, columns], self.need)

    def widened(self, columns: Ints, count: int) -> "Rows":
        """Among `count` columns, of which these are the present ones."""
        entries = self.matrix.data, columns[self.matrix.indices], self.matrix.indptr
        return Rows(sparse.csr_array(entries, shape=(len(self), count)), self.need)

    def distinct(self) -> "Rows":
        if len(self) < 2:
            return self
        _, first = np.unique(self.matrix @ _random_weights(self.matrix.shape[1]) + 1j * self.need, return_index=True)
        return self if len(first) == len(self) else self.take(ints(np.sort(first)))

    def slack(self, values: Floats | Mask) -> Floats:
        return self.matrix @ values.astype(np.float64) - self.need

    def given(self, built: Mask, free: Ints) -> "Rows":
        """What is left for the `free` columns to do once the `built` ones are in."""
        need = -self.slack(built)
        open_rows = np.flatnonzero(need > 1e-9)
        return Rows(self.matrix[open_rows][:, free], need[open_rows])
