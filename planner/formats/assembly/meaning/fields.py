"""Finds the column of each field of a site or a link, other than the ends."""

from collections.abc import Sequence

from planner.core.model.supplies import marks_a_supply
from planner.core.phrases import listed
from planner.formats.assembly.meaning.evidence import Evidence, Remark, Understood
from planner.formats.assembly.meaning.headers import (
    LINK_FIELDS,
    SITE_FIELDS,
    as_written,
    cost_headers,
    headers_for,
    is_a_total,
    plain,
    recurs,
    speaks_of_money,
)
from planner.formats.assembly.meaning.id_columns import take_stand_in_id
from planner.formats.assembly.meaning.numbers import holds_amounts
from planner.formats.assembly.meaning.status_columns import status_columns
from planner.formats.assembly.meaning.titles import kind_named
from planner.formats.cells import is_blank, texts
from planner.formats.read_options import ReadOptions
from planner.formats.sheet import ENDS

_NETWORK_HEADERS = ("network", "networkid", "networkname", "net", "grid", "system")


def take_stated(part: Understood, fields: Sequence[str], options: ReadOptions) -> None:
    sheet = part.sheet
    for given, evidence in ((options.columns_of(sheet.name), Evidence.USER), (sheet.fields, Evidence.FORMAT)):
        for field, header in as_written(given, sheet.columns).items():
            if field in fields:
                part.take(field, header, evidence)


def take_site_fields(part: Understood, options: ReadOptions) -> None:
    for end in ENDS:
        part.drop(end)
    take_stated(part, list(SITE_FIELDS), options)
    if part.sheet.is_a_model:
        return
    for field in SITE_FIELDS:
        if field in ("x", "y") and {"longitude", "latitude"} <= part.fields.keys():
            part.take(field, "", Evidence.HEADER)
        for header in headers_for(field, SITE_FIELDS, part.sheet.columns):
            part.take(field, header, Evidence.HEADER)
    take_stand_in_id(part)
    _check_supplies(part)


def _check_supplies(part: Understood) -> None:
    """A column of that name may as well hold megawatts, or the name of a feeder."""
    header = part.fields.get("supply")
    if header is None or part.evidence_for("supply") > Evidence.HEADER:
        return
    if others := [cell for cell in dict.fromkeys(texts(part.cells("supply"))) if marks_a_supply(cell) is None]:
        part.drop("supply")
        cause = f'"{header}" holds "{others[0][:30]}", which is neither yes nor no, so it marks no supplies'
        part.remarks.append(Remark(f"{part.sheet.name}: {cause}."))


def take_link_fields(part: Understood, options: ReadOptions) -> None:
    sheet = part.sheet
    take_stated(part, list(LINK_FIELDS), options)
    if sheet.is_a_model:
        return
    for header in cost_headers(part.spare_headers(), _holds_offers(part)):
        part.take("cost", header, Evidence.HEADER)
    for field in LINK_FIELDS:
        for header in headers_for(field, LINK_FIELDS, sheet.columns):
            if field != "status" or not is_blank(sheet.columns[header]):
                part.take(field, header, Evidence.HEADER)
    for header in part.spare_headers():
        if part.role == "candidates" and plain(header) == "weight":
            part.take("cost", header, Evidence.DATA)
    for column in status_columns(part)[:1]:
        part.take("status", column.header, Evidence.DATA)
    _remark_on_costs(part)
    _remark_on_networks(part)


def _holds_offers(part: Understood) -> bool:
    return part.role == "candidates" or kind_named(part.sheet.title) == "candidates"


def _remark_on_costs(part: Understood) -> None:
    sheet, advice = part.sheet, "use --column cost=HEADER."
    if part.evidence_for("cost") > Evidence.HEADER:
        return
    if "cost" in part.fields:
        header = part.fields["cost"]
        if others := [h for h in cost_headers(part.spare_headers(), of_offers=True) if not is_blank(sheet.columns[h])]:
            rest = listed([f'"{other}"' for other in others])
            taken = f'{sheet.name}: the cost was taken from "{header}", not from {rest}.'
            if any(map(recurs, others)) and not (recurs(header) or is_a_total(header)):
                taken += " To count both, give the file a column of totals."
            part.remarks.append(Remark(f"{taken} To change that, {advice}"))
    elif not sheet.is_ours:
        money = [f'"{h}"' for h in part.spare_headers() if holds_amounts(sheet.columns[h], speaks_of_money(h))]
        if money:
            ignored = f"{listed(money)} may be money, but no column was taken as the cost"
            part.remarks.append(Remark(f"{sheet.name}: {ignored}. If one is the price of building a link, {advice}"))


def _remark_on_networks(part: Understood) -> None:
    sheet = part.sheet
    header = next((each for each in part.spare_headers() if plain(each) in _NETWORK_HEADERS), None)
    if header is None or not part.has_ends or not sheet.is_a_table:
        return
    networks = texts(sheet.columns[header])
    uses = {pair for end in ENDS for pair in zip(texts(part.cells(end)), networks, strict=True)}
    if all(site.isdigit() for site, _ in uses) and len({site for site, _ in uses}) < len(uses):
        shared = f'the same numbers are ends under several values of "{header}", and were taken as the same sites'
        part.remarks.append(Remark(f"{sheet.name}: {shared}. If each network counts anew, give each its own ids."))
