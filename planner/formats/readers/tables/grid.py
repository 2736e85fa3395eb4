"""Finds the table in a grid of cells: below any titles, and among empty rows and columns."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from planner.core.errors import PlannerError
from planner.core.numerals import amount
from planner.formats.assembly.meaning.headers import GEOMETRY_HEADER, is_usable, plain, recognise
from planner.formats.cells import Row, fault_in, is_blank, text, texts
from planner.formats.read_context import Reading
from planner.formats.readers.tables.matrix import TOTALS, matrix_sheet, matrix_top
from planner.formats.sheet import ENDS, Sheet

_MOST_TITLE_ROWS = 30
_SUBTOTAL = re.compile(r"(?i)sub.?total:?")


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
    top = (
        None
        if given.keys() & {"source", "target", "id"}
        else matrix_top(rows, found and found.row, bool(found and found.has_ends))
    )
    if top is not None:
        return matrix_sheet(name, rows[top:], numbers[top:], reading, **facts)
    if not rows:
        return Sheet(name, {}, [], **facts)
    widths = [sum(map(bool, texts(row))) for row in rows[:_MOST_TITLE_ROWS]]
    # pandas leaves the first cell of its header empty.
    is_full = [
        width + (len(row) == max(widths) and not text(row[0])) >= max(widths)
        for width, row in zip(widths, rows, strict=False)
    ]
    at = is_full.index(True) if found is None else found.row
    if at and found:
        may_be_data = widths[:at].count(widths[at]) > 1
        reading.note(f"{name}: the header is row {numbers[at]}; the rows above it were skipped.", may_be_data)
    if at and not found:
        reading.warn(f"{name}: the rows above row {numbers[at]} were skipped.")
    header = texts(rows[at])
    is_numbered = any(re.fullmatch(r"column \d+", label) for label in given.values()) and all(header)
    is_numbered |= all(re.fullmatch(r"-?[\d.]+", label) for label in header if label)
    if not found and (is_numbered or _recurs_below(range(min(len(header), 2)), header, rows[at + 1 :])):
        header, at = [f"column {place + 1}" for place in range(len(header))], at - 1
    rows, numbers = _without_trimmings(name, header, rows[at + 1 :], numbers[at + 1 :], reading)
    if found and max(map(len, rows), default=0) > len(header):
        for row, number in zip(rows, numbers, strict=True):
            if not is_blank(row[len(header) :]):
                raise PlannerError(
                    f"{name}, row {number}: more cells than the header has. Quote any value that holds the separator."
                )
    columns: dict[str, Sequence[Any]] = {}
    cells = zip_longest(*(row[: len(header)] if found and len(row) > len(header) else row for row in rows))
    for place, (label, column) in enumerate(zip_longest(header, cells), start=1):
        if label or (column and not is_blank(column)):
            if label in columns and found and label in recognise(header, given).values():
                raise PlannerError(f'{name}: two columns are called "{label}". Rename one.')
            label = f"{label or 'column'} {place}" if not label or label in columns else label
            columns[label] = column or [None] * len(rows)
    return Sheet(name, columns, numbers, **facts)


def _is_closing(row: list[str], keys: list[int]) -> bool:
    cells, names = list(filter(None, row)), [row[at] for at in keys if row[at]]
    is_remark = len(cells) == 1 and (bool(re.search(r": |^[*†]", cells[0])) or len(cells[0].split()) > 4)
    is_bare_sum = not names and len(cells) == 1 and len(keys) == 2
    return is_remark or is_bare_sum or (len(names) <= 1 and cells[0].casefold().rstrip(":") in TOTALS)


def _has_ids_like_comments(rows: list[Row], column: int) -> bool:
    return any(text(row[column]).startswith("#") for row in rows if len(row) > column)


def _without_trimmings(
    name: str, header: list[str], rows: list[Row], numbers: list[int], reading: Reading
) -> tuple[list[Row], list[int]]:
    """Drops repeats of the header, comment lines, a row of units, and closing totals and remarks."""
    first, filled = next(at for at, label in enumerate(header) if label), sum(map(bool, header))
    dropped = {}
    for at, row in enumerate(rows if filled > 1 else ()):
        start = row[first] if len(row) > first else None
        if start == header[first] and texts(row)[: len(header)] == header:
            dropped[at] = "repeats the header"
        elif isinstance(start, str) and start.startswith("# ") and is_blank(row[first + 1 :]):
            dropped[at] = "is a comment"
    fields = recognise(header, {})
    keys = [header.index(fields[key]) for key in (ENDS if "source" in fields else ("id",)) if key in fields]
    if len(keys) == 2:
        starts = [row[0] if type(row[0]) is str else "" for row in rows]
        struck = [at for at, start in enumerate(starts) if start[:1] == "#" and not fault_in(start)]
        if first == min(keys) == 0 and 0 < 2 * len(struck) < len(rows) and not _has_ids_like_comments(rows, max(keys)):
            dropped |= dict.fromkeys(struck, "is commented out")
        dropped |= {
            at: "is a subtotal" for at, start in enumerate(starts) if start[1:3] == "ub" and _SUBTOTAL.fullmatch(start)
        }
    if keys and filled > 1 and len(rows) > 1:
        top = [*texts(rows[0]), *[""] * len(header)]
        if not any(top[at].strip("-") for at in keys) and not re.search(r"\d", "".join(top)):
            dropped[0] = "holds units"
        for at in range(len(rows) - 1, max(len(rows) - _MOST_TITLE_ROWS, 0), -1):
            if not _is_closing([*texts(rows[at]), *[""] * len(header)], keys):
                break
            dropped[at] = "is a total or a remark"
    if not dropped:
        return rows, numbers
    for at, reason in islice(dropped.items(), 5):
        reading.note(f"{name}, row {numbers[at]} {reason} and was skipped.", is_warning=reason == "is commented out")
    if len(dropped) > 5:
        reading.note(f"{name}: {amount(len(dropped) - 5)} more such rows were skipped.")
    kept = [at for at in range(len(rows)) if at not in dropped]
    return [rows[at] for at in kept], [numbers[at] for at in kept]
