"""CSV, TSV and their kin."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from itertools import chain, islice, product
from typing import NamedTuple

from planner.core.errors import PlannerError
from planner.core.model.limits import MOST_LINKS, check_counts
from planner.core.numerals import amount
from planner.formats.cells import Row, is_blank, unguarded
from planner.formats.file_bytes import MOST_BYTES
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.tables.conventions import by_convention
from planner.formats.readers.tables.grid import find_header, grid_sheet
from planner.formats.sheet import Sheet

_SEPARATORS = ",;\t|#:~^ "
_SEPARATOR_LINE = re.compile(r'(?i)"?sep=([^\r\n])"?[,;\t]*(?:\r\n|\r|\n)')
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 300_000, 300
_END = "\ue000"
_ROWS_A_STEP = 50_000


class _Fit(NamedTuple):
    """How well a dialect explains the text. More is better, and the first counts most."""

    has_header: bool
    is_split: bool
    evenness: float
    bareness: int
    width: int


def recognises(file: InputFile) -> bool:
    """For a file whose name does not call it a table: a header that we know, or rows of one width."""
    if re.search(rb"[\x01-\x08]", file.start) and not file.start.startswith((b"\xff\xfe", b"\xfe\xff")):
        return False
    sample = file.head if len(file.start) < 60_000 else file.head.rpartition("\n")[0]
    if not sample.strip() or _SEPARATOR_LINE.match(sample):
        return True
    separator, quote = _dialect(sample, _SEPARATORS, {})
    rows = _sample_rows(sample, separator, quote)
    header = find_header(rows, {})
    widths = {len(row) for row in rows[header.row if header else 0 :]}
    if header:
        return header.fields > 1 or (header.row == 0 and len(widths) == 1 and file.suffix in (".txt", ""))
    return len(widths) == 1 and min(widths) > 1 and len(rows) > 1


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    name, text = file.name, file.text
    stated = _SEPARATOR_LINE.match(text)
    text = text[stated.end() :] if stated else text
    separators = stated[1] if stated and stated[1] not in "\"'" else _SEPARATORS
    separator, quote = _dialect(text[:_SAMPLE_CHARACTERS], separators, reading.options.columns_of(name))
    has_guards, has_quotes = "'" in text or '="' in text, quote in text
    rows: list[Row] = []
    numbers: list[int] = []
    for number, row in enumerate(_rows(text, separator, quote, _END), start=1 + bool(stated)):
        if number % _ROWS_A_STEP == 0:
            reading.step(f"Reading {name}, row {amount(number)}")
            check_counts(0, len(rows) if len(rows) > MOST_LINKS + _ROWS_A_STEP else 0)
        if row and (row[0][:1].isalnum() or not is_blank(row)):
            rows.append(tuple(map(unguarded, row)) if has_guards else tuple(row))
            numbers.append(number)
            if has_quotes and any("\n" in cell and cell.count(separator) >= len(row) - 1 > 0 for cell in row):
                reading.warn(f"{name}: some quoted cells run over several lines. Check that no quote is stray.")
    if rows.pop() != (_END,):
        raise PlannerError(f"{name}, row {numbers[-1]}: a quote ({quote}) is opened and never closed.")
    # Other separators are often chosen because the comma marks decimals.
    decimal = "." if separator in ", " else None
    return by_convention(grid_sheet(name, rows, numbers[:-1], reading, title=file.path.stem, decimal=decimal), reading)


def _dialect(sample: str, separators: str, given: Mapping[str, str]) -> tuple[str, str]:
    csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))  # a cell may hold a whole route
    absent = [separator for separator in separators if separator not in sample]  # which all give one column
    dialects = product([each for each in separators if each not in absent[1:]], "\"'" if "'" in sample else '"')
    return max(dialects, key=lambda dialect: _fit(sample, dialect[0], dialect[1], given))


def _sample_rows(sample: str, separator: str, quote: str) -> list[list[str]]:
    return [row for row in islice(_rows(sample, separator, quote), _SAMPLE_ROWS) if not is_blank(row)]


def _rows(text: str, separator: str, quote: str, *last_line: str) -> Iterator[list[str]]:
    lines = chain(io.StringIO(text, newline=None), last_line)
    return csv.reader(lines, delimiter=separator, quotechar=quote, skipinitialspace=True)


def _fit(sample: str, separator: str, quote: str, given: Mapping[str, str]) -> _Fit:
    """The standard library's sniffer errs too often on real tables."""
    rows = _sample_rows(sample, separator, quote)
    if len(sample) == _SAMPLE_CHARACTERS and len(rows) > 2:
        rows.pop()
    header = find_header(rows, given)
    if (
        separator == " "
        and header is not None
        and (header.fields < 2 or " ".join(rows[header.row][1:]).casefold() in ("name", "id"))
    ):
        header = None  # "site name" is one column
    body = rows[header.row :] if header else rows[len(rows) // 2 :]
    width = len(body[0]) if body else 0
    overfull = sum(not is_blank(row[width:]) for row in body)
    uneven = sum(len(row) != width for row in body)
    cells = [cell.strip() for row in body for cell in row]
    still_quoted = sum(len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'" for cell in cells)
    swallowed = sum(cell.count("\n") for cell in cells) if quote == "'" else 0
    is_split = width > 1 and (separator != " " or not uneven)
    return _Fit(
        has_header=header is not None,
        is_split=is_split,
        evenness=-(2 * overfull + uneven + 3 * swallowed) / max(len(body), 1),
        bareness=-still_quoted,
        width=width,
    )


FORMAT = Format("CSV or other delimited text", (".csv", ".tsv", ".txt"), recognises, read)
