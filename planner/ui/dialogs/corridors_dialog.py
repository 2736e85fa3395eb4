"""Finds links that run side by side, shows them on the canvas, and makes risk groups of them."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QListWidget, QListWidgetItem, QWidget

from planner.core.corridors import Corridor, as_risk_groups, corridors
from planner.core.errors import PlannerError
from planner.core.model.edits import SetField, Steps
from planner.drawing.marks import Mark
from planner.ui.entry.number_box import NumberBox
from planner.ui.entry.numbers import Quantity
from planner.ui.jobs import Jobs, Latest
from planner.ui.problems import refusing
from planner.ui.state.document import Document
from planner.ui.state.showcase import Showcase
from planner.ui.widgets import configured, dialog_buttons, fill_dialog, label
from planner.wording.corridors import corridor_text, found_text, usual_limits

_MOST_LISTED = 2000
_ADVICE = "Routes on a map are seldom exact, so allow for that. The last approach to a shared site is left out."


class CorridorsDialog(QDialog):
    def __init__(self, window: QWidget, document: Document, jobs: Jobs, showcase: Showcase) -> None:
        super().__init__(window)
        self._document, self._showcase, self.summary = document, showcase, label()
        self._refuse = refusing(self.summary.setText, jobs)
        self._latest, self._found = Latest(jobs, self._show, self._refuse), list[Corridor]()
        metres, km = usual_limits(document.network)
        self.metres = NumberBox(Quantity("distance", 0.1, 1e6), metres, "m", step=metres / 2)
        self.km = NumberBox(Quantity("length", 0.001, 1e5), km, "km", step=km / 2)
        form = QFormLayout()
        form.addRow("Within", self.metres)
        form.addRow("For at least", self.km)
        self.list = configured(QListWidget(), accessibleName="Corridors")
        buttons, self.confirm = dialog_buttons(self, "Make Risk Groups")
        fill_dialog(self, "Shared Corridors", form, label(_ADVICE, "faint"), self.summary, self.list, buttons)
        self.resize(380, 460)
        self.move(window.geometry().right() - 390, window.geometry().top() + 70)  # clear of the map
        for box in (self.metres, self.km):
            box.typed_in.connect(self._ask)
        self.list.itemChanged.connect(self._mark)
        self.list.currentRowChanged.connect(self._mark)
        self.finished.connect(self._latest.forget)
        self.finished.connect(lambda: showcase.show())
        self._ask()

    def accept(self) -> None:
        document = self._document
        network, target = (
            as_risk_groups(document.network, self._ticked()),
            replace(document.project.target, risk_groups=True),
        )
        changes = (
            SetField("links", network.links),
            SetField("candidates", network.candidates),
            SetField("target", target),
        )
        document.edit("Make risk groups", Steps(changes))
        super().accept()

    def _ticked(self) -> list[Corridor]:
        off = {row for row in range(self.list.count()) if self.list.item(row).checkState() == Qt.CheckState.Unchecked}
        return [each for row, each in enumerate(self._found) if row not in off]

    def _ask(self) -> None:
        self._list([], "Looking…")
        try:
            self._latest.ask(partial(corridors, self._document.network, self.metres.typed(), self.km.typed()))
        except PlannerError as fault:
            self._latest.forget()
            self._refuse(fault)

    def _show(self, found: list[Corridor]) -> None:
        self._list(found, found_text(self._document.network, found, self.metres.typed(), self.km.typed()))

    def _list(self, found: list[Corridor], summary: str) -> None:
        self._found = []
        self.list.clear()
        for each in found[:_MOST_LISTED]:
            item = QListWidgetItem(corridor_text(self._document.network, each))
            item.setCheckState(Qt.CheckState.Checked)
            self.list.addItem(item)
        self._found = found
        self.summary.setText(summary)
        self._mark()

    def _mark(self) -> None:
        ticked, row = self._ticked(), self.list.currentRow()
        marks = [
            Mark("other", "Shared corridor", along=np.vstack([np.zeros((0, 4)), *(each.along for each in ticked)]))
        ]
        marks += [Mark("picked", "The one picked", along=self._found[row].along)] if 0 <= row < len(self._found) else []
        self._showcase.show(marks)
        self.confirm.setEnabled(bool(ticked))
