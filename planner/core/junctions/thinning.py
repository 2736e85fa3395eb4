"""Takes out the junctions that leave no choice: those that lead nowhere, and those along a chain."""

from dataclasses import dataclass, replace

import numpy as np

from planner.core.arrays import Ints, Mask, ints, mask_of, where
from planner.core.demands.instance import Instance
from planner.core.demands.needs import Loss
from planner.core.graph.multigraph import Graph
from planner.core.parallels import rank_among_equals
from planner.core.search.incumbent import Incumbent


@dataclass(frozen=True, eq=False)
class Thinned:
    """An instance with the same optimum as its original."""

    instance: Instance
    option_of: Ints
    """The option of which each of the original's is a part, or −1."""

    def expanded(self, chosen: Ints) -> Ints:
        return where(np.append(mask_of(len(self.instance.options), chosen), False)[self.option_of])

    def condensed(self, chosen: Ints) -> Ints:
        """For a plan with no spare link."""
        return ints(np.setdiff1d(self.option_of[chosen], -1))


class Relay(Incumbent):
    """For a search on a thinned instance. The original's incumbent hears of all that it finds, and checks it."""

    def __init__(self, parent: Incumbent, thinned: Thinned) -> None:
        super().__init__(thinned.instance)
        self._parent, self._thinned = parent, thinned
        self.ending, self.abandoned, self.bound = parent.ending, parent.abandoned, parent.bound
        if parent.best is not None:
            super().accept(thinned.condensed(parent.best.chosen))

    def offer(self, chosen: Ints) -> None:
        if self._improves(chosen):
            self._parent.offer(self._thinned.expanded(chosen))
            self.accept(chosen)

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(bound)
        self._parent.raise_bound(bound)

    def enter(self, phase: str) -> None:
        self._parent.enter(phase)


def thinned(instance: Instance, options: Mask | None = None, built: Mask | None = None) -> Thinned:
    """With only these `options`, if any are given, and with those that are `built` decided."""
    count, graph, needs = len(instance.options), instance.everything, instance.needs
    is_option = np.arange(len(graph)) < count
    is_present = np.ones(len(graph), dtype=np.bool_)
    if options is not None:
        is_present[:count] = options
    if built is not None:
        is_present[:count] |= built
        is_option[:count] = ~built
    edges = where(is_present)
    nodes, graph = _sites_first(graph.take(edges), needs.site_k)
    site_k = needs.site_k[nodes]
    is_useful = _between_sites(graph, site_k > 0)
    edges, graph = edges[is_useful], graph.take(is_useful)
    is_plain_built = ~is_option[edges] & ~needs.at_risk(len(is_option))[edges]
    is_inner = (graph.degree == 2) & ((site_k == 0) | _spoken_for(graph, site_k, is_plain_built))
    chain, ends = _chains(graph, is_inner)
    if needs.vertex and needs.k > 1:
        chain, ends = _chains(graph, is_inner & ~_parting_parallels(graph, is_inner, chain, ends))
    has_option = np.bincount(chain, is_option[edges], len(ends)) > 0
    order = np.concatenate([where(kind & (ends.source != ends.target)) for kind in (has_option, ~has_option)])
    new_edge = np.full(len(ends), -1, dtype=np.int32)
    new_edge[order] = np.arange(len(order))
    edge_of = np.full(len(is_option), -1, dtype=np.int32)
    edge_of[edges] = new_edge[chain]
    is_kept = (ends.take(order).degree > 0) | ((site_k > 0) & ~is_inner)
    ends = replace(ends.take(order).relabelled(ints(np.cumsum(is_kept) - 1)), size=int(is_kept.sum()) + 1)
    option_of = np.where(is_option[:count], edge_of[:count], -1)
    left = int(has_option[order].sum())
    return Thinned(_instance(instance, ends, left, nodes[is_kept], edge_of, option_of), ints(option_of))


def _instance(old: Instance, graph: Graph, options: int, nodes: Ints, edge_of: Ints, option_of: Ints) -> Instance:
    """The graph's last node is a lone junction. With none, the plain problem's shortcuts would be taken for it."""
    needs, cost = old.needs, np.bincount(option_of + 1, old.cost, options + 1)[1:].astype(np.float64)
    shared = {id(loss.sites): loss.sites for loss in needs.losses}
    sites = {key: np.append(each[nodes], False) for key, each in shared.items()}
    losses = (
        Loss(loss.name, ints(np.setdiff1d(edge_of[loss.edges], -1)), sites[id(loss.sites)]) for loss in needs.losses
    )
    needs = replace(
        needs,
        vertex=needs.vertex and needs.k > 1,  # one path is the same in both modes
        site_k=ints(np.append(needs.site_k[nodes], 0)),
        first_k=ints(np.append(needs.first_k[nodes], 0)),
        weight=np.append(needs.weight[nodes], 0),
        losses=tuple(loss for loss in losses if len(loss.edges)),
        root=None,
    )
    return Instance(
        built=graph.take(slice(options, None)),
        options=graph.take(slice(options)),
        units=replace(old.units, counts=cost),
        needs=needs,
        option_rows=ints(np.arange(options)),
        must_rows=ints([]),
    )


def _sites_first(graph: Graph, site_k: Ints) -> tuple[Ints, Graph]:
    """Without the junctions that have no edge. A depth-first search then starts from a site wherever it can."""
    nodes = np.concatenate([where(site_k > 0), where((site_k == 0) & (graph.degree > 0))])
    label = np.zeros(graph.size, dtype=np.int32)
    label[nodes] = np.arange(len(nodes))
    return nodes, Graph(len(nodes), label[graph.source], label[graph.target])


def _between_sites(graph: Graph, is_site: Mask) -> Mask:
    """A path between two sites enters a block only if some site lies beyond that block, as seen from another."""
    forest = graph.forest
    tops = forest.order[forest.starts_block[forest.order]]
    has_site_beyond = forest.subtree_sums(is_site.astype(np.float64))[tops] > 0
    deeper = np.where(forest.number[graph.source] > forest.number[graph.target], graph.source, graph.target)
    return has_site_beyond[forest.labels(forest.starts_block)[deeper]]


def _spoken_for(graph: Graph, site_k: Ints, is_plain_built: Mask) -> Mask:
    """Sites along one built chain all have the same paths, so the two that ask for most stand for the others."""
    on_chain = (graph.degree == 2) & (graph.take(is_plain_built).degree == 2)
    run = graph.take(on_chain[graph.source] & on_chain[graph.target]).pieces()
    return on_chain & (rank_among_equals(run.astype(np.int64), -site_k.astype(np.float64)) >= 2)


def _chains(graph: Graph, is_inner: Mask) -> tuple[Ints, Graph]:
    """Each edge's chain, and each chain's ends. There must be no ring of inner nodes alone."""
    node, edge = np.concatenate([graph.source, graph.target]), ints(np.tile(np.arange(len(graph)), 2))
    meeting = edge[is_inner[node]][np.argsort(node[is_inner[node]], kind="stable")]
    chain = Graph(len(graph), ints(meeting[::2]), ints(meeting[1::2])).pieces()
    ends = node[~is_inner[node]][np.argsort(chain[edge[~is_inner[node]]], kind="stable")]
    return chain, Graph(graph.size, ints(ends[::2]), ints(ends[1::2]))


def _parting_parallels(graph: Graph, is_inner: Mask, chain: Ints, ends: Graph) -> Mask:
    """In vertex mode parallel links count once and parallel chains do not, so each of those keeps a node."""
    _, bundle, sizes = np.unique(ends.pair_keys(), return_inverse=True, return_counts=True)
    inner_end = np.where(is_inner[graph.source], graph.source, graph.target)
    edges = where((sizes[bundle] > 1)[chain] & is_inner[inner_end])
    return mask_of(graph.size, inner_end[edges[np.unique(chain[edges], return_index=True)[1]]])
