"""What a format declares about itself, and the file as formats examine it."""

import io
import re
import zipfile
from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from planner.formats.file_bytes import parse_json, read_bytes
from planner.formats.read_context import Reading
from planner.formats.readers.decoding import decode
from planner.formats.readers.xml_tree import parse_xml
from planner.formats.sheet import Sheet

_START_BYTES = 65_536
_ROOT_TAG = re.compile(
    r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!(?i:DOCTYPE)(?:[^>\[]|\[.*?\])*+>)*+<(?:[\w.-]+:)?([\w.-]+)[\s/>]"
)


class InputFile:
    """Reads and parses no more than it is asked for, and each thing once."""

    def __init__(self, path: Path, reading: Reading) -> None:
        self.path, self.name, self.suffix, self._reading = path, path.name, path.suffix.lower(), reading

    @cached_property
    def content(self) -> bytes:
        return read_bytes(self.path)

    @cached_property
    def start(self) -> bytes:
        if self.path.is_dir():
            return b""
        return read_bytes(self.path, _START_BYTES) if self.path.is_file() else self.content  # a pipe reads only once

    @cached_property
    def head(self) -> str:
        """The start as ASCII, whatever its encoding."""
        return self.start[:_START_BYTES].replace(b"\0", b"").decode("ascii", "ignore").lstrip()

    @cached_property
    def text(self) -> str:
        return decode(self.name, self.content, self._reading)

    @cached_property
    def xml_tag(self) -> str:
        """The root's, or "" if this is not XML."""
        root = _ROOT_TAG.match(self.head)
        return root[1] if root else ""

    @cached_property
    def xml(self) -> Element:
        return parse_xml(self.name, self.content, self._reading)

    @cached_property
    def json(self) -> Any:
        return parse_json(self.name, self.text.encode())

    @cached_property
    def json_keys(self) -> Set[str]:
        """Those at the top, or none if this is no JSON object."""
        is_json = self.suffix in (".json", ".geojson") or re.match(r'\{\s*"', self.head)
        return self.json.keys() if is_json and isinstance(self.json, dict) else set()

    @property
    def is_zip(self) -> bool:
        return self.start.startswith(b"PK\x03\x04")

    @property
    def is_named_a_table(self) -> bool:
        return self.suffix in (".csv", ".tsv")

    @cached_property
    def zip_names(self) -> Set[str]:
        """None if this is no zip, or a damaged one."""
        if not self.is_zip:
            return set()
        try:
            return set(zipfile.ZipFile(io.BytesIO(self.content)).namelist())
        except (zipfile.BadZipFile, ValueError, RuntimeError):
            return set()


@dataclass(frozen=True)
class Format:
    name: str
    """What the file dialog and the errors call it."""
    suffixes: tuple[str, ...]
    """A file that no format recognises goes by these, so that a damaged one gets its own format's error."""
    recognises: Callable[[InputFile], object]
    read: Callable[[InputFile, Reading], list[Sheet]]
