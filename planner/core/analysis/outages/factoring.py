"""The chance that each node is parted from node 0, when edges depend on independent causes of failure.

Take the nodes in depth-first order. If v is parted from the root, the first node u of its piece is parted from all
that come before u. That is a local event, since u lies next to those, and it is split into disjoint cases by finding a
path and branching on which of its causes is the first to be down. Where no path is left, all that u can still reach
are credited with the case, less the chance that they are parted from u: the same question again, with the other sign.

A case whose chance is below a threshold is not split further, and widens the bounds instead.
"""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import FloatBuffer, Floats, Halt, IntBuffer, Ints, LongBuffer, ints
from planner.core.graph.buckets import bucketed
from planner.core.graph.kernel import inner, kernel
from planner.core.graph.multigraph import Graph

# A cause is taken while an earlier one of several disjoint paths has it.
_UNDECIDED, _UP, _DOWN, _TAKEN = range(4)
# Cells of _Search.tally
_STAMP, _REACHED, _WORK = range(3)


class Fabric(NamedTuple):
    """A graph whose edge e works unless one of its causes is down. Cause e is that edge's alone."""

    start: IntBuffer
    edge: IntBuffer
    """Node v has the edges in the slots from start[v] to start[v + 1]."""
    head: IntBuffer
    source: IntBuffer
    """Of each edge."""
    first_cause: IntBuffer
    causes: IntBuffer
    down: FloatBuffer
    """The chance of each cause."""

    @classmethod
    def of(cls, graph: Graph, edges: Ints, causes: Ints, down: Floats) -> "Fabric":
        """`edges` and `causes` are pairs."""
        start, arcs = bucketed(np.concatenate([graph.source, graph.target]), graph.size)
        can_fail = down[causes] > 0
        first_cause, order = bucketed(edges[can_fail], len(graph))
        heads = np.concatenate([graph.target, graph.source])[arcs]
        return cls(
            start=start,
            edge=arcs % max(len(graph), 1),
            head=heads,
            source=graph.source.copy(),
            first_cause=first_cause,
            causes=ints(causes[can_fail][order]),
            down=down.copy(),
        )


class Chances(NamedTuple):
    parted: FloatBuffer
    below: FloatBuffer
    """How much less the true chance may be; and then how much more."""
    above: FloatBuffer
    while_up: FloatBuffer
    """For each edge: the chance that its source is parted and its own cause is up, within the same margins."""


class _Search(NamedTuple):
    state: IntBuffer
    rank: IntBuffer
    order: IntBuffer
    parent: IntBuffer
    cursor: IntBuffer
    seen: LongBuffer
    via: IntBuffer
    came_from: IntBuffer
    queue: IntBuffer
    risk: FloatBuffer
    unsure: FloatBuffer
    tally: LongBuffer


def chances(fabric: Fabric, threshold: float, most_work: int, halt: Halt) -> tuple[Chances | None, int]:
    """None if that took more than `most_work`, or was halted. Also returns the work that it took."""
    size = len(fabric.start) - 1
    of_nodes = ("rank", "order", "parent", "cursor", "via", "came_from", "queue")
    search = _Search(
        state=np.zeros(len(fabric.down), dtype=np.int32),
        seen=np.zeros(size, dtype=np.int64),
        risk=np.zeros(size),
        unsure=np.zeros(size),
        tally=np.zeros(3, dtype=np.int64),
        **{name: np.zeros(size, dtype=np.int32) for name in of_nodes},
    )
    found = Chances(
        parted=np.zeros(size), below=np.zeros(size), above=np.zeros(size), while_up=np.zeros(len(fabric.source))
    )
    _all_cases(fabric, search, found, threshold, most_work, halt)
    work = int(search.tally[_WORK])
    return (None if halt[0] or work > most_work else found), work


@inner
def _may_work(first_cause: Ints, causes: Ints, state: Ints, edge: int) -> bool:
    at = first_cause[edge]
    while at < first_cause[edge + 1] and state[causes[at]] < _DOWN:
        at += 1
    return at == first_cause[edge + 1]


@inner
def _number_depth_first(fabric: Fabric, search: _Search, root: int) -> int:
    search.tally[_STAMP] += 1
    stamp, node, count = search.tally[_STAMP], root, 0
    search.parent[root] = -1
    while node >= 0:
        if search.seen[node] != stamp:
            search.seen[node], search.rank[node], search.order[count] = stamp, count, node
            search.cursor[node], search.unsure[node] = fabric.start[node], 0
            count += 1
        slot = search.cursor[node]
        if slot == fabric.start[node + 1]:
            node = search.parent[node]
            continue
        search.cursor[node] += 1
        is_new = search.seen[fabric.head[slot]] != stamp
        if is_new and _may_work(fabric.first_cause, fabric.causes, search.state, fabric.edge[slot]):
            search.parent[fabric.head[slot]] = node
            node = fabric.head[slot]
    search.tally[_WORK] += count
    return count


@inner
def _nearest_earlier(fabric: Fabric, search: _Search, first: int) -> int:
    """The end of a shortest path to a node of lower rank. If there is none, the queue holds all that was reached."""
    start, head, edges, first_cause, causes = fabric.start, fabric.head, fabric.edge, fabric.first_cause, fabric.causes
    seen, queue, via, came_from, rank = search.seen, search.queue, search.via, search.came_from, search.rank
    state, tally = search.state, search.tally
    tally[_STAMP] += 1
    stamp, done, count, end = tally[_STAMP], 0, 1, -1
    seen[first], queue[0] = stamp, first
    while done < count and end < 0:
        node = queue[done]
        done += 1
        for slot in range(start[node], start[node + 1]):
            other = head[slot]
            if seen[other] != stamp and _may_work(first_cause, causes, state, edges[slot]):
                seen[other], via[other], came_from[other], queue[count] = stamp, edges[slot], node, other
                count += 1
                end = other if rank[other] < rank[first] else end
    tally[_REACHED] = count
    tally[_WORK] += count
    return end


@inner
def _take_path(fabric: Fabric, search: _Search, first: int, end: int, taken: list[np.int32]) -> float:
    """Adds the path's undecided causes, from its far end, and returns the chance that one of them is down."""
    fails = 0.0
    while end != first:
        edge = search.via[end]
        for at in range(fabric.first_cause[edge], fabric.first_cause[edge + 1]):
            cause = fabric.causes[at]
            if search.state[cause] == _UNDECIDED:
                search.state[cause] = _TAKEN
                taken.append(cause)
                fails += (1 - fails) * fabric.down[cause]
        end = search.came_from[end]
    return fails


@inner
def _credit(fabric: Fabric, search: _Search, found: Chances, signed: float, threshold: float) -> bool:
    """For a case in which the nodes just reached are parted from the rest. Says whether it needs a closer look."""
    reached, worst = search.queue[: search.tally[_REACHED]], 0.0
    search.risk[reached[0]] = 0
    for node in reached[1:]:  # a node is parted from the first no more often than its one path to it fails
        risk, edge = search.risk[search.came_from[node]], search.via[node]
        for at in range(fabric.first_cause[edge], fabric.first_cause[edge + 1]):
            risk += fabric.down[fabric.causes[at]] * (search.state[fabric.causes[at]] == _UNDECIDED)
        search.risk[node] = min(risk, 1.0)
        worst = max(worst, search.risk[node])
    looks_closer, margin = abs(signed) * worst > threshold * len(reached), found.below if signed > 0 else found.above
    for node in reached:
        found.parted[node] += signed
        margin[node] += 0 if looks_closer else abs(signed) * search.risk[node]
        for slot in range(fabric.start[node], fabric.start[node + 1]):
            edge = fabric.edge[slot]
            if fabric.source[edge] == node and search.state[edge] != _DOWN:
                share = 0.5 if fabric.head[slot] == node else 1.0  # a loop is met twice
                found.while_up[edge] += share * signed * (1 if search.state[edge] == _UP else 1 - fabric.down[edge])
    search.tally[_WORK] += len(reached)
    return looks_closer


@inner
def _is_worth_splitting(
    fabric: Fabric, search: _Search, first: int, end: int, chance: float, threshold: float, pending: list[np.int32]
) -> bool:
    """If so, the path's causes stay pending. Paths that share no cause must all fail, which bounds the case."""
    before = len(pending)
    bound = chance * _take_path(fabric, search, first, end, pending)
    after = len(pending)
    while bound > threshold and end >= 0:
        end = _nearest_earlier(fabric, search, first)
        bound *= _take_path(fabric, search, first, end, pending) if end >= 0 else 1
    for at in range(before, len(pending)):
        search.state[pending[at]] = _UNDECIDED
    while len(pending) > (after if bound > threshold else before):
        pending.pop()
    search.unsure[first] += 0 if bound > threshold else bound
    return bound > threshold


@kernel
def _all_cases(fabric: Fabric, search: _Search, found: Chances, threshold: float, most_work: int, halt: Halt) -> None:
    # A question is (its root, its signed chance, where its decisions start in `recorded`). A frame is (where its path's
    # causes start in `pending`, where its decisions start in `decided`, the chance that those so far are up).
    questions, frames = [(0, 1.0, 0)], [(0, 0, 0.0) for _ in range(0)]
    recorded = [np.int32(0) for _ in range(0)]
    decided, pending = recorded.copy(), recorded.copy()
    while len(questions) > 0:
        root, signed, since = questions.pop()
        while len(recorded) > since:
            decision = recorded.pop()
            decided.append(np.int32(decision // 4))
            search.state[decision // 4] = decision % 4
        for rank in range(1, _number_depth_first(fabric, search, root)):
            first, chance = search.order[rank] + 0, abs(signed)
            while not halt[0] and search.tally[_WORK] <= most_work:
                waiting, end = len(pending), _nearest_earlier(fabric, search, first)
                if end >= 0:
                    if _is_worth_splitting(fabric, search, first, end, chance, threshold, pending):
                        frames.append((waiting, len(decided), chance))
                elif _credit(fabric, search, found, np.copysign(chance, signed), threshold):
                    questions.append((first, -np.copysign(chance, signed), len(recorded)))
                    for cause in decided:
                        recorded.append(np.int32(4 * cause + search.state[cause]))
                    search.tally[_WORK] += len(decided)
                while len(frames) > 0 and len(pending) == frames[-1][0]:
                    while len(decided) > frames[-1][1]:
                        search.state[decided.pop()] = _UNDECIDED
                    frames.pop()
                if len(frames) == 0:
                    break
                waiting, own, all_up = frames[-1]
                if len(decided) > own:
                    search.state[decided[-1]] = _UP
                cause = pending.pop()
                decided.append(cause)
                search.state[cause], chance = _DOWN, all_up * fabric.down[cause]
                frames[-1] = (waiting, own, all_up * (1 - fabric.down[cause]))
            if halt[0] or search.tally[_WORK] > most_work:
                return
            # Only what lies below a node in the depth-first tree can be in a piece of which it is the first.
            search.unsure[first] += search.unsure[search.parent[first]]
            (found.above if signed > 0 else found.below)[first] += search.unsure[first]
        while len(decided) > 0:
            search.state[decided.pop()] = _UNDECIDED
