"""Opens any number of files, of any format, as one network."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from typing import Literal, cast

from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.core.phrases import listed
from planner.formats.assembly.assemble import assemble
from planner.formats.assembly.meaning.headers import LINK_FIELDS, SITE_FIELDS, as_written, plain
from planner.formats.assembly.meaning.titles import kind_named
from planner.formats.assembly.meaning.understand import understand
from planner.formats.project.file import SUFFIX, read_project
from planner.formats.read_context import Reading
from planner.formats.read_options import ReadOptions, Role
from planner.formats.readers.read_file import read_sheets
from planner.formats.sheet import Sheet

FileName = str | PathLike[str]


@dataclass(frozen=True)
class Input:
    """A file, and what the user says it holds."""

    path: Path
    role: Literal["sites", "candidates"] | None = None


def inputs_of(files: Sequence[FileName], sites: Sequence[FileName], candidates: Sequence[FileName]) -> list[Input]:
    return [
        *(Input(Path(file), "sites") for file in sites),
        *(Input(Path(file)) for file in files),
        *(Input(Path(file), "candidates") for file in candidates),
    ]


def load(
    *files: FileName,
    sites: FileName | None = None,
    candidates: FileName | None = None,
    snap: float | None = None,
    columns: Mapping[str, str] | None = None,
    assume: Mapping[str, str] | None = None,
    sheets: Mapping[str, str] | None = None,
) -> Network:
    """The network in these files. Its `notes` say what reading dropped, merged or guessed, and its
    `warnings` are those of them that could change an answer.

    The keywords are the command line's `--sites`, `--candidates`, `--snap`, `--column`, `--assume` and `--sheet`.
    """
    if not all(isinstance(file, str | PathLike) for file in files):
        raise PlannerError('give each file as an argument of its own, as in load("links.csv", "sites.csv").')
    options = ReadOptions(assume=assume or {}, snap=snap, columns=columns or {}, roles=sheets or {})
    inputs = inputs_of(files, [] if sites is None else [sites], [] if candidates is None else [candidates])
    return load_project(inputs, Reading(options)).network


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def load_project(inputs: Sequence[Input], reading: Reading) -> Project:
    """A new project of the files; or, if one is a project, that with the others added."""
    if not inputs:
        raise PlannerError("no file was named. Give a project, or tables, graphs and maps.")
    projects = [item for item in inputs if is_project(item.path)]
    if len(projects) > 1 or any(item.role for item in projects):
        raise PlannerError(f"{projects[-1].path.name}: only one project can be opened, and only as a whole.")
    project = read_project(projects[0].path) if projects else Project()
    others = [item for item in inputs if item not in projects]
    if not others:
        return project
    return replace(project, network=assemble(sheets_of(others, reading), reading, project.network))


def sheets_of(inputs: Sequence[Input], reading: Reading) -> list[Sheet]:
    """Each under a name of its own, and with what the user says that it holds."""
    options, sheets = reading.options, list[Sheet]()
    fields = {**SITE_FIELDS, **LINK_FIELDS}
    if unknown := options.columns.keys() - fields.keys():
        raise PlannerError(f'there is no field "{min(unknown)}". Choose from {", ".join(fields)}.')
    seen: set[tuple[Path, str | None]] = set()
    for item in inputs:
        if (item.path.resolve(), item.role) in seen:
            reading.note(f"{item.path.name} was named twice, and read once.")
            continue
        seen.add((item.path.resolve(), item.role))
        reading.step(f"Reading {item.path.name}")
        found = read_sheets(item.path, reading)
        sheets += _as_flagged(found, item, options) if item.role else found
    for field, header in options.columns.items():
        if header and not any(as_written({field: header}, sheet.columns) for sheet in sheets):
            raise PlannerError(f'no table has a column "{header}" to take the {field} from.{_nearest(header, sheets)}')
    return _as_said(_told_apart(sheets), options)


def _nearest(header: str, sheets: list[Sheet]) -> str:
    headers = {plain(name): name for sheet in sheets for name in sheet.columns}
    close = [name for name in headers if plain(header) in name] or get_close_matches(plain(header), headers)
    return f' Did you mean "{headers[close[0]]}"?' if close else ""


def _told_apart(sheets: list[Sheet]) -> list[Sheet]:
    """Where only its folder tells a file from another, as in proposed/links.csv, that is part of its name."""
    folders = Counter(name for name, _ in {(sheet.name, sheet.folder) for sheet in sheets})
    named, uses = [], Counter[str]()
    for sheet in sheets:
        if folders[sheet.name] > 1:
            sheet = replace(sheet, name=f"{sheet.folder}/{sheet.name}", title=f"{sheet.folder}/{sheet.title}")
        uses[sheet.name] += 1
        named.append(sheet if uses[sheet.name] == 1 else replace(sheet, name=f"{sheet.name} ({uses[sheet.name]})"))
    return named


def _as_flagged(sheets: list[Sheet], item: Input, options: ReadOptions) -> list[Sheet]:
    """In a file of several sheets, `--sites` and `--candidates` apply to those of the fitting kind."""
    if len(sheets) == 1 and not sheets[0].layer:
        return [replace(sheets[0], said=item.role)]
    flagged = []
    for part in understand(sheets, options, Network()):
        sheet, kind = part.sheet, kind_named(part.sheet.title)
        keeps_own = sheet.role == "skip" or (sheet.bundle and kind not in (None, "candidates"))
        if part.can_link and (item.role == "sites" or not keeps_own):
            sheet = replace(sheet, said="skip" if item.role == "sites" else "candidates")
        flagged.append(sheet)
    return flagged


def _as_said(sheets: list[Sheet], options: ReadOptions) -> list[Sheet]:
    """A sheet is known by its full name, else by its own or its file's."""
    by_name = {sheet.name: at for at, sheet in enumerate(sheets)}
    for name, written in options.roles.items():
        role = cast(Role, written)
        matches = [by_name[name]] if name in by_name else [at for at, s in enumerate(sheets) if s.is_called(name)]
        if not matches and name.rpartition(" (")[0] not in by_name:  # that one is made of a column, later
            known = listed([f'"{sheet.name}"' for sheet in sheets])
            raise PlannerError(f'there is no sheet or layer "{name}". There are {known}.')
        for at in matches:
            # A folder's points stay sites when its lines are called links.
            has_sites = sheets[at].role == "sites" or sheets[at].layer in ("points", "areas")
            if len(matches) == 1 or role == "skip" or (role == "sites") == has_sites:
                sheets[at] = replace(sheets[at], said=role)
    return sheets
