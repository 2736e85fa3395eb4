"""What each table shows, and how typed text becomes a change."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from planner.core import arrays
from planner.core.arrays import Ints
from planner.core.errors import PlannerError
from planner.core.model.edits import Change, SetCells, Steps
from planner.core.model.estimates import GUESSED
from planner.core.model.geometry import lengths
from planner.core.model.limits import MOST_COST, MOST_K
from planner.core.model.network import LinkTableName, Network, TableName
from planner.core.model.stated_figures import FAILURES, REPAIR_HOURS, header_for, stated
from planner.core.model.supplies import marks_a_supply
from planner.core.model.tables import TARGETS_K, Links, Rule, Table, split_groups
from planner.core.numerals import exact
from planner.core.phrases import ABOUT
from planner.drawing.layout import Layout
from planner.formats.cells import text
from planner.ui.entry.numbers import Quantity

_YES = np.array(["", "yes"], dtype=arrays.TEXT)
_RULE_WORDS = np.array(["", "must", "never"], dtype=arrays.TEXT)


@dataclass(frozen=True)
class Column:
    title: str
    values: Callable[[Ints], arrays.Column]
    """For some rows only, so that showing a screenful does not cost a whole column."""
    change: Callable[[Ints, Sequence[str]], Change] | None = None
    field: str = ""
    """The header under which an import would read this column."""
    is_number: bool = False
    is_flush_right: bool = False
    """For text that reads as numbers."""
    decimals: int | None = None
    """None for as many as its numbers need."""
    is_estimate: Callable[[Ints], arrays.Column] | None = None
    width: int = 110
    help: str = ""

    def typed(self, rows: Ints) -> list[str]:
        """The cells as they are edited and copied, with nothing rounded."""
        return list(map(exact if self.is_number else text, self.values(rows).tolist()))


def number_column(title: str, values: Callable[[Ints], arrays.Column], **more: Any) -> Column:
    return Column(title, values, is_number=True, **more)


def cost_column(network: Network, table: Links, **more: Any) -> Column:
    title = f"Cost ({network.currency})" if network.currency else "Cost"
    how = f"{ABOUT} marks an estimate. Type a cost to make it a quote, and clear it for an estimate again."
    return number_column(title, table.cost.take, is_estimate=table.estimated.take, help=how, **more)


def length_column(network: Network, table: Links) -> Column:
    title = "Length (km)" if network.has_km else "Length"
    return number_column(title, lambda rows: lengths(network, table, rows).round(2), decimals=2)


def columns_of(layout: Layout, name: TableName) -> list[Column]:
    table = layout.network.table(name)
    own = _site_columns(layout) if name == "sites" else _link_columns(layout.network, name)
    figures = {header_for(table, figure): figure for figure in (FAILURES, REPAIR_HOURS)}
    return own + [_attribute_column(table, name, title, figures.get(title)) for title in sorted(table.attributes)]


def _attribute_column(table: Table, name: TableName, title: str, figure: str | None) -> Column:
    """A figure for outage minutes is shown and typed as any other number, unless its file had something else."""

    def set_figures(rows: Ints, cells: Sequence[str]) -> Change:
        read = Quantity(title.replace("_", " "), 0, MOST_COST).read
        return SetCells(name, title, rows, arrays.objects([read(cell) if cell.strip() else "" for cell in cells]), True)

    with suppress(PlannerError):
        if figure is not None:
            return number_column(title, stated(table, name, figure).take, change=set_figures, field=title)
    return Column(title, table.attributes[title].take, change=partial(_set_attribute, name, title), field=title)


def _or_blank(quantity: Quantity, blank: float, typed: str) -> float:
    return quantity.read(typed) if typed.strip() else blank


def _cost(network: Network, typed: str) -> float:
    return Quantity("cost", 0, MOST_COST, is_money=True).read(typed, network.currency) if typed.strip() else math.nan


def _setter(name: TableName, column: str, parse: Callable[[str], Any]) -> Callable[[Ints, Sequence[str]], Change]:
    def change(rows: Ints, cells: Sequence[str]) -> Change:
        parsed = {cell: parse(cell) for cell in dict.fromkeys(cells)}
        return SetCells(name, column, rows, [parsed[cell] for cell in cells])

    return change


def _set_attribute(name: TableName, title: str, rows: Ints, cells: Sequence[str]) -> Change:
    return SetCells(name, title, rows, arrays.objects([cell.strip() or None for cell in cells]), is_attribute=True)


def _set_ids(network: Network, name: TableName, rows: Ints, cells: Sequence[str]) -> Change:
    ids = [cell.strip() for cell in cells]
    others = [] if name == "sites" else network.table("links" if name == "candidates" else "candidates").ids.tolist()
    uses = Counter([*np.delete(network.table(name).ids, rows).tolist(), *others, *ids])
    for new in ids:
        if not new or uses[new] > 1:
            raise PlannerError(f'the id "{new}" is taken.' if new else "an id cannot be blank.")
    return SetCells(name, "ids", rows, ids)


def _site_columns(layout: Layout) -> list[Column]:
    network, sites = layout.network, layout.network.sites

    def axis(index: int, title: str, limit: float) -> Column:
        def change(rows: Ints, cells: Sequence[str]) -> Change:
            # A position is whole or absent: the other half comes from where the site is drawn.
            points = layout.positions[rows]
            points[:, index] = [_or_blank(quantity, math.nan, cell) for cell in cells]
            points[np.isnan(points[:, index])] = math.nan
            return Steps((SetCells("sites", "x", rows, points[:, 0]), SetCells("sites", "y", rows, points[:, 1])))

        quantity = Quantity(title.lower(), -limit, limit, is_angle=network.geographic)
        values, decimals = (sites.x, sites.y)[index].take, 5 if network.geographic else None
        return number_column(title, values, change=change, field=title.lower(), decimals=decimals)

    axes = [("Longitude", 180.0), ("Latitude", 90.0)] if network.geographic else [("x", 1e15), ("y", 1e15)]
    return [
        Column("Id", sites.ids.take, change=partial(_set_ids, network, "sites"), field="id", width=150),
        Column("Name", sites.name.take, change=_setter("sites", "name", str.strip), field="name", width=170),
        *(axis(index, title, limit) for index, (title, limit) in enumerate(axes)),
        number_column(
            "Weight",
            sites.weight.take,
            change=_setter("sites", "weight", partial(_or_blank, Quantity("weight", 0, MOST_COST), 1)),
            field="weight",
            width=90,
            help="Customers or load: how much it counts when this site is cut off.",
        ),
        number_column(
            "Own k",
            lambda rows: np.where(sites.k[rows] == TARGETS_K, np.nan, sites.k[rows]),
            change=_setter("sites", "k", partial(_or_blank, Quantity("own k", 0, MOST_K, is_whole=True), TARGETS_K)),
            field="k",
            width=70,
            help="Paths that this site needs. Blank takes the target's k; 0 makes it an optional junction.",
        ),
        Column(
            "Supply",
            lambda rows: _YES[sites.supply[rows].astype(np.int8)],
            change=_setter("sites", "supply", _is_supply),
            field="supply",
            width=70,
            help="yes for a site that feeds the others: a core router, a grid connection, a reservoir.",
        ),
    ]


def _is_supply(typed: str) -> bool:
    if (meant := marks_a_supply(typed)) is None:
        raise PlannerError("type yes for a supply, or leave it blank.")
    return meant


def _rule(typed: str) -> Rule:
    word = typed.strip().casefold().removesuffix("build").strip(" -")
    if word not in _RULE_WORDS.tolist():
        raise PlannerError("type must or never, or leave it blank.")
    return Rule(_RULE_WORDS.tolist().index(word))


def end_labels(network: Network, ends: Ints, rows: Ints) -> arrays.Column:
    names = network.sites.name[ends[rows]]
    return np.where(names == "", network.sites.ids[ends[rows]], names)


def _link_columns(network: Network, name: LinkTableName) -> list[Column]:
    table, is_candidates = network.link_table(name), name == "candidates"

    def end(title: str, column: str) -> Column:
        def change(rows: Ints, cells: Sequence[str]) -> Change:
            old, labels = getattr(table, column)[rows], end_labels(network, getattr(table, column), rows)
            new = arrays.ints(
                [
                    row if cell == was else network.site_named(cell)
                    for cell, was, row in zip(cells, labels, old, strict=True)
                ]
            )
            return Steps((SetCells(name, column, rows, new), SetCells(name, "route", rows[new != old], None)))

        return Column(title, partial(end_labels, network, getattr(table, column)), change, column, width=160)

    def set_cost(rows: Ints, cells: Sequence[str]) -> Change:
        """A typed cost is a quote. A candidate whose cost is cleared gets an estimate, once the change is made."""
        cleared = np.array([is_candidates and not cell.strip() for cell in cells], dtype=np.bool_)
        typed = ["0" if is_cleared else cell for cell, is_cleared in zip(cells, cleared, strict=True)]
        no_longer_guessed = (SetCells(name, GUESSED, rows, None, is_attribute=True),) * (GUESSED in table.attributes)
        set_kind = SetCells(name, "estimated", rows, cleared)
        return Steps((_setter(name, "cost", partial(_cost, network))(rows, typed), set_kind, *no_longer_guessed))

    rule = Column(
        "Rule",
        lambda rows: _RULE_WORDS[table.rule[rows]],
        change=_setter(name, "rule", _rule),
        field="rule",
        width=70,
        help="must or never to settle it yourself; blank lets the plan decide.",
    )
    return [
        end("From", "source"),
        end("To", "target"),
        cost_column(network, table, change=set_cost, field="cost"),
        *[rule] * is_candidates,
        Column(
            "Risk groups",
            table.risk_groups.take,
            change=_setter(name, "risk_groups", lambda typed: ";".join(split_groups(typed))),
            field="risk_groups",
            help="Ducts, bridges or corridors that it shares with others, separated by semicolons.",
        ),
        length_column(network, table),
        Column("Id", table.ids.take, change=partial(_set_ids, network, name), field="id", width=70),
    ]
