"""Paper §2: joining the pieces of a network by a minimum spanning tree."""

import numpy as np

from planner.core.arrays import Floats, Ints, ints, where
from planner.core.graph.multigraph import Graph


def join_pieces(built: Graph, options: Graph, cost: Floats) -> Ints:
    """The cheapest options that connect all that can be connected. Optimal; O(m log m)."""
    between = options.relabelled(built.pieces())
    useful = where(between.source != between.target)
    return between.spanning_forest(ints(useful[np.argsort(cost[useful], kind="stable")]))
