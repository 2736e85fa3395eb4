"""Paper §4: raising vertex connectivity from 1 to 2."""

import numpy as np

from planner.core.arrays import Floats, ints
from planner.core.graph.failure_trees import block_cut_tree
from planner.core.graph.multigraph import Graph
from planner.core.graph.rooted_tree import RootedTree
from planner.core.methods.tree_cover import Augmentation, cheapest_branching, superimpose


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
