"""Finds where links run side by side, so that one dig or slide could take them all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.placement import require_positions
from planner.core.model.risk_areas import regrouped
from planner.core.model.side_by_side import APPROACH, Beside, Segments, segments_of, side_by_side

# Fewer links are listed beside more only if they stay together this many times as long.
_LONGER = 1.2


class Corridor(NamedTuple):
    links: tuple[int, ...]
    """Numbers for `Network.numbered`."""
    km: float
    along: Floats
    """Its segments, on one of the links, as rows of (x1, y1, x2, y2)."""


def corridors(network: Network, metres: float, least_km: float, approach: float = APPROACH) -> list[Corridor]:
    """Where links and candidates keep within `metres` of each other for `least_km` or more. The longest come first."""
    if not (0 < metres < np.inf and 0 < least_km < np.inf):
        raise PlannerError("the distance and the length of a corridor must both be more than 0.")
    require_positions(network)
    if not network.has_km:
        raise PlannerError("corridors take a network on the map, or a grid with a scale. Say how long one unit is.")
    segments, found = segments_of(network), defaultdict[tuple[int, ...], list[Beside]](list)
    beside = side_by_side(network, segments, metres / 1000, least_km, approach)
    for _, of_a_link in groupby(beside, key=lambda each: each.link):
        for others, stretch in _together(list(of_a_link), least_km):
            found[tuple(sorted({stretch.link, *others}))].append(stretch)
    listed = [_corridor(segments, links, stretches) for links, stretches in found.items()]
    return sorted(_without_parts_of_wider(listed), key=lambda each: -each.km)


def as_risk_groups(network: Network, found: Sequence[Corridor]) -> Network:
    """Links that are one group already are left as they are."""
    first = len(network.links)
    known = {frozenset(network.group_links(name).tolist()) for name in network.risk_groups}
    names = (name for number in count(1) if (name := f"corridor {number}") not in network.risk_groups)
    groups = np.append(network.links.risk_groups, network.candidates.risk_groups)
    for each in (each for each in found if frozenset(each.links) not in known):
        rows = list(each.links)
        groups[rows] = regrouped(groups[rows], {next(names): np.ones(len(rows), dtype=np.bool_)})
    links = network.links.replace(risk_groups=groups[:first])
    candidates = network.candidates.replace(risk_groups=groups[first:])
    return replace(network, links=links, candidates=candidates)


def _together(beside: list[Beside], least_km: float) -> Iterator[tuple[list[int], Beside]]:
    """For one link: each other link alone, and each set of them that are all beside it at once; and where."""
    for stretch in beside:
        yield [stretch.other], stretch
        also = [each for each in beside if each.start <= stretch.start and each.end >= stretch.start + least_km]
        if len(also) > 1:
            yield [each.other for each in also], stretch._replace(end=min(each.end for each in also))


def _corridor(segments: Segments, links: tuple[int, ...], stretches: list[Beside]) -> Corridor:
    """Measured on the link on which it is longest."""
    spans = defaultdict[int, set[tuple[float, float]]](set)
    for stretch in stretches:
        spans[stretch.link].add((stretch.start, stretch.end))
    longest = max((sorted(each) for each in spans.values()), key=_km_of)
    return Corridor(links, _km_of(longest), np.vstack([segments.between(start, end) for start, end in longest]))


def _km_of(spans: list[tuple[float, float]]) -> float:
    return sum(end - start for start, end in spans)


def _without_parts_of_wider(found: list[Corridor]) -> Iterator[Corridor]:
    holding = defaultdict[int, list[Corridor]](list)
    for each in sorted(found, key=lambda each: (-len(each.links), -each.km)):
        wider = (other for other in holding[each.links[0]] if each.km <= _LONGER * other.km)
        if not any({*each.links} <= {*other.links} for other in wider):
            yield each
            for link in each.links:
                holding[link].append(each)
