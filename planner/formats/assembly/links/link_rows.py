"""Reads one sheet's links and candidates."""

from dataclasses import dataclass

import numpy as np

from planner.core.arrays import Column, Floats, Ints, Mask, mask_of, where
from planner.core.errors import PlannerError
from planner.core.model.limits import MOST_COST
from planner.core.model.tables import Links, Rule, split_groups
from planner.core.phrases import count, listed
from planner.formats.assembly.links.directions import twin_rows
from planner.formats.assembly.links.statuses import ANSWERS, Status, statuses
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import currency_in, plain, taken_as
from planner.formats.assembly.meaning.numbers import Numbers
from planner.formats.assembly.sites.site_list import SiteList
from planner.formats.assembly.values import extra_columns, field_texts
from planner.formats.cells import BLANKS, texts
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


def link_rows(part: Understood, sites: SiteList, reading: Reading) -> LinkRows:
    sheet, fields = part.sheet, dict(part.fields)
    written_costs = texts(sheet.columns[fields["cost"]]) if part.prices_tell else []
    has_cost = np.array([cell.casefold() not in BLANKS for cell in written_costs], dtype=np.bool_)
    found = statuses(part, has_cost, reading)
    if found.spent_header is None:
        fields.pop("status", None)
    cost, currency = _costs(sheet, fields, found.of_rows, reading)
    status = _settling_unpriced(part, found.of_rows, cost, reading)
    is_candidate, kept = status == Status.CANDIDATE, status != Status.SKIP
    written = [field_texts(part, end, kept) for end in ENDS]
    unknown = _placeholders(part, written, sites, reading)
    if unknown:
        kept &= ~np.array([source in unknown or target in unknown for source, target in zip(*written, strict=True)])
    ends = sites.find(part, written, kept)
    # A site is there even if its only link is not.
    left = (column[row] for row in where(~kept).tolist() for column in written if column[row] not in unknown)
    sites.admit(part, [*sheet.named_sites, *left])
    is_loop = kept & (ends[:, 0] == ends[:, 1])
    if is_loop.any():
        rows = listed([str(sheet.numbers[row]) for row in where(is_loop)[:5]], int(is_loop.sum()))
        dropped = f"{count(int(is_loop.sum()), 'loop')} from a site to itself dropped ({sheet.row_word} {rows})."
        reading.note(f"{sheet.name}: {dropped}")
    kept &= ~is_loop
    groups = _risk_groups(part, reading)
    for noun, kind in (("link", ~is_candidate), ("candidate", is_candidate)):
        twins = twin_rows(part, where(kept & kind & ~part.is_joined_by_place), ends, cost, noun, reading)
        kept &= ~mask_of(len(sheet), [twin for _, twin in twins])
        for row, twin in twins if groups else ():
            groups[row] = ";".join(split_groups(f"{groups[row]};{groups[twin]}"))
    rule = _rules(part, fields, reading)
    table = Links(
        field_texts(part, "id", kept) if "id" in fields else [""] * len(sheet),
        extra_columns(sheet, fields),
        source=ends[:, 0],
        target=ends[:, 1],
        cost=cost,
        rule=rule,
        risk_groups=groups or None,
        route=_routes(sheet, ends, kept, sites, reading),
    )
    return LinkRows(table.take(where(kept)), is_candidate[kept], currency)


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


def _costs(sheet: Sheet, fields: dict[str, str], status: Column, reading: Reading) -> tuple[Floats, str]:
    cost = np.full(len(sheet), np.nan)
    if "cost" not in fields:
        return cost, sheet.currency
    header, offered = fields["cost"], where((status == Status.CANDIDATE) | (status == Status.PLANNED))
    try:
        cost, currency = _read_costs(sheet, header, reading)
    except PlannerError:
        del fields["cost"]  # nothing depends on what the other rows cost, so the column stays as it is
        if not len(offered):
            return cost, sheet.currency
        cost[offered], currency = _read_costs(sheet.take(offered.tolist()), header, reading)
    return cost, sheet.currency or currency or currency_in(header)


def _read_costs(sheet: Sheet, header: str, reading: Reading) -> tuple[Floats, str]:
    reader = Numbers(sheet, [header], reading)
    cost = reader.column(header, "cost")
    for row in np.flatnonzero((cost < 0) | (cost > MOST_COST))[:1].tolist():
        fault = "negative" if cost[row] < 0 else "too large"
        raise sheet.error(row, f"the cost {cost[row]:g} is {fault}.{taken_as(header, 'cost')}")
    return cost + 0.0, reader.currency


def _settling_unpriced(part: Understood, status: Column, cost: Floats, reading: Reading) -> Column:
    """The statuses once each planned link is a candidate, and each candidate has a cost or will get one."""
    sheet, is_planned = part.sheet, status == Status.PLANNED
    status = np.where(is_planned, Status.CANDIDATE, status)
    unpriced = (status == Status.CANDIDATE) & np.isnan(cost)
    if not unpriced.any():
        return status
    first = int(np.argmax(unpriced))
    marker = part.fields.get("status", "status")
    if np.isfinite(cost[status == Status.CANDIDATE]).any():
        cause, usual = f"the cost is missing.{taken_as(part.fields['cost'], 'cost')}", None
    else:
        cause = f"the cost is missing, as it is for every candidate here.{taken_as(marker, 'status')}"
        # A map seldom has prices, but its planned routes do have lengths.
        is_an_aside = part.role == "links" and is_planned[unpriced].all()
        usual = "length" if sheet.layer else "skip" if is_an_aside else None
    answer = reading.ask("unpriced", f"{sheet.place(first)}: {cause}", usual)
    done = {"length": "priced by length", "existing": "read as existing", "skip": "left out"}[answer]
    which = count(int(unpriced.sum()), "planned link" if is_planned[unpriced].all() else "candidate")
    reading.tell("unpriced", f"{sheet.name}: {which} with no cost, {done}.{taken_as(marker, 'status')}")
    return np.where(unpriced, ANSWERS.get(answer, Status.CANDIDATE), status)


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


def _routes(sheet: Sheet, ends: Ints, kept: Mask, sites: SiteList, reading: Reading) -> list[Floats | None] | None:
    if sheet.shapes is None:
        return None
    routes = [
        shape if is_kept and shape is not None and len(shape) > 1 else None
        for shape, is_kept in zip(sheet.shapes, kept.tolist(), strict=True)
    ]
    drawn = [row for row, route in enumerate(routes) if route is not None]
    if not drawn:
        return None
    if sites.geographic not in (None, bool(sheet.geographic)):
        reading.warn(f"{sheet.name}: its routes are in other coordinates than the sites, and were left out.")
        return None
    tips = np.array([route[[0, -1]] for route in routes if route is not None])
    sites.place(sheet, ends[drawn], tips)
    points = sites.points(ends[drawn].ravel()).reshape(-1, 2, 2)
    astray, astray_reversed = (np.abs(order - points).sum(axis=(1, 2)) for order in (tips, tips[:, ::-1]))
    is_far = np.minimum(astray, astray_reversed) > np.abs(tips[:, 0] - tips[:, 1]).sum(axis=1) / 2
    if 2 * is_far.sum() > len(drawn) and not sheet.is_ours:
        reading.warn(f"{sheet.name}: most routes end far from the sites that they name. Check which column is the id.")
    for row, is_reversed, is_straight in zip(drawn, astray_reversed < astray, astray == 0, strict=True):
        route = routes[row]
        assert route is not None
        routes[row] = None if is_straight and len(route) == 2 else route[::-1] if is_reversed else route
    return routes
