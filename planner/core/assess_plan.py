"""Turns the candidates that a method chose into a plan, with all that a planner asks about it."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from planner.core.analysis.build_order import build_order
from planner.core.analysis.built import Built
from planner.core.analysis.residual_cuts import USUAL_SECONDS, CutFinder, Listing
from planner.core.analysis.shortfalls import unsurvived_losses
from planner.core.arrays import Halt, ints, never_halt, where
from planner.core.demands.attainable import has_paths
from planner.core.demands.needs import Needs
from planner.core.graph.groups import HaltedError, connectivity
from planner.core.graph.multigraph import Graph
from planner.core.model.cost_units import total_cost
from planner.core.model.network import Network
from planner.core.model.plan import Cut, Ending, Plan, Progress, Status
from planner.core.model.tables import Rule
from planner.core.model.target import Method, Target
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.incumbent import Incumbent
from planner.core.two_cores import both

_LEAST_SHORTFALLS = 10
_SECONDS_FOR_CUTS_WHEN_ENDED = 0.1


class _Standing(NamedTuple):
    before: int
    after: int
    has_its_paths: bool
    is_measured: bool


def assess_plan(
    network: Network,
    target: Target,
    method: Method,
    incumbent: Incumbent,
    state: Progress,
    ended: Ending,
    cuts: int,
    halt: Halt,
) -> Plan:
    """What matters most comes first, since a halt leaves the rest out."""
    rows = incumbent.instance.must_rows if state.cost is None else state.rows
    cost = total_cost(network.candidates.cost[rows])
    after = Built.of(network, target, rows)
    before, needs = after.having(rows[:0]), after.wiring.needs.on(after.numbers)
    standing = _standing(before.in_use, after.graph, needs, incumbent, halt)
    failing_groups = unsurvived_losses(needs, after, halt)
    plan = Plan(
        network=network,
        target=target,
        method=method,
        rows=rows,
        cost=cost,
        lower_bound=min(state.lower_bound, cost),
        status="optimal" if state.lower_bound >= cost else "feasible",
        target_met=standing.has_its_paths and not failing_groups,
        connectivity_before=standing.before,
        connectivity_after=standing.after,
        measured=standing.is_measured,
        seconds=state.seconds,
        ended=ended,
    )
    if isinstance(incumbent, BudgetIncumbent):
        bound = math.floor((incumbent.exposure_bound + incumbent.instance.exposure_beyond_help) * 1e6 + 1e-3) / 1e6
        status: Status = "optimal" if incumbent.proven else "feasible"
        with suppress(HaltedError):
            plan = replace(plan, beyond_any_budget=not plan.target_met and not incumbent.instance.is_within_reach(halt))
        plan = replace(plan, status=status, exposure_bound=bound, budget_needed=incumbent.needed)
    find_cuts = partial(_cuts, plan, after, standing, cuts, halt)
    plan, found = both(partial(_with_exposure, plan, before, after, halt), find_cuts, len(after.graph))
    listing, blocking = found
    return replace(
        plan,
        cuts=listing.cuts,
        cuts_complete=listing.complete and not halt[0],
        weak_spots=listing.weak_spots,
        shortfalls=failing_groups + blocking,
    )


def _cuts(plan: Plan, after: Built, standing: _Standing, count: int, halt: Halt) -> tuple[Listing, tuple[Cut, ...]]:
    """Those that remain, and those that keep the plan from its target."""
    if not standing.is_measured:
        return Listing((), (), complete=False), ()
    network, target = plan.network, plan.target
    seconds = USUAL_SECONDS if plan.ended == "finished" else _SECONDS_FOR_CUTS_WHEN_ENDED
    finder = CutFinder(after, standing.after, seconds, halt)
    listing = finder.residual(count)
    if standing.has_its_paths:
        return listing, ()
    if target.to_supply and target.budget is None:
        # Behind a cut that nothing can cross, others stay open that a candidate could. They are not to blame.
        offers = where(network.candidates.rule != Rule.NEVER)
        if network.streets is not None:  # one that was left for the streets under it crosses nothing that they do not
            offers = ints(np.union1d(np.setdiff1d(offers, network.candidates.routed_rows), plan.rows))
        finder = CutFinder(after.having(offers), standing.after, seconds, halt)
    blocking = finder.blocking(max(count, _LEAST_SHORTFALLS))
    if network.streets is not None and target.budget is None:
        blocking = _single_runs_first(plan, blocking, halt)
    return listing, blocking


def _single_runs_first(plan: Plan, blocking: tuple[Cut, ...], halt: Halt) -> tuple[Cut, ...]:
    """Every link that is some site's only way, in either mode. The failure of such a link's end adds nothing new."""
    built = Built.of(plan.network, replace(plan.target, mode="edge"), plan.rows)
    single = [cut for cut in CutFinder(built, 1, halt=halt).blocking(len(built.graph)) if cut.size == 1]
    at_their_ends = built.graph.take(np.isin(built.numbers, [cut.links[0] for cut in single])).degree > 0
    others = [cut for cut in blocking if cut.size > 1 or (len(cut.sites) and not at_their_ends[cut.sites[0]])]
    return (*(cut for cut in blocking if not cut.size), *single, *others)


def _standing(before: Graph, after: Graph, needs: Needs, incumbent: Incumbent, halt: Halt) -> _Standing:
    # Only the search above two paths can be halted, so two is what is known of a graph whose search is.
    shown = incumbent.connectivity_shown
    today, then, has_its_paths, is_measured = 2, max(shown, 2), incumbent.has_its_paths or shown >= needs.k, False
    has_its_paths &= not incumbent.instance.falls_short
    with suppress(HaltedError):
        try:
            then = connectivity(after, needs.vertex, shown, halt)
            has_its_paths |= then >= needs.k or after.size < 2
            has_its_paths = has_its_paths or (not needs.uniform and has_paths(needs, after, halt))
        finally:
            today = connectivity(before, needs.vertex, halt=halt)
        is_measured = True
    return _Standing(today, then, has_its_paths, is_measured)


def with_exposure(plan: Plan) -> Plan:
    after = Built.of(plan.network, plan.target, plan.rows)
    return _with_exposure(plan, after.having(plan.rows[:0]), after, never_halt())


def _with_exposure(plan: Plan, before: Built, after: Built, halt: Halt) -> Plan:
    of_links, of_sites = ((before.exposure(vertex), after.exposure(vertex)) for vertex in (False, True))
    order = build_order(before, plan.rows, halt)
    order.exposure[-1:] = (of_sites if plan.target.vertex else of_links)[1]
    return replace(
        plan,
        link_exposure=of_links,
        site_exposure=of_sites,
        order=order.rows,
        exposure_steps=order.exposure,
        supplying_steps=order.joining * plan.target.to_supply,
    )
