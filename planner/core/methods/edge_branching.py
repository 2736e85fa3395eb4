"""Paper §3: raising edge connectivity from 1 to 2."""

from planner.core.arrays import Floats, Ints
from planner.core.graph.failure_trees import bridge_tree
from planner.core.graph.multigraph import Graph
from planner.core.graph.rooted_tree import RootedTree
from planner.core.methods.tree_cover import Augmentation, cheapest_branching, superimpose


def cover_bridges(built: Graph, options: Graph, cost: Floats) -> Augmentation | None:
    """Options that leave a connected graph no bridge, for at most twice the optimum. O(m log n)."""
    bridges = bridge_tree(built)
    return cover_tree(bridges.edges, bridges.node_of, options, cost)


def cover_tree(edges: Graph, node_of: Ints, options: Graph, cost: Floats) -> Augmentation | None:
    """Find Edge Aug: options whose paths cover every edge of the tree, in which site s lies at node_of[s].

    An option has an image from the least common ancestor of its ends down to either end.
    """
    tree = RootedTree.at_leaf(edges)
    useful, one, other = superimpose(tree, node_of, options, cost)
    ancestor, _, _ = tree.meet(one, other)
    return cheapest_branching(tree, useful, cost, [(ancestor, one), (ancestor, other)])
