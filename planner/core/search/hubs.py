"""The sites whose failure leaves many parts, which the plan must then join as a spanning tree would."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from planner.core.arrays import Floats, Halt, Ints, Mask, ints, mask_of, where
from planner.core.graph.multigraph import Graph
from planner.core.graph.pebbles import tightest_partition
from planner.core.parallels import rank_among_equals
from planner.core.search.rows import Rows

_LEAST_VIOLATION = 2.0**-16
_MOST_ENTRIES = 4_000_000


@dataclass(frozen=True, eq=False)
class Hubs:
    """The parts of all hubs are the nodes of one graph. It has an edge for each time that a column passes a hub."""

    between: Graph
    """Its edges are in order of hub."""
    column: Ints
    """Of each edge."""
    hub_of: Ints
    """Of each part."""
    columns: int

    @classmethod
    def of(cls, leaving: sparse.csr_array, hub_of: Ints) -> "Hubs":
        """From the columns that leave each part. One that passes a hub leaves two of its parts."""
        part, column = leaving.tocoo().coords
        order = np.lexsort((column, hub_of[part]))
        between = Graph(len(hub_of), ints(part[order[::2]]), ints(part[order[1::2]]))
        return cls(between, ints(column[order[::2]]), hub_of, leaving.shape[1])

    @classmethod
    def none(cls, columns: int) -> "Hubs":
        return cls(Graph(0, ints([]), ints([])), ints([]), ints([]), columns)

    @property
    def most_parts(self) -> int:
        return int(np.bincount(self.hub_of).max(initial=0))

    def cheapest_trees(self, price: Floats) -> Mask:
        return mask_of(len(price), self._kruskal(price))

    def kruskal_rows(self, price: Floats) -> Rows:
        """The partitions that Kruskal's algorithm passes through. Their rows alone give the cheapest trees' bound."""
        trees = self._kruskal(price)
        step = rank_among_equals(self.hub_of[self.between.source[trees]].astype(np.int64))
        stride = self.most_parts * len(self.between) // _MOST_ENTRIES + 1
        labels = (self.between.take(trees[step < steps]).pieces() for steps in range(0, self.most_parts, stride))
        rows = Rows.none(self.columns).plus(*map(self._rows, labels))
        return rows.take(rows.need > 0)

    def _kruskal(self, price: Floats) -> Ints:
        return self.between.spanning_forest(ints(np.argsort(price)))

    def broken_rows(self, values: Floats, halt: Halt) -> Rows:
        """Each hub's tightest partition, if the values break it."""
        if not self.between.size:
            return Rows.none(self.columns)
        rows = self._rows(tightest_partition(self.between, values[self.column], halt))
        return rows.take(rows.slack(values) < -_LEAST_VIOLATION)

    def _rows(self, label: Ints) -> Rows:
        """A row for each hub, whose parts are merged where they have the same label."""
        classes = np.bincount(self.hub_of[np.unique(label, return_index=True)[1]])
        apart = where(label[self.between.source] != label[self.between.target])
        start = np.searchsorted(self.hub_of[self.between.source[apart]], np.arange(len(classes) + 1))
        matrix = sparse.csr_array((np.ones(len(apart)), self.column[apart], start), shape=(len(classes), self.columns))
        return Rows(matrix, classes.astype(np.float64) - 1)
