"""Recognises edges that lie in a cut of two, in linear time, by sampling the cycle space (Pritchard and Thurimella)."""

from itertools import combinations

import numpy as np

from planner.core.arrays import Ints, Longs, Mask, ints, where
from planner.core.graph.buckets import bucketed
from planner.core.graph.multigraph import Graph

_LARGEST_DEGREE_TRIED = 5


def in_two_cut(graph: Graph, vertex: bool) -> Mask:
    """The edges that split the graph with one other edge; in vertex mode, also with one site of small degree."""
    label = _cycle_labels(graph)
    order = np.argsort(label)
    ordered = label[order]
    is_twin = ordered[1:] == ordered[:-1]
    found = np.zeros(len(graph), dtype=np.bool_)
    found[order[1:][is_twin]] = found[order[:-1][is_twin]] = True
    if not vertex or not len(graph):
        return found
    start, arcs = bucketed(np.concatenate([graph.source, graph.target]), graph.size)
    around = label[arcs % len(graph)]
    for first, second in combinations(range(_LARGEST_DEGREE_TRIED), 2):
        site = where(graph.degree > max(second, 2))
        both = around[start[site] + first] ^ around[start[site] + second]
        edge = order[np.searchsorted(ordered, both).clip(max=len(graph) - 1)]
        found[edge[(label[edge] == both) & (graph.source[edge] != site) & (graph.target[edge] != site)]] = True
    return found


def chain_labels(graph: Graph) -> Ints:
    """For each edge, the first of its chain. Two edges of a chain are a cut together, and neither is alone."""
    label = _cycle_labels(graph)
    label = np.where(label == 0, -1 - np.arange(len(graph)), label)
    _, first, kind = np.unique(label, return_index=True, return_inverse=True)
    return ints(first[kind])


def _cycle_labels(graph: Graph) -> Longs:
    """Random bits whose exclusive or is 0 over the edges of any cut, and over other sets once in 2^63."""
    forest = graph.forest
    below = where(~forest.is_root)
    label = np.random.default_rng(0).integers(2**63, size=len(graph))
    label[forest.parent_edge[below]] = 0
    running = np.zeros(graph.size + 1, dtype=np.int64)
    for end in (graph.source, graph.target):
        np.bitwise_xor.at(running, forest.number[end] + 1, label)
    running = np.bitwise_xor.accumulate(running)
    first, size = forest.number[below], forest.subtree_sums(np.ones(graph.size))[below].astype(np.int32)
    label[forest.parent_edge[below]] = running[first + size] ^ running[first]
    return label
