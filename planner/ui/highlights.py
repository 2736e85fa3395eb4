"""Decides what the canvas highlights."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from planner.core.arrays import where
from planner.drawing.marks import Mark, picked_marks, plan_marks, today_mark
from planner.ui.assessment import Assessment
from planner.ui.document import Document
from planner.ui.explanation import Explanation
from planner.ui.planning import Planning


class Highlights(QObject):
    changed = Signal()

    def __init__(
        self, document: Document, assessment: Assessment, planning: Planning, explanation: Explanation
    ) -> None:
        super().__init__(document)
        self._document, self._assessment, self._planning, self._explanation = (
            document,
            assessment,
            planning,
            explanation,
        )
        for signal in (document.changed, assessment.changed, planning.state_changed, explanation.changed):
            signal.connect(self.changed)
        planning.progressed.connect(self._follow_search)

    def marks(self) -> tuple[Mark, ...]:
        cut = self._explanation.cut
        return (*self._answer(), *(() if cut is None else picked_marks(cut)))

    def message(self) -> str:
        return self._explanation.text

    def _follow_search(self) -> None:
        reports = self._planning.reports
        if len(reports) == 1 or reports[-1].rows is not reports[-2].rows:
            self.changed.emit()

    def _answer(self) -> list[Mark]:
        document, planning, today = self._document, self._planning, self._assessment.today
        network, first = document.network, len(document.network.links)
        if planning.is_running and planning.reports and planning.snapshot.network.same_problem(network):
            return [Mark("chosen", "Best plan so far", planning.reports[-1].rows + first)]
        if document.plan is not None:
            return plan_marks(document.plan)
        marks = [] if today is None else [today_mark(today.bridges, today.cut_sites)]
        if (stale := document.project.plan) is not None:
            chosen = set(stale.network.candidates.ids[stale.rows].tolist())
            still_there = np.fromiter(map(chosen.__contains__, network.candidates.ids.tolist()), dtype=np.bool_)
            marks.append(Mark("faded", "Plan, out of date", where(still_there) + first))
        return marks
