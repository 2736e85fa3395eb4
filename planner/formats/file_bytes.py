"""Gets a file's bytes, within the limits on size and nesting."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from planner.core.errors import PlannerError

MOST_BYTES = 500_000_000
MOST_DEPTH = 100

_JSON_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_JSON_NOT_NUMBER = re.compile(_JSON_STRING.pattern + rb"|NaN|-?Infinity", re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def check_size(name: str, size: int, unpacked: bool = False) -> None:
    if size > MOST_BYTES:
        what = f"{size / 1e6:,.0f} MB{' unpacked' * unpacked}"
        raise PlannerError(f"{name}: {what} is more than the limit of {MOST_BYTES // 10**6} MB a file.")


def check_depth(name: str, depth: int) -> None:
    if depth > MOST_DEPTH:
        raise _too_deep(name)


def _too_deep(name: str) -> PlannerError:
    return PlannerError(f"{name}: nested deeper than the limit of {MOST_DEPTH} levels.")


def read_bytes(path: Path, most: int | None = None, is_limited: bool = True) -> bytes:
    """The whole file, or its first `most` bytes. A pipe or a device is always limited, since it may never end."""
    try:
        is_limited = is_limited or not path.is_file()
        check_size(path.name, path.stat().st_size * is_limited)
        with path.open("rb") as file:
            content = file.read(most or (-1 if path.is_file() else MOST_BYTES + 1))
    except OSError as failure:
        raise PlannerError(f"{path}: cannot be read: {failure.strerror}.") from failure
    check_size(path.name, len(content) * is_limited)
    return content


def archive_members(path: Path, content: bytes, is_wanted: Callable[[str], bool]) -> Iterator[tuple[str, bytes]]:
    """Names and contents. zipfile never gives more than the size that a member declares."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_size(path.name, sum(member.file_size for member in archive.infolist()), unpacked=True)
            for member in archive.infolist():
                if is_wanted(member.filename) and not member.is_dir():
                    with archive.open(member) as file:
                        yield member.filename, file.read(member.file_size + 1)
    except PlannerError:
        raise
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, ValueError, RuntimeError) as failure:
        raise PlannerError(f"{path.name}: the archive is damaged, or has a password: {failure}.") from failure


def parse_json(name: str, content: bytes, schema: Any = Any) -> Any:
    if schema is Any:  # its reader goes on to walk it, and a schema's does not
        brackets = np.frombuffer(_JSON_STRING.sub(b"", content).translate(None, _NOT_BRACKETS), dtype=np.uint8)
        check_depth(name, int(np.cumsum(np.where(brackets & 2, 1, -1), dtype=np.int32).max(initial=0)))
    if schema is Any and (b"NaN" in content or b"Infinity" in content):  # Python writes these, though JSON has none
        content = _JSON_NOT_NUMBER.sub(lambda found: found[0] if found[0][:1] == b'"' else b"null", content)
    try:
        return msgspec.json.decode(content, type=schema)
    except RecursionError:
        raise _too_deep(name) from None
    except (msgspec.DecodeError, UnicodeDecodeError) as failure:
        at = re.search(r"\(byte (\d+)\)", str(failure))
        line = ", line " + str(content.count(b"\n", 0, int(at[1])) + 1) if at else ""
        raise PlannerError(f"{name}{line}: the file is damaged: {failure}.") from failure
