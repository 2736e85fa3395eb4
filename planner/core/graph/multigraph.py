"""An undirected multigraph as two arrays of ends."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.core.arrays import Floats, Ints, Longs, Mask, ints, where
from planner.core.graph.depth_first import Forest, search_forest
from planner.core.graph.disjoint_sets import find
from planner.core.graph.kernel import kernel
from planner.core.parallels import pair_keys, rank_among_equals


@dataclass(frozen=True, eq=False)
class Graph:
    """Nodes 0 to size−1, and edge i from source[i] to target[i]."""

    size: int
    source: Ints
    target: Ints

    def __len__(self) -> int:
        return len(self.source)

    def plus(self, other: "Graph") -> "Graph":
        source, target = np.concatenate([self.source, other.source]), np.concatenate([self.target, other.target])
        return Graph(self.size, source, target)

    def take(self, edges: Ints | Mask | slice) -> "Graph":
        return Graph(self.size, self.source[edges], self.target[edges])

    def relabelled(self, label: Ints) -> "Graph":
        """The same edges between the nodes' labels; loops stay."""
        return Graph(int(label.max(initial=-1)) + 1, label[self.source], label[self.target])

    def touching(self, nodes: Mask) -> Mask:
        return nodes[self.source] | nodes[self.target]

    def pair_keys(self) -> Longs:
        """A number for each edge that only its parallels share."""
        return pair_keys(self.source, self.target, self.size)

    def simple(self) -> "Graph":
        """The graph with each bundle of parallel edges counted once."""
        return self.take(where(self.parallel_rank() == 0))

    def parallel_rank(self, cost: Floats | None = None) -> Ints:
        """For each edge, how many of its parallels come before it in order of cost, or else of position."""
        return rank_among_equals(self.pair_keys(), cost)

    @cached_property
    def degree(self) -> Ints:
        return ints(np.bincount(self.source, minlength=self.size) + np.bincount(self.target, minlength=self.size))

    @cached_property
    def forest(self) -> Forest:
        return search_forest(self.size, self.source, self.target)

    def pieces(self) -> Ints:
        """Each node's piece, numbered in order of first node."""
        return _pieces(self.size, self.source, self.target)

    def spanning_forest(self, order: Ints) -> Ints:
        """Kruskal's algorithm: the edges that join two pieces when taken in this order."""
        return _spanning_forest(self.size, self.source, self.target, order)


@kernel
def _pieces(size: int, source: Ints, target: Ints) -> Ints:
    # A set's leader is its first node, so leaders are met before their members.
    leader = np.arange(size, dtype=np.int32)
    for edge in range(len(source)):
        one, other = find(leader, source[edge]), find(leader, target[edge])
        leader[max(one, other)] = min(one, other)
    piece = np.empty(size, dtype=np.int32)
    count = 0
    for node in range(size):
        if leader[node] == node:
            piece[node] = count
            count += 1
        else:
            piece[node] = piece[leader[node]]
    return piece


@kernel
def _spanning_forest(size: int, source: Ints, target: Ints, order: Ints) -> Ints:
    leader = np.arange(size, dtype=np.int32)
    taken = np.empty(size, dtype=np.int32)
    count = 0
    for edge in order:
        one, other = find(leader, source[edge]), find(leader, target[edge])
        if one != other:
            leader[max(one, other)] = min(one, other)
            taken[count] = edge
            count += 1
    return taken[:count]
