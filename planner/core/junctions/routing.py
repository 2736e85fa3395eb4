"""Completes a plan along the cheapest disjoint paths: each member of a demand in turn, to those before it."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import FloatBuffer, Floats, Halt, IntBuffer, Ints, MaskBuffer, ints, mask_of
from planner.core.demands.survival import EdgeLists
from planner.core.graph.flow import STAMP, TOUCHED, WORK, Flow, carry, drain, fan, flow_network, open_edge, set_rooms
from planner.core.graph.heap import pop, push
from planner.core.graph.kernel import inner, kernel
from planner.core.search.problem import Problem

_SLIGHT = 1e-7


class Wants(NamedTuple):
    """Every two members of want i need paths[i] paths, without its closed edges."""

    paths: IntBuffer
    first_member: IntBuffer
    members: IntBuffer
    first_closed: IntBuffer
    closed: IntBuffer
    most: IntBuffer
    """For each node, the most paths that it needs."""
    in_first: MaskBuffer
    """For each node, whether it is a member of the first want, which is for the most paths."""


class Routes(NamedTuple):
    """A plan that kernels change edge by edge. The first `columns` edges are to be decided."""

    columns: int
    source: IntBuffer
    target: IntBuffer
    owned: MaskBuffer
    degree: IntBuffer
    """In the plan."""
    price: FloatBuffer
    slight: float
    """The price of an owned edge, which keeps searches near their start."""
    have: Flow
    """Over the owned edges; and then over all. The two share their sinks."""
    could: Flow
    distance: FloatBuffer
    potential: FloatBuffer
    keys: FloatBuffer
    items: IntBuffer
    changes: IntBuffer
    """The edges that were added or removed, in turn. Its first cell says how many."""


class _Want(NamedTuple):
    paths: int
    members: Ints
    closed: Ints


def wants_of(problem: Problem) -> Wants:
    """Most paths first, and the losses last."""
    demands = [(demand.paths, demand.groups, ints([])) for demand in problem.demands]
    demands += [(1, problem.survival.survivors(loss), loss.edges) for loss in problem.survival.losses]
    wants = [
        _Want(paths, members, closed)
        for paths, groups, closed in demands
        for members in np.split(groups.members, groups.start)[1:-1]
    ]
    most = np.zeros(problem.graph.size, dtype=np.int32)
    for want in wants:
        most[want.members] = most[want.members].clip(min=want.paths)
    first_member, members = EdgeLists.of([want.members for want in wants])
    first_closed, closed = EdgeLists.of([want.closed for want in wants])
    return Wants(
        paths=ints([want.paths for want in wants]),
        first_member=first_member,
        members=members,
        first_closed=first_closed,
        closed=closed,
        most=most,
        in_first=mask_of(len(most), wants[0].members if wants else []),
    )


def routes_of(problem: Problem, plan: MaskBuffer, price: Floats) -> Routes:
    graph, vertex = problem.graph, problem.instance.vertex
    owned, have = problem.capacity(plan) > 0, flow_network(graph, vertex)
    set_rooms(have, np.repeat(owned, 2).astype(np.int64), 1)
    could = flow_network(graph, vertex)._replace(is_sink=have.is_sink)
    nodes, room = len(have.seen), 2 * len(have.arc) + 2
    slight = _SLIGHT * (float(np.median(price[price > 0])) if price.any() else 1.0)
    return Routes(
        columns=len(problem),
        source=graph.source.copy(),
        target=graph.target.copy(),
        owned=owned,
        degree=graph.take(owned).degree,
        price=np.append(price + 2 * slight, np.zeros(len(graph) - len(problem))),
        slight=slight,
        have=have,
        could=could,
        distance=np.zeros(nodes),
        potential=np.zeros(nodes),
        keys=np.zeros(room),
        items=np.zeros(room, dtype=np.int32),
        changes=np.zeros(3 * len(problem) + 1, dtype=np.int32),
    )


@inner
def flip(routes: Routes, edge: int) -> None:
    """Adds or removes it, and leaves no record."""
    is_added = not routes.owned[edge]
    routes.owned[edge] = is_added
    routes.degree[routes.source[edge]] += 2 * is_added - 1
    routes.degree[routes.target[edge]] += 2 * is_added - 1
    open_edge(routes.have, edge, is_added)


@inner
def change(routes: Routes, edge: int) -> None:
    flip(routes, edge)
    routes.changes[0] += 1
    routes.changes[routes.changes[0]] = edge


@inner
def undo(routes: Routes, keeping: int) -> None:
    while routes.changes[0] > keeping:
        flip(routes, routes.changes[routes.changes[0]])
        routes.changes[0] -= 1


@inner
def _send_cheapest(routes: Routes, source: int, stamp: int, raised: list[np.int32]) -> bool:
    """One more unit of a least-cost flow. Potentials keep the reverse arcs from being negative."""
    flow, distance, potential, keys, items = routes.could, routes.distance, routes.potential, routes.keys, routes.items
    start, open_end, head, tail, arc, carried = flow.start, flow.open_end, flow.head, flow.tail, flow.arc, flow.carried
    seen, settled, via, queue, is_sink = flow.seen, flow.behind, flow.via, flow.queue, flow.is_sink
    owned, price, slight, first_used, next_used = (
        routes.owned,
        routes.price,
        routes.slight,
        flow.first_used,
        flow.next_used,
    )
    seen[source], distance[source], count, sink = stamp, 0, 0, -1
    size = push(keys, items, 0, 0.0, source)
    while size > 0 and sink < 0:
        node = items[0]
        size = pop(keys, items, size)
        if settled[node] == stamp:
            continue
        settled[node], queue[count], count = stamp, node, count + 1
        sink, slot, used = node if is_sink[node] else -1, start[node], first_used[node]
        while slot < open_end[node] or used >= 0:
            if slot < open_end[node]:
                step, other, sign, is_open, edge = slot, head[slot], 1.0, carried[slot] == 0, arc[slot] >> 1
                slot += 1
            else:
                step, other, sign, is_open, edge = ~used, tail[used], -1.0, carried[used] > 0, arc[used] >> 1
                used = next_used[used]
            if is_open and settled[other] != stamp:
                length = 0.0 if edge < 0 else slight if owned[edge] else price[edge]
                there = distance[node] + sign * length + potential[node] - potential[other]
                if seen[other] != stamp or there < distance[other]:
                    seen[other], distance[other], via[other] = stamp, there, step
                    size = push(keys, items, size, there, other)
    flow.tally[WORK] += 4 * count
    for at in range(count if sink >= 0 else 0):
        potential[queue[at]] += distance[queue[at]] - distance[sink]
        raised.append(queue[at])
    node = source if sink < 0 else sink
    while node != source:
        step = via[node]
        node = tail[step] if step >= 0 else head[~step]
        carry(flow, step, 1)
    return sink >= 0


@inner
def _buy_paths(routes: Routes, source: int, paths: int) -> None:
    # No comprehension here: with one, numba takes writes to an array two fields deep for dead code, and drops them.
    flow, raised = routes.could, [np.int32(0)][:0]
    for _ in range(paths):
        flow.tally[STAMP] += 1
        if not _send_cheapest(routes, source, flow.tally[STAMP], raised):
            raise AssertionError("a demand asks for more than building everything gives")
    for node in raised:
        routes.potential[node] = 0
    for at in range(flow.tally[TOUCHED]):
        slot = flow.touched[at]
        if flow.carried[slot] > 0 and flow.arc[slot] >= 0 and not routes.owned[flow.arc[slot] >> 1]:
            change(routes, flow.arc[slot] >> 1)
    drain(flow)


@inner
def _meet(routes: Routes, members: IntBuffer, paths: int, buys: bool, halt: Halt) -> bool:
    have, is_met, done = routes.have, True, 0
    while done < len(members) and is_met and not halt[0]:
        site, earlier = members[done], members[:done]
        if fan(have, earlier, site, paths, paths) < paths:
            is_met, needs_partners = buys, have.shift > 0 and done < paths  # as in `fan`
            for partner in earlier[: (done if needs_partners else 1) * buys]:
                have.is_sink[partner + have.shift] |= needs_partners
                _buy_paths(routes, site, paths)
                have.is_sink[partner + have.shift] &= not needs_partners
        have.is_sink[site] = True
        done += 1
    for site in members[:done]:
        have.is_sink[site] = False
    return is_met and not halt[0]


@kernel
def meet_all(routes: Routes, wants: Wants, buys: bool, halt: Halt) -> bool:
    """Whether the plan meets every want, if need be by buying paths. After a halt, it does not."""
    for want in range(len(wants.paths)):
        closed, matters = wants.closed[wants.first_closed[want] : wants.first_closed[want + 1]], False
        for edge in closed:
            matters |= routes.owned[edge]
        if len(closed) > 0 and not matters:
            continue
        for edge in closed:
            open_edge(routes.have, edge, False)
            open_edge(routes.could, edge, False)
        members = wants.members[wants.first_member[want] : wants.first_member[want + 1]]
        is_met = _meet(routes, members, wants.paths[want], buys, halt)
        for edge in closed:
            open_edge(routes.have, edge, routes.owned[edge])
            open_edge(routes.could, edge, True)
        if not is_met:
            return False
    return True
