"""The user's own columns, such as the supplier, which tell two quotes for one link apart."""

import re

from planner.core.model.estimates import GUESSED
from planner.core.model.runs import ALONG, CREDIT, METRES_OF
from planner.core.model.tables import Links

_MOST_SAID, _LONGEST = 8, 60
_LETTER = re.compile(r"[^\W\d]")


def own_columns(table: Links) -> list[str]:
    """Those that have words in every row come first, since they say which quote it is."""

    def place(title: str) -> tuple[bool, str]:
        return not all(isinstance(cell, str) and _LETTER.search(cell) for cell in table.attributes[title]), title

    titles = (title for title in table.attributes if title not in (ALONG, CREDIT, GUESSED) and METRES_OF not in title)
    return sorted(titles, key=place)


def particulars(table: Links) -> list[str]:
    """A line for each row, which is empty if the row has nothing of its own."""
    columns = {title: table.attributes[title] for title in own_columns(table)[:_MOST_SAID]}
    return [
        "; ".join(f"{title}: {_short(cells[row])}" for title, cells in columns.items() if cells[row] is not None)
        for row in range(len(table))
    ]


def _short(cell: object) -> str:
    """As it was written, since a number here may be a reference or a year."""
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"
