"""Turns cells into ids and text, however they were typed."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from typing import Any

Row = Sequence[Any]
Grids = Mapping[str, list[list[Any]]]
"""The rows of a workbook's sheets, by title."""

_INVISIBLE = " \t\r\n\u00a0\u200b\u2007\u202f\u3000\ufeff\u200e\u200f"
# A spreadsheet runs text that starts like this as a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
UNCALCULATED = "#UNCALCULATED"
"""Stands for a formula that its file holds no result of."""
_ERROR = re.compile(rf"#[A-Z][A-Z0-9/_¡¿ ]*[!?]|#¡[A-Z/0]+!|#N/[AD]|#NV|#GETTING_DATA|Err:\d{{3}}|{UNCALCULATED}")
BLANKS = {"", "na", "n/a", "nan", "null", "none", "-", "–", "—"}


def text(cell: Any) -> str:
    """A spreadsheet's 7.0 is "7". Text loses the space around it, and its accents are composed."""
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell.strip(_INVISIBLE))
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.0f}" if cell.is_integer() else repr(cell)
    return "" if cell is None else str(cell)


def texts(cells: Iterable[Any]) -> list[str]:
    return [cell.strip(_INVISIBLE) if type(cell) is str and cell.isascii() else text(cell) for cell in cells]


def end_texts(cells: Sequence[Any]) -> list[str]:
    """The Open Fibre standard's GeoJSON puts a whole node in place of its id."""
    if dict not in set(map(type, cells)):
        return texts(cells)
    return texts(cell.get("id") if isinstance(cell, dict) else cell for cell in cells)


def distinct(cells: Sequence[Any]) -> set[str]:
    """The texts that occur, without the blank."""
    is_all_text = set(map(type, cells)) <= {str, type(None)}
    return set(end_texts(list(set(cells)) if is_all_text else cells)) - {""}


def is_blank(cells: Iterable[Any]) -> bool:
    return not any(map(text, cells))


def fault_in(written: str) -> str:
    """What a spreadsheet holds in place of a value, or "" if this is one."""
    if written == UNCALCULATED:
        return (
            "a formula that was never calculated. Open the workbook in a spreadsheet program, recalculate and save it"
        )
    return f"the spreadsheet error {written}" if _ERROR.fullmatch(written) else ""


def attribute(cell: Any) -> Any:
    """The cell as a value that a project file can hold, or None if it is blank."""
    if isinstance(cell, str | date | time | timedelta | bytes):
        return text(cell) or None
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def guarded(cell: str) -> str:
    return "'" + cell if _FORMULA.match(cell) else cell


def unguarded(cell: str) -> str:
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:  # Excel's way to keep 007 as text
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
