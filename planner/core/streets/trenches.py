"""Finds the streets along which a link's route already runs."""

import numpy as np
import shapely

from planner.core.arrays import Floats, Mask
from planner.core.model.plane import Plane, nearest_on
from planner.core.model.streets import Stretches

# In metres: how near a route must be, how often that is looked at, and for how long, unless that is half the stretch.
NEAR, _EVERY, _LEAST_SHARED = 8.0, 5.0, 25.0
_LEAST_COSINE = 0.87


def shared_with(routes: list[Floats], stretches: Stretches, plane: Plane) -> Mask:
    """A route that only crosses a street, or ends at it, shares no trench with it."""
    if not routes:
        return np.zeros(len(stretches), dtype=np.bool_)
    dug = np.vstack([np.stack([spots[:-1], spots[1:]], axis=1) for spots in map(plane.forward, routes)])
    tree, spots, steps = shapely.STRtree(shapely.linestrings(dug)), plane.forward(stretches.points), stretches.steps
    length = np.hypot(*(spots[steps + 1] - spots[steps]).T)
    whole = np.bincount(stretches.owner[steps], length, len(stretches))
    segments = shapely.linestrings(np.stack([spots[steps], spots[steps + 1]], axis=1))
    near = np.unique(tree.query(segments, "dwithin", NEAR)[0])
    # Each segment near a route is sampled evenly, and each sample stands for its share of that segment's length.
    count = (length[near] // _EVERY).astype(np.int64) + 1
    of = np.repeat(near, count)
    share = (np.arange(len(of)) - np.repeat(np.cumsum(count) - count, count) + 0.5) / np.repeat(count, count)
    start, heading = spots[steps[of]], spots[steps[of] + 1] - spots[steps[of]]
    samples = start + share[:, None] * heading
    sample, beside = tree.query(shapely.points(samples), "dwithin", NEAR)
    along, _ = nearest_on(samples[sample], dug[beside, 0], dug[beside, 1])
    ours, theirs = heading[sample], dug[beside, 1] - dug[beside, 0]
    is_parallel = np.abs((ours * theirs).sum(axis=1)) > _LEAST_COSINE * length[of[sample]] * np.hypot(*theirs.T)
    inside = np.unique(sample[is_parallel & (along >= 0) & (along <= 1)])
    shared = np.bincount(stretches.owner[steps[of[inside]]], np.repeat(length[near] / count, count)[inside], len(whole))
    return shared > np.minimum(whole / 2, _LEAST_SHARED)
