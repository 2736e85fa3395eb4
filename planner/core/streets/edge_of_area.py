"""Streets are loaded only around the sites. This finds the sites for which that may hide a second way."""

import numpy as np

from planner.core.arrays import Floats, Ints, ints, where
from planner.core.graph.multigraph import Graph
from planner.core.model.network import Network
from planner.core.model.plane import Plane
from planner.core.model.streets import Streets
from planner.core.streets.attachment import attached


def with_a_way_beyond(network: Network, streets: Streets, plane: Plane, corners: Floats) -> Ints:
    """Those that would gain a first or second trench to most others, if the streets that leave this box met."""
    split = attached(network, streets, network.sites.k != 0)
    sites = where(~np.isnan(split.feet[: len(network.sites), 0]))
    graph = split.graph.take(streets.is_open[split.stretch])
    spots, (low, high) = plane.forward(split.feet), corners
    leaving = where((graph.degree > 0) & ((spots < low) | (spots > high)).any(axis=1))
    if len(sites) < 2 or not len(leaving):
        return ints([])
    outside = np.arange(graph.size, dtype=np.int32)
    outside[leaving] = leaving[0]
    gains = np.zeros(len(sites), dtype=np.bool_)
    for now, then in zip(_groups(graph, sites), _groups(graph.relabelled(outside), sites), strict=True):
        main = int(np.argmax(now == np.argmax(np.bincount(now))))
        gains |= (now != now[main]) & (then == then[main])
    return sites[gains]


def _groups(graph: Graph, sites: Ints) -> tuple[Ints, Ints]:
    """The same label for sites with a path between them, and then for those with two."""
    forest = graph.forest
    return forest.piece[sites], forest.labels(forest.is_root | forest.below_bridge)[sites]
