"""Shrinks a network to what must be searched, and spreads the answers for that over all its sites.

Node 0 stands for the supplies, and node s + 1 is site s.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.core.analysis.outages.factoring import Chances, Fabric
from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.graph.buckets import bucketed
from planner.core.graph.kernel import kernel
from planner.core.graph.multigraph import Graph


@dataclass(frozen=True, eq=False)
class Unreliable:
    """A built network, and the chance that each of its parts is down."""

    graph: Graph
    supply: Mask
    link_down: Floats
    site_down: Floats
    group_down: Floats
    members: Graph
    """An edge from each risk group to each edge of the network in it."""


class _Chains(NamedTuple):
    source: Ints
    target: Ints
    down: Floats
    of_edge: Ints
    of_node: Ints
    """−1 for a node that is inside none."""
    before: Floats
    """The chance that the chain is broken between its source and the node; and then between the node and its target."""
    after: Floats


@dataclass(frozen=True, eq=False)
class Reduction:
    fabric: Fabric
    _chains: _Chains
    _node_down: Floats
    _order: Ints
    """The nodes that have a supply, each after its entry."""
    _entry: Ints

    @classmethod
    def of(cls, network: Unreliable) -> "Reduction":
        """Each block hangs from the root as if its entry were that, and each chain of plain sites is one edge."""
        graph, down, members = _rooted(network)
        order, entry, graph = _blocks_side_by_side(graph, members)
        node_down = np.append(0, network.site_down)
        stays = mask_of(graph.size, [0, *graph.source[members.target], *graph.target[members.target]])
        is_inner = (graph.degree == 2) & ~stays
        start, arcs = bucketed(np.concatenate([graph.source, graph.target]), graph.size)
        chains = _Chains(*_trace(start, arcs, np.concatenate([graph.target, graph.source]), is_inner, down, node_down))
        chains, stubs = _with_sound_ends(chains, node_down)
        reduced = Graph(stubs.size, chains.source, chains.target).plus(stubs)
        every, ends = np.arange(len(reduced)), np.concatenate([reduced.source, reduced.target])
        node_chances = np.append(node_down, np.zeros(len(stubs)))
        # An edge fails by its own cause, with either end, or with a risk group. The causes are numbered so.
        fabric = Fabric.of(
            reduced,
            edges=ints(np.concatenate([every, every, every, chains.of_edge[members.target]])),
            causes=ints(np.concatenate([every, len(reduced) + ends, len(reduced) + reduced.size + members.source])),
            down=np.concatenate([chains.down, np.zeros(len(stubs)), node_chances, network.group_down]),
        )
        return cls(fabric, chains, node_down, order, entry)

    def of_sites(self, found: Chances) -> tuple[Floats, Floats]:
        """The least and the most that each site's chance of having no supply can be."""
        return self._spread(found, -found.below), self._spread(found, found.above)

    def _spread(self, found: Chances, margin: Floats) -> Floats:
        # A site inside a chain is lost if both its ways out are broken, or if the ends that it can reach are lost.
        # With one way broken the chain is down, so the chance of that follows from the end's with and without it.
        chains, parted = self._chains, (found.parted + margin).clip(0, 1)
        inside = where(chains.of_node >= 0)
        chain, left, right = chains.of_node[inside], chains.before[inside], chains.after[inside]
        source, target, down = chains.source[chain], chains.target[chain], chains.down[chain]
        both = ((found.while_up[chain] + margin[source]) / (1 - down).clip(min=1e-300)).clip(0, 1)
        only_source, only_target = (
            (1 - one) * other / down.clip(min=1e-300) for one, other in ((left, right), (right, left))
        )
        lost = left * right + only_source * parted[source] + only_target * parted[target]
        lost += (1 - left * right - only_source - only_target).clip(min=0) * both
        within_block = parted[: len(self._node_down)].copy()
        within_block[inside] = self._node_down[inside] + (1 - self._node_down[inside]) * lost.clip(max=1)
        return _through_entries(self._order, self._entry, within_block)[1:]


def _rooted(network: Unreliable) -> tuple[Graph, Floats, Graph]:
    """With the root, without what has no supply, and with plain parallel links as one."""
    ties = where(network.supply) + 1
    source, target = np.append(network.graph.source + 1, ties * 0), np.append(network.graph.target + 1, ties)
    graph, down = Graph(network.graph.size + 1, source, target), np.append(network.link_down, np.zeros(len(ties)))
    is_fed = graph.pieces()[source] == 0
    members = network.members.take(is_fed[network.members.target] & (network.group_down[network.members.source] > 0))
    keys = np.where(mask_of(len(graph), members.target), -1 - np.arange(len(graph)), graph.pair_keys())
    _, first, merged = np.unique(keys[is_fed], return_index=True, return_inverse=True)
    all_down, new_edge = np.ones(len(first)), np.zeros(len(graph), dtype=np.int32)
    np.multiply.at(all_down, merged, down[is_fed])
    new_edge[is_fed] = merged
    return graph.take(where(is_fed)[first]), all_down, Graph(members.size, members.source, new_edge[members.target])


def _blocks_side_by_side(graph: Graph, members: Graph) -> tuple[Ints, Ints, Graph]:
    """Blocks fail independently, once a node for each risk group has drawn all its links into one."""
    groups = np.tile(members.source + graph.size, 2)
    ends = np.append(graph.source[members.target], graph.target[members.target])
    forest = Graph(graph.size + members.size, np.append(graph.source, groups), np.append(graph.target, ends)).forest
    tops = np.append(forest.order[forest.starts_block[forest.order]], 0)
    entry = forest.parent[tops[forest.labels(forest.starts_block)]]
    deeper = np.where(forest.number[graph.source] > forest.number[graph.target], graph.source, graph.target)
    source, target = (np.where(end == entry[deeper], 0, end) for end in (graph.source, graph.target))
    is_fed_site = (forest.piece[forest.order] == 0) & (forest.order < graph.size)
    return forest.order[is_fed_site][1:], ints(entry), Graph(graph.size, ints(source), ints(target))


def _with_sound_ends(chains: _Chains, node_down: Floats) -> tuple[_Chains, Graph]:
    """The sums for a chain's sites need ends that never fail. So it starts at a stub, which its true end cuts off."""
    has_sites = np.tile(mask_of(len(chains.down), chains.of_node[chains.of_node >= 0]), 2)
    ends = np.concatenate([chains.source, chains.target])
    moved = where(has_sites & (node_down[ends] > 0))
    stubs = Graph(len(node_down) + len(moved), ends[moved], ints(len(node_down) + np.arange(len(moved))))
    ends[moved] = stubs.target
    source, target = np.split(ends, 2)
    return chains._replace(source=source, target=target), stubs


@kernel
def _trace(
    start: Ints, arcs: Ints, head: Ints, is_inner: Mask, edge_down: Floats, node_down: Floats
) -> tuple[Ints, Ints, Floats, Ints, Ints, Floats, Floats]:
    size, edges = len(is_inner), len(edge_down)
    source, target, down = np.empty(edges, dtype=np.int32), np.empty(edges, dtype=np.int32), np.empty(edges)
    of_edge, of_node = np.full(edges, -1, dtype=np.int32), np.full(size, -1, dtype=np.int32)
    before, after, count = np.zeros(size), np.zeros(size), 0
    # Each chain is walked from both its ends, and gets its number on the first walk.
    for first in range(size):
        for arc in arcs[start[first] : start[first if is_inner[first] else first + 1]]:
            is_back, broken = of_edge[arc % edges] >= 0, 0.0
            while True:
                edge, node = arc % edges, head[arc]
                of_edge[edge] = of_edge[edge] if is_back else count
                broken += (1 - broken) * edge_down[edge]
                if not is_inner[node]:
                    break
                of_node[node], (after if is_back else before)[node] = of_edge[edge], broken
                broken += (1 - broken) * node_down[node]
                arc = arcs[start[node] + (arcs[start[node]] % edges == edge)]
            if not is_back:
                source[count], target[count], down[count] = first, node, broken
                count += 1
    return source[:count], target[:count], down[:count], of_edge, of_node, before, after


@kernel
def _through_entries(order: Ints, entry: Ints, within_block: Floats) -> Floats:
    lost = np.ones(len(within_block))
    lost[0] = 0
    for node in order:
        lost[node] = lost[entry[node]] + (1 - lost[entry[node]]) * within_block[node]
    return lost
