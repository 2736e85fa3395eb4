"""Each kind of demand, as what it adds to the needs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner.core.arrays import ints
from planner.core.demands.needs import Loss, Needs
from planner.core.model.network import Network
from planner.core.model.tables import TARGETS_K
from planner.core.model.target import Target


def own_k(needs: Needs, network: Network, target: Target) -> Needs:
    """A site's own k stands in for the target's, and comes before protection in a budget."""
    own, has_own = network.sites.k, network.sites.k != TARGETS_K
    return replace(needs, site_k=ints(np.where(has_own, own, needs.site_k)), first_k=np.maximum(needs.first_k, own))


def junctions(needs: Needs, network: Network, target: Target) -> Needs:
    """An optional site that no links join to one that asks for a path need never be reached, and counts for nothing."""
    if (needs.site_k > 0).all():
        return needs
    from scipy import sparse  # the window imports this module, and must not wait for a kernel

    links, size = network.links, len(network.sites)
    adjacency = sparse.coo_array((np.ones(len(links)), (links.source, links.target)), shape=(size, size))
    _, piece = sparse.csgraph.connected_components(adjacency, directed=False)
    is_held = np.isin(piece, piece[(needs.site_k > 0) | (network.sites.supply & target.to_supply)])
    return replace(needs, first_k=ints(needs.first_k * is_held), weight=needs.weight * is_held)


def risk_groups(needs: Needs, network: Network, target: Target) -> Needs:
    """Every site that asks for a path keeps one after the loss of any one group."""
    asking, groups = needs.site_k > 0, network.risk_groups if target.risk_groups else ()
    return replace(needs, losses=(*needs.losses, *(Loss(name, network.group_links(name), asking) for name in groups)))


KINDS: tuple[Callable[[Needs, Network, Target], Needs], ...] = (own_k, junctions, risk_groups)
"""In order. Each sees what those before it have asked."""


def needs_of(network: Network, target: Target) -> Needs:
    """To begin with every site asks for the target's k, and a budget first joins them all."""
    every = np.ones(len(network.sites), dtype=np.int32)
    needs = Needs(target.vertex, site_k=every * target.k, first_k=every, weight=network.sites.weight)
    for kind in KINDS:
        needs = kind(needs, network, target)
    return needs
