"""The files in an archive or a folder."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from planner.core.errors import PlannerError
from planner.core.numerals import amount
from planner.core.phrases import listed
from planner.formats.file_bytes import archive_members
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import InputFile
from planner.formats.scratch import scratch_folder

ARCHIVE_SUFFIXES = (".zip", ".kmz")
_MOST_FILES = 5_000
_LONGEST_STEM = 60


def files_in(folder: Path, reading: Reading) -> list[Path]:
    """Not those of its subfolders, which tend to hold older copies. A geodatabase counts as one file."""
    try:
        entries = sorted(path for path in folder.iterdir() if not _is_hidden(path.name))
    except OSError as failure:
        raise PlannerError(f"{folder}: cannot be read: {failure.strerror}.") from failure
    _check_count(folder.name, len(entries))
    files = [path for path in entries if path.is_file() or (path.is_dir() and path.suffix.lower() == ".gdb")]
    if inner := [path.name for path in entries if path.is_dir() and path.suffix.lower() != ".gdb"]:
        if not files:
            raise PlannerError(f"{folder.resolve().name} holds only folders: {listed(inner)}. Open one of those.")
        reading.warn(f"{folder.resolve().name}: the folders in it were not read: {listed(inner)}.")
    return files


@contextmanager
def unpacked(file: InputFile) -> Iterator[list[Path]]:
    """Its members, written under safe names of our own choosing. Of a KMZ, only the KML."""

    def is_wanted(member: str) -> bool:
        inside = PurePosixPath(member.replace("\\", "/"))
        is_litter = _is_hidden(inside.name) or "__MACOSX" in inside.parts
        return not is_litter and (file.suffix != ".kmz" or inside.suffix.lower() == ".kml")

    with scratch_folder(file.name) as scratch:
        files, folders = dict[Path, None](), dict[tuple[PurePosixPath, str], Path]()
        for member, content in archive_members(file.path, file.content, is_wanted):
            inside = PurePosixPath(member.replace("\\", "/"))
            is_geodatabase = inside.parent.suffix.lower() == ".gdb"
            # Files that belong together share a stem, and no others can collide once their names are made safe.
            key = inside.parent, "" if is_geodatabase else inside.stem
            folder = folders.setdefault(key, Path(scratch, str(len(folders)), _safe(inside.parent) or file.path.stem))
            folder.mkdir(parents=True, exist_ok=True)
            (folder / _safe(inside)).write_bytes(content)
            files[folder if is_geodatabase else folder / _safe(inside)] = None
            _check_count(file.name, len(files))
        yield list(files)


def _safe(path: PurePosixPath) -> str:
    name = re.sub(r"[^\w. ()-]", "_", path.stem[-_LONGEST_STEM:] + path.suffix[:20]).strip(". ")
    return name or ("_" if path.name else "")


def _is_hidden(name: str) -> bool:
    """Excel's lock files start with ~$."""
    return name.startswith((".", "~$")) or name.casefold() in ("thumbs.db", "desktop.ini")


def _check_count(name: str, files: int) -> None:
    if files > _MOST_FILES:
        raise PlannerError(
            f"{name}: it holds more than the limit of {amount(_MOST_FILES)} files. Name the ones to read."
        )
