"""Measures where one link runs within some distance of another."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints, ints, where
from planner.core.errors import PlannerError
from planner.core.model.geometry import conformal, courses, distances, points_of, unwrapped
from planner.core.model.network import Network
from planner.core.model.tables import Rule

APPROACH = 10
"""Links must converge on a site that they share. That is left out, up to this many times the distance from it."""
_KM_A_DEGREE = 111.32
_MOST_PAIRS, _SEGMENTS_AT_ONCE = 20_000_000, 20_000


class Segments(NamedTuple):
    """Of all links, link by link. Each lies between two kilometre posts, which run on through all."""

    ends: Floats
    start: Floats
    step: Floats
    """With the last, on the conformal plane."""
    link: Ints
    post: Floats
    km: Floats

    def between(self, start: float, end: float) -> Floats:
        """What lies between two posts, as rows of (x1, y1, x2, y2)."""
        at = np.arange(np.searchsorted(self.post, start, side="right") - 1, np.searchsorted(self.post, end))
        shares = [((post - self.post[at]) / self.km[at].clip(min=1e-12)).clip(0, 1)[:, None] for post in (start, end)]
        return np.hstack([self.ends[at, :2] * (1 - share) + self.ends[at, 2:] * share for share in shares])


class Beside(NamedTuple):
    """A link runs beside another between these two posts."""

    link: int
    other: int
    start: float
    end: float


def segments_of(network: Network) -> Segments:
    """Of the links, and of the candidates that may be built."""
    every = network.links.plus(network.candidates)
    points, link = courses(network, every)
    flat = points
    if network.geographic and len(points):
        flat = conformal(unwrapped(points, link, float(np.median(points[:, 0]))), geographic=True)
    at = where((link[1:] == link[:-1]) & (flat[1:] != flat[:-1]).any(axis=1) & (every.rule[link[1:]] != Rule.NEVER))
    km = distances(points[at], points[at + 1], network.geographic) * network.scale
    return Segments(
        ends=np.hstack([points[at], points[at + 1]]),
        start=flat[at],
        step=flat[at + 1] - flat[at],
        link=link[at],
        post=np.cumsum(km) - km,
        km=km,
    )


def side_by_side(network: Network, segments: Segments, km: float, least_km: float, approach: float) -> Iterator[Beside]:
    """Link by link: wherever it keeps within `km` of another for `least_km` or more."""
    found = np.hstack(
        [np.zeros((4, 0)), *(_near(network, segments, *pair, km, approach) for pair in _pairs(network, segments, km))]
    )
    link, other, start, end = found[:, np.lexsort(found[2::-1])]
    if not len(link):
        return
    pair = np.cumsum(np.append(0, (np.diff(link) != 0) | (np.diff(other) != 0)))
    apart = pair * (float(end.max()) + 10 * km)  # so that one pair's posts never reach the next one's
    reached = np.maximum.accumulate(end + apart)
    firsts = where(np.append(True, (start + apart)[1:] > reached[:-1] + 2 * km))
    link, other, start, end = link[firsts], other[firsts], start[firsts], np.maximum.reduceat(end, firsts)
    is_long = end - start >= least_km
    yield from map(Beside, *(column[is_long].tolist() for column in (ints(link), ints(other), start, end)))


def _pairs(network: Network, segments: Segments, km: float) -> Iterator[tuple[Ints, Ints]]:
    """In batches: the segments of different links that may come within `km` of each other."""
    import shapely

    tips = np.stack([segments.start, segments.start + segments.step])
    reach = km * np.maximum(_units_a_km(network, tips[0]), _units_a_km(network, tips[1]))
    boxes = shapely.box(*(tips.min(axis=0) - reach[:, None] / 2).T, *(tips.max(axis=0) + reach[:, None] / 2).T)
    tree, pairs = shapely.STRtree(boxes), 0
    for first in range(0, len(boxes), _SEGMENTS_AT_ONCE):
        one, other = tree.query(boxes[first : first + _SEGMENTS_AT_ONCE]) + np.array([[first], [0]])
        if (pairs := pairs + len(one)) > _MOST_PAIRS:
            raise PlannerError("too many links lie that close together. Choose a shorter distance.")
        is_foreign = segments.link[one] != segments.link[other]
        yield ints(one[is_foreign]), ints(other[is_foreign])


def _units_a_km(network: Network, flat: Floats) -> Floats:
    if network.geographic:
        return np.cosh(np.radians(flat[:, 1])) / _KM_A_DEGREE
    return np.full(len(flat), 1 / network.scale)


def _near(network: Network, segments: Segments, one: Ints, other: Ints, km: float, approach: float) -> Floats:
    """The four rows of `Beside`, for the part of each segment that is within reach of the other."""
    start, step = segments.start[one], segments.step[one]
    shorter = np.where(segments.km[one] < segments.km[other], one, other)
    reach = km * _units_a_km(network, segments.start[shorter] + segments.step[shorter] / 2)
    low, high = _within_reach(start, step, segments.start[other], segments.step[other], reach)
    every, link, beside = network.links.plus(network.candidates), segments.link[one], segments.link[other]
    sites = conformal(points_of(network), network.geographic)
    for end in (every.source[link], every.target[link]):
        at = where((low < high) & ((end == every.source[beside]) | (end == every.target[beside])))
        offset = start[at] - sites[end[at]]
        offset[:, 0] -= 360 * np.rint(offset[:, 0] / 360) * network.geographic
        enters, leaves = _in_disc(offset, step[at], approach * reach[at])
        starts_inside = (enters <= low[at]) & (low[at] <= leaves)
        ends_inside = (enters <= high[at]) & (high[at] <= leaves)
        low[at], high[at] = np.where(starts_inside, leaves, low[at]), np.where(ends_inside, enters, high[at])
    posts = (segments.post[one] + share * segments.km[one] for share in (low, high))
    return np.stack([link, beside, *posts])[:, low < high]


def _within_reach(start: Floats, step: Floats, far: Floats, heading: Floats, reach: Floats) -> tuple[Floats, Floats]:
    """The shares of the step between which it is near the segment that starts at `far`."""
    length = np.hypot(*heading.T)
    along, across = heading / length[:, None], heading[:, ::-1] * (1, -1) / length[:, None]
    lengthwise = _between(start - far, step, along, 0, length)
    sideways = _between(start - far, step, across, -reach, reach)
    # What is near a segment is a box and two discs. That is convex, so a line's parts in the three join up.
    in_box = np.stack([np.maximum(lengthwise[0], sideways[0]), np.minimum(lengthwise[1], sideways[1])])
    in_discs = (_in_disc(start - centre, step, reach) for centre in (far, far + heading))
    enters, leaves = np.stack([in_box, *in_discs], axis=1)
    is_real = enters <= leaves
    return np.where(is_real, enters, 1).min(axis=0).clip(0), np.where(is_real, leaves, 0).max(axis=0).clip(max=1)


def _between(offset: Floats, step: Floats, axis: Floats, least: Floats | float, most: Floats) -> Floats:
    """The shares of the step between which the offset, along the axis, is within these limits."""
    here, speed = (offset * axis).sum(axis=1), (step * axis).sum(axis=1)
    return np.sort(np.stack([least - here, most - here]) / np.where(np.abs(speed) < 1e-200, 1e-200, speed), axis=0)


def _in_disc(offset: Floats, step: Floats, radius: Floats) -> Floats:
    """The same for the offset's length. The first is the greater if it is never that short."""
    square = (step * step).sum(axis=1)
    nearest = -(offset * step).sum(axis=1) / square
    spare = radius**2 - ((offset + nearest[:, None] * step) ** 2).sum(axis=1)
    half = np.sign(spare) * np.sqrt(np.abs(spare) / square)
    return np.stack([nearest - half, nearest + half])
