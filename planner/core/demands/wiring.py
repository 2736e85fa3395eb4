"""A network as graphs in which a target is always about paths between nodes.

For paths to a supply, the supplies are all tied to a core: a clique with more nodes than anyone asks for paths, so that
no cut of interest goes through it. A site then has k paths to the supplies exactly when it has k paths to the core, and
two such sites have k paths to each other. So every method for the plain problem solves this one too.

A supply that is taken not to fail must let several paths through. Each link at it then ends at a port instead: a node
of its own, tied to the core, whose failure is that link's.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, where
from planner.core.demands.graphs import graph_of
from planner.core.demands.kinds import needs_of
from planner.core.demands.needs import Needs
from planner.core.graph.multigraph import Graph
from planner.core.model.network import Network
from planner.core.model.plan import Cut
from planner.core.model.supplies import is_to_supply, most_paths_asked, supplies_may_fail
from planner.core.model.target import Target

_LEAST_CORE = 3


@dataclass(frozen=True, eq=False)
class Wiring:
    """Nodes are the sites, the ports, and the core. Edges are numbered as the links, the candidates, and the ties."""

    network: Network
    target: Target
    links: Graph
    candidates: Graph
    ties: Graph
    ports: Ints
    """The number of the link or candidate behind each."""
    root: int | None = None
    """A node of the core, if the paths are to a supply."""

    @classmethod
    def plain(cls, network: Network, target: Target) -> "Wiring":
        links, candidates = graph_of(network, network.links), graph_of(network, network.candidates)
        return cls(network, replace(target, to_supply=False), links, candidates, links.take(ints([])), ints([]))

    @classmethod
    def of(cls, network: Network, target: Target, counts_up_to: int = 0) -> "Wiring":
        """Paths to a supply are counted truly up to what is asked for, or up to `counts_up_to` if that is more."""
        plain = cls.plain(network, target)
        if not is_to_supply(network, target):
            return plain
        supply, both = network.sites.supply, plain.links.plus(plain.candidates)
        source, far_end, ports = both.source.copy(), both.target.copy(), ints([])
        if not supplies_may_fail(network, target):
            ports = where(supply[source] != supply[far_end])
            source[ports] = np.where(supply[source[ports]], far_end[ports], source[ports])
            far_end[ports] = both.size + np.arange(len(ports))
        out_of_reach = int(both.degree[~supply].max(initial=0)) + 1
        paths, root = min(max(most_paths_asked(network, target), counts_up_to), out_of_reach), both.size + len(ports)
        core = root + np.arange(max(paths + 1, _LEAST_CORE))
        size, first = root + len(core), len(network.links)
        ties = _ties(ints(np.append(where(supply), np.arange(both.size, root))), ints(core), size)
        both = Graph(size, source, far_end)
        return cls(network, target, both.take(slice(first)), both.take(slice(first, None)), ties, ports, root)

    @property
    def sites(self) -> int:
        return len(self.network.sites)

    def built(self, rows: Ints) -> tuple[Graph, Ints]:
        """What stands with these candidates built, and each edge's number."""
        first, last = len(self.links), len(self.links) + len(self.candidates)
        numbers = np.concatenate([np.arange(first), rows + first, last + np.arange(len(self.ties))])
        return self.links.plus(self.candidates.take(rows).plus(self.ties)), ints(numbers)

    @cached_property
    def anchors(self) -> Mask:
        """The supplies, the ports and the core, which nothing cuts off."""
        added = np.ones(self.links.size - self.sites, dtype=np.bool_)
        return np.append(self.network.sites.supply & (self.root is not None), added)

    def weighed(self, weight: Floats) -> Floats:
        """Of the nodes, from that of the sites. The heaviest part is the one that stays, so the root outweighs all."""
        if self.root is None:
            return weight
        padded = np.where(self.anchors, 1.0, np.resize(weight, len(self.anchors)))
        padded[self.root] = np.ceil(2 * padded.sum())
        return padded

    @cached_property
    def needs(self) -> Needs:
        needs, anchors = needs_of(self.network, self.target), self.anchors
        if self.root is None:
            return needs

        def padded(asked: Ints) -> Ints:
            most = asked[~self.network.sites.supply].max(initial=1)
            return ints(np.where(anchors, most, np.resize(asked, len(anchors))))

        site_k = padded(needs.site_k)
        asking = site_k > 0
        return replace(
            needs,
            site_k=site_k,
            first_k=padded(needs.first_k),
            weight=self.weighed(needs.weight),
            losses=tuple(replace(loss, sites=asking) for loss in needs.losses),
            root=self.root,
        )

    def failing_with(self, sites: Ints) -> Ints:
        """The nodes that go when these sites fail."""
        at_them = np.append(self.network.touching("links", sites), self.network.touching("candidates", sites))
        return ints(np.append(sites, self.sites + where(at_them[self.ports])))

    def restated(self, cut: Cut) -> Cut:
        """A cut of nodes and edges, in the network's own sites and links."""
        lost = cut.cut_off[cut.cut_off < self.sites]
        cut = replace(cut, cut_off=lost[self.network.own_sites[lost]] if self.network.own_sites[lost].any() else lost)
        if self.root is None:
            return cut
        is_port = cut.sites >= self.sites
        links = np.append(cut.links, self.ports[cut.sites[is_port] - self.sites])
        return replace(cut, links=ints(links), sites=cut.sites[~is_port])

    def fed(self, graph: Graph) -> Mask:
        """The nodes that a failure could cut off: with supplies, those that have one."""
        if self.root is None:
            return np.ones(graph.size, dtype=np.bool_)
        return graph.forest.piece == graph.forest.piece[self.root]

    def unfed_exposure(self, graph: Graph) -> float:
        """A site with no supply counts as cut off by as many failures as any site could be: one for each other site."""
        return float(self.needs.weight[~self.fed(graph)].sum()) * (self.sites - 1)


def _ties(tied: Ints, core: Ints, size: int) -> Graph:
    """From each of the tied nodes to all of the core, and between every two of the core."""
    one, other = np.triu_indices(len(core), 1)
    source, target = np.append(np.repeat(tied, len(core)), core[one]), np.append(np.tile(core, len(tied)), core[other])
    return Graph(size, ints(source), ints(target))
