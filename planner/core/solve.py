"""The one entry to the engine."""

import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planner.core.arrays import Ints, ints, never_halt, where
from planner.core.assess_plan import assess_plan
from planner.core.cold_start import Listener, Stop, once_ready
from planner.core.demands.instance import Instance
from planner.core.demands.wiring import Wiring
from planner.core.errors import PlannerError
from planner.core.graph.groups import HaltedError
from planner.core.methods.choose import Runner, runner
from planner.core.methods.fallback import fall_back
from planner.core.model.cost_units import total_cost
from planner.core.model.network import Network
from planner.core.model.plan import Plan, Progress
from planner.core.model.supplies import require_supplies
from planner.core.model.target import DEFAULT_CUTS, DEFAULT_SECONDS, Method, Target
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.incumbent import Choice, Incumbent
from planner.core.search.watch import Grace, Watch
from planner.core.streets.laying import laid, on_the_way
from planner.core.streets.street_network import StreetNetwork, protecting_the_rest

_SECONDS_BETWEEN_REPORTS = 0.25
# Once a run is ended, these three follow one another, within the second that Stop may take.
_SECONDS_FOR_A_FIRST_PLAN, _SECONDS_FOR_A_FALLBACK, _SECONDS_TO_ASSESS = 0.25, 0.2, 0.25
_EDGES_AT_USUAL_GRACE, _MOST_GRACE_SCALE = 200_000, 3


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
    started = time.perf_counter()
    watch = Watch(stop, deadline=started + time_limit)
    streets = None if network.streets is None else watch.over(partial(StreetNetwork.of, network), [])
    searched = network if streets is None else watch.over(lambda: streets.searched, [])
    instance, may_search = _instance(searched, target, watch, along_streets=streets is not None)
    incumbent = _incumbent(instance, searched, target)
    reporter = _Reporter(searched, incumbent, started, progress, streets)
    # The steps that cannot be halted take longer on a large network, and the others then get longer too.
    scale = min(max(len(instance.everything) / _EDGES_AT_USUAL_GRACE, 1), _MOST_GRACE_SCALE)
    graces = [Grace(incumbent.ending, 0), Grace(incumbent.abandoned, _SECONDS_FOR_A_FIRST_PLAN)]
    try:
        if may_search:
            watch.over(lambda: run(incumbent), graces, reporter.tick)
        ended = "finished" if incumbent.proven else watch.ending
    except HaltedError:
        ended = watch.ending
    if incumbent.best is None:
        tidying = never_halt()
        watch.over(lambda: fall_back(incumbent, tidying), [Grace(tidying, _SECONDS_FOR_A_FALLBACK * scale)])
    state, assessing = reporter.state(), never_halt()
    if streets is not None:
        network, state = laid(streets, state, target.vertex)
    plan = watch.over(
        lambda: assess_plan(network, target, method, incumbent, state, ended, min(cuts, sys.maxsize), assessing),
        [Grace(assessing, _SECONDS_TO_ASSESS * scale)],
    )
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
    incumbent = _incumbent(instance, network, target)
    asked = incumbent.essentials if isinstance(incumbent, BudgetIncumbent) else instance
    is_complete = plan.budget_needed is not None or asked.is_complete(chosen, never_halt())
    if not is_complete or not np.array_equal(instance.candidate_rows(chosen), plan.rows):
        return None
    state = Progress(0, "", plan.cost, 0, plan.rows)
    return assess_plan(network, target, plan.method, incumbent, state, plan.ended, 0, never_halt())


def _instance(network: Network, target: Target, watch: Watch, along_streets: bool) -> tuple[Instance, bool]:
    """And whether it is known to ask for no more than is owed, without which a bound on it would be none."""
    wiring, halt = Wiring.of(network, target), never_halt()
    asked = watch.over(lambda: Instance.as_asked(wiring), [])
    try:
        grace = [Grace(halt, _SECONDS_FOR_A_FIRST_PLAN / 2)] if target.to_supply else []
        reachable = watch.over(lambda: asked.within_reach(wiring, halt), grace)
    except HaltedError:
        return asked, False
    return protecting_the_rest(asked, reachable) if along_streets and target.budget is None else reachable, True


def _incumbent(instance: Instance, network: Network, target: Target) -> Incumbent:
    return Incumbent(instance) if target.budget is None else BudgetIncumbent(instance, network, target.budget)


class _Reporter:
    """Reads the incumbent in money and candidates' rows, and passes on each change."""

    def __init__(
        self,
        network: Network,
        incumbent: Incumbent,
        started: float,
        progress: Callable[[Progress], None] | None,
        streets: StreetNetwork | None,
    ) -> None:
        self._cost, self._incumbent, self._started = network.candidates.cost, incumbent, started
        self._progress, self._streets = progress, streets
        self._reported: Progress | None = None
        self._told: tuple[Choice | None, float] = (None, 0.0)
        self._told_at = -np.inf
        self._priced: Choice | None = None
        self._rows: Ints = ints([])
        self._money: float | None = None

    def state(self) -> Progress:
        instance, best, bound = self._incumbent.instance, self._incumbent.best, self._incumbent.bound
        if best is not None and best is not self._priced:
            self._priced, self._rows = best, instance.candidate_rows(best.chosen)
            self._money = total_cost(self._cost[self._rows])
        rows, cost = self._rows, self._money
        if best is not None and cost is not None and instance.units.closes(bound, best.cost):
            lower_bound = cost
        else:
            lower_bound = total_cost(np.append(self._cost[instance.must_rows], instance.units.money(bound)))
        incumbent, beyond_help = self._incumbent, instance.exposure_beyond_help
        state = Progress(time.perf_counter() - self._started, incumbent.phase, cost, lower_bound, rows)
        if not isinstance(incumbent, BudgetIncumbent):
            return state
        return replace(
            state, exposure=incumbent.exposure + beyond_help, exposure_bound=incumbent.exposure_bound + beyond_help
        )

    def tick(self) -> None:
        best, bound, now = self._incumbent.best, self._incumbent.bound, time.perf_counter()
        told_best, told_bound = self._told
        is_news = best is not told_best or bound != told_bound
        if self._progress is not None and (is_news or now - self._told_at >= _SECONDS_BETWEEN_REPORTS):
            self._told, self._told_at = (best, bound), now
            self._progress(self._as_asked(self.state(), is_new_plan=best is not told_best))

    def _as_asked(self, state: Progress, is_new_plan: bool) -> Progress:
        if self._streets is None:
            return state
        report, before = on_the_way(self._streets, state), self._reported
        if before is not None and not is_new_plan:  # the same arrays tell a listener that there is nothing to redraw
            report = replace(report, rows=before.rows, along=before.along)
        self._reported = report
        return report
