"""Any two links of a chain make a cut, and so do any two of its sites that are not neighbours. A chain counts once."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.core.arrays import Ints, ints
from planner.core.graph.buckets import bucketed
from planner.core.graph.multigraph import Graph


class Spot(NamedTuple):
    """The edges or the nodes of a cut, and those of the chain that it stands for, if any."""

    elements: Ints
    chain: Ints


class Chains:
    def __init__(self, graph: Graph, chain_of: Ints) -> None:
        """Edges of which any two are a cut have one label in `chain_of`."""
        self._graph, self._chain_of = graph, chain_of
        self._edges = _Index(self._chain_of, len(graph))
        self._is_chained = (np.bincount(self._chain_of) > 2)[self._chain_of]
        self._arcs = _Index(np.concatenate([graph.source, graph.target]), graph.size)

    def folded(self, pairs: NDArray[np.int32], sites: int | None) -> Iterator[Spot]:
        """The pairs in their order, with the first that lies on each chain standing for all on it.

        They are pairs of nodes if the number of `sites` is given, and else of edges. Nodes after the sites are ports.
        """
        is_left = np.ones(len(pairs) + 1, dtype=np.bool_)
        by_first = _Index(ints(pairs[:, 0]), len(self._graph) if sites is None else self._graph.size)
        at = 0
        while (at := at + int(is_left[at:].argmax())) < len(pairs):
            chain = self._of_edge(pairs[at, 0]) if sites is None else self._of_nodes(pairs[at], sites)
            on_chain = by_first.having(chain)
            on_chain = on_chain[np.isin(pairs[on_chain, 1], chain)]
            is_left[at] = False
            if is_left[on_chain].any():
                yield Spot(pairs[on_chain.min()], chain)  # a chain's ends may lie on an earlier one too
            else:
                yield Spot(pairs[at], ints([]))
            is_left[on_chain] = False

    def _of_edge(self, edge: int) -> Ints:
        return self._edges.having(self._chain_of[[edge]]) if self._is_chained[edge] else ints([])

    def _of_nodes(self, pair: Ints, sites: int) -> Ints:
        if (pair >= sites).any():
            return ints([])
        at_either = (self._arcs.having(pair[[end]]) % len(self._graph) for end in (0, 1))
        one, other = (self._chain_of[edges[self._is_chained[edges]]] for edges in at_either)
        links = self._graph.take(self._edges.having(np.intersect1d(one, other)[:1]))
        nodes = ints(np.union1d(links.source, links.target))
        return nodes[nodes < sites]


class _Index:
    def __init__(self, keys: Ints, size: int) -> None:
        self._start, self._positions = bucketed(keys, size)

    def having(self, keys: Ints) -> Ints:
        """The positions that hold these keys."""
        return np.concatenate([ints([]), *(self._positions[self._start[key] : self._start[key + 1]] for key in keys)])
