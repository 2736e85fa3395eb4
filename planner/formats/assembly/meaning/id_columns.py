"""Finds the column by which a sheet's sites are known."""

from collections.abc import Sequence

from planner.core.model.network import Network
from planner.formats.assembly.meaning.evidence import Evidence, Remark, Understood
from planner.formats.assembly.meaning.headers import is_a_name, stand_in_ids
from planner.formats.cells import distinct
from planner.formats.sheet import ENDS


def ends_named(parts: Sequence[Understood]) -> set[str]:
    linking = (part for part in parts if part.has_ends and part.role != "skip")
    return set().union(*(part.values(*ENDS) for part in linking))


def take_stand_in_id(part: Understood) -> None:
    """Where no column is called id: a name, a place or a key. In a table, the first that tells all rows apart."""
    used = {header for field, header in part.fields.items() if field != "name"}
    headers = [header for header in stand_in_ids(part.sheet.columns) if header not in used]
    if part.evidence_for("id") or not headers:
        return
    whole = headers if part.sheet.layer else [header for header in headers if _tells_rows_apart(part, header)]
    _move_id(part, (whole or headers)[0], Evidence.HEADER)


def take_ids_by_data(parts: Sequence[Understood], base: Network) -> None:
    """Where links name sites that no id or name explains, the id is the column that does."""
    listing = [part for part in parts if part.role in ("sites", None) and part.sheet.columns]
    if not listing:
        return
    named = ends_named(parts)
    unexplained = named - base.site_rows.keys() - _values(listing, "id")
    # A table's ends may be names. A line's ends make sites of their own, so only an id will do for them.
    by_name = _values(listing, "name") | set(base.sites.name.tolist())
    unexplained -= by_name - ends_named([part for part in parts if part.sheet.layer])
    for part in listing:
        if unexplained and part.evidence_for("id") <= Evidence.HEADER:
            unexplained -= _take_id_that_explains(part, named, unexplained)
        if part.role is None and "id" not in part.fields and part.fields.keys() & {"latitude", "y"}:
            _take_first_whole_column(part)


def _take_id_that_explains(part: Understood, named: set[str], unexplained: set[str]) -> set[str]:
    sheet, old = part.sheet, part.fields.get("id")
    explained = part.values("id") & named
    headers = [*part.spare_headers(), *filter(None, [part.fields.get("name")])]
    values = {h: distinct(sheet.columns[h]) for h in headers if sheet.layer or _tells_rows_apart(part, h)}
    gains = {header: found & unexplained for header, found in values.items() if explained <= found}
    best = max(gains, key=lambda header: len(gains[header]), default=None)
    if best is None or not gains[best] or 2 * len(gains[best] | explained) < min(len(sheet), len(unexplained)):
        return set()
    _move_id(part, best, Evidence.DATA)
    if old is not None and "name" not in part.fields and is_a_name(old):
        part.take("name", old, Evidence.DATA)
    instead = f', and not "{old}",' if old else ""
    advice = "To change that, use --column id=HEADER."
    text = f'{sheet.name}: "{best}"{instead} was taken as the id, since the links name its values. {advice}'
    part.remarks.append(Remark(text, is_warning=bool(explained)))
    return gains[best]


def _take_first_whole_column(part: Understood) -> None:
    for header in part.spare_headers():
        if _tells_rows_apart(part, header):
            part.take("id", header, Evidence.SHAPE)
            text = f'{part.sheet.name}: "{header}" was taken as the id. To change that, use --column id=HEADER.'
            part.remarks.append(Remark(text, is_warning=False))
            return


def _move_id(part: Understood, header: str, evidence: Evidence) -> None:
    part.drop("id")
    if part.fields.get("name") == header:
        part.drop("name")
    part.take("id", header, evidence)


def _values(parts: Sequence[Understood], field: str) -> set[str]:
    return set().union(*(part.values(field) for part in parts))


def _tells_rows_apart(part: Understood, header: str) -> bool:
    return len(distinct(part.sheet.columns[header])) == len(part.sheet)
