"""Where a run may tap an existing link: at the crossings and sites along the streets that its route follows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from planner.core.arrays import TEXT, Ints, Mask, ints, mask_of, where
from planner.core.graph.multigraph import Graph
from planner.core.model.network import Network
from planner.core.model.streets import DROP, Stretches
from planner.core.parallels import rank_among_equals
from planner.core.streets.attachment import Attached
from planner.core.streets.trenches import NEAR


class Taps(NamedTuple):
    """Link by link, from source to target."""

    link: Ints
    node: Ints


def with_taps(network: Network, attached: Attached, is_shared: Mask) -> tuple[Attached, Taps]:
    """A crossing is a tap of one link only, since two that pass it are not joined there.

    A site on the way of a link that is not its own gets two taps and a part to each, to be led in and out of its drop.
    """
    links, sites, plane = network.links, len(network.sites), attached.plane
    is_open = attached.graph.take(is_shared).degree > 0
    ends = np.append(links.source, links.target)
    nodes, routed = where(is_open & ~mask_of(len(is_open), ends[~network.own_sites[ends]])), ints(links.routed_rows)
    if not len(nodes) or not len(routed):
        return attached, Taps(ints([]), ints([]))
    routes = np.array([shapely.LineString(plane.forward(links.route[row])) for row in routed])
    dots = shapely.points(plane.forward(attached.feet[nodes]))
    at, route = shapely.STRtree(routes).query(dots, "dwithin", NEAR)
    is_foreign = (links.source[routed[route]] != nodes[at]) & (links.target[routed[route]] != nodes[at])
    at, route = at[is_foreign], route[is_foreign]
    is_nearest = rank_among_equals(at, shapely.distance(dots[at], routes[route])) == 0
    at, route = at[is_nearest], route[is_nearest]
    order = np.lexsort((shapely.line_locate_point(routes[route], dots[at]), route))
    times = 1 + (nodes[at[order]] < sites)
    link, node = np.repeat(routed[route[order]], times), np.repeat(nodes[at[order]], times)
    led, size = node[node < sites], attached.graph.size
    node[node < sites] = size + np.arange(len(led))
    old, blank = attached.parts, np.full(len(led), "", dtype=TEXT)
    parts = Stretches(
        np.vstack([old.points, np.repeat(attached.feet[led], 2, axis=0)]),
        ints(np.append(old.start, old.start[-1] + 2 * np.arange(1, len(led) + 1))),
        np.append(old.name, blank),
        np.append(old.kind, np.full(len(led), DROP, dtype=TEXT)),
        np.append(old.structure, blank),
    )
    graph = replace(attached.graph.plus(Graph(0, ints(led), ints(size + np.arange(len(led))))), size=size + len(led))
    feet = np.vstack([attached.feet, attached.feet[led]])
    return replace(attached, parts=parts, graph=graph, feet=feet), Taps(ints(link), ints(node))


def through_taps(network: Network, taps: Taps) -> tuple[Ints, Graph]:
    """The links in pieces from tap to tap: the link of each piece, and its ends."""
    links = network.links
    rows = ints(np.insert(np.arange(len(links)), taps.link, taps.link))
    source, target = np.insert(links.source, taps.link + 1, taps.node), np.insert(links.target, taps.link, taps.node)
    return rows, Graph(len(network.sites), ints(source), ints(target))
