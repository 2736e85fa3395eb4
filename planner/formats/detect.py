"""Tells a file's format, and hands it to that format's reader."""

from pathlib import Path

from planner.formats.reading import Reading
from planner.formats.sheet import Sheet
from planner.formats.source import decode, read_bytes
from planner.formats.tables.delimited import read_delimited

SUFFIXES = (".csv", ".tsv", ".txt")


def read_sheets(path: Path, reading: Reading) -> list[Sheet]:
    return read_delimited(path, decode(path.name, read_bytes(path), reading), reading)
