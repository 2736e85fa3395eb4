"""Turns links into segments: straight, bowed beside their parallels, or along their routes."""

from collections import Counter

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.model.geometry import northing
from planner.core.model.network import Network
from planner.drawing.projection import wrapped

_BOW = 0.13
_BOW_STEPS = np.linspace(0, 1, 11)


def trace(network: Network, points: Floats, source: Ints, target: Ints, bow: Ints) -> tuple[Floats, Ints, Floats]:
    """The segments, the link that each belongs to, and each link's middle."""
    straight = np.hstack([points.take(source, axis=0), points.take(target, axis=0)])
    if network.geographic:  # the short way, even if that is over the edge of the map
        straight[:, 2] -= 360 * np.rint((straight[:, 2] - straight[:, 0]) / 360)
    middles = (straight[:, :2] + straight[:, 2:]) / 2
    routes = {row: network.links.route[row] for row in network.links.routed_rows}
    routes |= {len(network.links) + row: network.candidates.route[row] for row in network.candidates.routed_rows}
    routed = ints(list(routes))
    is_routed = mask_of(len(source), routed)
    plain, bowed = where((bow == 0) & ~is_routed), where((bow > 0) & ~is_routed)
    parts, owners = [straight.take(plain, axis=0)], [plain, np.repeat(bowed, len(_BOW_STEPS) - 1)]

    step = straight[bowed, 2:] - straight[bowed, :2]
    curve = straight[bowed, None, :2] + _BOW_STEPS[:, None] * step[:, None]
    curve += (4 * _BOW_STEPS * (1 - _BOW_STEPS))[:, None] * _sideways(step, bowed, source, target, bow)[:, None]
    parts.append(np.concatenate([curve[:, :-1], curve[:, 1:]], axis=2).reshape(-1, 4))
    middles[bowed] = curve[:, len(_BOW_STEPS) // 2]

    if len(routed):
        along, of_route = _along_routes(list(routes.values()), straight[routed], network.geographic)
        first = np.searchsorted(of_route, np.arange(len(routed) + 1))
        # Parallel links that share a route bow a little too.
        share = (np.arange(len(along)) - first[of_route]) / (np.diff(first) - 1)[of_route]
        aside = _sideways(straight[routed, 2:] - straight[routed, :2], routed, source, target, bow) / 3
        aside[~_is_repeated(list(routes.values()), bow[routed] > 0)] = 0
        along += (4 * share * (1 - share))[:, None] * aside[of_route]
        inner = of_route[1:] == of_route[:-1]
        parts.append(np.hstack([along[:-1], along[1:]])[inner])
        owners.append(routed[of_route[1:][inner]])
        middles[routed] = (along[(first[:-1] + first[1:] - 1) // 2] + along[(first[:-1] + first[1:]) // 2]) / 2
    if network.geographic:  # what leaves by one edge comes in at the other
        turns = np.rint((points[target, 0] - straight[:, 2]) / 360)
        for part, owner in list(zip(parts, owners, strict=True)) if turns.any() else ():
            over = turns[owner] != 0
            parts.append(part[over] + 360 * turns[owner[over], None] * np.array([1, 0, 1, 0]))
            owners.append(owner[over])
    return np.vstack(parts), ints(np.concatenate(owners)), middles


def _is_repeated(routes: list[Floats], is_asked: Mask) -> Mask:
    if not is_asked.any():
        return is_asked
    keys = [min(route.tobytes(), route[::-1].tobytes()) for route in routes]
    times = Counter(keys)
    return is_asked & np.array([times[key] > 1 for key in keys])


def _sideways(step: Floats, numbers: Ints, source: Ints, target: Ints, bow: Ints) -> Floats:
    """How far each link's middle stands off the straight line: to alternate sides, and less apart as they multiply."""
    rank = bow[numbers]
    side = np.where((rank % 2 == 1) == (source[numbers] < target[numbers]), 1, -1)
    return (_BOW * side * ((rank + 1) // 2) ** 0.6)[:, None] * np.column_stack([-step[:, 1], step[:, 0]])


def _along_routes(routes: list[Floats], ends: Floats, geographic: bool) -> tuple[Floats, Ints]:
    """The points from site to route to site, and which route each belongs to."""
    sizes = np.array([len(route) for route in routes]) + 2
    of_route, last = ints(np.repeat(np.arange(len(routes)), sizes)), np.cumsum(sizes) - 1
    first, inside = last - sizes + 1, np.concatenate(routes)
    along = np.empty((len(of_route), 2))
    along[~mask_of(len(along), np.concatenate([first, last]))] = (
        np.column_stack([inside[:, 0], northing(inside[:, 1])]) if geographic else inside
    )
    along[first], along[last] = ends[:, :2], ends[:, 2:]
    if geographic:
        travelled = np.cumsum(wrapped(np.diff(along[:, 0], prepend=0)))
        along[:, 0] = travelled + (ends[:, 0] - travelled[first])[of_route]
    return along, of_route
