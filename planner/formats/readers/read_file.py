"""Tells a file's format, and hands it to that format's reader."""

import re
from dataclasses import replace
from pathlib import Path

from planner.core.errors import PlannerError
from planner.core.phrases import listed
from planner.formats.read_context import Reading
from planner.formats.readers.bundles import files_in, unpacked
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.foreign import foreign_by_content, foreign_by_suffix
from planner.formats.readers.known import FORMATS
from planner.formats.readers.maps.gdal import is_companion
from planner.formats.readers.models import pypsa
from planner.formats.readers.tables import delimited
from planner.formats.sheet import Sheet

_SHARED_SUFFIXES = (".txt", ".tab", ".xml", ".json")
_REMARKS = re.compile(r"(?i)read.?me|licen[cs]e|copying|meta(data)?|changelog|crs")


class UnknownFormatError(PlannerError):
    def __init__(self, file: InputFile, kind: str, advice: str, is_document: bool = False) -> None:
        super().__init__(f"{file.name} cannot be opened: it is {kind}. {advice}.")
        self.is_missed = not (is_document or _REMARKS.fullmatch(file.path.stem))


def read_sheets(path: Path, reading: Reading) -> list[Sheet]:
    """Of a file, an archive or a folder."""
    file = InputFile(path, reading)
    if is_companion(path):
        reading.note("The other files of a Shapefile or a MapInfo table are read along with its main one.")
        return []
    if path.is_dir() and file.suffix != ".gdb":
        return _read_bundle(path.resolve().name, files_in(path, reading), reading)
    try:
        found = _format_of(file)
    except UnknownFormatError:
        if not file.is_zip or foreign_by_content(file) or foreign_by_suffix(file):
            raise
        with unpacked(file) as members:
            return _read_bundle(file.name, members, reading)
    return _read(file, found, reading)


def _format_of(file: InputFile) -> Format:
    """Content comes before the suffix, and a table comes last, since almost any text can pass for one."""
    foreign = foreign_by_content(file)
    if foreign is None:
        for each in FORMATS:
            if each is not delimited.FORMAT and each.recognises(file):
                return each
        foreign = foreign_by_suffix(file)
    if foreign is not None:
        raise UnknownFormatError(file, foreign.name, foreign.advice, foreign.is_document)
    by_suffix = next((each for each in FORMATS if file.suffix in each.suffixes), None)
    if by_suffix is not None and by_suffix is not delimited.FORMAT and file.suffix not in _SHARED_SUFFIXES:
        return by_suffix
    if file.xml_tag or file.json_keys or file.suffix == ".json":
        kind = f"XML that starts with <{file.xml_tag}>" if file.xml_tag else "JSON of an unknown kind"
        names = [each.name for each in FORMATS if (".xml" if file.xml_tag else ".json") in each.suffixes]
        raise UnknownFormatError(file, kind, f"Those that open are {', '.join(names)}")
    if file.is_named_a_table or delimited.FORMAT.recognises(file):
        return delimited.FORMAT
    advice = "If it is a table, save it as CSV with a header row. The manual lists the formats"
    raise UnknownFormatError(file, "in no format that is known here", advice)


def _read(file: InputFile, found: Format, reading: Reading) -> list[Sheet]:
    sheets = found.read(file, reading)
    if not sheets:
        reading.warn(f"{file.name} holds no sites or links.")
    path = file.path.resolve()
    networks = (sheet.network or ("" if sheet.is_a_table else str(path)) for sheet in sheets)
    return [replace(sheet, folder=path.parent.name, network=own) for sheet, own in zip(sheets, networks, strict=True)]


def _read_bundle(name: str, paths: list[Path], reading: Reading) -> list[Sheet]:
    sheets, skipped, read = list[Sheet](), dict[str, UnknownFormatError](), 0
    if model := pypsa.own_files(paths, reading):
        reading.step(f"Reading {name}")
        sheets, read = [replace(sheet, network=name) for sheet in pypsa.read_folder(name, model, reading)], 1
    for path in (path for path in paths if not is_companion(path) and path not in model.values()):
        reading.step(f"Reading {path.name}")
        file = InputFile(path, reading)
        try:
            if _REMARKS.fullmatch(path.stem):
                raise UnknownFormatError(file, "a remark", "It holds no network")
            if file.suffix == ".kmz" or (file.suffix == ".zip" and path.parent.resolve().name == name):
                with unpacked(file) as members:
                    sheets += _read_bundle(f"{name}/{file.name}", [m for m in members if m.suffix != ".kmz"], reading)
            else:
                sheets += _read(file, _format_of(file), reading)
            read += 1
        except UnknownFormatError as unknown:
            skipped[path.name] = unknown
    missed = {member: fault for member, fault in skipped.items() if fault.is_missed}
    if not read:
        raise PlannerError(f"{name} holds no file that can be read. {next(iter(missed.values()), '')}".strip())
    for names, is_warning in ((set(missed), True), (skipped.keys() - missed.keys(), False)):
        if names:
            reading.note(f"{name}: skipped {listed(sorted(names))}, in no format that opens.", is_warning)
    return [replace(sheet, bundle=name) for sheet in sheets]
