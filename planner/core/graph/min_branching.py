"""Tarjan's minimum-weight branching, in O(m log n)."""

import numpy as np

from planner.core.arrays import FloatBuffer, Floats, IntBuffer, Ints, ints
from planner.core.graph.buckets import bucketed
from planner.core.graph.disjoint_sets import find
from planner.core.graph.kernel import inner, kernel


def minimum_branching(size: int, tail: Ints, head: Ints, weight: Floats) -> Ints | None:
    """The arcs of the lightest spanning tree directed away from node 0, or None if there is none.

    The arcs must come lightest first, which lets each node keep one heap entry and not one for each arc.
    """
    start, arcs = bucketed(head, size)
    entering, cycle_of = _contract(start, tail[arcs], weight[arcs])
    if not len(entering):
        return None
    return ints(arcs[_expand(entering, cycle_of, head[arcs], size)])


@inner
def _hand_down(left: IntBuffer, right: IntBuffer, key: FloatBuffer, owed: FloatBuffer, node: int) -> None:
    for child in (left[node], right[node]):
        if child >= 0:
            key[child] += owed[node]
            owed[child] += owed[node]
    owed[node] = 0.0


@inner
def _meld(left: IntBuffer, right: IntBuffer, key: FloatBuffer, owed: FloatBuffer, one: int, other: int) -> int:
    # Skew heaps. owed[n] is still to be added to the keys of n's descendants.
    if one < 0 or other < 0:
        return max(one, other)
    root = last = -1
    while one >= 0 and other >= 0:
        if key[other] < key[one]:
            one, other = other, one
        _hand_down(left, right, key, owed, one)
        if last < 0:
            root = one
        else:
            left[last] = one
        last, one = one, right[one]
        right[last] = left[last]
    left[last] = max(one, other)
    return root


@kernel
def _contract(start: Ints, tail: Ints, weight: Floats) -> tuple[Ints, Ints]:
    # Follows cheapest entering arcs backwards, and makes each cycle a new node. A heap holds one entry
    # for each original node inside, keyed by the reduced weight of that node's next arc.
    size = len(start) - 1
    cursor = start.copy()
    left, right = np.full(size, -1, dtype=np.int32), np.full(size, -1, dtype=np.int32)
    key, owed = np.zeros(size), np.zeros(size)
    heap, entering = np.full(2 * size, -1, dtype=np.int32), np.full(2 * size, -1, dtype=np.int32)
    cycle_of, walk = np.full(2 * size, -1, dtype=np.int32), np.full(2 * size, -1, dtype=np.int32)
    leader = np.arange(2 * size, dtype=np.int32)
    for node in range(size):
        if start[node] < start[node + 1]:
            heap[node], key[node] = node, weight[start[node]]
    walk[0] = 0
    count = size
    for first in range(1, size):
        node = find(leader, first)
        while walk[node] < 0:
            walk[node] = first
            while heap[node] >= 0 and find(leader, tail[cursor[heap[node]]]) == node:
                entry, arc = heap[node], cursor[heap[node]]
                _hand_down(left, right, key, owed, entry)
                heap[node] = _meld(left, right, key, owed, left[entry], right[entry])
                while cursor[entry] < start[entry + 1] and find(leader, tail[cursor[entry]]) == node:
                    cursor[entry] += 1
                if cursor[entry] < start[entry + 1]:
                    left[entry] = right[entry] = -1
                    key[entry] += weight[cursor[entry]] - weight[arc]
                    heap[node] = _meld(left, right, key, owed, heap[node], entry)
            entry = heap[node]
            if entry < 0:
                return entering[:0], cycle_of[:0]
            entering[node] = cursor[entry]
            owed[entry] -= key[entry]
            key[entry] = 0.0
            node = find(leader, tail[entering[node]])
            if walk[node] == first:
                while node != count:
                    cycle_of[node] = leader[node] = count
                    heap[count] = _meld(left, right, key, owed, heap[count], heap[node])
                    node = find(leader, tail[entering[node]])
                count += 1
    return entering[:count], cycle_of[:count]


@kernel
def _expand(entering: Ints, cycle_of: Ints, head: Ints, size: int) -> Ints:
    # Outer cycles come first. An arc into a cycle displaces the arc of each nested node on the way to its head.
    displaced = np.zeros(len(entering), dtype=np.bool_)
    chosen = np.empty(size - 1, dtype=np.int32)
    for node in range(len(entering) - 1, 0, -1):
        if not displaced[node]:
            inside = head[entering[node]]
            chosen[inside - 1] = entering[node]
            while inside != node:
                displaced[inside] = True
                inside = cycle_of[inside]
    return chosen
