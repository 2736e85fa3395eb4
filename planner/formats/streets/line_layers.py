"""Streets from the lines of any map that can be opened."""

import re
from pathlib import Path

import numpy as np

from planner.core.arrays import ints
from planner.core.errors import PlannerError
from planner.core.model.streets import BRIDGE, TUNNEL
from planner.core.phrases import listed
from planner.formats.assembly.meaning.headers import plain
from planner.formats.assembly.positions import require_same_kind
from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.read_file import read_sheets
from planner.formats.sheet import Sheet
from planner.formats.streets.ways import Ways, kind_of, structure_of, tags_in

_KIND = ("highway", "fclass", "kind", "class", "roadclass", "roadtype", "type", "category", "function")
_NAME = ("name", "street", "streetname", "stname", "roadname", "fullname", "naam", "nom", "nombre", "strasse")
_NO = ("", "no", "n", "f", "false", "0", "0.0", "none")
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
        rows, kind = np.flatnonzero(_lines(sheet)).tolist(), _cells(sheet, _KIND)
        if len(set(kind)) > _MOST_KINDS:
            kind = [""] * len(sheet)
        name, structure = _cells(sheet, _NAME), _structures(sheet, kind)
        lines += [np.asarray(sheet.shapes[row]) for row in rows]
        names += [name[row] for row in rows]
        kinds += [kind_of(kind[row]) for row in rows]
        structures += [structure[row] for row in rows]
    owner = ints(np.repeat(np.arange(len(lines)), list(map(len, lines))))
    is_osm = all("osmid" in map(plain, sheet.columns) for sheet in sheets)
    return Ways.of(np.vstack(lines), owner, names=names, kinds=kinds, structures=structures, is_osm=is_osm)


def _lines(sheet: Sheet) -> list[bool]:
    return [shape is not None and len(shape) > 1 for shape in sheet.shapes or ()]


def _cells(sheet: Sheet, headers: tuple[str, ...]) -> list[str]:
    """Of the first of these columns that it has."""
    by_name = {plain(header): cells for header, cells in sheet.columns.items()}
    return list(map(text, next((by_name[header] for header in headers if header in by_name), [""] * len(sheet))))


def _structures(sheet: Sheet, kinds: list[str]) -> list[str]:
    """In a drawing, whose lines have no kinds, a layer's number is only its name."""
    levels = _cells(sheet, ("layer", "level")) if any(kinds) else [""] * len(sheet)
    columns = kinds, levels, *(_cells(sheet, (header,)) for header in (BRIDGE, TUNNEL, "othertags"))
    return list(map(_structure, *columns))


def _structure(kind: str, level: str, bridge: str, tunnel: str, other_tags: str) -> str:
    marked = ((BRIDGE, bridge, r"[1-5](\.0)?"), (TUNNEL, tunnel, r"-[1-5](\.0)?"))
    said = (name for name, cell, _ in marked if cell.casefold() not in _NO or kind.casefold() == name)
    by_level = (name for name, _, pattern in marked if re.fullmatch(pattern, level))
    return next(said, "") or structure_of(tags_in(other_tags)) or next(by_level, "")
