"""The `quick` method: the paper's algorithm where one fits, else a primal-dual one; then drops and swaps."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Mask, ints, mask_of, where
from planner.core.demands.attainable import has_paths
from planner.core.demands.instance import Instance
from planner.core.methods.arborescences import arborescences
from planner.core.methods.branching import branching
from planner.core.methods.junction_methods import has_junctions
from planner.core.methods.spanning_tree import join_pieces
from planner.core.search.ascent import ascend
from planner.core.search.hubs import Hubs
from planner.core.search.incumbent import Incumbent
from planner.core.search.polish import drop_spare, swap
from planner.core.search.primal_dual import complete_greedily
from planner.core.search.problem import Problem, shrink

_STEPS_FOR_A_BOUND = 60


class Start(NamedTuple):
    """The cut model, and a complete plan in its columns."""

    problem: Problem
    plan: Mask


def quick(incumbent: Incumbent) -> None:
    """A plan for any input, within the factor of the paper's algorithm where one applies."""
    if has_junctions(incumbent.instance):
        from planner.core.methods.with_junctions import through_junctions

        through_junctions(incumbent, searches=False)
        return
    start, instance = first_plan(incumbent, is_final=True), incumbent.instance
    if start is None or incumbent.proven:
        return
    _raise_bound(start, incumbent)
    if incumbent.proven or not instance.uniform or instance.vertex or instance.k <= 2:
        return
    # The first plan stands in until this slower one arrives.
    incumbent.enter("Improving the plan")
    rooted = arborescences(instance, incumbent.ending)
    if rooted is not None:
        incumbent.raise_bound(rooted.bound)
        problem = start.problem
        _polish(problem, problem.columns_like(rooted.chosen), incumbent)


def first_plan(incumbent: Incumbent, is_final: bool = False) -> Start | None:
    """Offers a plan with no spare link as fast as can be. Returns it in the cut model, unless none was needed."""
    instance = incumbent.instance
    if instance.uniform and instance.k == 1:
        tree = join_pieces(instance.built, instance.options, instance.cost)
        incumbent.offer(tree)
        incumbent.raise_bound(float(instance.cost[tree].sum()))
        return None
    if not instance.needs.losses and has_paths(instance.needs, instance.built, incumbent.abandoned):
        incumbent.offer(ints([]))
        return None
    paper = branching(instance) if instance.uniform and instance.k == 2 else None
    if paper is not None:
        incumbent.offer(paper.chosen)
        incumbent.raise_bound(max(paper.bound, _hub_bound(instance)))
    is_connected = instance.built.forest.is_root.sum() == 1
    problem = shrink(instance, incumbent.abandoned, fixes_forced=paper is None or not (is_final or is_connected))
    incumbent.raise_bound(problem.forced_cost)
    if paper is not None:
        plan = problem.columns_like(paper.chosen)
    else:
        plan, bound = complete_greedily(problem, mask_of(len(problem), []), problem.cost, incumbent.abandoned)
        incumbent.offer(problem.chosen_options(plan))
        incumbent.raise_bound(problem.forced_cost + bound)
    # With its cuts in a tree, the LP gives a better plan sooner than swaps would.
    return Start(problem, _polish(problem, plan, incumbent, swaps=is_final or problem.tree_cuts is None))


def _raise_bound(start: Start, incumbent: Incumbent) -> None:
    incumbent.enter("Ruling out cheaper plans")
    problem, halt = start.problem, incumbent.ending
    if problem.tree_cuts is None:
        rows, hubs = problem.broken_rows(np.zeros(len(problem)), halt), Hubs.none(len(problem))
    else:
        rows, hubs = problem.tree_cuts.first_rows(), problem.tree_cuts.big_hubs
    prices = ascend(problem.cost, rows, hubs, float(problem.cost[start.plan].sum()), _STEPS_FOR_A_BOUND, halt)
    incumbent.raise_bound(problem.forced_cost + prices.bound)


def _polish(problem: Problem, plan: Mask, incumbent: Incumbent, swaps: bool = True) -> Mask:
    # A plan that meets the bound can spare free links only.
    meets_bound = problem.instance.units.closes(incumbent.bound, problem.forced_cost + problem.cost[plan].sum())
    plan = drop_spare(problem, plan, incumbent.abandoned, problem.cost == 0 if meets_bound else None)
    if swaps and not meets_bound:
        rounds = 1 if problem.instance.k <= 2 else 4  # above k=2 the first plan is much further from the best
        plan = drop_spare(problem, swap(problem, plan, incumbent.ending, rounds), incumbent.abandoned)
    incumbent.offer(problem.chosen_options(plan))
    return plan


def _hub_bound(instance: Instance) -> float:
    """In vertex mode, any plan connects the network without its busiest site."""
    if not instance.vertex:
        return 0.0
    hub = mask_of(instance.built.size, [np.argmax(instance.built.degree)])
    built, rest = instance.built.take(~instance.built.touching(hub)), where(~instance.options.touching(hub))
    return float(instance.cost[rest[join_pieces(built, instance.options.take(rest), instance.cost[rest])]].sum())
