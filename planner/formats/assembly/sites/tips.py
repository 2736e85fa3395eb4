"""Finds where sites lie from the lines that name them. A line may be drawn from either of its ends."""

import math
from collections import defaultdict

import numpy as np

from planner.core.arrays import Floats, Ints

Point = list[float]


def places_at_tips(ends: Ints, tips: Floats, known: Floats) -> dict[int, Point]:
    """For the sites whose `known` position is NaN. Each array has a row for each line, and in it one for each end."""
    lacking = np.flatnonzero(np.isnan(known).any(axis=(1, 2)))
    lines = list(zip(ends[lacking].tolist(), tips[lacking].tolist(), known[lacking].tolist(), strict=True))
    # A site lies where its lines meet, and two that lead to different neighbours are enough to show where.
    leaving = defaultdict[int, dict[int, list[Point]]](dict)
    for (source, target), line, _ in lines:
        for site, neighbour in ((source, target), (target, source)):
            if len(leaving[site]) < 2:
                leaving[site].setdefault(neighbour, line)
    places: dict[int, Point] = {}

    def gap(site: int, neighbour: int, given: Point, tip: Point) -> float:
        if site in places or not math.isnan(given[0]):
            return math.dist(places.get(site, given), tip)
        others = (point for other, line in leaving[site].items() if other != neighbour for point in line)
        return min((math.dist(point, tip) for point in others), default=0)

    for (source, target), (first, last), (at_source, at_target) in lines:
        forward, backward = (
            gap(source, target, at_source, one) + gap(target, source, at_target, other)
            for one, other in ((first, last), (last, first))
        )
        if backward < forward:
            first, last = last, first
        for site, given, tip in ((source, at_source, first), (target, at_target, last)):
            if math.isnan(given[0]):
                places.setdefault(site, tip)
    return places
