"""Gets a file's bytes and text, within the limits on size and nesting."""

import codecs
import io
import lzma
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from planner.core.errors import PlannerError
from planner.formats.reading import Reading

MOST_BYTES = 500_000_000
MOST_DEPTH = 100

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Commonest first, which settles ties.
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "mac_roman", "cp1255", "cp1256"]
_CODE_PAGES += ["cp932", "gb18030", "cp949", "big5"]
_JSON_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_JSON_NOT_NUMBER = re.compile(_JSON_STRING.pattern + rb"|NaN|-?Infinity", re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def check_size(name: str, size: int, unpacked: bool = False) -> None:
    if size > MOST_BYTES:
        what = f"{size / 1e6:,.0f} MB{' unpacked' * unpacked}"
        raise PlannerError(f"{name}: {what} is more than the limit of {MOST_BYTES // 10**6} MB a file.")


def check_depth(name: str, depth: int) -> None:
    if depth > MOST_DEPTH:
        raise PlannerError(f"{name}: nested deeper than the limit of {MOST_DEPTH} levels.")


def read_bytes(path: Path, most: int | None = None) -> bytes:
    """The whole file, or its first `most` bytes."""
    try:
        if path.is_dir():
            raise PlannerError(f"{path}: this is a folder. Name the files in it.")
        check_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(most or (-1 if path.is_file() else MOST_BYTES + 1))
    except OSError as failure:
        raise PlannerError(f"{path}: cannot be read: {failure.strerror}.") from failure
    check_size(path.name, len(content))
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


def decode(name: str, content: bytes, reading: Reading, declared: str | None = None) -> str:
    """Text from bytes: by byte-order mark, else as the user or the file says, else UTF-8, else a noted guess."""
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    head = content[:400]
    if encoding is None and head.count(0) * 5 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    encoding = encoding or reading.options.assume.get("encoding") or declared
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise PlannerError(f'{name}: there is no text encoding "{encoding}".') from None
    except UnicodeError as failure:
        if encoding is not None and encoding != declared:
            raise PlannerError(f"{name}: not valid {encoding} text: {failure}.") from None
        text = content.decode("utf-8", errors="replace")
        if text.count("\ufffd") * 3 <= len(text) - len(text.encode("ascii", "ignore")):
            reading.note(
                f"{name} is UTF-8 apart from some stray bytes, shown as \ufffd. Check the names that hold them."
            )
            return _tidied(name, text)
        encoding = _likeliest_code_page(content)
        reading.note(
            f"{name} is not UTF-8 and was read as {encoding}. If names look wrong, use --assume encoding=NAME."
        )
        text = content.decode(encoding, errors="replace")
    return _tidied(name, text)


def _tidied(name: str, text: str) -> str:
    if "\0" in text:
        raise PlannerError(f"{name}: this is not a text file, or it is damaged.")
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a"))


def parse_json(name: str, content: bytes, schema: Any = Any) -> Any:
    brackets = np.frombuffer(_JSON_STRING.sub(b"", content).translate(None, _NOT_BRACKETS), dtype=np.uint8)
    check_depth(name, int(np.cumsum(np.where(brackets & 2, 1, -1), dtype=np.int32).max(initial=0)))
    if schema is Any and (b"NaN" in content or b"Infinity" in content):  # Python writes these, though JSON has none
        content = _JSON_NOT_NUMBER.sub(lambda found: found[0] if found[0][:1] == b'"' else b"null", content)
    try:
        return msgspec.json.decode(content, type=schema)
    except (msgspec.DecodeError, UnicodeDecodeError) as failure:
        at = re.search(r"\(byte (\d+)\)", str(failure))
        line = ", line " + str(content.count(b"\n", 0, int(at[1])) + 1) if at else ""
        raise PlannerError(f"{name}{line}: the file is damaged: {failure}.") from failure


def _likeliest_code_page(content: bytes) -> str:
    from charset_normalizer.md import mess_ratio

    words = b" ".join(dict.fromkeys(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\xff]{0,40}", content[:4_000_000])))

    def oddness(encoding: str) -> float:
        try:
            text = words[:4000].rpartition(b" ")[0].decode(encoding) if len(words) > 4000 else words.decode(encoding)
        except UnicodeDecodeError:
            return np.inf
        odd_words = np.mean([_is_odd(word) for word in text.split()] or [False])
        return float(odd_words) * 10 + (mess_ratio(" ".join(re.findall(r"\w+", text)), maximum_threshold=1.0) > 0.5)

    return min(_CODE_PAGES, key=oddness)


def _is_odd(word: str) -> bool:
    """Whether no language would write this: mixed scripts, signs among letters, or nothing but accents."""
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in word if letter.isalpha()}
    has_sign = any(not letter.isalpha() and not letter.isascii() and letter not in "’–—" for letter in word)
    is_all_accents = scripts == {"LATIN"} and len(word) > 2 and not any(map(str.isascii, word))
    changes_case = any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word))
    is_sign_alone = sum(unicodedata.category(letter) == "Sc" or letter == "°" for letter in word) == 1
    return (
        ("LATIN" in scripts and len(scripts) > 1) or (has_sign and not is_sign_alone) or is_all_accents or changes_case
    )
