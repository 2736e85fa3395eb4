"""Every single failure that cuts anything off, worst first. Picking one fails it on the canvas."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtGui import QHideEvent

from planner.core.arrays import TEXT, Ints, ints
from planner.core.model.project import Project
from planner.ui.jobs import Jobs, Latest
from planner.ui.state.document import Document
from planner.ui.state.what_if import WhatIf
from planner.ui.tables.columns import Column, number_column
from planner.ui.tables.view import Table
from planner.wording.weights import HOW_IN_THE_WINDOW, unused_text
from planner.wording.what_if import Failure, single_failure

if TYPE_CHECKING:
    from planner.core.analysis.what_if import Risks


def _ranked(project: Project, chosen: Ints | None) -> "Risks":
    from planner.core.analysis.what_if import risks

    return risks(project.network, project.target, chosen)


def _described(risks: "Risks", cell: Callable[[Failure], str], rows: Ints) -> np.ndarray:
    return np.array([cell(single_failure(risks.network, risks.failure(row))) for row in rows.tolist()], dtype=TEXT)


class RisksTable(Table):
    def __init__(self, document: Document, what_if: WhatIf, jobs: Jobs) -> None:
        super().__init__("Single failures", "")
        self._document, self._what_if, self._latest = document, what_if, Latest(jobs, self._show)
        self._risks: Risks | None = None
        self.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.picked.connect(self._pick)
        what_if.changed.connect(self.follow_selection)

    def refresh(self) -> None:
        plan, self._risks, self.empty_text = self._document.plan, None, "Ranking the failures…"
        self.rows.forget()
        self._latest.ask(partial(_ranked, self._document.project, None if plan is None else plan.rows))

    def follow_selection(self) -> None:
        if not self._what_if.failed.size:
            self.select_rows(ints([]))

    def hideEvent(self, event: QHideEvent) -> None:
        """A failure that was picked here does not outstay the table."""
        if len(self.selected_rows()) and not event.spontaneous():
            self._what_if.restore()
        super().hideEvent(event)

    def _show(self, risks: "Risks") -> None:
        self._risks, self.empty_text = risks, "No single failure cuts anything off."
        meaning = f"The weight of the sites that are cut off. {unused_text(risks.network, HOW_IN_THE_WINDOW)}"
        today = number_column("Cuts off today", risks.before.take, help=meaning.strip())
        columns = [
            Column("What fails", partial(_described, risks, lambda failure: failure.name), width=300),
            Column("Kind", partial(_described, risks, lambda failure: failure.kind), width=70),
            *[today] * bool(len(risks.network.links) or self._document.plan is None),
            *[number_column("With the plan", risks.after.take)] * (self._document.plan is not None),
        ]
        self.rows.show(columns, len(risks))

    def _pick(self) -> None:
        if self._risks is not None and self._risks.network is self._document.network:
            for row in self.selected_rows().tolist():
                self._what_if.fail(self._risks.failure(row))
