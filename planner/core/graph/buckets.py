"""Counting sort, the way every adjacency list here is built."""

import numpy as np

from planner.core.arrays import Ints
from planner.core.graph.kernel import kernel


@kernel
def bucketed(keys: Ints, size: int) -> tuple[Ints, Ints]:
    """(start, items): the positions that hold key b are items[start[b]:start[b + 1]], in their order."""
    start = np.zeros(size + 2, dtype=np.int32)
    for key in keys:
        start[key + 2] += 1
    for key in range(size):
        start[key + 2] += start[key + 1]
    items = np.empty(len(keys), dtype=np.int32)
    for position in range(len(keys)):
        items[start[keys[position] + 1]] = position
        start[keys[position] + 1] += 1
    return start[:-1], items
