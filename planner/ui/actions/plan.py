"""The Plan menu."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QInputDialog

from planner.core.demands.kinds import needs_of
from planner.core.errors import PlannerError
from planner.core.model.edits import SetField
from planner.core.model.kept_plans import keeping
from planner.core.model.tables import Links
from planner.core.phrases import count
from planner.ui.actions.maker import Maker, in_turn
from planner.ui.actions.network import open_suggest
from planner.ui.actions.parts import Parts
from planner.ui.panels.target_panel import NO_SUPPLY
from planner.wording.comparison import name_to_keep


class PlanActions:
    def __init__(self, action: Maker, parts: Parts) -> None:
        self._parts, document, planning, editing = parts, parts.document, parts.planning, parts.editing
        what_if = parts.highlights.what_if
        self.start = action(
            "&Plan",
            self._start,
            keys=["Ctrl+Return", "F5"],
            icon="play",
            tip="Find the cheapest links that meet the target",
            when=lambda: parts.shows_project() and not planning.is_running,
        )
        self.stop = action(
            "&Stop",
            planning.stop,
            keys=["Ctrl+."],
            icon="stop",
            tip="End the search, and keep the best plan so far",
            when=lambda: planning.is_running and not planning.is_stopping,
        )
        self.restart = action(
            "Restart with the C&hanges",
            planning.restart,
            keys=["Ctrl+Shift+Return"],
            tip="Drop the running search, and plan for the network as it is now",
            when=lambda: planning.is_overtaken,
        )
        self.apply = action(
            "&Apply the Plan",
            in_turn(parts.workspace.canvas.setFocus, editing.apply_plan),
            icon="check",
            tip="Turn the plan's links into existing ones",
            when=lambda: document.plan and len(document.plan.rows),
        )
        self.apply_selected = action(
            "Apply the Selected &Links",
            partial(editing.apply_plan, only_selected=True),
            when=lambda: document.plan and np.isin(document.selection.candidates, document.plan.rows).any(),
        )
        self.unblock = action(
            "Add Candidates Across the &Cuts",
            self._unblock,
            tip="Offer the shortest links across what blocks the target",
            when=lambda: document.plan and document.plan.shortfalls and not planning.is_running,
        )
        self.break_even = action(
            "At What C&ost Would It Change?",
            lambda: parts.highlights.explanation.ask_break_even(planning.time_limit),
            keys=["Ctrl+B"],
            tip="How much dearer this link could be, or how cheap this candidate would have to be",
            when=lambda: parts.highlights.explanation.may_ask_break_even,
        )
        self.keep = action(
            "&Keep for Comparison…",
            self._keep,
            keys=["Ctrl+K"],
            tip="Keep this plan in the project under a name",
            when=lambda: document.plan,
        )
        self.fail = action(
            "&Fail the Selection",
            lambda: what_if.toggle(document.selection.numbers(document.network), document.selection.sites),
            keys=["Shift+F"],
            when=lambda: len(document.selection),
        )
        self.restore = action(
            "&Restore All Failed", what_if.restore, keys=["Shift+R"], icon="restore", when=lambda: what_if.failed.size
        )

    def _start(self) -> None:
        parts = self._parts
        if not (parts.workspace.target_panel.commit() and parts.workspace.prices_panel.commit()):
            return
        network, today = parts.document.network, parts.assessment.today
        if parts.document.project.target.to_supply and not network.sites.supply.any():
            raise PlannerError(NO_SUPPLY)
        is_known_safe = today is not None and today.meets(needs_of(network, parts.document.project.target))
        if not len(network.candidates) and network.streets is None and len(network.sites) > 1 and not is_known_safe:
            open_suggest(parts, then_plan=True)
        else:
            parts.planning.start()

    def _keep(self) -> None:
        document = self._parts.document
        project, plan = document.project, document.plan
        if plan is None:
            return
        unused, taken = name_to_keep(project, plan), dict(project.kept)
        name, accepted = QInputDialog.getText(self._parts.window, "Keep Plan", "Name:", text=unused)
        if accepted and name.strip() in taken:
            accepted = bool(self._parts.problems.ask(f'A plan is kept as "{name}". Replace it?', "Replace", "Keep It"))
        if accepted:
            document.edit("Keep plan", SetField("kept", keeping(project, name, plan).kept))
            self._parts.workspace.tabs.turn_to("compare")

    def _unblock(self) -> None:
        parts, document = self._parts, self._parts.document
        project, points = document.project, document.layout.positions
        shortfalls = document.plan.shortfalls if document.plan else ()

        def find(_: object) -> Links:
            from planner.core.candidates.suggest import Suggester

            return Suggester(project.network, points).across(shortfalls, project.target)

        def add(added: Links) -> None:
            if document.project is not project:
                return
            if len(added):
                parts.editing.add("Add candidates across the cuts", {"candidates": added}, selecting=["candidates"])
                parts.planning.start()
            parts.remark(
                f"Added {count(len(added), 'candidate')} with estimated costs. Check them in the Candidates table."
            )

        parts.jobs.start(find, add)
