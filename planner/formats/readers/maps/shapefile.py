"""Esri's Shapefile, with the files beside it."""

from planner.core.errors import PlannerError
from planner.formats.file_bytes import read_bytes
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.maps.gdal import (
    beside,
    read_layers,
    require,
    sheets_in_unknown_encoding,
    sheets_of,
)
from planner.formats.sheet import Sheet

_CODE_PAGE_AT = 29
# Most programs write one of these into a .dbf file, whatever its text is in.
_NO_REAL_CODE_PAGE = (b"", b"\x00", b"\x03", b"\x57")


def recognises(file: InputFile) -> bool:
    return file.suffix == ".shp" and file.start.startswith(b"\0\0\x27\x0a")


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    require(file, ".shp", recognises)
    if not beside(file.path, ".shx"):
        raise PlannerError(f"{file.name}: a Shapefile needs its .shx file beside it.")
    table = beside(file.path, ".dbf")
    if table is None:
        reading.warn(f"{file.name} has no .dbf file beside it, so it has no names, statuses or other attributes.")
    is_declared = table and (
        beside(file.path, ".cpg") or read_bytes(table, 32)[_CODE_PAGE_AT:][:1] not in _NO_REAL_CODE_PAGE
    )
    if is_declared and not reading.options.answer_to("encoding"):
        return sheets_of(file, read_layers(file.path, reading), reading)
    return sheets_in_unknown_encoding(file, reading)


FORMAT = Format("Shapefile", (".shp",), recognises, read)
