"""The cut model: an instance made as small as it can be, and the rows that a choice of candidates breaks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, Mask, ints, mask_of, where
from planner.core.demands.attainable import Demand, attainable
from planner.core.demands.instance import Instance
from planner.core.demands.survival import Survival
from planner.core.graph.flow import Flow, flow_network
from planner.core.graph.groups import HaltedError, connected_groups, heed
from planner.core.graph.multigraph import Graph
from planner.core.graph.short_cuts import ShortCuts, short_cuts
from planner.core.search.remains import Remains, sure_edges
from planner.core.search.rows import Rows
from planner.core.search.tree_cuts import TreeCuts

# Nodes searched, for each edge. Forcing only saves work later, so it is given up where it takes longer.
_FORCING_WORK = 300


@dataclass(frozen=True, eq=False)
class Problem:
    """The first edges of `graph` are the columns, which are to be decided. The rest are built."""

    instance: Instance
    graph: Graph
    options: Ints
    """The instance's option behind each column."""
    forced: Ints
    """The options that every complete plan holds."""
    demands: list[Demand]
    survival: Survival
    node_of: Ints
    """The node into which each site was contracted."""

    @classmethod
    def unshrunk(cls, instance: Instance, demands: list[Demand]) -> "Problem":
        """With every option as a column. In vertex mode there must be no parallel links."""
        options, sites = ints(np.arange(len(instance.options))), ints(np.arange(instance.built.size))
        return cls(instance, instance.everything, options, ints([]), demands, instance.survival, sites)

    def __len__(self) -> int:
        return len(self.options)

    @cached_property
    def cost(self) -> Floats:
        return self.instance.cost[self.options]

    @cached_property
    def forced_cost(self) -> float:
        return float(self.instance.cost[self.forced].sum())

    @cached_property
    def columns(self) -> Graph:
        return self.graph.take(slice(len(self)))

    @cached_property
    def flow(self) -> Flow:
        return flow_network(self.graph, self.instance.vertex)

    @cached_property
    def tree_cuts(self) -> TreeCuts | None:
        """If all sites of a connected network need two paths, and can have them."""
        is_plain = self.instance.uniform and self.instance.k == 2 and self.demands[0].groups.holds_all(self.graph.size)
        built = self.graph.take(slice(len(self), None))
        if not is_plain or not len(self) or built.forest.is_root.sum() > 1:
            return None
        return TreeCuts.of(built, self.columns, self.instance.vertex)

    def only(self, columns: Ints) -> "Problem":
        """With no columns but these, which must hold a complete plan. It must have no losses to survive."""
        graph = self.graph.take(ints(np.concatenate([columns, np.arange(len(self), len(self.graph))])))
        return replace(self, graph=graph, options=self.options[columns], survival=Survival(graph, ()))

    def chosen_options(self, selected: Mask) -> Ints:
        return np.concatenate([self.forced, self.options[selected]])

    def columns_like(self, chosen: Ints) -> Mask:
        """A complete plan's options as columns, each replaced by the cheapest that joins the same two nodes."""
        if self.survival.losses:  # parallels differ in what they fail with, so none stands in for another
            return mask_of(len(self.instance.options), chosen)[self.options]
        free = chosen[~mask_of(len(self.instance.options), self.forced)[chosen]]
        wanted = np.sort(self.instance.options.take(free).relabelled(self.node_of).pair_keys())
        keys = self.columns.pair_keys()
        count = np.searchsorted(wanted, keys, side="right") - np.searchsorted(wanted, keys)
        selected = count > 0
        selected[selected] = self.columns.take(selected).parallel_rank(self.cost[selected]) < count[selected]
        return selected

    def capacity(self, values: Floats | Mask) -> Floats:
        capacity = np.ones(len(self.graph))
        capacity[: len(self)] = values
        return capacity

    def short_cuts(self, values: Floats | Mask, demand: Demand, halt: Halt, margin: float = 0) -> ShortCuts:
        capacity = np.repeat(self.capacity(values), 2)
        return short_cuts(self.flow, capacity, demand.groups, demand.paths, 2 * len(self), halt, margin)

    def rows_of(self, cuts: ShortCuts, demand: Demand) -> Rows:
        edges, need = cuts.arcs // 2, demand.paths - np.diff(cuts.site_start).astype(np.float64)
        return Rows.of_cuts(cuts.arc_start, edges, len(self), need)

    def broken_rows(self, values: Floats | Mask, halt: Halt) -> Rows:
        """Some cut rows that the values break; none exactly when they satisfy all."""
        if self.tree_cuts is not None:
            heed(halt)
            return self.tree_cuts.broken_rows(values.astype(np.float64), halt)
        found = [self.rows_of(self.short_cuts(values, demand, halt), demand) for demand in self.demands]
        if any(map(len, found)):  # until the paths are there nearly every loss fails, and tells nothing new
            return Rows.none(len(self)).plus(*found)
        of_losses = [
            row for remains in self.at_stake(values) for row in remains.broken_cuts(values.astype(np.float64), halt)
        ]
        return Rows.of_pairs(of_losses, len(self))

    def at_stake(self, values: Floats | Mask) -> Iterator[Remains]:
        """What is left by each loss that the columns taken whole do not see the network through."""
        sure = sure_edges(self.graph, values)
        return (Remains.after(loss, self.survival, sure) for loss in self.survival.failing(sure))


def shrink(instance: Instance, halt: Halt, fixes_forced: bool = True) -> Problem:
    """Fixes forced options, contracts what is already safe, and drops options that others dominate.

    Finding the forced options takes longest. It may be left out if the target is known to be within reach.
    """
    options, built, k, vertex = instance.options, instance.built, instance.k, instance.vertex
    at_risk = instance.needs.at_risk(len(instance.everything))
    option_at_risk, built_at_risk = at_risk[: len(options)], at_risk[len(options) :]
    live = _first_of_parallels(instance, at_risk) if vertex else np.ones(len(options), dtype=np.bool_)
    forced = np.zeros(len(options), dtype=np.bool_)
    heed(halt)
    if instance.uniform and fixes_forced:
        forced = live & ~_may_go_unbuilt(instance, built.plus(options.take(live)), halt)
        built, built_at_risk = built.plus(options.take(forced)), np.zeros(len(built) + forced.sum(), dtype=np.bool_)
    heed(halt)
    safe = built.take(~built_at_risk)
    safe_groups = connected_groups(safe.simple() if vertex else safe, vertex, max(k, 1), halt=halt)
    live &= ~forced & ~safe_groups.together(options)
    node_of = np.arange(options.size, dtype=np.int32) if vertex else safe_groups.contraction()
    if not vertex:
        ends, plain = options.relabelled(node_of), where(live & ~option_at_risk)
        # A cut between two nodes needs k links at most, and one fewer if they are connected already.
        piece = safe.pieces()
        enough = k - (piece[options.source[plain]] == piece[options.target[plain]])
        live[plain] = ends.take(plain).parallel_rank(instance.cost[plain]) < enough
    heed(halt)
    edges = np.concatenate([where(live), len(options) + np.arange(len(built))])
    graph = options.plus(built).take(edges).relabelled(node_of)
    is_needed = graph.source != graph.target
    if vertex and not instance.needs.losses:
        is_needed[live.sum() :] = built.parallel_rank() == 0
    graph, edges = graph.take(is_needed), edges[is_needed]
    if instance.uniform:
        demands, losses = [Demand(k, connected_groups(graph, vertex, k, halt=halt))], instance.needs.losses
    else:
        graph = _bundle_parallels(graph) if vertex else graph
        needs = instance.needs.on(ints(edges)).merged(node_of, graph.size)
        demands, losses = attainable(needs, graph, halt), needs.losses
    return Problem(instance, graph, where(live), where(forced), demands, Survival(graph, losses), node_of)


def _may_go_unbuilt(instance: Instance, everything: Graph, halt: Halt) -> Mask:
    """An option is forced if its ends have at most k paths with everything built.

    Where telling that takes too long, those with fewer than k are enough: the rows will force the others.
    """
    graph, vertex = everything.simple() if instance.vertex else everything, instance.vertex
    try:
        groups = connected_groups(graph, vertex, instance.k + 1, halt=halt, most_work=_FORCING_WORK * len(graph))
    except HaltedError:
        groups = connected_groups(graph, vertex, instance.k, halt=halt)
    return groups.together(instance.options)


def _first_of_parallels(instance: Instance, at_risk: Mask) -> Mask:
    """In vertex mode parallel links count once, so one that is safe makes all dearer ones useless."""
    cost = np.concatenate([instance.cost, np.full(len(instance.built), -1.0)])
    safe = where(~at_risk)
    useful = at_risk.copy()
    useful[safe] = instance.everything.take(safe).parallel_rank(cost[safe]) == 0
    return useful[: len(instance.options)]


def _bundle_parallels(graph: Graph) -> Graph:
    """Leads each bundle of parallel edges through a node of its own, which lets only one path pass."""
    _, first, bundle, sizes = np.unique(graph.pair_keys(), return_index=True, return_inverse=True, return_counts=True)
    is_bundle = sizes > 1
    joint = ints(graph.size + np.cumsum(is_bundle) - 1)
    low, high = np.minimum(graph.source, graph.target), np.maximum(graph.source, graph.target)
    size = graph.size + int(is_bundle.sum())
    diverted = Graph(size, low, np.where(is_bundle[bundle], joint[bundle], high))
    return diverted.plus(Graph(size, joint[is_bundle], high[first[is_bundle]]))
