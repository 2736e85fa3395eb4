"""Reads numbers however they were typed."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.formats.assembly.meaning.headers import taken_as
from planner.formats.cells import BLANKS, fault_in, text, texts
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet

_AFFIX = r"[^\d\s.,+\-()]{0,4}(?:(?<=[rR])\.)?"
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?)\s*(?P<before>{_AFFIX})\s*(?P<sign2>[+-]?)(?P<digits>[\d.,][\d.,'’\s]*?)"
    rf"(?P<exponent>[eE][+-]?\d+)?(?:[.,]-+)?\s*(?P<after>{_AFFIX})"
)
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<sign>-?)(?P<degrees>{_PART}) ?[°º] ?(?:(?P<minutes>{_PART}) ?['′’] ?"
    rf"(?:(?P<seconds>{_PART}) ?(?:[\"″”]|'') ?)?)?"
    r"(?P<side>[NSEW]?)"
)
_SIDES = {"longitude": "EW", "latitude": "NS"}
_GROUPED = re.compile(r"\d*|\d{1,3}(?:_\d{2,3})*_\d{3}")
_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_INFINITY = re.compile(r"(?i)[+-]?(inf|infinity|∞)")
_FREE = {"free", "free of charge", "foc", "no charge"}
_CURRENCY_WORDS = {"kr", "kr.", "zł", "Kč", "Ft", "Fr.", "R", "Rs", "lei", "euro", "Euro", "eur", "usd"}
_CODES = {"€": "EUR", "£": "..P", "¥": "JPY|CNY", "₹": "INR", "$": "..D|MXN|ARS|CLP|COP|BRL"}
"""Those for which each sign may stand."""


class AmbiguousNumberError(ValueError):
    pass


def parse_number(cell: str, decimal: str | None) -> tuple[float, str]:
    """The number and the sign or unit beside it. `decimal` settles forms like 1,234 and nothing else."""
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell).replace("−", "-")) if len(cell) < 100 else None
    if match is None or (match["before"] and match["after"]):
        raise ValueError(cell)
    digits = match["digits"].strip()
    if _THREE_DECIMALS.fullmatch(digits) and decimal is None and not match["exponent"]:
        raise AmbiguousNumberError(cell)
    mark = decimal_mark(digits) or (digits[-4:-3] if match["exponent"] and "," in digits else decimal) or "."
    whole, _, fraction = digits.partition(mark)
    whole = re.sub(r"[.,'’\s]", "_", whole)
    if not _GROUPED.fullmatch(whole):
        raise ValueError(cell)
    value = float(f"{whole}.{fraction}{match['exponent'] or ''}")
    return -value if "-" in match["sign"] + match["sign2"] else value, match["before"] or match["after"]


def decimal_mark(digits: str) -> str | None:
    """The decimal mark that the number itself proves, if it does."""
    marks = [letter for letter in digits if letter in ".,"]
    if not marks or _THREE_DECIMALS.fullmatch(digits):
        return None
    return {".": ",", ",": "."}[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


def is_currency(unit: str) -> bool:
    is_code = len(unit) == 3 and unit.isascii() and unit.isalpha() and unit.isupper()
    has_sign = bool(unit) and unicodedata.category(unit[-1]) == "Sc" and not re.match(r"[kKmM].$", unit)
    return is_code or has_sign or unit in _CURRENCY_WORDS


def may_be_one_currency(one: str, other: str) -> bool:
    """Only two codes or well-known signs can be told apart. A word such as kr is given the benefit of the doubt."""
    are_known = all(each in _CODES or re.fullmatch("[A-Z]{3}", each) for each in (one, other))
    return one.upper() == other.upper() or not are_known or is_sign_and_code(one, other)


def is_sign_and_code(one: str, other: str) -> bool:
    """Such as € and EUR, in either order."""
    sign, code = sorted((one.upper(), other.upper()), key=len)
    return sign in _CODES and bool(re.fullmatch(_CODES[sign], code))


def is_a_remark(written: str) -> bool:
    """Whether a cell has only words, such as "no bid", where an amount belongs."""
    is_special = _INFINITY.fullmatch(written) or fault_in(written) or _is_accounting_zero(written)
    return not (is_special or written.casefold() in {*BLANKS, *_FREE} or re.search(r"\d", written))


def _is_accounting_zero(written: str) -> bool:
    """As Excel shows it."""
    return written.endswith("-") and is_currency(written[:-1].strip())


def holds_amounts(cells: Sequence[Any], is_called_money: bool) -> bool:
    """Whether the first cells are all numbers, with a currency unless the header speaks of money."""
    written = [cell for cell in texts(cells[:20]) if cell.casefold() not in BLANKS]
    try:
        units = [parse_number(cell, ".")[1] for cell in written]
    except ValueError:
        return False
    has_sign = all(is_currency(unit) and not unit.isalpha() for unit in units)
    return bool(units) and (is_called_money or has_sign)


def _degrees(angle: re.Match[str]) -> float:
    parts = (float((angle[name] or "0").replace(",", ".")) for name in ("degrees", "minutes", "seconds"))
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if angle["sign"] or angle["side"] in ("W", "S") else size


class Numbers:
    """Reads the number columns of one sheet, which share one decimal mark."""

    def __init__(self, sheet: Sheet, headers: Iterable[str], reading: Reading) -> None:
        self._sheet, self._headers, self._reading = sheet, list(headers), reading
        self.currency = ""

    def column(self, header: str, what: str) -> Floats:
        """NaN for a blank. `what` is the field, which decides the units that may stand beside a number."""
        cells = self._sheet.columns[header]
        values = self._plain(cells, what)
        if values is None:
            decimal = self._decimal(header, what)
            values = np.array(
                [self._one(row, cell, header, what, decimal) for row, cell in enumerate(cells)], dtype=np.float64
            )
        if np.isinf(values).any():
            row = int(np.isinf(values).argmax())
            raise self._error(row, header, what, f'"{text(cells[row])}" is not a finite number')
        return values

    def _error(self, row: int, header: str, what: str, fault: str) -> PlannerError:
        return self._sheet.error(row, f"the {what} {fault}.{taken_as(header, what)}")

    def _plain(self, cells: Sequence[Any], what: str) -> Floats | None:
        """The fast way, for cells that Python reads as they are meant."""
        try:
            values = np.array([np.nan if cell is None or cell == "" else float(cell) for cell in cells])
        except (ValueError, TypeError, OverflowError):
            return None
        doubtful = (
            cell for cell in cells if type(cell) is str and (cell[-4:-3] == "." or "_" in cell or cell[-1:] == " ")
        )
        if bool in set(map(type, cells)):
            return None
        return values if what in _SIDES or next(doubtful, None) is None else None

    def _decimal(self, header: str, what: str) -> str | None:
        if answer := self._reading.options.assume.get("decimal"):
            return "," if answer == "comma" else "."
        for headers in ([header], self._headers):
            cells = (cell for name in headers for cell in self._sheet.columns[name] if isinstance(cell, str))
            matches = (_NUMBER.fullmatch(text(cell)[:100]) for cell in cells if "," in cell or "." in cell)
            marks = {decimal_mark(match["digits"].strip()) for match in matches if match} - {None}
            if marks:
                return marks.pop() if len(marks) == 1 else None
        has_comma = any(isinstance(cell, str) and "," in cell for cell in self._sheet.columns[header])
        if has_comma or self._sheet.decimal is None:
            return None
        if what in ("cost", "weight") and any(
            _THREE_DECIMALS.search(text(cell)) for cell in self._sheet.columns[header]
        ):
            self._reading.answer("decimal", "point")
            outcome = f"in a {what} such as 1.250, the point was read as a decimal point, not as marking thousands."
            self._reading.tell("decimal", f"{self._sheet.name}: {outcome}")
        return self._sheet.decimal

    def _one(self, row: int, cell: Any, header: str, what: str, decimal: str | None) -> float:
        if isinstance(cell, float):
            return cell
        written = text(cell)
        if written.casefold() in BLANKS:
            return np.nan
        if fault := fault_in(written):
            raise self._error(row, header, what, f"is {fault}")
        if _INFINITY.fullmatch(written):
            return np.inf
        if _is_accounting_zero(written) or (what == "cost" and written.casefold() in _FREE):
            return 0.0
        is_degrees = what in _SIDES
        if is_degrees and (angle := _ANGLE.fullmatch(written)) and angle["side"] in ("", *_SIDES[what]):
            return _degrees(angle)
        try:
            value, unit = parse_number(written, ("," if "," in written else ".") if is_degrees else decimal)
        except AmbiguousNumberError:
            cause = f'{self._sheet.place(row)}: the {what} "{written}" may have decimals or thousands.'
            value, unit = parse_number(written, "," if self._reading.ask("decimal", cause) == "comma" else ".")
        except ValueError:
            raise self._error(row, header, what, f'"{written[:40]}" is not a number') from None
        if is_degrees and unit.strip("°") in ("", *_SIDES[what]):
            return -value if unit[-1:] in ("W", "S") else value
        if unit and not (what == "cost" and is_currency(unit)):
            raise self._error(row, header, what, f'"{written}" is not a plain number')
        if unit and self.currency not in ("", unit) and not is_sign_and_code(unit, self.currency):
            raise self._sheet.error(row, f"this cost is in {unit} and others are in {self.currency}. Use one currency.")
        self.currency = max(self.currency, unit, key=len)  # a code says more than $, which may stand for several
        return value
