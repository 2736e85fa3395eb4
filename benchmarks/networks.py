"""Seeded networks of any size."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import Delaunay, KDTree

from planner.core.arrays import Floats, ints, mask_of
from planner.core.graph.multigraph import Graph
from planner.core.model.network import Network
from planner.core.model.tables import TARGETS_K, Links, Sites, fresh_ids


def regional(size: int, seed: int = 1, neighbours: int = 10) -> Network:
    """Random points joined by their shortest tree; nearest neighbours and Delaunay edges cost their length."""
    points = np.random.default_rng(seed).random((size, 2)) * 1000 * np.sqrt(size)
    pairs = _near_pairs(points, neighbours)
    length = _lengths(points, pairs)
    tree = pairs.spanning_forest(ints(np.argsort(length)))
    rest = ints(np.setdiff1d(np.arange(len(pairs)), tree))
    return _network(points, pairs.take(tree), pairs.take(rest), np.ceil(length[rest]))


def complete(size: int, seed: int = 1) -> Network:
    """The same with every pair as a candidate."""
    return regional(size, seed, neighbours=size - 1)


def bare(size: int, seed: int = 1) -> Network:
    """Random points with no links, and every pair as a candidate."""
    points = np.random.default_rng(seed).random((size, 2)) * 1000 * np.sqrt(size)
    pairs = _graph(size, *np.triu_indices(size, 1))
    return _network(points, _graph(size, [], []), pairs, np.ceil(_lengths(points, pairs)))


def with_ducts(network: Network, seed: int = 1) -> Network:
    """Three in ten links and candidates lie in the risk group of their neighbourhood, which has about four sites."""
    random, points = np.random.default_rng(seed), np.column_stack([network.sites.x, network.sites.y])
    centres = KDTree(points[: len(points) // 4])

    def grouped(table: Links) -> Links:
        duct = centres.query((points[table.source] + points[table.target]) / 2)[1]
        return table.replace(risk_groups=np.where(random.random(len(table)) < 0.3, np.char.mod("d%d", duct), ""))

    return replace(network, links=grouped(network.links), candidates=grouped(network.candidates))


def with_supplies(network: Network, count: int, seed: int = 1) -> Network:
    """At random among the sites that have three links or more."""
    degree = np.bincount(np.append(network.links.source, network.links.target), minlength=len(network.sites))
    chosen = np.random.default_rng(seed).choice(np.flatnonzero(degree >= 3), count, replace=False)
    return replace(network, sites=network.sites.replace(supply=mask_of(len(degree), chosen)))


def meshed(size: int, seed: int = 1) -> Network:
    """Regional, with about 20 km a link, and with four further links for every ten sites, like a transmission grid."""
    network = regional(size, seed, neighbours=3)
    more = np.random.default_rng(seed).choice(np.argsort(network.candidates.cost)[:size], size * 4 // 10, replace=False)
    return replace(
        network, links=network.links.plus(network.candidates.take(more)), candidates=Links(), km_per_unit=0.03
    )


def scattered(size: int, seed: int = 1) -> Network:
    """A random tree with 10 random candidates a site, costing 1 to 1,000."""
    random = np.random.default_rng(seed)
    later = np.arange(1, size)
    source = np.repeat(np.arange(size), 10)
    offers = _graph(size, source, (source + random.integers(1, size, len(source))) % size).simple()
    tree = _graph(size, later, random.integers(later))
    return _network(random.random((size, 2)), tree, offers, random.integers(1, 1001, len(offers)))


def ring(size: int, seed: int = 1) -> Network:
    """One ring, with chords of up to 10 steps costing 1 to 1,000."""
    random = np.random.default_rng(seed)
    sites, source = np.arange(size), np.repeat(np.arange(size), 5)
    offers = _graph(size, source, (source + random.integers(2, 11, len(source))) % size).simple()
    points = np.column_stack([np.cos(2 * np.pi * sites / size), np.sin(2 * np.pi * sites / size)])
    return _network(points, _graph(size, sites, (sites + 1) % size), offers, random.integers(1, 1001, len(offers)))


def hubs(size: int, seed: int = 1) -> Network:
    """One site in 30 is a hub on a backbone tree, and each other site hangs from the nearest hub."""
    points = np.random.default_rng(seed).random((size, 2)) * 1000 * np.sqrt(size)
    count = max(size // 30, 4)
    backbone = _near_pairs(points[:count], 3)
    backbone = backbone.take(backbone.spanning_forest(ints(np.argsort(_lengths(points, backbone)))))
    spokes = _graph(size, np.arange(count, size), KDTree(points[:count]).query(points[count:])[1])
    offers = _near_pairs(points, 6)
    return _network(points, spokes.plus(backbone), offers, np.ceil(_lengths(points, offers)))


def _graph(size: int, source: ArrayLike, target: ArrayLike) -> Graph:
    return Graph(size, ints(source), ints(target))


def _near_pairs(points: Floats, neighbours: int) -> Graph:
    size = len(points)
    nearest = KDTree(points).query(points, neighbours + 1)[1][:, 1:]
    corners = Delaunay(points).simplices
    near = _graph(size, np.repeat(np.arange(size), neighbours), nearest.ravel())
    return near.plus(_graph(size, corners.ravel(), np.roll(corners, 1, axis=1).ravel())).simple()


def _lengths(points: Floats, pairs: Graph) -> Floats:
    return np.hypot(*(points[pairs.source] - points[pairs.target]).T)


def _network(points: Floats, links: Graph, offers: Graph, cost: ArrayLike) -> Network:
    return Network(
        Sites(fresh_ids("s", len(points)), x=points[:, 0], y=points[:, 1]),
        Links(fresh_ids("l", len(links)), source=links.source, target=links.target),
        Links(fresh_ids("c", len(offers)), source=offers.source, target=offers.target, cost=cost),
    )


def streets(stretches: int, sites: int, seed: int = 0) -> Network:
    """Crossings of three or four streets on a shaken grid, as optional junctions, with a few of them as sites."""
    rng, side = np.random.default_rng(seed), round((stretches / 1.6) ** 0.5)
    node = np.arange(side * side).reshape(side, side)
    pairs = np.vstack(
        [np.column_stack([a.ravel(), b.ravel()]) for a, b in ((node[1:], node[:-1]), (node[:, 1:], node[:, :-1]))]
    )
    pairs = pairs[np.sort(rng.permutation(len(pairs))[:stretches])]
    points = 100 * (np.column_stack(np.divmod(node.ravel(), side)) + rng.uniform(-0.35, 0.35, (side * side, 2)))
    cost = np.rint(np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T) * rng.uniform(1, 1.3, len(pairs)))
    own_k = np.zeros(side * side, dtype=np.int32)
    own_k[rng.choice(np.flatnonzero(np.bincount(pairs.ravel()) > 2), sites, replace=False)] = TARGETS_K
    junctions = Sites(fresh_ids("s", side * side), x=points[:, 0], y=points[:, 1], k=own_k, weight=-own_k)
    return Network(
        junctions, Links(), Links(fresh_ids("c", len(pairs)), source=pairs[:, 0], target=pairs[:, 1], cost=cost)
    )


def with_routes(size: int) -> Network:
    """A regional network on the map whose links have twenty bends each. Every tenth has a twin beside it."""
    network, rng = regional(size * 10 // 11 + 1), np.random.default_rng(0)
    x, y = (axis / axis.max() for axis in (network.sites.x, network.sites.y))
    points, links = np.column_stack([x * 40 - 5, y * 18 + 40]), network.links
    share = np.linspace(0, 1, 22)[:, None]
    routes = points[links.source, None] * (1 - share) + points[links.target, None] * share
    routes[:, 1:-1] += rng.normal(0, 0.004, routes[:, 1:-1].shape)
    twins = links.replace(route=list(routes + 0.0003)).take(np.arange(0, len(links), 10))
    links = links.replace(route=list(routes)).plus(twins.replace(ids=fresh_ids("twin", len(twins))))
    return Network(network.sites.replace(x=points[:, 0], y=points[:, 1]), links, geographic=True)
