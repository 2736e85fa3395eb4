"""The largest sets of nodes in which every two have a given number of disjoint paths."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from planner.core.arrays import Halt, Ints, Mask, ints, never_halt, where
from planner.core.graph.buckets import bucketed
from planner.core.graph.flow import REACHED, STAMP, UNLIMITED, WORK, Flow, fan, flow_network
from planner.core.graph.kernel import kernel
from planner.core.graph.multigraph import Graph


class HaltedError(Exception):
    """A computation was ended early on request, and has no result."""


def heed(halt: Halt) -> None:
    if halt[0]:
        raise HaltedError


@lru_cache(maxsize=4)
def _shuffled_rank(size: int) -> Ints:
    return ints(np.random.default_rng(0).permutation(size))


@dataclass(frozen=True, eq=False)
class Groups:
    """Sets of two or more nodes; in vertex mode they may overlap.

    Members come in a fixed shuffled order. When each is tested against those before it, the i-th then
    finds them within about n/i nodes whatever the graph's shape, so all the tests take O(m log n).
    """

    size: int
    start: Ints
    members: Ints

    @classmethod
    def of(cls, size: int, nodes: Ints, labels: Ints) -> "Groups":
        """One group for each label that two or more of the nodes carry."""
        is_shared = np.bincount(labels) > 1
        keep = where(is_shared[labels])
        keep = keep[bucketed(_shuffled_rank(size)[nodes[keep]], size)[1]]
        start, order = bucketed(ints(np.cumsum(is_shared) - 1)[labels[keep]], int(is_shared.sum()))
        return cls(size, start, nodes[keep[order]])

    def __len__(self) -> int:
        return len(self.start) - 1

    @cached_property
    def labels(self) -> Ints:
        """The group of each entry of `members`."""
        return np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.start))

    def holds_all(self, count: int) -> bool:
        """Whether the `count` nodes that were grouped are all together."""
        return count < 2 or int(np.diff(self.start).max(initial=0)) == count

    def among(self, nodes: Mask) -> "Groups":
        keep = nodes[self.members]
        return Groups.of(self.size, self.members[keep], self.labels[keep])

    def holding(self, node: int | None) -> "Groups":
        """The first group that has this node, with it as the first member. With None, all the groups."""
        if node is None:
            return self
        for label in self.labels[self.members == node][:1].tolist():
            members = self.members[self.start[label] : self.start[label + 1]]
            return Groups(self.size, ints([0, len(members)]), ints(np.append(node, members[members != node])))
        return Groups(self.size, ints([0]), ints([]))

    def reshuffled(self, seed: int) -> "Groups":
        """The same groups in another order, in which tests find other cuts."""
        order = np.random.default_rng(seed).permutation(len(self.members))
        return Groups(self.size, self.start, self.members[order[bucketed(self.labels[order], len(self))[1]]])

    def in_sweeps(self) -> "Groups":
        """Sorted within runs of doubling length. The runs before a member are still a fair sample of the group."""
        run = np.frexp(np.arange(len(self.members)) - self.start[self.labels])[1]
        return Groups(self.size, self.start, self.members[np.lexsort((self.members, run, self.labels))])

    def together(self, pairs: Graph) -> Mask:
        """For each edge of `pairs`, whether some group holds both its ends."""
        start, entries = bucketed(self.members, self.size)
        return _share_a_label(start, self.labels[entries], pairs.source, pairs.target)

    def contraction(self) -> Ints:
        """Labels for all nodes that merge each group into one. Groups must not overlap."""
        return Graph(self.size, self.members, self.members[self.start[self.labels]]).pieces()


def connected_groups(
    graph: Graph,
    vertex: bool,
    paths: int,
    nodes: Mask | None = None,
    halt: Halt | None = None,
    most_work: int = UNLIMITED,
) -> Groups:
    """Groups such that two of the `nodes` share one exactly when they have that many disjoint paths.

    Linear for one or two paths. In vertex mode above that, a parallel edge counts as a path of its own.
    """
    every = np.arange(graph.size, dtype=np.int32)
    if paths == 1:
        groups = Groups.of(graph.size, every, graph.pieces())
    elif vertex:
        groups = _blocks(graph)
    else:
        groups = Groups.of(graph.size, every, graph.forest.labels(graph.forest.is_root | graph.forest.below_bridge))
    if paths <= 2:
        return groups if nodes is None else groups.among(nodes)
    groups = groups.among((graph.degree >= paths) & (True if nodes is None else nodes))
    halt = never_halt() if halt is None else halt
    heed(halt)
    flow = flow_network(graph, vertex)
    members, labels = _split(flow, groups.start, groups.members, paths, most_work, halt)
    if halt[0] or flow.tally[WORK] > most_work:
        raise HaltedError
    return Groups.of(graph.size, members, labels)


def connectivity(graph: Graph, vertex: bool, at_least: int = 2, halt: Halt | None = None) -> int:
    """The fewest edges, or nodes, whose loss splits the graph; n − 1 where no loss of nodes can.

    `at_least` is what is already known of a graph with no single point of failure, and may save the search.
    """
    forest = graph.forest
    if graph.size < 2 or forest.is_root.sum() > 1:
        return 0
    if (forest.is_cut_node if vertex else forest.below_bridge).any():
        return 1
    graph = graph.simple() if vertex else graph
    least_degree = int(graph.degree.min())
    if least_degree <= max(at_least, 2):
        return least_degree
    halt = never_halt() if halt is None else halt
    heed(halt)
    least = _least_fan(flow_network(graph, vertex), _shuffled_rank(graph.size), least_degree, halt)
    heed(halt)
    return least


def _blocks(graph: Graph) -> Groups:
    forest = graph.forest
    block = forest.labels(forest.starts_block)
    inside, first = where(block >= 0), where(forest.starts_block)
    nodes, labels = np.concatenate([inside, forest.parent[first]]), np.concatenate([block[inside], block[first]])
    has_cycle = (np.bincount(labels) > 2)[labels]
    return Groups.of(graph.size, nodes[has_cycle], labels[has_cycle])


@kernel
def _share_a_label(start: Ints, labels: Ints, source: Ints, target: Ints) -> Mask:
    shared = np.zeros(len(source), dtype=np.bool_)
    for pair in range(len(source)):
        few, many = source[pair], target[pair]
        if start[few + 1] - start[few] > start[many + 1] - start[many]:
            few, many = many, few
        for entry in range(start[few], start[few + 1]):
            low, high = start[many], start[many + 1]
            while low < high:
                middle = (low + high) // 2
                low, high = (middle + 1, high) if labels[middle] < labels[entry] else (low, middle)
            shared[pair] |= low < start[many + 1] and labels[low] == labels[entry]
    return shared


@kernel
def _least_fan(flow: Flow, order: Ints, least: int, halt: Halt) -> int:
    for index in range(len(order)):
        if halt[0]:
            break
        # A test ends at the first partner that fails it, and a later one may do worse.
        sent = fan(flow, order[:index], order[index], least, least)
        while sent < least:
            least = sent
            sent = fan(flow, order[:index], order[index], least, least)
        flow.is_sink[order[index]] = True
    return least


@kernel
def _split(flow: Flow, start: Ints, members: Ints, paths: int, most_work: int, halt: Halt) -> tuple[Ints, Ints]:
    # When a member fails its test, those on its side of the cut leave to be tested as a group of their own,
    # with a copy of each member in the cut. The members that had passed lie beyond, so their tests still hold.
    waiting = [members[start[group] : start[group + 1]].copy() for group in range(len(start) - 1)]
    place = np.full(len(flow.seen) - flow.shift, -1, dtype=np.int32)
    grouped, labels = [np.int32(0) for _ in range(0)], [np.int32(0) for _ in range(0)]
    label = 0
    while len(waiting) > 0 and not halt[0] and flow.tally[WORK] <= most_work:
        group, busiest = waiting.pop(), 0
        for index in range(len(group)):  # the first member is never searched from, and that should be the hub
            if flow.open_end[group[index]] - flow.start[group[index]] > 2 * busiest:
                busiest = flow.open_end[group[index]] - flow.start[group[index]]
                group[0], group[index] = group[index], group[0]
        for index in range(len(group)):
            place[group[index]] = index
        passed, count = np.empty_like(group), 0
        for site in group:
            if place[site] < 0 or halt[0]:
                continue
            if fan(flow, passed[:count], site, paths, paths) == paths:
                flow.is_sink[site], passed[count] = True, site
                count += 1
                continue
            leaving = [np.int32(0) for _ in range(0)]
            for node in flow.queue[: flow.tally[REACHED]]:
                if node >= len(place):
                    if flow.seen[node - flow.shift] != flow.tally[STAMP] and place[node - flow.shift] >= 0:
                        leaving.append(place[node - flow.shift])
                elif place[node] >= 0:
                    leaving.append(place[node])
                    place[node] = -1
            if len(leaving) > 1:
                for index in range(1, len(leaving)):  # out of search order, which would undo the shuffle
                    other = (index * 2654435761 >> 7) % (index + 1)
                    leaving[index], leaving[other] = leaving[other], leaving[index]
                waiting.append(np.array([group[index] for index in leaving]))
        for site in passed[:count]:
            flow.is_sink[site], place[site] = False, -1
            grouped.append(site)
            labels.append(np.int32(label))
        label += 1
    return np.array(grouped), np.array(labels)
