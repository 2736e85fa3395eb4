"""MapInfo's tables (TAB) and its interchange format (MIF)."""

import re

from planner.core.errors import PlannerError
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.maps.gdal import (
    BYTES_AS_THEY_ARE,
    read_layers,
    require,
    sheets_in_unknown_encoding,
    sheets_of,
)
from planner.formats.sheet import Sheet

_STARTS = {".tab": re.compile(r"(?i)!table"), ".mif": re.compile(r"(?i)version\s+\d")}
_MADE_OF_OTHERS = re.compile(r'(?im)^\s*(create view|open table)\b|IsSeamless|^\s*file\s+"[^"]*[/\\]')
_NO_CHARSET = re.compile(r'(?im)^\s*!?charset\s+"?neutral')


def recognises(file: InputFile) -> bool:
    return file.suffix in _STARTS and bool(_STARTS[file.suffix].match(file.head))


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    require(file, "MapInfo", recognises)
    if file.suffix == ".tab" and _MADE_OF_OTHERS.search(file.content.decode(BYTES_AS_THEY_ARE)):
        raise PlannerError(f"{file.name}: this MapInfo table is made of other files. Save a copy as a plain table.")
    if re.search(r"(?i)charset", file.head) and not _NO_CHARSET.search(file.head):
        return sheets_of(file, read_layers(file.path, reading), reading)
    return sheets_in_unknown_encoding(file, reading)


FORMAT = Format("MapInfo", (".tab", ".mif"), recognises, read)
