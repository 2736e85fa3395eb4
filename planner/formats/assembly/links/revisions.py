"""Rows that the project has already update it, so that revised prices do not stand beside the old ones."""

from dataclasses import replace

import numpy as np

from planner.core.arrays import Ints, Mask, ints, mask_of, where
from planner.core.model.estimates import GUESSED
from planner.core.model.network import LINK_TABLES, LinkTableName, Network
from planner.core.model.tables import Links, Rule
from planner.core.phrases import count, listed
from planner.formats.assembly.links.link_rows import LinkRows
from planner.formats.assembly.links.matching import Matches, matches
from planner.formats.assembly.links.price_terms import warn_of_recurring
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.read_context import Reading

_BASES = (None, "quote", "estimate")


def revising(base: Network, rows: LinkRows, part: Understood, reading: Reading) -> tuple[Network, LinkRows]:
    """The project with its rows updated, and the rows that are new to it."""
    is_known = np.zeros(len(rows.table), dtype=np.bool_)
    for name, of_kind in zip(LINK_TABLES, (where(~rows.is_candidate), where(rows.is_candidate)), strict=True):
        if not len(base.link_table(name)):
            continue
        base, found = _revised(base, name, rows.table.take(of_kind), part.sheet.name, reading)
        is_known[of_kind[found.new]] = True
        others = where(~mask_of(len(base.link_table(name)), found.old))
        base = _withdrawing(base, name, others, rows.withdrawn, part, reading)
        if name == "candidates" and len(of_kind) and not base.candidates.estimated[others].all():
            warn_of_recurring(part, reading)
    return base, replace(rows, table=rows.table.take(where(~is_known)), is_candidate=rows.is_candidate[~is_known])


def _revised(base: Network, name: LinkTableName, new: Links, sheet: str, reading: Reading) -> tuple[Network, Matches]:
    old, noun, none = base.link_table(name), name[:-1], Matches(ints([]), ints([]))
    # A second link between two sites is common, and a second price for one candidate is not.
    found = matches(old, new, by_ends=name == "candidates") if len(new) else none
    if found.rivals and name == "candidates":
        reading.note(f"{sheet}: {count(found.rivals, 'quote')} added beside another supplier's for the same link.")
    if not len(found.new) or reading.ask("known", "", usual="update") == "add":
        return base, none
    updated, changed = _updated(old, found.old, new.take(found.new))
    reading.updated[noun] += changed
    outcome = f"{sheet}: the project has {count(len(found.new), noun)} already; {changed or 'none'} changed."
    doubts = f" {found.by_order} with the same ends as another and no id went by their order." * bool(found.by_order)
    if replaced := found.under_another_reference:
        doubts += f" {replaced} took the place of one with another reference."
    reading.tell("known", outcome + doubts, is_safe=not doubts)
    if name == "links":
        return replace(base, links=updated), found
    if len(idle := where((updated.cost != old.cost) & (updated.rule == Rule.NEVER) & (old.rule == Rule.NEVER))):
        reading.warn(f"{sheet}: a new price leaves {_named(base, old, idle)} marked as never to be built.")
    return replace(base, candidates=updated), found


def _withdrawing(
    base: Network, name: LinkTableName, among: Ints, withdrawn: Links, part: Understood, reading: Reading
) -> Network:
    """Leaving a row out of the file is not enough, if the project has it already."""
    if not len(withdrawn) or reading.options.answer_to("known") == "add":
        return base
    old, sheet = base.link_table(name), part.sheet.name
    rows = among[matches(old.take(among), withdrawn, by_ends=part.role == name, keeps_reference=True).old]
    if name == "links":
        if len(rows):
            stays = f"{_named(base, old, rows)}, which the project has already, and still counts"
            reading.warn(f"{sheet} leaves out {stays}. Delete from the project any link that is gone.")
        return base
    if not len(rows := rows[old.rule[rows] != Rule.NEVER]):
        return base
    reading.updated["candidate"] += len(rows)
    reading.warn(f"{sheet} no longer offers {_named(base, old, rows)}, now marked as never to be built.")
    return replace(base, candidates=old.replace(rule=np.where(mask_of(len(old), rows), Rule.NEVER, old.rule)))


def _named(network: Network, table: Links, rows: Ints) -> str:
    return listed([f"{table.ids[row]} ({network.ends_text(table, row)})" for row in rows[:5].tolist()], len(rows))


def _updated(old: Links, rows: Ints, new: Links) -> tuple[Links, int]:
    """What the new rows say replaces what was known; their blanks do not. Also counts the rows that change."""
    columns = {name: getattr(old, name).copy() for name in ("cost", "estimated", "rule", "risk_groups", "route")}
    said = dict(new.attributes)
    if "basis" not in old.attributes and all(cell in _BASES for cell in said.get("basis", [""])):
        del said["basis"]  # our own exports write it
    attributes = {name: old.attribute(name).copy() for name in (*old.attributes, *said)}
    changed = np.zeros(len(rows), dtype=np.bool_)

    def take_over(into: np.ndarray, values: np.ndarray, is_news: Mask) -> None:
        into[rows[is_news]] = values[is_news]
        changed[is_news] = True

    is_requoted = ~np.isnan(new.cost) & (new.cost != old.cost[rows])
    take_over(columns["cost"], new.cost, is_requoted)
    for name in ("rule", "risk_groups"):
        values = getattr(new, name)
        take_over(columns[name], values, (values != Links.COLUMNS[name][1]) & (values != columns[name][rows]))
    facing = zip(new.route, new.source == old.source[rows], old.route[rows], strict=True)
    for at, (route, is_same_way, was) in enumerate(facing):
        if route is not None and not np.array_equal(route := route if is_same_way else route[::-1], was):
            columns["route"][rows[at]], changed[at] = route, True
    for name, values in said.items():
        known = attributes[name][rows]
        is_news = [cell is not None and str(cell) != str(was) for cell, was in zip(values, known, strict=True)]
        take_over(attributes[name], values, np.array(is_news, dtype=np.bool_))
    columns["estimated"][rows[is_requoted]] = False
    if GUESSED in attributes:
        attributes[GUESSED][rows[is_requoted]] = None
    return old.replace(attributes=attributes, **columns), int(changed.sum())
