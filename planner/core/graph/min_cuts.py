"""Lists every minimum cut within a group, from the closed sets of residual graphs (Picard and Queyranne)."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from planner.core.arrays import Halt, IntBuffer, Ints, LongBuffer, never_halt
from planner.core.graph.flow import REACHED, STAMP, UNLIMITED, WORK, Flow, drain, flow_network, send, set_rooms
from planner.core.graph.groups import Groups
from planner.core.graph.kernel import inner, kernel
from planner.core.graph.multigraph import Graph
from planner.core.two_cores import both

# Recording a cut counts as this many nodes of search, which also bounds the memory.
_WORK_PER_ELEMENT = 20
_LARGE = 5_000


@dataclass(frozen=True)
class MinCuts:
    """One row for each side of a cut that lacks the group's first member; `inside` is that side's earliest member."""

    elements: NDArray[np.int32]
    """Arcs that leave the side, or in vertex mode the sites around it."""
    inside: Ints
    side_size: Ints
    complete: bool


def min_cuts(
    graph: Graph, vertex: bool, groups: Groups, size: int, most_work: int = UNLIMITED, halt: Halt | None = None
) -> MinCuts:
    """All cuts of `size` edges, or sites, that split a group whose members have at least that many paths.

    In vertex mode a side may be listed more than once. Large sides tend to come first.
    """
    halt = never_halt() if halt is None else halt
    if graph.size < _LARGE:
        return _share(graph, vertex, groups, size, most_work, halt)
    # A search stays near its start, so numbers that follow the graph's shape keep it in the processor's cache.
    number, node = graph.forest.number, graph.forest.order
    local, groups = graph.relabelled(number), Groups(graph.size, groups.start, number[groups.members]).in_sweeps()
    share = partial(_share, local, vertex, groups, size, most_work // 2, halt, step=2)
    halves = both(partial(share, first=0), partial(share, first=1), len(graph))
    elements = np.concatenate([half.elements for half in halves])
    return MinCuts(
        node[elements] if vertex else elements,
        node[np.concatenate([half.inside for half in halves])],
        np.concatenate([half.side_size for half in halves]),
        all(half.complete for half in halves),
    )


def _share(
    graph: Graph, vertex: bool, groups: Groups, size: int, most_work: int, halt: Halt, first: int = 0, step: int = 1
) -> MinCuts:
    """The cuts found from every `step`-th member."""
    flow = flow_network(graph, vertex)
    set_rooms(flow, np.full(2 * len(graph), size + 2 if vertex else 1, dtype=np.int64), 1)
    table = _enumerate(flow, groups.start, groups.members, first, step, size, most_work, halt).reshape(-1, size + 2)
    complete = bool(flow.tally[WORK] <= most_work and not halt[0])
    return MinCuts(table[:, 2:], table[:, 0], table[:, 1], complete)


@inner
def _take_in(flow: Flow, first: int, known: int, barred: IntBuffer, doomed: LongBuffer) -> int:
    """Adds all that `first` reaches to the side and returns its new size; or `known`, if that cannot be."""
    stamp, seen, queue = flow.tally[STAMP], flow.seen, flow.queue
    seen[first], queue[known] = stamp, first
    done, count = known, known + 1
    while done < count:
        node = queue[done]
        done += 1
        flow.tally[WORK] += 1
        if flow.is_sink[node] or doomed[node] == stamp:
            doomed[first] = stamp
        if doomed[first] == stamp or barred[node]:
            for node in queue[known:count]:
                seen[node] = 0
            return known
        for slot in range(flow.start[node], flow.open_end[node]):
            if seen[flow.head[slot]] != stamp and flow.carried[slot] < flow.room[slot]:
                seen[flow.head[slot]], queue[count] = stamp, flow.head[slot]
                count += 1
                if flow.is_sink[flow.head[slot]]:  # which spares a hub its other arcs
                    doomed[first] = stamp
                    break
        used = flow.first_used[node]
        while used >= 0:
            if seen[flow.tail[used]] != stamp and flow.carried[used] > 0:
                seen[flow.tail[used]], queue[count] = stamp, flow.tail[used]
                count += 1
            used = flow.next_used[used]
    return count


@inner
def _closed_sets(
    flow: Flow,
    size: int,
    cut: IntBuffer,
    frames: IntBuffer,
    barred: IntBuffer,
    doomed: LongBuffer,
    found: list[np.int32],
    most_work: int,
    halt: Halt,
) -> None:
    # Every larger side takes in the head of some arc of the present cut. Branch i takes head i and bars
    # heads 0 to i − 1, so each side is met once. A frame is (nodes in the side, sites in it, next branch).
    stamp, sites = flow.tally[STAMP], len(flow.seen) - flow.shift
    depth, known, count = -1, 0, flow.tally[REACHED]
    while flow.tally[WORK] <= most_work and not halt[0]:
        if count > known:
            depth += 1
            filled, side = depth * size, frames[3 * depth - 2] if depth else 0
            for slot in cut[max(depth - 1, 0) * size : depth * size]:
                if flow.seen[flow.head[slot]] != stamp:
                    cut[filled] = slot
                    filled += 1
            for node in flow.queue[known:count]:
                side += node < sites
                for slot in range(flow.start[node], flow.open_end[node]):
                    if flow.seen[flow.head[slot]] != stamp:
                        cut[filled] = slot
                        filled += 1
            frames[3 * depth], frames[3 * depth + 1], frames[3 * depth + 2] = count, side, 0
            found.append(flow.queue[0])
            found.append(np.int32(side))
            for slot in cut[depth * size : filled]:
                found.append(flow.head[slot] if flow.shift else flow.arc[slot])
            flow.tally[WORK] += _WORK_PER_ELEMENT * size
        known, branch = frames[3 * depth], frames[3 * depth + 2]
        if branch < size:
            count = _take_in(flow, flow.head[cut[depth * size + branch]], known, barred, doomed)
            if count > known:
                continue
        else:
            for slot in cut[depth * size : (depth + 1) * size]:
                barred[flow.head[slot]] -= 1
            if depth == 0:
                return
            depth -= 1
            for node in flow.queue[frames[3 * depth] : known]:
                flow.seen[node] = 0
            count = known = frames[3 * depth]
        barred[flow.head[cut[depth * size + frames[3 * depth + 2]]]] += 1
        frames[3 * depth + 2] += 1


@kernel
def _enumerate(
    flow: Flow, start: Ints, members: Ints, first: int, step: int, size: int, most_work: int, halt: Halt
) -> Ints:
    nodes = len(flow.seen)
    found = [np.int32(0) for _ in range(0)]
    cut = np.empty((nodes + 1) * size, dtype=np.int32)
    frames = np.empty((nodes + 1) * 3, dtype=np.int32)
    barred, doomed = np.zeros(nodes, dtype=np.int32), np.zeros(nodes, dtype=np.int64)
    for group in range(len(start) - 1):
        for index in range(start[group], start[group + 1]):
            site, earlier = members[index], index - start[group]
            needs_partner = flow.shift > 0 and earlier <= size
            for partner in range((earlier if needs_partner else min(earlier, 1)) * (index % step == first)):
                if halt[0] or flow.tally[WORK] > most_work:
                    return np.array(found)
                entry = members[start[group] + partner] + flow.shift
                flow.is_sink[entry] |= needs_partner
                if send(flow, site, size + 1) == size:
                    _closed_sets(flow, size, cut, frames, barred, doomed, found, most_work, halt)
                flow.is_sink[entry] &= not needs_partner
                drain(flow)
            flow.is_sink[site] = True
        for site in members[start[group] : start[group + 1]]:
            flow.is_sink[site] = False
    return np.array(found)
