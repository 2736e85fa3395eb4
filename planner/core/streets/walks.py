"""Follows the chosen parts of streets from each site, tap or fork to the next."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from planner.core.arrays import Ints
from planner.core.graph.multigraph import Graph
from planner.core.streets.street_network import StreetNetwork


class Walk(NamedTuple):
    nodes: list[int]
    parts: list[int]
    """Between them."""

    @property
    def ends(self) -> tuple[int, int]:
        return self.nodes[0], self.nodes[-1]


def walks_of(streets: StreetNetwork, parts: Ints) -> Iterator[Walk]:
    """One that returns to its start gives no one a path, and is left out."""
    graph, around = streets.attached.graph.take(parts), defaultdict[int, list[tuple[int, int]]](list)
    for part, one, other in zip(parts.tolist(), graph.source.tolist(), graph.target.tolist(), strict=True):
        around[one].append((part, other))
        around[other].append((part, one))
    stops = {node for node, ways in around.items() if node < len(streets.asked.sites) or len(ways) != 2}
    stops |= around.keys() & {*streets.taps.node.tolist()}
    for start in sorted(stops):
        for part, node in around[start]:
            walk = Walk([start, node], [part])
            while walk.nodes[-1] not in stops:
                onward, beyond = next(way for way in around[walk.nodes[-1]] if way[0] != walk.parts[-1])
                walk.parts.append(onward)
                walk.nodes.append(beyond)
            if start < walk.nodes[-1]:
                yield walk


def without_parallels(walks: list[Walk], others: Graph) -> Iterator[Walk]:
    """In vertex mode parallel links count once. Two ways round a block do not, so one keeps a crossing."""
    pairs = Counter(frozenset(pair) for pair in zip(others.source.tolist(), others.target.tolist(), strict=True))
    for walk in sorted(walks, key=lambda walk: len(walk.parts) > 1):
        pairs[pair := frozenset(walk.ends)] += 1
        if pairs[pair] > 1 and (middle := len(walk.parts) // 2):
            yield Walk(walk.nodes[: middle + 1], walk.parts[:middle])
            yield Walk(walk.nodes[middle:], walk.parts[middle:])
        else:
            yield walk
