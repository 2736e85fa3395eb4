"""A tree rooted at a leaf, with least common ancestors."""

from dataclasses import dataclass

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints
from planner.core.graph.kernel import kernel
from planner.core.graph.multigraph import Graph


@dataclass(frozen=True, eq=False)
class RootedTree:
    """Nodes are renumbered in preorder, so the root is 0 and an ancestor has the smaller number."""

    number: Ints
    """The new number of each node of the unrooted tree."""
    parent: Ints
    sizes: Floats

    @classmethod
    def at_leaf(cls, tree: Graph) -> "RootedTree":
        swap = np.arange(tree.size, dtype=np.int32)
        leaf = int(np.argmin(tree.degree))
        swap[[0, leaf]] = leaf, 0
        forest = tree.relabelled(swap).forest
        parent = ints(np.where(forest.is_root, -1, forest.number[forest.parent])[forest.order])
        return cls(forest.number[swap], parent, forest.subtree_sums(np.ones(tree.size))[forest.order])

    def meet(self, one: Ints, other: Ints) -> tuple[Ints, Ints, Ints]:
        """Each pair's least common ancestor, and its child towards either node (−1 if it is that node).

        O(log n) a pair, along heavy paths.
        """
        heaviest_last = np.argsort(self.sizes[1:], kind="stable") + 1
        heavy_child = np.full(len(self.parent), -1, dtype=np.int32)
        np.maximum.at(heavy_child, self.parent[heaviest_last], np.arange(len(heaviest_last), dtype=np.int32))
        has_child = heavy_child >= 0
        heavy_child[has_child] = heaviest_last[heavy_child[has_child]]
        return _meet(self.parent, heavy_child, has_child, one, other)


@kernel
def _meet(parent: Ints, heavy_child: Ints, has_child: Mask, one: Ints, other: Ints) -> tuple[Ints, Ints, Ints]:
    top = np.arange(len(parent), dtype=np.int32)
    for node in range(len(parent)):
        if has_child[node]:
            top[heavy_child[node]] = top[node]
    ancestor, towards_one, towards_other = np.empty_like(one), np.empty_like(one), np.empty_like(one)
    for pair in range(len(one)):
        # The path whose top comes later in preorder cannot hold the common ancestor.
        a, b, below_a, below_b = one[pair], other[pair], -1, -1
        while top[a] != top[b]:
            if top[a] > top[b]:
                below_a, a = top[a], parent[top[a]]
            else:
                below_b, b = top[b], parent[top[b]]
        ancestor[pair] = min(a, b)
        towards_one[pair] = below_a if a <= b else heavy_child[b]
        towards_other[pair] = below_b if b <= a else heavy_child[a]
    return ancestor, towards_one, towards_other
