"""Kept plans side by side. Picking two, or one and the present plan, shows on the canvas where they differ."""

import numpy as np
from PySide6.QtWidgets import QWidget

from planner.core.arrays import TEXT, ints
from planner.core.model.adoption import taking
from planner.core.model.edits import SetField, Steps
from planner.core.model.kept_plans import Named, chosen_in, dug_segments, keeping
from planner.core.model.plan import Plan
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.drawing.marks import Mark
from planner.ui.state.document import Document
from planner.ui.state.outage_study import OutageStudy
from planner.ui.state.showcase import Showcase
from planner.ui.tables.columns import Column, number_column
from planner.ui.tables.view import Table
from planner.ui.widgets import button, column, holding, row
from planner.wording.comparison import name_to_keep, side_by_side
from planner.wording.minutes import MEAN, between_text
from planner.wording.streets import length_text

_WIDTHS = {
    "Plan": 140,
    "Target": 220,
    "Links": 50,
    "Cost": 90,
    "Of which estimated": 130,
    "Cut off by links": 115,
    "Cut off by sites": 115,
    "State": 300,
}
_MOST_LETTERS = 64
_MOST_WIDTH, _PADDING = 320, 16


def _short(name: str) -> str:
    return name if len(name) <= _MOST_LETTERS else name[: _MOST_LETTERS - 1] + "…"


def _along_streets(names: list[str], plans: list[Plan]) -> tuple[list[Mark], str]:
    """Each plan has runs of its own, so they are compared by the ground that they dig."""
    one, *others = (set(map(tuple, dug_segments(plan).tolist())) for plan in plans)
    if not others:
        return [Mark("chosen", names[0], along=np.array(list(one)).reshape(-1, 4))], ""
    both, mine, theirs = (
        np.array(list(each)).reshape(-1, 4) for each in (one & others[0], one - others[0], others[0] - one)
    )
    marks = [
        Mark("shared", "In both", along=both),
        Mark("chosen", f"Only in {names[0]}", along=mine),
        Mark("other", f"Only in {names[1]}", along=theirs),
    ]
    shared, *own = (length_text(plans[0].network, mark.along) for mark in marks)
    return marks, f"{shared} in both; {own[0]} only in {names[0]}; {own[1]} only in {names[1]}."


class ComparePage(QWidget):
    def __init__(self, document: Document, study: OutageStudy, showcase: Showcase) -> None:
        super().__init__()
        self._document, self._study, self._showcase = document, study, showcase
        self._plans: tuple[Named, ...] = ()
        self._shown: object = None
        self.table = Table("Plans", "Plan, keep the plan, change the target, and plan again to compare.")
        self.keep = button("Keep Plan…")
        self.bring_back, self.remove = button("Bring Back", self._bring_back), button("Remove", self._remove)
        self.setLayout(row(self.table, holding(column(self.keep, self.bring_back, self.remove, None), margin=4)))
        self.setFocusProxy(self.table)
        self.table.picked.connect(self._show_picked)

    def refresh(self) -> None:
        project, plan = self._document.project, self._document.plan
        is_unnamed = plan is not None and not any(kept.is_like(plan) for _, kept in project.kept)
        self._plans = project.kept + ((("(present plan)", plan),) if plan is not None and is_unnamed else ())
        columns = [
            Column(title, np.array(cells, dtype=TEXT).take, width=self._width_for(title, cells))
            if title in ("Plan", "Target", "State")
            else number_column(title, np.array(cells, dtype=np.float64).take, width=_WIDTHS.get(title, 90))
            for title, cells in side_by_side(project.network, self._plans).items()
        ]
        if (found := self._study.found) is not None:
            means = [found.kept.get(name) for name, _ in project.kept]
            means += [found.mean_with_plan] * is_unnamed
            cells = np.array(["" if mean is None else between_text(mean) for mean in means], dtype=TEXT)
            columns.insert(
                -3,
                Column(
                    MEAN, cells.take, is_flush_right=True, help="A site's, on average by weight, with that plan built."
                ),
            )
        picked = self.table.selected_rows() if self._shown is project else ints([])
        self._shown = project
        self.table.rows.show(columns, len(self._plans))
        self.table.select_rows(picked)
        self._show_picked()

    def follow_selection(self) -> None:
        """Plans are not part of the document's selection."""

    def _width_for(self, title: str, cells: list[str]) -> int:
        """Names are made from targets, which differ at their end, in the budget."""
        needed = max(map(self.table.fontMetrics().horizontalAdvance, cells), default=0) + _PADDING
        return max(_WIDTHS[title], min(needed, _MOST_WIDTH)) if title == "Plan" else _WIDTHS[title]

    def _picked_kept(self) -> list[int]:
        return [row for row in self.table.selected_rows().tolist() if row < len(self._document.project.kept)]

    def _show_picked(self) -> None:
        network, present = self._document.network, self._document.plan
        picked = [self._plans[row] for row in self.table.selected_rows()[:2].tolist()]
        self.remove.setEnabled(bool(self._picked_kept()))
        self.bring_back.setEnabled(len(self._picked_kept()) == 1)
        if len(picked) == 1 and present is not None and not picked[0][1].is_like(present):
            picked.append(("the present plan", present))
        names, links = [_short(name) for name, _ in picked], [chosen_in(network, plan) for _, plan in picked]
        if picked and network.streets is not None:
            self._showcase.show(*_along_streets(names, [plan for _, plan in picked]))
            return
        if len(picked) < 2:
            self._showcase.show([Mark("chosen", names[0], links[0])] if picked else None)
            return
        both, only = (
            ints(np.intersect1d(links[0], links[1])),
            [ints(np.setdiff1d(links[at], links[1 - at])) for at in (0, 1)],
        )
        marks = [
            Mark("shared", "In both", both),
            Mark("chosen", f"Only in {names[0]}", only[0]),
            Mark("other", f"Only in {names[1]}", only[1]),
        ]
        differences = "; ".join(f"{amount(len(own))} only in {name}" for name, own in zip(names, only, strict=True))
        self._showcase.show(marks, f"{count(len(both), 'link')} in both; {differences}.")

    def _bring_back(self) -> None:
        """The present plan keeps its row, since it may have taken a long search."""
        project, plan = self._document.project, self._plans[self._picked_kept()[0]][1]
        for _, unnamed in self._plans[len(project.kept) :]:
            project = keeping(project, name_to_keep(project, unnamed), unnamed)
        steps = SetField("kept", project.kept), SetField("target", plan.target), taking(project, plan)
        self._document.edit("Bring back plan", Steps(steps))

    def _remove(self) -> None:
        gone, kept = self._picked_kept(), self._document.project.kept
        self._document.edit(
            "Remove kept plan", SetField("kept", tuple(each for at, each in enumerate(kept) if at not in gone))
        )
