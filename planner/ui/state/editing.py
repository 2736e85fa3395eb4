"""The edits that gestures and menus make, each as one named step."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from planner.core.arrays import Floats, Ints, ints
from planner.core.candidates.new_links import new_links, priced
from planner.core.errors import PlannerError
from planner.core.model.edits import Change, Insert, SetCells, SetField, Steps, deleting, moving_to
from planner.core.model.estimates import GUESSED
from planner.core.model.geometry import looks_like_degrees
from planner.core.model.network import TABLES, LinkTableName, TableName
from planner.core.model.runs import is_run
from planner.core.model.tables import Links, Rule, Sites, Table, fresh_ids
from planner.core.phrases import count
from planner.ui.state.document import Document, Selection
from planner.wording.prices import model_text

_RULE_NAMES = {Rule.OPEN: "Let the plan decide", Rule.MUST: "Mark must-build", Rule.NEVER: "Mark never-build"}


def _several(verb: str, number: int, noun: str) -> str:
    return f"{verb} {noun}" if number == 1 else f"{verb} {count(number, noun)}"


class Editing(QObject):
    remarked = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document

    def add_site(self, point: Floats) -> None:
        self.add("Add site", {"sites": self.new_sites([point])}, selecting=["sites"])

    def add_link(self, name: LinkTableName, *ends: int | Floats) -> None:
        """Through each end in turn. An end is a site's row, or a point of the drawing at which to make one."""
        document, network = self._document, self._document.network
        sites = self.new_sites([end for end in ends if not isinstance(end, int)])
        fresh = iter(range(len(network.sites), len(network.sites) + len(sites)))
        rows = ints([end if isinstance(end, int) else next(fresh) for end in ends])
        points = np.vstack([document.layout.positions, np.column_stack([sites.x, sites.y])])
        grown = replace(network, sites=network.sites.plus(sites)) if len(sites) else network
        added = new_links(grown, name, rows[:-1], rows[1:], points)
        self.add(_several("Add", len(added), name[:-1]), {"sites": sites, name: added}, selecting=[name])

    def join_selected(self, name: LinkTableName) -> None:
        self.add_link(name, *self._document.selection.sites.tolist())

    def add(
        self, step: str, tables: Mapping[TableName, Table], *also: Change, selecting: Sequence[TableName] = ()
    ) -> None:
        """Appends rows to the tables, and selects the new rows of those named."""
        network, added = self._document.network, [name for name in TABLES if len(tables.get(name, ()))]
        self._document.edit(step, Steps((*also, *(Insert(name, tables[name]) for name in added))))
        rows = {name: ints(np.arange(len(tables[name])) + len(network.table(name))) for name in selecting}
        self._document.select(Selection(*(rows.get(name, ints([])) for name in TABLES)), is_just_added=True)
        self._say_how_priced(tables.get("candidates"))

    def moving(self, sites: Ints, shift: Floats) -> Change:
        x, y = self._coordinates(self._document.layout.points[sites] + shift).T
        return Steps((SetCells("sites", "x", sites, x), SetCells("sites", "y", sites, y)))

    def move(self, sites: Ints, shift: Floats) -> None:
        self._document.edit(_several("Move", len(sites), "site"), self.moving(sites, shift))

    def delete(self) -> None:
        document, chosen = self._document, self._document.selection
        kinds = [name[:-1] for name in TABLES if len(chosen.rows(name))]
        if kinds:
            step = _several("Delete", len(chosen), kinds[0] if len(kinds) == 1 else "item")
            document.edit(step, deleting(document.network, chosen.sites, chosen.links, chosen.candidates))

    def select_all(self) -> None:
        network = self._document.network
        self._document.select(Selection(*(ints(np.arange(len(network.table(name)))) for name in TABLES)))

    def turn_into_candidates(self) -> None:
        document, rows = self._document, self._document.selection.links
        content = priced(document.network, document.network.links.take(rows), document.layout.positions)
        self._transfer(_several("Make", len(rows), "candidate"), "candidates", rows, content)
        self._say_how_priced(content)

    def turn_into_links(self) -> None:
        rows = self._document.selection.candidates
        self._transfer(
            _several("Make", len(rows), "existing link"), "links", rows, self._document.network.candidates.take(rows)
        )

    def apply_plan(self, only_selected: bool = False) -> None:
        document, plan = self._document, self._document.plan
        if plan is None:
            return
        rows = ints(np.intersect1d(plan.rows, document.selection.candidates)) if only_selected else plan.rows
        change = moving_to("links", rows, document.network.candidates.take(rows))
        if len(rows) == len(plan.rows):
            document.edit("Apply plan", Steps((change, SetField("plan", None))))
        else:
            document.edit(f"Apply {count(len(rows), 'link')}", change)
        self.remarked.emit(f"{count(len(rows), 'link')} of the plan turned into existing ones.")

    def set_rule(self, rule: Rule) -> None:
        network, selection = self._document.network, self._document.selection
        rows, changes = selection.candidates, list[Change]()
        if network.streets is not None and len(selection.streets) and rule != Rule.MUST:
            changes.append(SetField("streets", network.streets.ruling(selection.streets, rule == Rule.NEVER)))
            rows = rows[~is_run(network.candidates)[rows] | (rule == Rule.OPEN)]  # the streets stand for their runs
        self._document.edit(_RULE_NAMES[rule], Steps((*changes, SetCells("candidates", "rule", rows, rule))))

    def rule_out(self, stretches: Ints) -> None:
        if (streets := self._document.network.streets) is not None:
            self._document.edit(_RULE_NAMES[Rule.NEVER], SetField("streets", streets.ruling(stretches, True)))

    def would_change_rule(self, rule: Rule) -> bool:
        network, selection = self._document.network, self._document.selection
        of_streets = (
            network.streets is not None and (network.streets.never[selection.streets] != (rule == Rule.NEVER)).any()
        )
        return bool((network.candidates.rule[selection.candidates] != rule).any() or (of_streets and rule != Rule.MUST))

    @property
    def has_supplies_selected(self) -> bool:
        """And no other sites."""
        sites = self._document.selection.sites
        return bool(len(sites) and self._document.network.sites.supply[sites].all())

    def toggle_supply(self) -> None:
        document, marks = self._document, not self.has_supplies_selected
        document.edit(
            "Mark supply" if marks else "Unmark supply", SetCells("sites", "supply", document.selection.sites, marks)
        )
        if marks and not document.project.target.to_supply:
            self.remarked.emit("To plan for paths to the supplies, choose that under Target.")

    def set_geographic(self, geographic: bool) -> None:
        network = self._document.network
        if geographic and not looks_like_degrees(network.sites.x, network.sites.y):
            raise PlannerError(
                "these positions are not longitudes and latitudes: x must be within ±180 and y within ±90."
            )
        self._document.edit("Show on a map" if geographic else "Show on a grid", SetField("geographic", geographic))

    def _transfer(self, step: str, name: LinkTableName, rows: Ints, content: Links) -> None:
        first = len(self._document.network.table(name))
        self._document.edit(step, moving_to(name, rows, content))
        self._document.select(Selection(**{name: ints(np.arange(len(rows)) + first)}))

    def new_sites(self, points: list[Floats]) -> Sites:
        x, y = self._coordinates(np.array(points).reshape(-1, 2)).T
        return Sites(fresh_ids("S", len(points), self._document.network.sites.ids) if points else (), x=x, y=y)

    def _coordinates(self, points: Floats) -> Floats:
        return self._document.layout.projection.back(points).round(6)

    def _say_how_priced(self, candidates: Table | None) -> None:
        network = self._document.network
        if candidates is not None and GUESSED in candidates.attributes:
            self.remarked.emit("A site here has no position, so the price is a guess. Type the real cost.")
        elif isinstance(candidates, Links) and candidates.estimated.any() and not network.is_priced_by_length:
            self.remarked.emit(f"{model_text(network.pricing, network)} Type a cost to make it a quote.")
