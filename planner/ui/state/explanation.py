"""Says why the selected link or site matters, or how two selected sites are connected."""

from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from planner.core.arrays import Ints
from planner.core.model.network import Network
from planner.core.model.plan import Cut, Plan
from planner.core.model.project import Project
from planner.core.model.supplies import is_to_supply
from planner.core.model.tables import Rule
from planner.drawing.marks import Mark, picked_marks
from planner.ui.jobs import Job, Jobs, Latest
from planner.ui.state.document import Document, Selection
from planner.wording.cuts import cut_text, shortfall_text
from planner.wording.prices import break_even_text, cost_text
from planner.wording.reasons import reason_text
from planner.wording.streets import single_trench
from planner.wording.what_if import routes_text


class _Answer(NamedTuple):
    text: str
    cut: Cut | None
    paths: Ints | None = None
    """Links to show along with the cut."""


class Explanation(QObject):
    changed = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._latest = document, Latest(jobs, self._show_answer)
        self._jobs = jobs
        self._search: Job | None = None
        self.text = ""
        self.cut: Cut | None = None
        self.marks: list[Mark] = []
        document.selection_changed.connect(self._follow_selection)
        document.changed.connect(self._follow_selection)

    def pick(self, cut: Cut) -> None:
        self._document.select(Selection())
        self._show(_described(self._document.project, cut), cut)

    @property
    def may_ask_break_even(self) -> bool:
        plan, selection = self._document.plan, self._document.selection
        if plan is None or plan.target.budget is not None or not len(selection) == len(selection.candidates) == 1:
            return False
        if plan.network.streets is not None:  # a run has no price of its own to vary: another would take its streets
            return False
        return bool(plan.network.candidates.rule[selection.candidates[0]] == Rule.OPEN)

    def ask_break_even(self, time_limit: float) -> None:
        """It takes a search, so it is worked out only when asked for, and dropped with the selection."""
        plan, row = self._document.plan, int(self._document.selection.candidates[0])
        assert plan is not None

        def work(job: Job) -> _Answer:
            from planner.core.break_even import break_even

            return _Answer(
                break_even_text(plan, row, *break_even(plan, row, time_limit, lambda: job.is_stopping)), None
            )

        self._forget()
        self._show("Looking for the cost at which the plan would change…", None)
        self._search = self._jobs.start(work, self._show_answer)

    def _forget(self) -> None:
        self._latest.forget()
        if self._search is not None:
            self._search.discard()

    def _follow_selection(self) -> None:
        document = self._document
        network, plan, selection = document.network, document.plan, document.selection
        self._forget()
        self._show("", None)
        if document.is_just_added and plan is None:  # an answer would hide the single points of failure while drawing
            return
        if len(selection) == len(selection.sites) == 2:
            self._latest.ask(partial(_paths, network, plan, document.project.target.vertex, selection.sites))
        if len(selection) != 1:
            return
        numbers = selection.numbers(network)
        if is_to_supply(network, document.project.target) and not network.sites.supply[selection.sites].all():
            self._latest.ask(partial(_paths_to_supply, document.project, plan, int(selection.sites[0])))
        elif plan is None:
            if not len(selection.candidates):
                self._latest.ask(partial(_failure_today, document.project, selection.links, selection.sites))
        elif len(selection.candidates) and selection.candidates[0] in plan.rows and not _is_single_run(plan, numbers):
            self._latest.ask(partial(_purpose, plan, int(selection.candidates[0])))
        else:
            for cut in (*plan.shortfalls, *plan.weak_spots, *plan.cuts):
                if (numbers[0] in cut.links) if len(numbers) else (selection.sites[0] in cut.sites):
                    self._show(_described(document.project, cut), cut)
                    return

    def _show_answer(self, answer: _Answer | None) -> None:
        if answer is not None:
            self._show(answer.text, answer.cut, answer.paths)

    def _show(self, text: str, cut: Cut | None, paths: Ints | None = None) -> None:
        if (text, cut) != (self.text, self.cut):
            self.text, self.cut, self.marks = text, cut, [] if cut is None else picked_marks(cut)
            if cut is not None and paths is not None:
                self.marks = [Mark("path", "Separate paths", paths), Mark("picked", "The limit", cut.links, cut.sites)]
            self.changed.emit()


def _described(project: Project, cut: Cut) -> str:
    return (shortfall_text if cut.missing else cut_text)(project.network, project.target, cut)


def _is_single_run(plan: Plan, numbers: Ints) -> bool:
    return any(numbers[0] in cut.links and single_trench(plan.network, cut) for cut in plan.shortfalls)


def _purpose(plan: Plan, row: int) -> _Answer:
    from planner.core.analysis.reasons import why_built

    network, reason = plan.network, why_built(plan, row)
    price = cost_text(network, row)
    return _Answer(f"{network.ends_text(network.candidates, row)}, {price}. {reason_text(plan, reason)}", reason.cut)


def _paths(network: Network, plan: Plan | None, vertex: bool, sites: Ints) -> _Answer:
    from planner.core.analysis.what_if import routes

    found = routes(network, None if plan is None else plan.rows, vertex, *sites.tolist())
    return _Answer(routes_text(network, found), found.cut, np.concatenate([sites[:0], *found.paths]))


def _paths_to_supply(project: Project, plan: Plan | None, site: int) -> _Answer:
    from planner.core.analysis.what_if import routes_to_supply

    found = routes_to_supply(project.network, project.target, None if plan is None else plan.rows, site)
    return _Answer(routes_text(project.network, found), found.cut, np.concatenate([found.cut.links[:0], *found.paths]))


def _failure_today(project: Project, links: Ints, sites: Ints) -> _Answer | None:
    from planner.core.analysis.reasons import why_weak

    cut = why_weak(project.network, project.target, links, sites)
    return None if cut is None else _Answer(_described(project, cut), cut)
