"""A candidate that follows streets shares their trench, so a plan may take it or dig them, and not both.

This is branch and bound over that choice. A search that is offered both gives a bound, and if its plan takes both,
the cases are searched in turn: such a candidate either closes its streets or is declined. A plan with two links
in one trench is kept only until a case without one of them gives as many paths.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Ints
from planner.core.attempt import Attempt, attempt
from planner.core.demands.attainable import counted
from planner.core.demands.instance import Instance
from planner.core.demands.wiring import Wiring
from planner.core.graph.groups import connected_groups
from planner.core.methods.choose import Runner
from planner.core.model.plan import Ending, Progress
from planner.core.model.target import Target
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.watch import Watch
from planner.core.streets.laying import on_the_way
from planner.core.streets.street_network import StreetNetwork

# Of the time that is left, for a search after which another must come.
_SHARE = 1 / 3


class _Score(NamedTuple):
    """Less is better, and each figure counts before the next."""

    lacking: tuple[float, float] = (-math.inf, 0)
    """How far from the target the streets and candidates on offer are."""
    is_unaffordable: bool = False
    shares_a_trench: bool = False
    exposure: float = 0.0
    cost: float = 0.0


class _Case(NamedTuple):
    streets: StreetNetwork
    floor: _Score
    """No plan in it does better."""


class Weighed(NamedTuple):
    best: Attempt
    exposure_bound: float | None
    """With a budget, if the cases leave room for a better plan."""


def best_along(
    streets: StreetNetwork,
    target: Target,
    run: Runner,
    watch: Watch,
    progress: Callable[[Progress], None] | None,
    is_thorough: bool,
) -> Weighed:
    """Unless it `is_thorough`, only one case of each clash is searched."""
    if not streets.rivals:
        return Weighed(attempt(streets, target, run, watch, progress), None)
    weighing = _Weighing(streets, watch, progress, is_thorough)
    while weighing.waiting and (watch.resume() or weighing.best is None):
        case = weighing.waiting.pop()
        if weighing.is_worth_a_search(case):
            gives_way = partial(weighing.gives_way, case, watch.seconds_left * (1 - _SHARE))
            found = attempt(case.streets, target, run, watch, partial(weighing.tell, case), gives_way)
            weighing.take(case, found, watch.over(partial(_lacking, case.streets, target), []))
    return weighing.outcome()


class _Weighing:
    def __init__(
        self, streets: StreetNetwork, watch: Watch, progress: Callable[[Progress], None] | None, is_thorough: bool
    ) -> None:
        self._streets, self._watch, self._progress, self._is_thorough = streets, watch, progress, is_thorough
        self.waiting = [_Case(streets, _Score())]
        self.best: Attempt | None = None
        self.score = _Score()
        self._floors: list[_Score] = []
        """Of the cases that are done with."""
        self._seen: set[tuple[frozenset[int], frozenset[int]]] = set()
        self._shown: Progress | None = None
        self._was_cut_short = False

    def gives_way(self, case: _Case, seconds_for_others: float, rows: Ints) -> bool:
        if self._watch.seconds_left > seconds_for_others:
            return False
        return bool(self.waiting or case.streets.clashes(rows) or case.streets.sharing(rows))

    def tell(self, case: _Case, report: Progress) -> None:
        """One case's bound holds for no other, so only the first search's is told."""
        if self._progress is None:
            return
        if case.streets is not self._streets:
            shown, phase = self._shown or report, "Weighing candidates against their streets"
            report = replace(shown, seconds=report.seconds, phase=phase, lower_bound=0.0, exposure_bound=0.0)
        self._progress(report)

    def take(self, case: _Case, found: Attempt, lacking: tuple[float, float]) -> None:
        score, floor = _scores(found, lacking)
        floor, clashes = max(floor, case.floor), case.streets.clashes(found.state.rows)
        if clashes:
            self._go_on(list(_cases(case.streets, clashes)), floor)
        else:
            sharing = case.streets.sharing(found.state.rows) if found.incumbent.instance.k > 1 else []
            score = score._replace(shares_a_trench=bool(sharing))
            self._was_cut_short |= found.ended != "finished"
            if self.best is None or score < self.score:
                self.best, self.score, self._shown = found, score, on_the_way(case.streets, found.state)
            self._floors.append(floor._replace(shares_a_trench=bool(sharing)))
            self._go_on([replace(case.streets, declined=case.streets.declined | {row}) for row in sharing], floor)
        if case.streets is self._streets and self.waiting:  # with no rival there is no clash, and so surely a plan
            self.waiting.append(_Case(replace(self._streets, declined=self._streets.rivals), floor))

    def is_worth_a_search(self, case: _Case) -> bool:
        key = case.streets.closing, case.streets.declined
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new and (self.best is None or case.floor < self.score)

    def _go_on(self, cases: list[StreetNetwork], floor: _Score) -> None:
        """With the last first."""
        searched = cases if self._is_thorough else cases[-1:]
        self.waiting += [_Case(each, floor) for each in searched]
        self._floors += [floor] * (len(searched) < len(cases))

    def outcome(self) -> Weighed:
        assert self.best is not None
        best, score = self.best, self.score
        floor = min(*self._floors, *(case.floor for case in self.waiting), score)
        ended: Ending = self._watch.ending
        if floor == score or ended == "finished":
            ended = "time-limit" if floor < score and self._was_cut_short else "finished"
        bound = floor.cost if floor._replace(cost=score.cost) == score else 0.0
        state = replace(best.state, lower_bound=min(bound, best.state.lower_bound), seconds=self._watch.seconds)
        is_open = isinstance(best.incumbent, BudgetIncumbent) and floor < score
        exposure_bound = floor.exposure * (floor.lacking == score.lacking) if is_open else None
        return Weighed(best._replace(state=state, ended=ended), exposure_bound)


def _cases(streets: StreetNetwork, clashes: list[int]) -> Iterator[StreetNetwork]:
    """By the first of these candidates that is declined. In the last case none is."""
    for at in range(len(clashes) + 1):
        closing, declined = streets.closing.union(clashes[:at]), streets.declined.union(clashes[at : at + 1])
        yield replace(streets, closing=closing, declined=declined)


def _scores(found: Attempt, lacking: tuple[float, float]) -> tuple[_Score, _Score]:
    """Of its plan, and of the best that it has not ruled out."""
    state, incumbent = found.state, found.incumbent
    score = _Score(lacking, cost=math.inf if state.cost is None else state.cost)
    if not isinstance(incumbent, BudgetIncumbent):
        return score, _Score(lacking, cost=state.lower_bound)
    score = score._replace(is_unaffordable=incumbent.needed is not None, exposure=state.exposure or 0.0)
    return score, score if incumbent.proven else _Score(lacking, exposure=state.exposure_bound)


def _lacking(streets: StreetNetwork, target: Target) -> tuple[float, float]:
    """Minus the paths that pairs of sites ask for and can have; and the risk groups that no plan survives."""
    wiring = Wiring.of(streets.searched, target)
    instance, counts = Instance.as_asked(wiring), ~wiring.anchors
    counts[[] if wiring.root is None else [wiring.root]] = True
    needs = instance.needs if target.budget is None else instance.needs.essentials
    graph, paths = counted(needs, instance.everything), 0
    for level in range(1, needs.k + 1):
        groups = connected_groups(graph, needs.vertex, level, counts & (needs.site_k >= level)).holding(needs.root)
        paths += sum(math.comb(size, 2) for size in np.diff(groups.start).tolist())
    return -paths, len(instance.survival.splitting())
