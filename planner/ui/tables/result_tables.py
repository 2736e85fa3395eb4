"""The read-only tables of a plan: the links to build, and the cuts that remain."""

from functools import partial

import numpy as np

from planner.core.arrays import TEXT, ints, where
from planner.core.model.estimates import GUESSED
from planner.core.model.network import Network
from planner.core.model.plan import Cut
from planner.core.model.runs import ALONG
from planner.core.phrases import count
from planner.ui.state.document import Document, Selection
from planner.ui.state.explanation import Explanation
from planner.ui.tables.columns import Column, cost_column, end_labels, length_column, number_column
from planner.ui.tables.view import Table
from planner.wording.cuts import failing
from planner.wording.exposure import exposed, meaning, purposes
from planner.wording.names import site_names
from planner.wording.particulars import own_columns
from planner.wording.streets import metres_text, single_trench


def no_plan_text(document: Document) -> str:
    return "There is no plan yet." if document.project.plan is None else "The last plan is out of date."


def _state(network: Network, cut: Cut) -> str:
    if cut.missing and (trench := single_trench(network, cut)):
        return f"⚠ {metres_text(trench[1])} single, in {trench[0]}"
    return f"⚠ needs {count(cut.missing, 'more link')}" if cut.missing else "meets the target"


class PlanTable(Table):
    def __init__(self, document: Document) -> None:
        super().__init__("Links to build", "")
        self._document, self._chosen = document, ints([])
        self.rows.after_reset = self.follow_selection
        self.picked.connect(lambda: document.select(Selection(candidates=np.sort(self._chosen[self.selected_rows()]))))

    def refresh(self) -> None:
        network, plan = self._document.network, self._document.plan
        self._chosen = ints([]) if plan is None else plan.order
        self.empty_text = no_plan_text(self._document) if plan is None else "There is nothing to build."
        table = network.candidates.take(self._chosen)
        columns = [
            number_column("Step", lambda rows: rows + 1.0, width=50, help="Most protection for the money comes first."),
            Column("From", partial(end_labels, network, table.source), width=135),
            Column("To", partial(end_labels, network, table.target), width=135),
            *[Column("Along", table.attribute(ALONG).take, width=220)] * (ALONG in table.attributes),
            cost_column(network, table),
            *(Column(title, table.attributes[title].take, width=90) for title in own_columns(table)),
            *[Column(GUESSED, table.attribute(GUESSED).take, width=90)] * (GUESSED in table.attributes),
            length_column(network, table),
            number_column(
                f"{exposed(network)}, added up",
                (np.zeros(0) if plan is None else plan.exposure_steps).take,
                help="" if plan is None else f"After the step is built, this is {meaning(plan)}",
            ),
            Column("What for", np.array([] if plan is None else purposes(plan), dtype=TEXT).take, width=220),
            Column("Id", table.ids.take, width=70),
        ]
        self.rows.show(columns, len(table))

    def follow_selection(self) -> None:
        self.select_rows(where(np.isin(self._chosen, self._document.selection.candidates)))


class CutsTable(Table):
    def __init__(self, document: Document, explanation: Explanation) -> None:
        super().__init__("Cuts that remain", "")
        self._document, self._explanation = document, explanation
        self._cuts: list[Cut] = []
        self.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.horizontalHeader().setStretchLastSection(True)
        self.picked.connect(self._pick)
        explanation.changed.connect(self.follow_selection)

    def refresh(self) -> None:
        network, plan = self._document.network, self._document.plan
        self._cuts = cuts = [] if plan is None else list(plan.weak_spots)
        if plan is not None and network.streets is not None:  # every dead end is listed, and first
            self._cuts = cuts = [*plan.shortfalls, *(cut for cut in cuts if not (cut.missing and plan.shortfalls))]
        self.empty_text = no_plan_text(self._document) if plan is None else "No failure can split this network."
        states = [_state(network, cut) for cut in cuts]
        columns = [
            Column("What fails", np.array([failing(network, cut) for cut in cuts], dtype=TEXT).take, width=430),
            Column("State", np.array(states, dtype=TEXT).take, width=260 if network.streets else 145),
            number_column("Cuts off", np.array([float(len(cut.cut_off)) for cut in cuts]).take, width=70),
            Column("Who", np.array([site_names(network, cut.cut_off) for cut in cuts], dtype=TEXT).take),
        ]
        self.rows.show(columns, len(cuts))

    def follow_selection(self) -> None:
        self.select_rows(ints([row for row, cut in enumerate(self._cuts) if cut is self._explanation.cut]))

    def _pick(self) -> None:
        for row in self.selected_rows().tolist():
            self._explanation.pick(self._cuts[row])
