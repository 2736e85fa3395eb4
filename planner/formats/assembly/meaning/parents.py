"""Reads the links of a tree from a table of sites in which each names the one that it hangs from."""

from collections.abc import Sequence

from planner.formats.assembly.meaning.evidence import Evidence, Understood
from planner.formats.assembly.meaning.headers import plain
from planner.formats.cells import BLANKS, texts
from planner.formats.read_options import ReadOptions
from planner.formats.sheet import ENDS, Sheet

_HEADERS = ("parent", "uplink", "upstream", "fedfrom", "fedby", "homedon", "homedto", "connectedto")
_OF_A_ROOT = {*BLANKS, "0", "-1"}


def links_to_parents(parts: Sequence[Understood], options: ReadOptions) -> list[Understood]:
    listing = (part for part in parts if part.role == "sites" and "id" in part.fields)
    sheets = (_sheet_of_links(part) for part in listing if not (part.sheet.is_ours or part.sheet.is_a_model))
    return [_as_links(sheet, options) for sheet in sheets if sheet is not None]


def _sheet_of_links(part: Understood) -> Sheet | None:
    """None unless a column is headed like a parent, and mostly names the sheet's own sites."""
    sheet, header = part.sheet, next((each for each in part.spare_headers() if plain(each).startswith(_HEADERS)), None)
    if header is None:
        return None
    ids, parents = texts(part.cells("id")), texts(sheet.columns[header])
    listed = set(ids)
    if 2 * sum(parent in listed for parent in parents) <= sum(parent.casefold() not in BLANKS for parent in parents):
        return None
    columns = {"source": parents, "target": ids}
    whole = Sheet(f"{sheet.name} ({header})", columns, sheet.numbers, sheet.row_word, network=sheet.network)
    # Any stranger other than what a root may name is an error to report.
    return whole.take(row for row, name in enumerate(parents) if name in listed or name.casefold() not in _OF_A_ROOT)


def _as_links(sheet: Sheet, options: ReadOptions) -> Understood:
    part = Understood(sheet, dict(zip(ENDS, ENDS, strict=True)))
    if options.roles.get(sheet.name) == "skip":
        part.hold("skip", Evidence.USER)
    reason = "gave an existing link from each site to the one that it names."
    part.hold("links", Evidence.DATA, f'{reason} To do without, use --sheet "{sheet.name}=skip".')
    return part
