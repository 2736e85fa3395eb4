"""Paper §3: raising edge connectivity from 1 to 2."""

from planner.core.arrays import Floats, Ints
from planner.core.graph.multigraph import Graph
from planner.core.graph.rooted_tree import RootedTree
from planner.core.methods.tree_cover import Augmentation, cheapest_branching, superimpose


def cover_bridges(built: Graph, options: Graph, cost: Floats) -> Augmentation | None:
    """Options that leave a connected graph no bridge, for at most twice the optimum. O(m log n)."""
    forest = built.forest
    node_of = forest.labels(forest.is_root | forest.below_bridge)
    bridges = built.take(forest.parent_edge[forest.below_bridge])
    return cover_tree(bridges.relabelled(node_of), node_of, options, cost)


def cover_tree(edges: Graph, node_of: Ints, options: Graph, cost: Floats) -> Augmentation | None:
    """Find Edge Aug: options whose paths cover every edge of the tree, in which site s lies at node_of[s].

    An option has an image from the least common ancestor of its ends down to either end.
    """
    tree = RootedTree.at_leaf(edges)
    useful, one, other = superimpose(tree, node_of, options, cost)
    ancestor, _, _ = tree.meet(one, other)
    return cheapest_branching(tree, useful, cost, [(ancestor, one), (ancestor, other)])
