"""The pebble game (Lee and Streinu, 2008) with fractions of pebbles, which finds a graph's tightest partition."""

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, where
from planner.core.graph.buckets import bucketed
from planner.core.graph.disjoint_sets import find
from planner.core.graph.kernel import kernel
from planner.core.graph.multigraph import Graph

_SMALL = 1e-7


def tightest_partition(graph: Graph, values: Floats, halt: Halt) -> Ints:
    """Each node's part, in the partition into p parts whose crossing values fall furthest short of p − 1.

    Its parts are the sets that fill up when the values are poured into the forest polytope.
    """
    merged = graph.take(values > 1 - _SMALL).pieces()
    graph = graph.relabelled(merged)
    used = where((values > _SMALL) & (graph.source != graph.target))
    ends = np.column_stack([graph.source[used], graph.target[used]]).ravel()
    leader = _play(*bucketed(ends, graph.size), ends, values[used], halt)
    return Graph(graph.size, np.arange(graph.size, dtype=np.int32), leader).pieces()[merged]


@kernel
def _play(start: Ints, at_node: Ints, ends: Ints, values: Floats, halt: Halt) -> Ints:
    # Each node has one pebble to cover its edges with, and every set keeps one in hand. Edge e has the ends 2e and
    # 2e + 1. A set from which no more can be fetched to an edge's ends is full.
    size = len(start) - 1
    in_hand, covered, leader = np.ones(size), np.zeros(len(ends)), np.arange(size, dtype=np.int32)
    seen, via, queue = np.zeros(size, dtype=np.int64), np.empty(size, dtype=np.int32), np.empty(size, dtype=np.int32)
    stamp = 0
    for edge in range(len(values)):
        one, other, value = ends[2 * edge], ends[2 * edge + 1], values[edge]
        if find(leader, one) == find(leader, other):
            continue
        while not halt[0]:
            lack = 1 + value - in_hand[one] - in_hand[other]
            if lack <= -_SMALL:
                break
            stamp += 1
            seen[one], seen[other], queue[0], queue[1] = stamp, stamp, one, other
            done, count = 0, 2
            while done < count and (done < 2 or in_hand[queue[done]] <= _SMALL):
                for end in at_node[start[queue[done]] : start[queue[done] + 1]]:
                    far = ends[end ^ 1]
                    if covered[end] > _SMALL and seen[far] != stamp:
                        seen[far], via[far], queue[count] = stamp, end, far
                        count += 1
                done += 1
            if done == count:
                for node in queue[:count]:
                    leader[find(leader, node)] = find(leader, one)
                value -= max(lack, 0.0)
                break
            node = queue[done]
            amount = min(max(lack, 2 * _SMALL), in_hand[node])
            while node != one and node != other:
                amount, node = min(amount, covered[via[node]]), ends[via[node]]
            node = queue[done]
            in_hand[node] -= amount
            while node != one and node != other:
                covered[via[node]] -= amount
                covered[via[node] ^ 1] += amount
                node = ends[via[node]]
            in_hand[node] += amount
        for end in (2 * edge, 2 * edge + 1):
            covered[end] = max(min(value, in_hand[ends[end]]), 0.0)
            in_hand[ends[end]] -= covered[end]
            value -= covered[end]
    return leader
