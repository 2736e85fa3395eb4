"""At k=2 on a connected network, the cuts that matter are the edges of one tree, and no flows are needed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from planner.core.arrays import Floats, Halt, IntBuffer, Ints, Mask, ints, where
from planner.core.graph.failure_trees import block_cut_tree, bridge_tree
from planner.core.graph.kernel import kernel
from planner.core.graph.multigraph import Graph
from planner.core.graph.rooted_tree import RootedTree
from planner.core.search.hubs import Hubs
from planner.core.search.rows import Rows

_SHORT = 1 - 2.0**-16
# With up to three parts, joining each part to some other joins them all.
_PARTS_OF_A_HUB = 4
_PARTS_OF_A_BIG_HUB = 8
# Entries for each column: in one round's rows, and in those of all the hubs.
_ENTRIES_A_ROUND, _ENTRIES_AT_HUBS = 4, 40


@dataclass(frozen=True, eq=False)
class TreeCuts:
    """Cut c is the edge above node c of the tree. A column crosses the cuts on the path between its two ends."""

    tree: RootedTree
    one: Ints
    other: Ints
    top: Ints
    """The highest node of each path."""
    site_of: Ints
    """For each cut, the node of the site whose failure makes it. −1 in edge mode, and at the root."""

    @classmethod
    def of(cls, built: Graph, columns: Graph, vertex: bool) -> "TreeCuts | None":
        """`built` must be connected. None if its hubs have too many columns across them to list."""
        failures = (block_cut_tree if vertex else bridge_tree)(built)
        tree = RootedTree.at_leaf(failures.edges)
        is_site = np.empty(failures.edges.size, dtype=np.bool_)
        is_site[tree.number] = np.arange(len(is_site)) >= failures.blocks
        ends = columns.relabelled(tree.number[failures.node_of])
        one, other = ends.source, ends.target
        top, towards_one, towards_other = tree.meet(one, other)
        if vertex:  # a column fails with its own ends, so a path that ends at a cut site stops one step short
            inner_one = np.where(is_site[one], np.where(one == top, towards_other, tree.parent[one]), one)
            inner_other = np.where(is_site[other], np.where(other == top, towards_one, tree.parent[other]), other)
            top = np.where(one == top, inner_one, np.where(other == top, inner_other, top))
            one, other = inner_one, inner_other
        site_of = np.where(is_site, np.arange(len(is_site)), tree.parent) if vertex else np.full(len(is_site), -1)
        cuts = cls(tree, one, other, top, ints(site_of))
        at_hubs = cuts._width[cuts._parts >= _PARTS_OF_A_HUB].sum()
        return cuts if at_hubs <= _ENTRIES_AT_HUBS * len(columns) else None

    def broken_rows(self, values: Floats, halt: Halt) -> Rows:
        """Some rows that the values break; none exactly when they satisfy all."""
        return self._narrowest(self._crossing(values) < _SHORT).plus(self.hubs.broken_rows(values, halt))

    def first_rows(self) -> Rows:
        """The narrowest cuts, but for those that the big hubs answer for."""
        return self._narrowest(self._parts < _PARTS_OF_A_BIG_HUB).distinct()

    @cached_property
    def hubs(self) -> Hubs:
        return self._hubs(_PARTS_OF_A_HUB)

    @cached_property
    def big_hubs(self) -> Hubs:
        return self._hubs(_PARTS_OF_A_BIG_HUB)

    def _hubs(self, least_parts: int) -> Hubs:
        cuts = where(self._parts >= least_parts)
        if not len(cuts):
            return Hubs.none(len(self.one))
        return Hubs.of(self._rows(cuts).matrix, ints(np.unique(self.site_of[cuts], return_inverse=True)[1]))

    def _narrowest(self, among: Mask) -> Rows:
        """As many rows as a round may have. A wide cut is seldom the one that binds."""
        cuts = where(among[1:]) + 1
        cuts = cuts[np.argsort(self._width[cuts], kind="stable")]
        return self._rows(cuts[np.cumsum(self._width[cuts]) <= _ENTRIES_A_ROUND * len(self.one)])

    @cached_property
    def _parts(self) -> Ints:
        """For each cut, how many parts its failure leaves."""
        return ints(np.where(self.site_of >= 0, np.bincount(self.site_of + 1)[self.site_of + 1], 2))

    @cached_property
    def _width(self) -> Floats:
        return self._crossing(np.ones(len(self.one)))

    def _crossing(self, values: Floats) -> Floats:
        """The sum of the values across each cut."""
        used, size = where(values > 0), len(self.site_of)
        at_one, at_other, at_top = (np.bincount(n[used], values[used], size) for n in (self.one, self.other, self.top))
        running = np.concatenate([[0], np.cumsum(at_one + at_other - 2 * at_top)])
        return running[np.arange(size) + ints(self.tree.sizes)] - running[:-1]

    def _rows(self, cuts: Ints) -> Rows:
        start = ints(np.concatenate([[0], np.cumsum(self._width[cuts])]))
        cursor = np.full(len(self.site_of), -1, dtype=np.int32)
        cursor[cuts] = start[:-1]
        columns = _list_crossings(self.tree.parent, self.one, self.other, cursor, int(start[-1]))
        matrix = sparse.csr_array((np.ones(len(columns)), columns, start), shape=(len(cuts), len(self.one)))
        return Rows(matrix, np.ones(len(cuts)))


@kernel
def _list_crossings(parent: Ints, one: Ints, other: Ints, cursor: IntBuffer, entries: int) -> Ints:
    # Paths skip to the next cut that has a cursor. Of two nodes, the later in preorder cannot be above the other.
    wanted, columns = np.zeros(len(parent), dtype=np.int32), np.empty(entries, dtype=np.int32)
    for node in range(1, len(parent)):
        wanted[node] = node if cursor[node] >= 0 else wanted[parent[node]]
    for column in range(len(one)):
        a, b = wanted[one[column]], wanted[other[column]]
        while a != b:
            a, b = max(a, b), min(a, b)
            columns[cursor[a]] = column
            cursor[a] += 1
            a = wanted[parent[a]]
    return columns
