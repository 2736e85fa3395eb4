"""Reads one sheet's links and candidates."""

from dataclasses import dataclass

import numpy as np

from planner.core.arrays import Column, Ints, Mask, mask_of, where
from planner.core.model.tables import Links, Rule, split_groups
from planner.core.phrases import count, listed
from planner.formats.assembly.links.costs import costs_of, settling_unpriced
from planner.formats.assembly.links.directions import twin_rows
from planner.formats.assembly.links.routes import routes_of
from planner.formats.assembly.links.statuses import Status, statuses
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import plain, taken_as
from planner.formats.assembly.meaning.numbers import is_a_remark
from planner.formats.assembly.sites.site_list import SiteList
from planner.formats.assembly.values import extra_columns, field_texts
from planner.formats.cells import BLANKS, text, texts
from planner.formats.read_context import Reading
from planner.formats.sheet import ENDS, Sheet

_PLACEHOLDERS = (BLANKS - {""}) | {"tbd", "tba", "tbc", "?", "??", "???", "--", "n.a.", "unknown", "unbekannt"}
_RULES = {"": Rule.OPEN, "open": Rule.OPEN, "must": Rule.MUST, "mustbuild": Rule.MUST}
_RULES |= {"never": Rule.NEVER, "neverbuild": Rule.NEVER}


@dataclass(frozen=True)
class LinkRows:
    """Ids may still be blank or repeated. A candidate with no cost is to be priced by its length."""

    table: Links
    is_candidate: Mask
    currency: str
    withdrawn: Links
    """The rows between known sites that the sheet says are gone, or no longer on offer."""


def link_rows(part: Understood, sites: SiteList, reading: Reading) -> LinkRows:
    sheet, fields = part.sheet, dict(part.fields)
    written_costs = texts(sheet.columns[fields["cost"]]) if part.prices_tell else []
    has_cost = np.array([cell.casefold() not in BLANKS for cell in written_costs], dtype=np.bool_)
    found = statuses(part, has_cost, reading)
    if found.spent_header is None:
        fields.pop("status", None)
    cost, currency = costs_of(sheet, fields, found.of_rows, reading)
    status = settling_unpriced(part, found.of_rows, cost, reading)
    is_candidate, kept = status == Status.CANDIDATE, status != Status.SKIP
    written = [field_texts(part, end, kept) for end in ENDS]
    unknown = _placeholders(part, written, sites, reading)
    if unknown:
        kept &= ~np.array([source in unknown or target in unknown for source, target in zip(*written, strict=True)])
    ends = sites.find(part, written, kept)
    # A site is there even if its only link is not.
    left = (column[row] for row in where(~kept).tolist() for column in written if column[row] not in unknown)
    sites.admit(part, [*sheet.named_sites, *left])
    kept &= ~_loops(sheet, ends, kept, reading)
    groups = _risk_groups(part, reading)
    for noun, kind in (("link", ~is_candidate), ("candidate", is_candidate)):
        twins = twin_rows(part, where(kept & kind & ~part.is_joined_by_place), ends, cost, noun, reading)
        kept &= ~mask_of(len(sheet), [twin for _, twin in twins])
        for row, twin in twins if groups else ():
            groups[row] = ";".join(split_groups(f"{groups[row]};{groups[twin]}"))
    rule = _rules(part, fields, reading)
    table = Links(
        field_texts(part, "id", kept) if "id" in fields else [""] * len(sheet),
        extra_columns(sheet, fields, reading),
        source=ends[:, 0],
        target=ends[:, 1],
        cost=cost,
        rule=rule,
        risk_groups=groups or None,
        route=routes_of(sheet, ends, kept, sites, reading),
    )
    withdrawn = _withdrawn(part, found.of_rows, where(status == Status.SKIP))
    source, target = (sites.known([column[row] for row in withdrawn.tolist()]) for column in written)
    gone = table.take(withdrawn).replace(source=source, target=target).take(where((source >= 0) & (target >= 0)))
    return LinkRows(table.take(where(kept)), is_candidate[kept], currency, gone)


def _withdrawn(part: Understood, said: Column, left_out: Ints) -> Ints:
    """A status withdraws a row, and so does "no bid" for its cost. A blank cost says nothing."""
    is_refused = [is_a_remark(text(part.cells("cost")[row])) for row in left_out] if "cost" in part.fields else False
    return left_out[(said[left_out] == Status.SKIP) | np.array(is_refused, dtype=np.bool_)]


def _loops(sheet: Sheet, ends: Ints, kept: Mask, reading: Reading) -> Mask:
    is_loop = kept & (ends[:, 0] == ends[:, 1])
    if loops := int(is_loop.sum()):
        rows = listed([str(sheet.numbers[row]) for row in where(is_loop)[:5]], loops)
        reading.note(f"{sheet.name}: {count(loops, 'loop')} from a site to itself dropped ({sheet.row_word} {rows}).")
    return is_loop


def _placeholders(part: Understood, written: list[list[str]], sites: SiteList, reading: Reading) -> set[str]:
    """The ends that stand for no site. Taken for one, "TBD" would be a hub that joins all its links."""
    if sites.is_listed or not part.sheet.is_a_table:
        return set()
    names = set().union(*written)
    found = {name for name in names if len(name) < 10 and name.casefold() in _PLACEHOLDERS and not sites.has(name)}
    if "0" in names and len(names) > 2 and sum(map(str.isdigit, names)) == 1:  # a formula that points at a blank
        found.add("0")
    if not found:
        return set()
    is_skipped = reading.ask("placeholders", "", usual="skip") == "skip"
    ends = listed([f'"{name}"' for name in sorted(found)])
    reading.tell(
        "placeholders", f"{part.sheet.name}: links that end at {ends} were {'left out' if is_skipped else 'kept'}."
    )
    return found if is_skipped else set()


def _rules(part: Understood, fields: dict[str, str], reading: Reading) -> list[Rule] | None:
    sheet, written = part.sheet, field_texts(part, "rule") if "rule" in fields else []
    if not any(_RULES.get(plain(word)) for word in set(written)):
        if any(plain(word) not in _RULES for word in written):
            reading.warn(f'{sheet.name}: the column "{fields.pop("rule")}" does not say must or never; kept as it is.')
        return None
    for row, word in enumerate(written):
        if plain(word) not in _RULES:
            raise sheet.error(row, f'the rule "{word}" is not must, never or blank.{taken_as(fields["rule"], "rule")}')
    return [_RULES[plain(word)] for word in written]


def _risk_groups(part: Understood, reading: Reading) -> list[str]:
    if "risk_groups" not in part.fields:
        return []
    cells = zip(part.cells("risk_groups"), field_texts(part, "risk_groups"), strict=True)
    written = [";".join(texts(cell)) if isinstance(cell, list) else as_text for cell, as_text in cells]
    example = next((cell for cell in written if "," in cell and ";" not in cell), None)
    if example and not part.sheet.is_ours:
        reading.warn(f'{part.sheet.name}: "{example}" was read as one risk group. Semicolons separate several.')
    return ["" if cell.casefold() in BLANKS else cell for cell in written]
