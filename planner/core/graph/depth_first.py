"""One depth-first search, from which bridges, blocks and cut nodes all follow (Hopcroft and Tarjan)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.core.arrays import Floats, Ints, Mask
from planner.core.graph.buckets import bucketed
from planner.core.graph.kernel import kernel


@dataclass(frozen=True, eq=False)
class Forest:
    """A depth-first forest. Roots have parent −1."""

    order: Ints
    """The nodes in preorder."""
    number: Ints
    """Each node's place in `order`."""
    parent: Ints
    parent_edge: Ints
    low: Ints
    """The least number that one non-tree edge reaches from the node's subtree."""

    @cached_property
    def is_root(self) -> Mask:
        return self.parent < 0

    @cached_property
    def below_bridge(self) -> Mask:
        """Whether the edge to the node's parent is a bridge."""
        return ~self.is_root & (self.low == self.number)

    @cached_property
    def starts_block(self) -> Mask:
        """Whether losing the node's parent parts its subtree from all else."""
        return ~self.is_root & (self.low >= self.number[self.parent])

    @cached_property
    def is_cut_node(self) -> Mask:
        return np.bincount(self.parent[self.starts_block], minlength=len(self.order)) > self.is_root

    @cached_property
    def piece(self) -> Ints:
        return self.labels(self.is_root)

    def labels(self, starts: Mask) -> Ints:
        """Numbers the `starts` in preorder. Other nodes take their parent's label, or −1 at a root."""
        return _inherit(self.order, self.parent, starts)

    def piece_sums(self, values: Floats) -> Floats:
        """For each node, the sum over its piece."""
        return np.bincount(self.piece, values).astype(np.float64)[self.piece]

    def subtree_sums(self, values: Floats) -> Floats:
        return _sum_upwards(self.order, self.parent, values)


def search_forest(size: int, source: Ints, target: Ints) -> Forest:
    start, arcs = bucketed(np.concatenate([source, target]), size)
    return Forest(*_search(start, arcs, np.concatenate([target, source])))


@kernel
def _search(start: Ints, arcs: Ints, head: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    # The chain of parents is the stack. Only the very edge that led to a node is skipped, so a parallel one counts.
    size, edges = len(start) - 1, len(head) // 2
    order, low = np.empty(size, dtype=np.int32), np.empty(size, dtype=np.int32)
    number, parent = np.full(size, -1, dtype=np.int32), np.full(size, -1, dtype=np.int32)
    parent_edge = np.full(size, -1, dtype=np.int32)
    cursor = start.copy()
    count = 0
    for root in range(size):
        node = root if number[root] < 0 else -1
        while node >= 0:
            if number[node] < 0:
                order[count] = node
                number[node] = low[node] = count
                count += 1
            if cursor[node] == start[node + 1]:
                if parent[node] >= 0:
                    low[parent[node]] = min(low[parent[node]], low[node])
                node = parent[node]
                continue
            arc = arcs[cursor[node]]
            cursor[node] += 1
            other, edge = head[arc], arc if arc < edges else arc - edges
            if number[other] < 0:
                parent[other], parent_edge[other] = node, edge
                node = other
            elif edge != parent_edge[node]:
                low[node] = min(low[node], number[other])
    return order, number, parent, parent_edge, low


@kernel
def _inherit(order: Ints, parent: Ints, starts: Mask) -> Ints:
    label = np.full(len(order), -1, dtype=np.int32)
    count = 0
    for node in order:
        if starts[node]:
            label[node] = count
            count += 1
        elif parent[node] >= 0:
            label[node] = label[parent[node]]
    return label


@kernel
def _sum_upwards(order: Ints, parent: Ints, values: Floats) -> Floats:
    sums = values.copy()
    for node in order[::-1]:
        if parent[node] >= 0:
            sums[parent[node]] += sums[node]
    return sums
