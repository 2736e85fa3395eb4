"""The `quick` method: the paper's algorithm where one fits, else a primal-dual one; then drops and swaps."""

from functools import partial
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Halt, Mask, ints, mask_of, where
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
from planner.core.search.rows import Rows
from planner.core.two_cores import both

# Of the ascent to a bound.
_STEPS, _STEPS_WITH_HUBS = 60, 150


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
    start, instance = _unswapped(incumbent, is_final=True), incumbent.instance
    if start is None or incumbent.proven:
        return
    problem = start.problem
    rows, hubs = _rows_to_price(problem, incumbent.abandoned)
    ceiling, steps = float(problem.cost[start.plan].sum()), _STEPS_WITH_HUBS if hubs.most_parts else _STEPS
    find_prices = partial(ascend, problem.cost, rows, hubs, ceiling, steps, incumbent.ending)
    _, prices = both(lambda: _swapped(start, incumbent), find_prices, len(problem))
    incumbent.raise_bound(problem.forced_cost + prices.bound)
    if incumbent.proven or not instance.uniform or instance.vertex or instance.k <= 2:
        return
    # The first plan stands in until this slower one arrives.
    incumbent.enter("Improving the plan")
    rooted = arborescences(instance, incumbent.ending)
    if rooted is not None:
        incumbent.raise_bound(rooted.bound)
        _swapped(_trimmed(problem, problem.columns_like(rooted.chosen), incumbent), incumbent)


def first_plan(incumbent: Incumbent) -> Start | None:
    """Offers a plan with no spare link as fast as can be. Returns it in the cut model, unless none was needed."""
    start = _unswapped(incumbent, is_final=False)
    # With its cuts in a tree, the LP gives a better plan sooner than swaps would.
    return start if start is None or incumbent.proven or start.problem.tree_cuts else _swapped(start, incumbent)


def _unswapped(incumbent: Incumbent, is_final: bool) -> Start | None:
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
    return _trimmed(problem, plan, incumbent)


def _trimmed(problem: Problem, plan: Mask, incumbent: Incumbent) -> Start:
    # A plan that meets the bound can spare free links only.
    meets_bound = problem.instance.units.closes(incumbent.bound, problem.forced_cost + problem.cost[plan].sum())
    plan = drop_spare(problem, plan, incumbent.abandoned, problem.cost == 0 if meets_bound else None)
    incumbent.offer(problem.chosen_options(plan))
    return Start(problem, plan)


def _swapped(start: Start, incumbent: Incumbent) -> Start:
    problem = start.problem
    rounds = 1 if problem.instance.k <= 2 else 4  # above k=2 the first plan is much further from the best
    plan = swap(problem, start.plan, incumbent.ending, rounds)
    return start if np.array_equal(plan, start.plan) else _trimmed(problem, plan, incumbent)


def _rows_to_price(problem: Problem, halt: Halt) -> tuple[Rows, Hubs]:
    if problem.tree_cuts is None:
        return problem.broken_rows(np.zeros(len(problem)), halt), Hubs.none(len(problem))
    return problem.tree_cuts.first_rows(), problem.tree_cuts.big_hubs


def _hub_bound(instance: Instance) -> float:
    """In vertex mode, any plan connects the network without its busiest site."""
    if not instance.vertex:
        return 0.0
    hub = mask_of(instance.built.size, [np.argmax(instance.built.degree)])
    built, rest = instance.built.take(~instance.built.touching(hub)), where(~instance.options.touching(hub))
    return float(instance.cost[rest[join_pieces(built, instance.options.take(rest), instance.cost[rest])]].sum())
