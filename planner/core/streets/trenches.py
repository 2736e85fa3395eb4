"""Finds the streets along which a link's route already runs."""

from typing import NamedTuple

import numpy as np
import shapely

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.model.geometry import points_of
from planner.core.model.network import Network
from planner.core.model.plane import Plane, nearest_on
from planner.core.model.streets import Stretches

# In metres: how near a route must be, how often that is looked at, and for how long, unless that is half the stretch.
NEAR, _EVERY, _LEAST_SHARED = 8.0, 5.0, 25.0
_LEAST_COSINE = 0.87
# A straight link keeps to the streets if this many of this many points on it are near one.
_LEAST_NEAR, _SAMPLES = 45, 50


class _Alongside(NamedTuple):
    """Points sampled along the streets, each with every route that runs beside it."""

    route: Ints
    sample: Ints
    stretch: Ints
    """Of each sample."""
    metres: Floats
    """That each sample stands for."""
    least: Floats
    """The metres of each stretch that must be shared."""

    def shared(self, samples: Ints) -> Ints:
        samples = np.unique(samples)
        stretches, which = np.unique(self.stretch[samples], return_inverse=True)
        return ints(stretches[np.bincount(which, self.metres[samples]) > self.least[stretches]])


def shared_with(routes: list[Floats], stretches: Stretches, plane: Plane) -> Mask:
    """A route that only crosses a street, or ends at it, shares no trench with it."""
    if not routes:
        return mask_of(len(stretches), [])
    found = _alongside(routes, stretches, plane)
    return mask_of(len(stretches), found.shared(found.sample))


def shared_with_each(routes: list[Floats], stretches: Stretches, plane: Plane) -> list[Ints]:
    if not routes:
        return []
    found = _alongside(routes, stretches, plane)
    order = np.argsort(found.route, kind="stable")
    by_route = np.split(found.sample[order], np.searchsorted(found.route[order], np.arange(1, len(routes))))
    return list(map(found.shared, by_route))


def lying_in_streets(network: Network, lines: shapely.STRtree, plane: Plane) -> Ints:
    """The existing links with no route, whose straight line keeps to these lines on the plane."""
    links, places = network.links, plane.forward(points_of(network))
    start, end = places[links.source], places[links.target]
    rows = where(~mask_of(len(links), links.routed_rows) & (np.hypot(*(end - start).T) > _LEAST_SHARED))
    shares = (np.arange(_SAMPLES)[:, None, None] + 0.5) / _SAMPLES
    samples = shapely.points((start[rows] + shares * (end - start)[rows]).reshape(-1, 2))
    is_near = mask_of(len(samples), lines.query(samples, "dwithin", NEAR)[0])
    return rows[is_near.reshape(_SAMPLES, len(rows)).sum(axis=0) >= _LEAST_NEAR]


def _alongside(routes: list[Floats], stretches: Stretches, plane: Plane) -> _Alongside:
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
    is_inside = is_parallel & (along >= 0) & (along <= 1)
    route = np.repeat(np.arange(len(routes)), [len(each) - 1 for each in routes])
    return _Alongside(
        route=ints(route[beside[is_inside]]),
        sample=ints(sample[is_inside]),
        stretch=stretches.owner[steps[of]],
        metres=np.repeat(length[near] / count, count),
        least=np.minimum(whole / 2, _LEAST_SHARED),
    )
