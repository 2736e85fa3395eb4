"""What failures cut off. Within each piece of a network, the heaviest part that remains is not cut off."""

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, mask_of, where
from planner.core.graph.multigraph import Graph


def link_losses(graph: Graph, weight: Floats) -> Floats:
    """The weight that the failure of each edge alone cuts off. O(n + m)."""
    forest = graph.forest
    below, total = forest.subtree_sums(weight), forest.piece_sums(weight)
    hanging = where(forest.below_bridge)
    losses = np.zeros(len(graph))
    losses[forest.parent_edge[hanging]] = np.minimum(below, total - below)[hanging].clip(min=0)
    return losses


def site_losses(graph: Graph, weight: Floats) -> Floats:
    """The weight that the failure of each site alone cuts off, its own left out. O(n + m)."""
    forest = graph.forest
    below, total = forest.subtree_sums(weight), forest.piece_sums(weight)
    hanging = where(forest.starts_block)
    parted = np.bincount(forest.parent[hanging], below[hanging], minlength=graph.size)
    above = np.where(forest.is_root, 0, total - weight - parted).clip(min=0)
    heaviest = np.zeros(graph.size)
    np.maximum.at(heaviest, forest.parent[hanging], below[hanging])
    return np.where(forest.is_cut_node, parted - heaviest + np.minimum(heaviest, above), 0).clip(min=0)


def single_losses(graph: Graph, vertex: bool, weight: Floats) -> Floats:
    return site_losses(graph, weight) if vertex else link_losses(graph, weight)


def exposure(graph: Graph, vertex: bool, weight: Floats) -> float:
    """The weight cut off, summed over every single failure of a site, or of a link."""
    return round(float(single_losses(graph, vertex, weight).sum()), 9)


def parts_after(graph: Graph, edges: Ints, sites: Ints) -> Ints:
    """Each site's part once these edges and sites have failed. A failed site is a part of its own."""
    return graph.take(~mask_of(len(graph), edges) & ~graph.touching(mask_of(graph.size, sites))).pieces()


def cut_off(graph: Graph, part: Ints, sites: Ints, weight: Floats | None = None, size: Floats | float = 1) -> Mask:
    """The working sites outside the heaviest part of their piece. Without weights, or in a tie, the largest stays.

    A node's `size` is how many sites it stands for.
    """
    working = ~mask_of(graph.size, sites)
    count = np.bincount(part, size * working)
    heaviness = count if weight is None else np.bincount(part, weight * working)
    piece_of_part = np.zeros(len(count), dtype=np.int32)
    piece_of_part[part] = graph.forest.piece
    ranking = np.lexsort((-count, -heaviness, piece_of_part))
    # The first part of each piece in that ranking.
    stays = mask_of(len(count), ranking[np.diff(piece_of_part[ranking], prepend=-1) != 0])
    return working & ~stays[part]
