"""A square matrix of costs, read as candidates."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.core.model.limits import check_counts
from planner.core.numerals import amount
from planner.core.phrases import listed
from planner.formats.assembly.meaning.numbers import Numbers
from planner.formats.cells import Row, text, texts
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet

_MOST_TITLE_ROWS = 10
TOTALS = {"total", "totals", "sum", "grand total", "summe", "gesamt"}
_NO_CANDIDATE = {"x", "inf", "infinity", "∞"}


def _labels(row: Row) -> list[str]:
    return [label for label in texts(row) if label]


def matrix_top(rows: Sequence[Row], header: int | None, has_ends: bool) -> int | None:
    """The row of a matrix's labels, if the rows are one. `header` is the row of a header that we know.

    Shape is the weakest evidence, and a numbered list of links often has this one. So the labels must begin
    the rows as well, and a header above them must be a mere title.
    """
    for at, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        below = rows[at + 1 : at + 1 + len(row) + _MOST_TITLE_ROWS]
        if len(below) < len(rows) - at - 1 or not _is_square(row, below):
            continue
        along, down = _labels(row), [_labels(other)[0] for other in below]
        side = next(place for place, cell in enumerate(below[0]) if text(cell))
        has_corner = side < len(row) and bool(text(row[side])) and len(along) >= max(len(_labels(r)) for r in below)
        has_corner = has_corner and not (along == down[: len(along)] and len(below[0]) > len(row))
        labels = along[has_corner:]
        is_exact = len(labels) > 1 and sorted(labels) == sorted(down[: len(labels)])
        is_under_header = any(len(_labels(above)) >= len(along) for above in rows[:at])
        is_under_header |= has_ends and header is not None and header < at
        if has_corner and re.fullmatch(r"[\d.,]+", along[0]):
            is_matrix = not is_under_header and len(labels) > 2 and labels == down and along[0] not in down
        elif is_under_header:
            is_matrix = is_exact and not (has_corner and along[0] in down)
        else:
            is_matrix = is_exact or not (has_ends and header == at) or len(set(labels) & set(down)) > 2
        if is_matrix:
            return at
    return None


def _is_square(row: Row, below: Sequence[Row]) -> bool:
    """Whether the row's labels mostly start the rows below it too, which hold numbers."""
    along = {label.casefold() for label in _labels(row)}
    if len(along) < 2 or len(below) < len(along) - 1:
        return False
    down = [_labels(other) for other in below]
    shared = along & {labels[0].casefold() for labels in down}
    is_numeric = all(
        re.search(r"\d|^\W*$|^(x|inf|n/?a)$|^#", cell.casefold()) for labels in down[:2] for cell in labels[1:]
    )
    names_sites = any(cell.casefold() in along and not cell[0].isdigit() for labels in down for cell in labels[1:2])
    return len(shared) >= max(2, 0.75 * (len(along) - 1)) and is_numeric and not names_sites


class _Square(NamedTuple):
    labels: list[str]
    cells: list[Any]
    """Row by row, with the columns in the order of the rows. None where there is no candidate."""
    numbers: list[int]


def _square(name: str, rows: list[Row], numbers: list[int], reading: Reading) -> _Square:
    """Without its totals and remarks."""
    header, body, numbers = texts(rows[0]), rows[1:], numbers[1:]
    side = next(at for at, cell in enumerate(body[0]) if text(cell))
    if header[side] == text(body[0][side]) and len(body[0]) > len(header):  # R writes no corner cell
        header.insert(side, "")
    header = ["" if at > side and label.casefold() in TOTALS else label for at, label in enumerate(header)]
    if _labels(body[-1])[0].casefold() in TOTALS:
        reading.note(f"{name}, row {numbers.pop()} is a total and was skipped.")
        body = body[:-1]
    place = {label: at for at, label in enumerate(header) if label and at > side}
    while len(body) > len(place) and _labels(body[-1])[0] not in place and len(_labels(body[-1])) == 1:
        reading.note(f"{name}, row {numbers.pop()} is a remark and was skipped.")
        body = body[:-1]
    labels = [_labels(row)[0] for row in body]
    if sorted(labels) != sorted(_labels(header[side + 1 :])) or len(place) < len(labels):
        odd = listed(sorted(set(labels) ^ set(place))) or "one is repeated"
        raise PlannerError(f"{name} looks like a cost matrix, but the labels along its top and its side differ: {odd}.")
    check_counts(len(labels), len(labels) * (len(labels) - 1) // 2)
    cells = [
        row[at] if at < len(row) and at != place[own] else None
        for own, row in zip(labels, body, strict=True)
        for at in map(place.__getitem__, labels)
    ]
    cells = [None if isinstance(cell, str) and cell.strip().casefold() in _NO_CANDIDATE else cell for cell in cells]
    return _Square(labels, cells, numbers)


def matrix_sheet(name: str, rows: list[Row], numbers: list[int], reading: Reading, **facts: Any) -> Sheet:
    """The first row has the labels."""
    labels, cells, numbers = _square(name, rows, numbers, reading)
    flat = Sheet(name, {"cost": cells}, np.repeat(numbers, len(labels)).tolist(), **facts)
    reader = Numbers(flat, ["cost"], reading)
    cost = reader.column("cost", "cost").reshape(len(labels), -1)
    one, other = np.triu_indices(len(labels), 1)
    above, below = cost[one, other], cost[other, one]
    names = np.array(labels, dtype=object)
    if (
        set(np.unique(np.nan_to_num(cost)).tolist()) == {0, 1}
        and reading.ask("ones", f"{name} is a matrix of 0 and 1, which may mark links or be costs.") == "links"
    ):
        linked = (above == 1) | (below == 1)
        ends = {"source": names[one[linked]].tolist(), "target": names[other[linked]].tolist()}
        return Sheet(name, ends, np.array(numbers)[one[linked]].tolist(), role="links", named_sites=labels, **facts)
    for half, rest in ((above, below), (below, above)):
        if (half == 0).all() and (rest > 0).any():
            reading.note(f"{name}: one half of the matrix is all 0, and was taken as empty.")
            half[:] = np.nan
    price = np.fmin(above, below)
    if (differs := np.abs(above - below) > 0).any():
        at = int(differs.argmax())
        costs = f"costs {above[at]:g}, and {below[at]:g} the other way"
        answer = reading.ask("matrix", f"{name}: {labels[one[at]]} to {labels[other[at]]} {costs}.")
        price = np.fmax(above, below) if answer == "dearer" else price
        reading.note(f"{name}: where the two directions differ, the {answer} cost was taken.")
    priced = ~np.isnan(price)
    _tell_of_prices(name, price[priced], reading)
    columns = {
        "source": names[one[priced]].tolist(),
        "target": names[other[priced]].tolist(),
        "cost": price[priced].tolist(),
    }
    rows_of_costs = np.array(numbers)[np.where(np.isnan(above), other, one)[priced]].tolist()
    return Sheet(name, columns, rows_of_costs, role="candidates", currency=reader.currency, named_sites=labels, **facts)


def _tell_of_prices(name: str, price: Floats, reading: Reading) -> None:
    outcome = f"{name} was read as a cost matrix, with {amount(len(price))} candidates."
    if free := int((price == 0).sum()):
        reading.warn(f"{outcome} {amount(free)} of them cost 0 and are free; leave a cell empty for no candidate.")
    else:
        reading.note(outcome)
