"""The trees whose edges stand for the ways in which one failure splits a connected graph."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Ints, where
from planner.core.graph.multigraph import Graph


class FailureTree(NamedTuple):
    edges: Graph
    node_of: Ints
    """The node at which each site lies."""
    blocks: int
    """How many nodes are parts that no one failure splits. They come first, and the rest are cut sites."""


def bridge_tree(built: Graph) -> FailureTree:
    forest = built.forest
    node_of = forest.labels(forest.is_root | forest.below_bridge)
    bridges = built.take(forest.parent_edge[forest.below_bridge]).relabelled(node_of)
    return FailureTree(bridges, node_of, bridges.size)


def block_cut_tree(built: Graph) -> FailureTree:
    """A site that is no cut site lies at the one block that holds it."""
    forest = built.forest
    block = forest.labels(forest.starts_block).clip(min=0)  # the root lies in the first block
    first, cut_sites = where(forest.starts_block), where(forest.is_cut_node)
    node_of = block.copy()
    node_of[cut_sites] = len(first) + np.arange(len(cut_sites))
    hanging, inner = first[forest.is_cut_node[forest.parent[first]]], cut_sites[~forest.is_root[cut_sites]]
    tree = Graph(
        len(first) + len(cut_sites),
        np.concatenate([block[hanging], block[inner]]),
        np.concatenate([node_of[forest.parent[hanging]], node_of[inner]]),
    )
    return FailureTree(tree, node_of, len(first))
