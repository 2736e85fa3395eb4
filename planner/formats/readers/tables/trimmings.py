"""The rows under a table's header that are no data."""

import re
from collections.abc import Iterator
from itertools import islice

from planner.core.numerals import amount
from planner.formats.assembly.meaning.headers import recognise
from planner.formats.cells import Row, fault_in, is_blank, text, texts
from planner.formats.read_context import Reading
from planner.formats.readers.tables.matrix import TOTALS
from planner.formats.sheet import ENDS

_SUBTOTAL = re.compile(r"(?i)sub.?total:?")
_MOST_CLOSING_ROWS, _MOST_TOLD = 30, 5
_COMMENTED_OUT = "is commented out"
Dropped = Iterator[tuple[int, str]]
"""Places among the rows, each with the reason."""


def without_trimmings(
    name: str, header: list[str], rows: list[Row], numbers: list[int], reading: Reading
) -> tuple[list[Row], list[int]]:
    """Drops repeats of the header, comment lines, a row of units, and closing totals and remarks."""
    fields, is_wide = recognise(header, {}), sum(map(bool, header)) > 1
    keys = [header.index(fields[key]) for key in (ENDS if "source" in fields else ("id",)) if key in fields]
    dropped = dict(_repeats_and_comments(header, rows)) if is_wide else {}
    if len(keys) == 2:
        dropped.update(_among_links(rows, keys))
    if keys and is_wide and len(rows) > 1:
        dropped.update(_at_top_and_bottom(rows, keys, len(header)))
    if not dropped:
        return rows, numbers
    for at, reason in islice(dropped.items(), _MOST_TOLD):
        reading.note(f"{name}, row {numbers[at]} {reason} and was skipped.", is_warning=reason == _COMMENTED_OUT)
    if len(dropped) > _MOST_TOLD:
        reading.note(f"{name}: {amount(len(dropped) - _MOST_TOLD)} more such rows were skipped.")
    kept = [at for at in range(len(rows)) if at not in dropped]
    return [rows[at] for at in kept], [numbers[at] for at in kept]


def _repeats_and_comments(header: list[str], rows: list[Row]) -> Dropped:
    first = next(at for at, label in enumerate(header) if label)
    for at, row in enumerate(rows):
        start = row[first] if len(row) > first else None
        if start == header[first] and texts(row)[: len(header)] == header:
            yield at, "repeats the header"
        elif isinstance(start, str) and start.startswith("# ") and is_blank(row[first + 1 :]):
            yield at, "is a comment"


def _among_links(rows: list[Row], ends: list[int]) -> Dropped:
    starts = [row[0] if type(row[0]) is str else "" for row in rows]
    struck = [at for at, start in enumerate(starts) if start[:1] == "#" and not fault_in(start)]
    if min(ends) == 0 and 0 < 2 * len(struck) < len(rows) and not _has_ids_like_comments(rows, max(ends)):
        yield from ((at, _COMMENTED_OUT) for at in struck)
    for at, start in enumerate(starts):
        if start[1:3] == "ub" and _SUBTOTAL.fullmatch(start):  # the first test is only the quicker
            yield at, "is a subtotal"


def _at_top_and_bottom(rows: list[Row], keys: list[int], width: int) -> Dropped:
    padding = [""] * width
    top = texts(rows[0]) + padding
    if not any(top[at].strip("-") for at in keys) and not re.search(r"\d", "".join(top)):
        yield 0, "holds units"
    for at in range(len(rows) - 1, max(len(rows) - _MOST_CLOSING_ROWS, 0), -1):
        if not _is_closing(texts(rows[at]) + padding, keys):
            return
        yield at, "is a total or a remark"


def _is_closing(row: list[str], keys: list[int]) -> bool:
    cells, names = list(filter(None, row)), [row[at] for at in keys if row[at]]
    is_remark = len(cells) == 1 and (bool(re.search(r": |^[*†]", cells[0])) or len(cells[0].split()) > 4)
    is_bare_sum = not names and len(cells) == 1 and len(keys) == 2
    return is_remark or is_bare_sum or (len(names) <= 1 and cells[0].casefold().rstrip(":") in TOTALS)


def _has_ids_like_comments(rows: list[Row], column: int) -> bool:
    return any(text(row[column]).startswith("#") for row in rows if len(row) > column)
