"""The one entry to the engine."""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planner.core.arrays import never_halt, where
from planner.core.assess_plan import assess_plan
from planner.core.attempt import attempt, incumbent_for
from planner.core.cold_start import Listener, Stop, once_ready
from planner.core.demands.instance import Instance
from planner.core.errors import PlannerError
from planner.core.methods.choose import Runner, runner
from planner.core.model.network import Network
from planner.core.model.plan import Plan, Progress
from planner.core.model.supplies import require_supplies
from planner.core.model.target import DEFAULT_CUTS, DEFAULT_SECONDS, Method, Target
from planner.core.offers_along_streets import best_along
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.watch import Grace, Watch
from planner.core.streets.laying import laid
from planner.core.streets.street_network import StreetNetwork


def solve(
    network: Network,
    target: Target | None = None,
    *,
    method: Method = "auto",
    time_limit: float = DEFAULT_SECONDS,
    cuts: int = DEFAULT_CUTS,
    progress: Callable[[Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Plan:
    """The cheapest candidates that bring the network to the target, or as near to it as any can.

    The search ends when the plan is proven cheapest, after `time_limit` seconds, when `stop()` is true, or on
    Ctrl+C; the best plan so far is returned. `progress` and `stop` are called in the caller's thread.
    The plan lists its `cuts` worst residual cuts. With streets, the plan's own `network` has the runs that it builds.

    >>> network = Network.from_rows([("A", "B"), ("B", "C")], [("A", "C", 5), ("A", "B", 3), ("B", "C", 4)])
    >>> solve(network, Target("edge", 2)).edges
    [('A', 'C')]
    """
    target = Target() if target is None else target
    if not isinstance(network, Network) or not isinstance(target, Target):
        raise PlannerError("solve takes a Network and a Target. For a networkx graph, use from_networkx(graph) first.")
    if not time_limit > 0:
        raise PlannerError(f"the time limit must be more than 0 seconds, not {time_limit}.")
    if cuts < 0:
        raise PlannerError(f"the number of cuts to list must be 0 or more, not {cuts}.")
    if target.to_supply:
        require_supplies(network)
    search = partial(_search, network, target, method, runner(method, target), cuts)
    return once_ready(network, search, time_limit, progress, stop or (lambda: False))


def _search(
    network: Network,
    target: Target,
    method: Method,
    run: Runner,
    cuts: int,
    time_limit: float,
    progress: Listener,
    stop: Stop,
) -> Plan:
    watch = Watch(stop, time_limit)
    if network.streets is None:
        found, exposure_bound = attempt(network, target, run, watch, progress), None
    else:
        streets = watch.over(partial(StreetNetwork.of, network), [])
        found, exposure_bound = best_along(streets, target, run, watch, progress, is_thorough=method == "auto")
    state, assessing = found.state, never_halt()
    if found.streets is not None:
        network, state = laid(found.streets, state, target.vertex)
    assess = partial(assess_plan, network, target, method, found.incumbent, state, found.ended, min(cuts, sys.maxsize))
    plan = watch.over(partial(assess, assessing), [Grace(assessing, found.seconds_to_assess)])
    if exposure_bound is not None:
        plan = replace(plan, status="feasible", exposure_bound=exposure_bound)
    if progress is not None:
        exposed = None if target.budget is None else plan.exposure_after
        done = Progress(plan.seconds, "Done", plan.cost, plan.lower_bound, rows=plan.rows, exposure=exposed)
        progress(replace(done, exposure_bound=plan.exposure_bound or 0.0))
    return plan


def reassess(plan: Plan) -> Plan | None:
    """The plan's links with their figures worked out anew, and no claim; None if its network does not allow them."""
    network, target = plan.network, plan.target
    instance = Instance.of(network, target)
    chosen = where(np.isin(instance.option_rows, plan.rows))
    incumbent = incumbent_for(instance, network, target)
    asked = incumbent.essentials if isinstance(incumbent, BudgetIncumbent) else instance
    is_complete = plan.budget_needed is not None or asked.is_complete(chosen, never_halt())
    if not is_complete or not np.array_equal(instance.candidate_rows(chosen), plan.rows):
        return None
    state = Progress(0, "", plan.cost, 0, plan.rows)
    return assess_plan(network, target, plan.method, incumbent, state, plan.ended, 0, never_halt())
