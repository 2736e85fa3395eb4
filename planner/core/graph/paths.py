"""The disjoint paths between two nodes, and the cut that allows no more (Menger)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.core.arrays import Ints, ints, where
from planner.core.graph.flow import STAMP, UNLIMITED, Flow, flow_network, send
from planner.core.graph.kernel import kernel
from planner.core.graph.multigraph import Graph


@dataclass(frozen=True)
class Paths:
    paths: list[Ints]
    """Each path's edges, in order."""
    cut_edges: Ints
    cut_sites: Ints


def disjoint_paths(graph: Graph, vertex: bool, one: int, other: int) -> Paths:
    """In vertex mode the cut is of sites, along with the edge between the two if there is one."""
    edges = where(graph.parallel_rank() == 0) if vertex else np.arange(len(graph), dtype=np.int32)
    graph = graph.take(edges)
    flow = flow_network(graph, vertex)
    count = _send_all(flow, one, other + flow.shift)
    paths = [edges[path] for path in _traced(graph, flow, one, other, count)]
    near = (flow.seen == flow.tally[STAMP])[: graph.size]
    crossing = where(near[graph.source] != near[graph.target])
    if not vertex:
        return Paths(paths, crossing, ints([]))
    entered = (flow.seen == flow.tally[STAMP])[graph.size :] & ~near
    crossing = crossing[~graph.touching(entered)[crossing]]
    is_forward = near[graph.source[crossing]]
    inner = np.where(is_forward, graph.source[crossing], graph.target[crossing])
    outer = np.where(is_forward, graph.target[crossing], graph.source[crossing])
    is_direct = (inner == one) & (outer == other)
    sites = np.union1d(where(entered), np.where(outer == other, inner, outer)[~is_direct])
    return Paths(paths, edges[crossing[is_direct]], ints(sites))


def _traced(graph: Graph, flow: Flow, one: int, other: int, count: int) -> Iterator[Ints]:
    net = flow.carried[flow.slot[::2]] - flow.carried[flow.slot[1::2]]
    leaving: dict[int, list[tuple[int, int]]] = {}
    for edge in np.flatnonzero(net).tolist():
        tail, head = (int(graph.source[edge]), int(graph.target[edge]))[:: net[edge]]
        leaving.setdefault(tail, []).append((edge, head))
    for _ in range(count):
        arrived_by, node = {one: -1}, one
        while node != other:
            edge, node = leaving[node].pop()
            arrived_by.setdefault(node, edge)
            while next(reversed(arrived_by)) != node:  # coming back to a node closes a needless loop
                arrived_by.popitem()
        yield ints(list(arrived_by.values())[1:])


@kernel
def _send_all(flow: Flow, source: int, sink: int) -> int:
    flow.is_sink[sink] = True
    return send(flow, source, UNLIMITED)
