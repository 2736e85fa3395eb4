"""Tells which links join the same two sites."""

import numpy as np

from planner.core.arrays import Floats, Ints, Longs


def pair_keys(source: Ints, target: Ints, size: int) -> Longs:
    """A number for each pair of sites, whichever way round."""
    return np.minimum(source, target).astype(np.int64) * size + np.maximum(source, target)


def rank_among_equals(keys: Longs, cost: Floats | None = None) -> Ints:
    """For each key, how many equal ones come before it in order of cost, or else of position."""
    order = np.argsort(keys, kind="stable")
    is_first = np.diff(keys[order], prepend=-1) != 0
    if cost is not None:  # most keys are alone, and need no second sort
        shared = ~(is_first & np.append(is_first[1:], True))
        order[shared] = order[shared][np.lexsort((cost[order[shared]], keys[order[shared]]))]
    position = np.arange(len(keys))
    rank = np.empty(len(keys), dtype=np.int32)
    rank[order] = position - np.maximum.accumulate(np.where(is_first, position, 0))
    return rank
