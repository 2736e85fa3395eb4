"""One method's search on one network, watched and reported, to the best plan that it can give."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Ints, ints, never_halt
from planner.core.demands.instance import Instance
from planner.core.demands.wiring import Wiring
from planner.core.graph.groups import HaltedError
from planner.core.methods.choose import Runner
from planner.core.methods.fallback import fall_back
from planner.core.model.cost_units import total_cost
from planner.core.model.network import Network
from planner.core.model.plan import Ending, Progress
from planner.core.model.target import Target
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.incumbent import Choice, Incumbent
from planner.core.search.watch import Grace, Watch
from planner.core.streets.laying import on_the_way
from planner.core.streets.street_network import StreetNetwork, protecting_the_rest

_SECONDS_BETWEEN_REPORTS = 0.25
# Once a run is ended, these three follow one another, within the second that Stop may take.
_SECONDS_FOR_A_FIRST_PLAN, _SECONDS_FOR_A_FALLBACK, _SECONDS_TO_ASSESS = 0.25, 0.2, 0.25
_EDGES_AT_USUAL_GRACE, _MOST_GRACE_SCALE = 200_000, 3


class Attempt(NamedTuple):
    streets: StreetNetwork | None
    incumbent: Incumbent
    state: Progress
    """In the terms of the network that was searched."""
    ended: Ending

    @property
    def seconds_to_assess(self) -> float:
        return _SECONDS_TO_ASSESS * _grace_scale(self.incumbent.instance)


def attempt(
    asked: Network | StreetNetwork,
    target: Target,
    run: Runner,
    watch: Watch,
    progress: Callable[[Progress], None] | None,
    gives_way: Callable[[Ints], bool] = lambda _: False,
) -> Attempt:
    """It ends as if at its time limit once `gives_way` is true of the best plan's rows."""
    streets = asked if isinstance(asked, StreetNetwork) else None
    searched = asked if isinstance(asked, Network) else watch.over(lambda: asked.searched, [])
    instance, may_search = _instance(searched, target, watch, along_streets=streets is not None)
    incumbent = incumbent_for(instance, searched, target)
    reporter = _Reporter(searched, incumbent, watch.started, progress, streets)
    graces = [Grace(incumbent.ending, 0), Grace(incumbent.abandoned, _SECONDS_FOR_A_FIRST_PLAN)]

    def tick() -> None:
        reporter.tick()
        if streets is not None and incumbent.best is not None and gives_way(reporter.state().rows):
            watch.cut_short()

    try:
        if may_search:
            watch.over(lambda: run(incumbent), graces, tick)
        ended = "finished" if incumbent.proven else watch.ending
    except HaltedError:
        ended = watch.ending
    if incumbent.best is None:
        tidying, seconds = never_halt(), _SECONDS_FOR_A_FALLBACK * _grace_scale(instance)
        watch.over(lambda: fall_back(incumbent, tidying), [Grace(tidying, seconds)])
    return Attempt(streets, incumbent, reporter.state(), ended)


def _grace_scale(instance: Instance) -> float:
    """The steps that cannot be halted take longer on a large network, and the others then get longer too."""
    return min(max(len(instance.everything) / _EDGES_AT_USUAL_GRACE, 1), _MOST_GRACE_SCALE)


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


def incumbent_for(instance: Instance, network: Network, target: Target) -> Incumbent:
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
