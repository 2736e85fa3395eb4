"""Reads the links of a tree from a table of sites in which each names the one that it hangs from."""

from collections.abc import Sequence

from planner.formats.assembly.meaning.evidence import Evidence, Understood
from planner.formats.assembly.meaning.headers import plain
from planner.formats.cells import BLANKS, texts
from planner.formats.read_options import ReadOptions
from planner.formats.sheet import ENDS, Sheet

_HEADERS = ("parent", "uplink", "upstream", "fedfrom", "fedby", "homedon", "homedto", "connectedto")


def links_to_parents(parts: Sequence[Understood], options: ReadOptions) -> list[Understood]:
    found = []
    for part in (
        part
        for part in parts
        if part.role == "sites" and "id" in part.fields and not (part.sheet.is_ours or part.sheet.is_a_model)
    ):
        sheet = part.sheet
        for header in [header for header in part.spare_headers() if plain(header).startswith(_HEADERS)][:1]:
            ids, parents = (texts(sheet.columns[each]) for each in (part.fields["id"], header))
            listed = set(ids)
            rows = [row for row, parent in enumerate(parents) if parent in listed]
            if 2 * len(rows) > sum(parent.casefold() not in BLANKS for parent in parents):
                columns = {"source": parents, "target": ids}
                whole = Sheet(f"{sheet.name} ({header})", columns, sheet.numbers, sheet.row_word, network=sheet.network)
                # The root may name nothing, or 0. Any other stranger is an error to report.
                rows = [
                    row
                    for row, parent in enumerate(parents)
                    if parent in listed or parent.casefold() not in {*BLANKS, "0", "-1"}
                ]
                found.append(_as_links(whole.take(rows), options))
    return found


def _as_links(sheet: Sheet, options: ReadOptions) -> Understood:
    part = Understood(sheet, dict(zip(ENDS, ENDS, strict=True)))
    if options.roles.get(sheet.name) == "skip":
        part.hold("skip", Evidence.USER)
    reason = "gave an existing link from each site to the one that it names."
    part.hold("links", Evidence.DATA, f'{reason} To do without, use --sheet "{sheet.name}=skip".')
    return part
