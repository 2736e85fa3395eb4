"""Paper §4: raising vertex connectivity from 1 to 2."""

import numpy as np

from planner.core.arrays import Floats, Ints, ints, where
from planner.core.graph.multigraph import Graph
from planner.core.graph.rooted_tree import RootedTree
from planner.core.methods.tree_cover import Augmentation, cheapest_branching, superimpose


def block_cut_tree(built: Graph) -> tuple[Graph, Ints, int]:
    """The tree of a connected graph's blocks and cut sites, each site's node in it, and the number of blocks.

    Blocks are numbered first. A site that is no cut site lies at the one block that holds it.
    """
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
    return tree, node_of, len(first)


def cover_cut_sites(built: Graph, options: Graph, cost: Floats) -> Augmentation | None:
    """Find Vertex Aug: options that leave a connected graph no cut site, for at most twice the optimum. O(m log n)."""
    edges, node_of, blocks = block_cut_tree(built)
    tree = RootedTree.at_leaf(edges)
    is_cut_site = np.empty(edges.size, dtype=np.bool_)
    is_cut_site[tree.number] = np.arange(edges.size) >= blocks
    useful, one, other = superimpose(tree, node_of, options, cost)
    ancestor, towards_one, towards_other = tree.meet(one, other)
    is_cross = (ancestor != one) & (ancestor != other)
    images = []
    for end, towards, far_end in ((one, towards_one, other), (other, towards_other, one)):
        # Step 2(d): an arc down from a cut site starts at its child instead.
        images.append((ints(np.where(is_cut_site[ancestor] & (towards >= 0), towards, ancestor)), end))
        images.append((ints(np.where(is_cross, far_end, end)), end))
    return cheapest_branching(tree, useful, cost, images)
