"""Streets from the lines of any map that can be opened."""

import re
from collections import Counter
from pathlib import Path

import numpy as np

from planner.core.arrays import ints
from planner.core.errors import PlannerError
from planner.core.model.streets import BRIDGE, TUNNEL
from planner.core.phrases import count, listed
from planner.formats.assembly.meaning.headers import plain
from planner.formats.assembly.positions import require_same_kind
from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.read_file import read_sheets
from planner.formats.sheet import Sheet
from planner.formats.streets.ways import Ways, kind_of, structure_of, tags_in

_KIND = ("highway", "fclass", "kind", "class", "roadclass", "roadtype", "type", "category", "function", "mtfcc")
_NAME = ("name", "street", "streetname", "stname", "roadname", "fullname", "naam", "nom", "nombre", "strasse")
_NO = re.compile(
    r"|[-nf0]|0\.0|false|falsch|none|null|n/?a|unknown|ne[ei]n?|n[ãa]o|ne[ij]|nie|(no[nt]?|keine?|geen)\b.*"
)
_YES = re.compile(r"[ytjx1]|1\.0|yes|true|wahr|ja|oui|s[ií]m?|tak|bridge|tunnel|viaduct")
_OF_OPENSTREETMAP = {"primary", "secondary", "tertiary", "unclassified", "residential", "service", "track", "path"}
_OF_STREETS = ("street", "road", "way", "strasse", "straat", "rue", "calle")
_MOST_KINDS = 40


def layer_ways(path: Path, geographic: bool, reading: Reading) -> Ways:
    sheets = [sheet for sheet in read_sheets(path, reading) if sheet.layer != "areas" and any(_lines(sheet))]
    if not sheets:
        raise PlannerError(f"{path.name} has no lines to take as streets.")
    if len(sheets) > 1:  # the others may be rivers and railways
        sheets = [sheet for sheet in sheets if any(word in sheet.title.casefold() for word in _OF_STREETS)] or sheets
        reading.warn(f"{path.name}: taken as streets: {listed([sheet.title or sheet.name for sheet in sheets])}.")
    require_same_kind(path.name, sheets, geographic)
    lines, names, kinds, structures = [], [], [], []
    for sheet in sheets:
        assert sheet.shapes is not None
        rows, kind = _street_rows(sheet, reading), _cells(sheet, _KIND)
        if len(set(kind)) > _MOST_KINDS:
            kind = [""] * len(sheet)
        name, structure = _cells(sheet, _NAME), _structures(sheet, kind)
        lines += [np.asarray(sheet.shapes[row]) for row in rows]
        names += [name[row] for row in rows]
        kinds += [kind_of(kind[row]) for row in rows]
        structures += [structure[row] for row in rows]
    if off_the_level := Counter(filter(None, structures)):
        found = listed([f"{count(lines_of, 'line')} as a {name}" for name, lines_of in sorted(off_the_level.items())])
        reading.note(f"{path.name}: took {found}.")
    owner = ints(np.repeat(np.arange(len(lines)), list(map(len, lines))))
    is_osm = all("osmid" in map(plain, sheet.columns) for sheet in sheets)
    return Ways.of(np.vstack(lines), owner, names=names, kinds=kinds, structures=structures, is_osm=is_osm)


def _lines(sheet: Sheet) -> list[bool]:
    return [shape is not None and len(shape) > 1 for shape in sheet.shapes or ()]


def _street_rows(sheet: Sheet, reading: Reading) -> list[int]:
    """GDAL puts OpenStreetMap's rivers, railways and fences in one layer with its highways."""
    rows, highway = np.flatnonzero(_lines(sheet)).tolist(), _cells(sheet, ("highway",))
    if _OF_OPENSTREETMAP.isdisjoint(highway[row] for row in rows):
        return rows
    if others := sum(not highway[row] for row in rows):
        reading.note(f"{sheet.name}: left out {count(others, 'line')} with nothing in the column highway.")
    return [row for row in rows if highway[row]]


def _cells(sheet: Sheet, headers: tuple[str, ...]) -> list[str]:
    """Of the first of these columns that it has."""
    by_name = {plain(header): cells for header, cells in sheet.columns.items()}
    return list(map(text, next((by_name[header] for header in headers if header in by_name), [""] * len(sheet))))


def _structures(sheet: Sheet, kinds: list[str]) -> list[str]:
    """In a drawing, whose lines have no kinds, a layer's number is only its name."""
    levels = _levels(_cells(sheet, ("layer", "level")) if any(kinds) else [""] * len(sheet))
    marks = (_marked(_cells(sheet, (name, f"is{name}"))) for name in (BRIDGE, TUNNEL))
    said = [cell or kind for cell, kind in zip(_cells(sheet, ("brunnel", "structure")), kinds, strict=True)]
    return list(map(_structure, said, levels, *marks, _cells(sheet, ("othertags",))))


def _marked(cells: list[str]) -> list[bool]:
    """A cell may name its bridge, so any text marks one. But what most rows say is "no", in whatever language."""
    words = [cell.casefold() for cell in cells]
    usual, times = Counter(words).most_common(1)[0]
    no = usual if 2 * times > len(words) and not _YES.fullmatch(usual) else ""
    return [word != no and not _NO.fullmatch(word) for word in words]


def _levels(cells: list[str]) -> list[int]:
    """Half of the lines at least are on the ground. Otherwise the numbers are codes for something else."""
    levels = [int(float(cell)) if re.fullmatch(r"-?[1-5](\.0)?", cell) else 0 for cell in cells]
    on_the_ground = sum(cell in ("", "0", "0.0") for cell in cells)
    return levels if 2 * on_the_ground >= len(cells) else [0] * len(cells)


def _structure(kind: str, level: int, is_bridge: bool, is_tunnel: bool, other_tags: str) -> str:
    said = (name for name, mark in ((BRIDGE, is_bridge), (TUNNEL, is_tunnel)) if mark or kind.casefold() == name)
    return next(said, "") or structure_of(tags_in(other_tags)) or (BRIDGE if level > 0 else TUNNEL * (level < 0))
