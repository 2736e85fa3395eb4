"""A square matrix of costs, read as candidates."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from planner.core.limits import check_counts
from planner.formats.cells import Numbers, text, texts
from planner.formats.reading import Reading
from planner.formats.sheet import Sheet

Row = Sequence[Any]


def _label_column(rows: Sequence[Row]) -> int:
    return next((at for at, cell in enumerate(rows[-1]) if text(cell)), 0)


def is_matrix(rows: Sequence[Row], header: int) -> bool:
    """Whether the labels along this row are those down the side of the rows below."""
    side = _label_column(rows)
    along = [label for label in texts(rows[header][side + 1 :]) if label]
    if len(along) < 2 or len(along) != len(rows) - header - 1:
        return False
    return len(set(along)) == len(along) and set(along) == {text(row[side]) for row in rows[header + 1 :] if row[side:]}


def matrix_sheet(name: str, rows: list[Row], numbers: list[int], reading: Reading, **facts: Any) -> Sheet:
    side = _label_column(rows)
    place = {label: at for at, label in enumerate(texts(rows[0])) if label and at > side}
    body, numbers, labels = rows[1:], numbers[1:], [text(row[side]) for row in rows[1:]]
    check_counts(len(labels), len(labels) * (len(labels) - 1) // 2)
    cells = [
        row[at] if at < len(row) and at != place[own] else None
        for own, row in zip(labels, body, strict=True)
        for at in map(place.__getitem__, labels)
    ]
    flat = Sheet(name, {"cost": cells}, np.repeat(numbers, len(labels)).tolist(), **facts)
    reader = Numbers(flat, ["cost"], reading)
    cost = reader.column("cost", "cost").reshape(len(labels), -1)
    one, other = np.triu_indices(len(labels), 1)
    above, below = cost[one, other], cost[other, one]
    for half, rest in ((above, below), (below, above)):
        if (half == 0).all() and (rest > 0).any():
            reading.note(f"{name}: one half of the matrix is all 0, and was taken as empty.")
            half[:] = np.nan
    price = np.fmin(above, below)
    for at in np.flatnonzero(np.abs(above - below) > 0)[:1].tolist():
        cause = (
            f"{name}: {labels[one[at]]} to {labels[other[at]]} costs {above[at]:g}, and {below[at]:g} the other way."
        )
        answer = reading.ask("matrix", cause)
        price = np.fmax(above, below) if answer == "dearer" else price
        reading.note(f"{name}: where the two directions differ, the {answer} cost was taken.")
    priced = ~np.isnan(price)
    free = f" {(price == 0).sum():,} of them cost 0 and are free; leave a cell empty for no candidate." * bool(
        (price == 0).any()
    )
    reading.note(f"{name} was read as a cost matrix, with {priced.sum():,} candidates.{free}")
    names = np.array(labels, dtype=object)
    columns = {
        "source": names[one[priced]].tolist(),
        "target": names[other[priced]].tolist(),
        "cost": price[priced].tolist(),
    }
    rows_of_costs = np.array(numbers)[np.where(np.isnan(above), other, one)[priced]].tolist()
    return Sheet(name, columns, rows_of_costs, role="candidates", currency=reader.currency, **facts)
