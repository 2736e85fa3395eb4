"""Suggests candidates, with a running count of how many."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QGridLayout,
    QRadioButton,
    QWidget,
)

from planner.core.arrays import Floats, Ints
from planner.core.candidates.pair_rule import Kind, PairRule
from planner.core.errors import PlannerError
from planner.core.model.estimates import model_in_force
from planner.core.model.geometry import distances
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.core.model.tables import Links
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.ui.entry.number_box import NumberBox
from planner.ui.entry.numbers import Quantity
from planner.ui.jobs import Jobs, Latest
from planner.ui.problems import refusing
from planner.ui.state.document import Document
from planner.ui.state.editing import Editing
from planner.ui.widgets import configured, dialog_buttons, fill_dialog, label
from planner.wording.prices import model_text, rough


def _suggested(project: Project, points: Floats, wish: PairRule, sites: Ints | None) -> tuple[Links, str]:
    from planner.core.candidates.suggest import Suggester, caution

    added = Suggester(project.network, points).candidates(wish, project.target, sites)
    return added, caution(added)


def _range_text(network: Network, estimates: Floats) -> str:
    if not len(estimates):
        return ""
    low, high = (amount(rough(each)) for each in (estimates.min(), estimates.max()))
    span = high if low == high else f"from {low} to {high}"
    return f", {span} km long" if network.is_priced_by_length and network.has_km else f", costing {span}"


class SuggestDialog(QDialog):
    def __init__(self, window: QWidget, document: Document, editing: Editing, jobs: Jobs, then_plan: bool) -> None:
        super().__init__(window)
        self._document, self._editing, self.preview = document, editing, label()
        self._refuse = refusing(self.preview.setText, jobs)
        self._latest, self._added = Latest(jobs, self._show, self._refuse), Links()
        network, selected = document.network, len(document.selection.sites)
        places = document.layout.positions
        span = float(distances(places.min(axis=0)[None], places.max(axis=0)[None], network.geographic)[0])
        self.kinds: dict[Kind, QRadioButton] = {
            "nearby": configured(QRadioButton("&Nearest neighbours, and links that close the gaps"), checked=True),
            "within": QRadioButton("Every pair &within a distance"),
            "all": QRadioButton("A&ll pairs"),
            "second": QRadioButton("A &second link beside each existing one"),
        }
        self.neighbours = NumberBox(Quantity("number of neighbours", 0, 100, is_whole=True), PairRule.neighbours)
        usual = float(f"{1.5 * span * network.scale / np.sqrt(len(places)):.2g}") or 1
        self.distance = NumberBox(Quantity("distance", 0.0001, 1e12), max(usual, 0.0001), "km" * network.has_km)
        self.only_selected = configured(
            QCheckBox(f"&Only at the {count(selected, 'selected site')}"), checked=selected > 1
        )
        prices = f"{model_text(model_in_force(network, places), network)} Change that at any time under Prices."
        self.preview.setMinimumHeight(3 * self.fontMetrics().height())
        buttons, self.add = dialog_buttons(self, "Add and Plan" if then_plan else "Add")
        which = QGridLayout()
        for at, choice in enumerate(self.kinds.values()):
            which.addWidget(choice, at, 0)
        which.addWidget(self.neighbours, 0, 1)
        which.addWidget(self.distance, 1, 1)
        reason = [label("A plan chooses among candidates, and there are none yet.")] * then_plan
        which_ones = label("WHICH", "heading"), which, self.only_selected
        fill_dialog(
            self,
            "Suggest Candidates",
            *reason,
            *which_ones,
            label("PRICE", "heading"),
            label(prices),
            self.preview,
            buttons,
        )
        self.only_selected.setVisible(selected > 0)
        for toggle in (*self.kinds.values(), self.only_selected):
            toggle.toggled.connect(self._ask)
        for number in (self.neighbours, self.distance):
            number.typed_in.connect(self._ask)
        self.finished.connect(self._latest.forget)
        self._ask()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._accepts_when_counted = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.add.isEnabled()
        super().keyPressEvent(event)

    def accept(self) -> None:
        if len(self._added):
            self._editing.add(f"Suggest {count(len(self._added), 'candidate')}", {"candidates": self._added})
        super().accept()

    def _ask(self) -> None:
        document, kind = self._document, next((kind for kind, choice in self.kinds.items() if choice.isChecked()), None)
        if kind is None:
            return
        self.neighbours.setEnabled(kind == "nearby")
        self.distance.setEnabled(kind == "within")
        self.add.setEnabled(False)
        self._accepts_when_counted = False
        self.preview.setText("Counting…")
        try:
            wish = PairRule(kind, int(self.neighbours.typed()), self.distance.typed())
        except PlannerError as fault:
            self._latest.forget()
            self._refuse(fault)
            return
        sites = document.selection.sites if self.only_selected.isChecked() else None
        self._latest.ask(partial(_suggested, document.project, document.layout.positions, wish, sites))

    def _show(self, result: tuple[Links, str]) -> None:
        self._added, caution = result
        cost, network = self._added.cost, self._document.network
        offered = replace(network, candidates=network.candidates.plus(self._added))
        self.preview.setText(f"This adds {count(len(cost), 'candidate')}{_range_text(offered, cost)}. {caution}")
        self.add.setEnabled(len(cost) > 0 or not len(self._document.network.candidates))
        if self._accepts_when_counted and self.add.isEnabled():
            self.accept()
