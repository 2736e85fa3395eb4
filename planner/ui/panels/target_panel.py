"""The target, and the Plan button."""

from dataclasses import replace
from typing import Any, get_args

from PySide6.QtCore import QEvent, QObject, QSignalBlocker
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QFormLayout, QRadioButton, QWidget

from planner.core.model.edits import SetField
from planner.core.model.limits import MOST_COST, MOST_K
from planner.core.model.tables import TARGETS_K
from planner.core.model.target import Method
from planner.core.phrases import count
from planner.ui.entry.number_box import NumberBox
from planner.ui.entry.numbers import Quantity
from planner.ui.state.document import Document
from planner.ui.state.planning import Planning
from planner.ui.widgets import Choice, Fold, button, column, configured, label, row
from planner.wording.targets import promise, unfailing_text

NO_SUPPLY = "No site is a supply yet. Select one and press U, or type yes under Supply in the Sites table."
_METHODS = {
    "auto": "Searches until the plan is proven cheapest.",
    "quick": "A good plan at once, with no proof.",
    "branching": "Khuller and Thurimella §3 and §4, for k up to 2.",
    "arborescences": "Khuller and Thurimella §5, for links and any k.",
    "cut-tree": "Khuller and Thurimella §6, for links, from an odd k to the next.",
}


class TargetPanel(QWidget):
    def __init__(self, document: Document, planning: Planning) -> None:
        super().__init__()
        self._document, self._planning = document, planning
        self.edge, self.vertex = QRadioButton("Links may fail (edge)"), QRadioButton("Sites may fail too (vertex)")
        self.each_other, self.to_supply = QRadioButton("each other"), QRadioButton("a supply")
        self.to_supply.setToolTip("Every site needs its paths to any of the supplies, and not to every other site.")
        for choices in ((self.edge, self.vertex), (self.each_other, self.to_supply)):
            group = QButtonGroup(self)
            for choice in choices:
                group.addButton(choice)
        self.k = NumberBox(Quantity("number of separate paths", 1, MOST_K, is_whole=True), 2, width=64)
        self.promise = label(look="faint")
        self.plan_button = button("Plan", look="primary")
        """The workspace places it, where no text that wraps can move it."""
        self.method = configured(Choice(), accessibleName="Method")
        self.method.addItems(get_args(Method))
        self._method_text = label(_METHODS["auto"], "faint")
        self.time_limit = NumberBox(Quantity("time limit", 0.1, 1e6), planning.time_limit, "s")
        self.has_budget, self.risk_groups = QCheckBox("Spend at most"), QCheckBox("Survive the loss of any risk group")
        self.has_budget.setToolTip("For k=2: the plan within this budget with which single failures cut off least.")
        self.risk_groups.setToolTip("Links that name the same risk group, such as a duct, fail together.")
        self.budget = NumberBox(Quantity("budget", 0, MOST_COST, is_money=True), 0)
        self.more = Fold("Budget and shared risks", column(row(self.has_budget, self.budget), self.risk_groups))
        form = QFormLayout()
        form.addRow("Method", self.method)
        form.addRow(self._method_text)
        form.addRow("Time limit", self.time_limit)
        self.advanced = Fold("Advanced", form)
        paths = row(label("Separate paths, k", wraps=False), self.k, None)
        self.setLayout(
            column(
                label("TARGET", "heading"),
                row(label("Paths to", wraps=False), self.each_other, self.to_supply, None),
                self.edge,
                self.vertex,
                paths,
                self.promise,
                self.more,
                self.advanced,
            )
        )
        for box in (self.k, self.time_limit, self.budget):
            box.installEventFilter(self)
            document.replaced.connect(box.revert)
        self.has_budget.clicked.connect(self._toggle_budget)
        self.budget.changed.connect(lambda amount: self._change(budget=amount))
        self.risk_groups.clicked.connect(lambda on: self._change(risk_groups=on))
        self.vertex.toggled.connect(lambda on: self._change(mode="vertex" if on else "edge"))
        self.to_supply.toggled.connect(lambda on: self._change(to_supply=on))
        self.k.changed.connect(lambda k: self._change(k=int(k)))
        self.method.currentTextChanged.connect(self._choose_method)
        self.time_limit.changed.connect(lambda seconds: setattr(planning, "time_limit", seconds))
        document.replaced.connect(lambda: self.budget.show_value(0))
        document.changed.connect(self._refresh)
        planning.state_changed.connect(self._refresh)
        self._refresh()

    def commit(self) -> bool:
        """Takes what has been typed and not yet entered. If that is refused, it is shown, and Plan must wait."""
        for box in (self.k, self.budget, self.time_limit):
            if not box.commit():
                self.advanced.toggle.setChecked(self.advanced.toggle.isChecked() or box is self.time_limit)
                box.setFocus()
                return False
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Undo in a number box is the project's undo, not the box's own."""
        keys = QKeySequence.StandardKey
        is_override = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        return isinstance(event, QKeyEvent) and is_override and (event.matches(keys.Undo) or event.matches(keys.Redo))

    def _change(self, **fields: Any) -> None:
        target = replace(self._document.project.target, **fields)
        if target != self._document.project.target:
            self._document.edit("Change target", SetField("target", target))

    def _toggle_budget(self, on: bool) -> None:
        plan = self._document.project.plan
        self._change(
            budget=(self.budget.value or (0 if plan is None else float(f"{plan.cost * 2 / 3:.2g}"))) if on else None
        )
        if on:
            self.budget.setFocus()
            self.budget.selectAll()

    def _choose_method(self, method: Method) -> None:
        self._planning.method = method
        self._method_text.setText(_METHODS[method])

    def _refresh(self) -> None:
        target = self._document.project.target
        with QSignalBlocker(self.vertex), QSignalBlocker(self.to_supply):
            (self.to_supply if target.to_supply else self.each_other).setChecked(True)
            (self.vertex if target.vertex else self.edge).setChecked(True)
        self.k.show_value(target.k)
        has_budget, network = target.budget is not None, self._document.network
        self.has_budget.setChecked(has_budget)
        self.has_budget.setEnabled(target.k == 2)
        self.budget.setEnabled(has_budget)
        self.budget.show_value(target.budget if target.budget is not None else self.budget.value, network.currency)
        self.k.setEnabled(not has_budget)
        self.risk_groups.setChecked(target.risk_groups)
        if has_budget or target.risk_groups:  # an option in force is never out of sight
            self.more.toggle.setChecked(True)
        own = int((network.sites.k[network.own_sites] != TARGETS_K).sum())
        lines = [promise(target) + (", as far as the budget goes." if has_budget else ".")]
        lines += [f"{count(own, 'site')} with a k of {'its' if own == 1 else 'their'} own."] * bool(own)
        lines += ["No link names a risk group yet."] * (
            target.risk_groups and not (network.risk_groups or network.risk_areas)
        )
        lines += [NO_SUPPLY] * (target.to_supply and not network.sites.supply.any()) + [unfailing_text(network, target)]
        self.promise.setText(" ".join(filter(None, lines)))
        self.plan_button.setText(
            "Stopping…" if self._planning.is_stopping else "Stop" if self._planning.is_running else "Plan"
        )
