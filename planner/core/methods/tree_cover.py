"""The step that paper §3 and §4 share: a minimum branching over a tree's edges and the candidates' images."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints, ints, where
from planner.core.graph.min_branching import minimum_branching
from planner.core.graph.multigraph import Graph
from planner.core.graph.rooted_tree import RootedTree


class Augmentation(NamedTuple):
    chosen: Ints
    bound: float
    """Half the weight of the directed solution. No plan is cheaper."""


def superimpose(tree: RootedTree, node_of: Ints, options: Graph, cost: Floats) -> tuple[Ints, Ints, Ints]:
    """The options that join two nodes of the tree, cheapest first, and their ends in it."""
    ends = options.relabelled(tree.number[node_of])
    useful = where(ends.source != ends.target)
    useful = useful[np.argsort(cost[useful], kind="stable")]
    return useful, ends.source[useful], ends.target[useful]


def cheapest_branching(
    tree: RootedTree, options: Ints, cost: Floats, images: list[tuple[Ints, Ints]]
) -> Augmentation | None:
    """The options whose images the minimum branching takes; None if it cannot reach every node.

    Each image is a (tail, head) pair of arrays with an entry for each option; a loop stands for no arc.
    Tree edges point to the root and are free.
    """
    tail, head = (np.column_stack(ends).ravel() for ends in zip(*images, strict=True))
    real = where(tail != head)
    generator = options[real // len(images)]
    free = len(tree.parent) - 1
    arcs = minimum_branching(
        len(tree.parent),
        np.concatenate([np.arange(1, free + 1, dtype=np.int32), tail[real]]),
        np.concatenate([tree.parent[1:], head[real]]),
        np.concatenate([np.zeros(free), cost[generator]]),
    )
    if arcs is None:
        return None
    paid = generator[arcs[arcs >= free] - free]
    return Augmentation(ints(np.unique(paid)), float(cost[paid].sum()) / 2)
