"""The Network menu: the tools, and what changes the network."""

from functools import partial

from PySide6.QtGui import QAction, QActionGroup

from planner.core.model.tables import Rule
from planner.ui.actions.maker import Maker
from planner.ui.actions.parts import Parts
from planner.ui.canvas.tools import Tool
from planner.ui.dialogs.streets_dialog import StreetsDialog
from planner.ui.dialogs.suggest_dialog import SuggestDialog


class NetworkActions:
    def __init__(self, action: Maker, parts: Parts) -> None:
        self._parts, document, editing, canvas = parts, parts.document, parts.editing, parts.workspace.canvas
        tools = QActionGroup(parts.window)
        self.tools: dict[Tool, QAction] = {}

        def tool(name: Tool, text: str, key: str, icon: str, tip: str) -> None:
            take = partial(parts.workspace.take_tool, name)
            self.tools[name] = action(text, take, keys=[key], icon=icon, tip=tip, group=tools)

        def rule(text: str, rule: Rule) -> QAction:
            return action(text, partial(editing.set_rule, rule), when=partial(editing.would_change_rule, rule))

        def has_two_sites() -> bool:
            return len(document.selection.sites) == 2

        tool("select", "S&elect", key="V", icon="cursor-default-outline", tip="Select, move and edit")
        tool("site", "&Site", key="S", icon="map-marker-plus-outline", tip="Place sites")
        tool("links", "&Link", key="L", icon="vector-line", tip="Draw links that exist")
        tool("candidates", "&Candidate", key="C", icon="vector-polyline-plus", tip="Draw links that could be built")
        tool("fail", "&Fail", key="F", icon="flash-alert-outline", tip="What if these links and sites fail?")
        tool("area", "R&isk Area", key="A", icon="vector-polygon", tip="Draw an area in which all may fail at once")
        canvas.tool_changed.connect(lambda name: self.tools[name].setChecked(True))
        self.add_site = action(
            "&Add a Site", lambda: editing.add_site(canvas.free_point()), keys=["Shift+S"], when=parts.shows_project
        )
        self.add_link = action(
            "Lin&k the Selected Sites", partial(editing.join_selected, "links"), keys=["Shift+L"], when=has_two_sites
        )
        self.add_candidate = action(
            "&Offer a Candidate Between Them",
            partial(editing.join_selected, "candidates"),
            keys=["Shift+C"],
            when=has_two_sites,
        )
        self.suggest = action(
            "Su&ggest Candidates…",
            partial(open_suggest, parts),
            keys=["Ctrl+G"],
            icon="auto-fix",
            tip="Make candidates from the sites' positions",
            when=lambda: len(document.network.sites) > 1,
        )
        self.suggest.setIconText("Suggest")
        self.streets = action(
            "Add S&treets…",
            self._choose_streets,
            keys=["Ctrl+T"],
            icon="road-variant",
            tip="Plan along real streets, from an OpenStreetMap extract or any map of lines",
            when=parts.has_sites,
        )
        self.streets.setIconText("Streets")
        self.to_candidates = action(
            "Turn into Can&didate", editing.turn_into_candidates, when=lambda: len(document.selection.links)
        )
        self.to_links = action(
            "Turn into E&xisting Link", editing.turn_into_links, when=lambda: len(document.selection.candidates)
        )
        self.straighten = action("Straig&hten", canvas.routes.straighten, when=lambda: canvas.routes.can_straighten)
        self.must_build = rule("&Must Build", Rule.MUST)
        self.never_build = rule("&Never Build", Rule.NEVER)
        self.leave_open = rule("Let the &Plan Decide", Rule.OPEN)
        self.supply = action(
            "Is a Suppl&y",
            editing.toggle_supply,
            keys=["U"],
            icon="power-plug-outline",
            tip="Mark the selected sites as ones that feed the others",
            when=lambda: len(document.selection.sites),
            checked=lambda: editing.has_supplies_selected,
        )
        self.prices = action("P&rices and Currency", parts.workspace.prices_panel.open, when=parts.shows_project)
        self.geographic = action(
            "Positions Are Longitude and Latit&ude",
            lambda: editing.set_geographic(not document.network.geographic),
            when=parts.shows_project,
            checked=lambda: document.network.geographic,
        )

    def _choose_streets(self) -> None:
        parts = self._parts
        dialog = StreetsDialog(parts.window, parts.document, parts.jobs)
        dialog.finished.connect(lambda: parts.workspace.canvas.setFocus())
        dialog.start()


def open_suggest(parts: Parts, then_plan: bool = False) -> None:
    dialog = SuggestDialog(parts.window, parts.document, parts.editing, parts.jobs, then_plan)
    dialog.finished.connect(lambda: parts.workspace.canvas.setFocus())
    if then_plan:
        dialog.accepted.connect(parts.planning.start)
    dialog.open()
