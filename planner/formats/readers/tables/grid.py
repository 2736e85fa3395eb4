"""Finds the table in a grid of cells: below any titles, and among empty rows and columns."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from planner.core.errors import PlannerError
from planner.formats.assembly.meaning.headers import GEOMETRY_HEADER, is_usable, plain, recognise
from planner.formats.cells import Row, is_blank, text, texts
from planner.formats.read_context import Reading
from planner.formats.readers.tables.matrix import matrix_sheet, matrix_top
from planner.formats.readers.tables.trimmings import without_trimmings
from planner.formats.sheet import ENDS, Sheet

_MOST_TITLE_ROWS = 30


class Header(NamedTuple):
    row: int
    fields: int
    """How many it names."""
    has_ends: bool = False


def find_header(rows: Sequence[Row], given: Mapping[str, str]) -> Header | None:
    """The first row that names a link's ends, else the one that names the most fields."""
    best: Header | None = None
    widest_above = 0
    for at, row in enumerate(islice(rows, _MOST_TITLE_ROWS)):
        labels = list(filter(None, texts(row)))
        fields = recognise(labels, given)
        if "source" in fields and is_usable(fields):
            ends = [texts(row).index(fields[end]) for end in ENDS]
            has_no_other_word = sum(not re.fullmatch(r"[\d.,]+", label) for label in labels) <= 2
            may_be_data = has_no_other_word and plain(fields["source"]) not in ("source", "from")
            is_data = may_be_data and _recurs_below(ends, texts(row), rows[at + 1 :])
            return None if is_data else Header(at, len(fields), has_ends=True)
        has_shapes = any(GEOMETRY_HEADER.fullmatch(plain(label)) for label in labels)
        named = len(fields) * is_usable(fields) + has_shapes
        # A lone "Station" under rows as wide as its own is a site, not a header.
        if named > (best.fields if best else 0) and (named > 1 or widest_above < max(len(labels), 2)):
            best = Header(at, named)
        widest_above = max(widest_above, len(labels))
    return best


def _recurs_below(ends: Sequence[int], row: list[str], below: Sequence[Row]) -> bool:
    """Whether a row like `Node1,Node2` is a link, in a table with no header: other rows name its ends too."""
    own = [row[at] for at in ends]
    pairs = ([text(other[at]) for at in ends if at < len(other)] for other in below[:1000])
    return any(pair != own and set(pair) & set(own) - {""} for pair in pairs)


def grid_sheet(name: str, rows: list[Row], numbers: list[int], reading: Reading, **facts: Any) -> Sheet:
    """The sheet in these rows, none of them blank."""
    given = reading.options.columns_of(name)
    found = find_header(rows, given)
    if not given.keys() & {"id", *ENDS}:
        top = matrix_top(rows, None if found is None else found.row, found is not None and found.has_ends)
        if top is not None:
            return matrix_sheet(name, rows[top:], numbers[top:], reading, **facts)
    if not rows:
        return Sheet(name, {}, [], **facts)
    at = _top_row(name, rows, numbers, found, reading)
    header, below = texts(rows[at]), at + 1
    if not found and _is_data(header, rows[below:], given):
        # A line may end in a separator.
        width = max((place for place, label in enumerate(header, start=1) if label), default=0)
        header, below = [f"column {place + 1}" for place in range(width)], at
    rows, numbers = without_trimmings(name, header, rows[below:], numbers[below:], reading)
    if found:
        rows = _no_wider_than(len(header), name, rows, numbers)
    columns: dict[str, Sequence[Any]] = {}
    for place, (label, column) in enumerate(zip_longest(header, zip_longest(*rows)), start=1):
        if label or (column and not is_blank(column)):
            if label in columns and found and label in recognise(header, given).values():
                raise PlannerError(f'{name}: two columns are called "{label}". Rename one.')
            label = f"{label or 'column'} {place}" if not label or label in columns else label
            columns[label] = column or [None] * len(rows)
    return Sheet(name, columns, numbers, **facts)


def _top_row(name: str, rows: list[Row], numbers: list[int], found: Header | None, reading: Reading) -> int:
    """The header that was found, else the first row that is full. Tells of any above it."""
    widths = [sum(map(bool, texts(row))) for row in rows[:_MOST_TITLE_ROWS]]
    if found is not None:
        if at := found.row:
            may_be_data = widths[:at].count(widths[at]) > 1
            reading.note(f"{name}: the header is row {numbers[at]}; the rows above it were skipped.", may_be_data)
        return at
    # pandas leaves the first cell of its header empty.
    is_full = [
        width + (len(row) == max(widths) and not text(row[0])) >= max(widths)
        for width, row in zip(widths, rows, strict=False)
    ]
    if at := is_full.index(True):
        reading.warn(f"{name}: the rows above row {numbers[at]} were skipped.")
    return at


def _is_data(top: list[str], below: list[Row], given: Mapping[str, str]) -> bool:
    """Whether a first row that names no field is no header at all."""
    is_said = any(re.fullmatch(r"column \d+", label) for label in given.values()) and all(top)
    is_numbers = all(re.fullmatch(r"-?[\d.]+", label) for label in top if label)
    return is_said or is_numbers or _recurs_below(range(min(len(top), 2)), top, below)


def _no_wider_than(width: int, name: str, rows: list[Row], numbers: list[int]) -> list[Row]:
    if max(map(len, rows), default=0) <= width:
        return rows
    for row, number in zip(rows, numbers, strict=True):
        if not is_blank(row[width:]):
            raise PlannerError(
                f"{name}, row {number}: more cells than the header has. Quote any value that holds the separator."
            )
    return [row[:width] for row in rows]
