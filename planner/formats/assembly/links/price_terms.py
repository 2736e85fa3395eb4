"""Checks that a sheet's prices can be compared, going by the columns that stand beside them."""

import re
from collections.abc import Iterator
from itertools import combinations

from planner.core.arrays import Ints
from planner.core.model.status_words import words
from planner.core.phrases import count, listed
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import is_a_total, plain
from planner.formats.assembly.meaning.numbers import is_sign_and_code, may_be_one_currency
from planner.formats.cells import BLANKS, texts
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet

_CURRENCY = re.compile(r"(price|quote|cost|bid)?(currency|curr?|ccy|wahrung|waehrung|devise|moneda|valuta|munt)(code)?")
_NAMED = {"euro": "EUR", "pound": "£", "sterling": "GBP", "dollar": "$", "us$": "USD", "us dollar": "USD"}
_MOST_COMPARED = 10
_TERM = re.compile(r"(contract|min|minimum|initial)?(term|laufzeit|looptijd)(months?|years?)?|contract(length|period)")
_DURATION = re.compile(r"(?P<number>\d{1,3}) *(?:(?P<months>m|mo|mths?|months?)|(?P<years>y|yrs?|years?))?")
_BASIS = re.compile(r"bill\w*|\w*basis|(price|pricing|cost|charge)?(per|period|frequency|units?|type)|uom|einheit")
_PERIODS = re.compile(
    r"(?P<month>month|\b(p?cm|mrc)\b|monat)|(?P<quarter>quarter)|(?P<year>year|annu|\b(p\.?a|yrc)\b|jahr)"
    r"|(?P<once>one ?(off|time)|once|lump|upfront|einmal)"
)
_OF_SUPPLIERS = re.compile(r"\b(supplier|vendor|carrier|provider|contractor|quot\w+|bid|bidder|tender|rf[qp])s?\b")
_WHY_FREE = re.compile(r"(?<!no )(?<!not )\b(spare|free|foc|no charge|own|owned|in house|included|unlit)\b")
_PER_LENGTH = re.compile(r"(/|\bper\b) *(km|m|mi|ft|foot|mile|(kilo)?met[er]+)\b")


def currency_beside(sheet: Sheet, priced: Ints, reading: Reading) -> str:
    """The one that a column of its own gives the `priced` rows, if any does."""
    for header, values in _columns(sheet, priced, _CURRENCY):
        signs = {_as_sign(value) for value in values}
        pairs = list(combinations(sorted(signs)[:_MOST_COMPARED], 2))
        mixed = f'{sheet.name}: the costs are in {listed(values)}, going by "{header}"'
        if not all(may_be_one_currency(*pair) for pair in pairs):
            reading.ask("currencies", f"{mixed}. Convert them to one currency first.")
        elif all(is_sign_and_code(*pair) for pair in pairs):
            return values[0]
        reading.warn(f"{mixed}. Nothing was converted.")
    return ""


def _as_sign(currency: str) -> str:
    name = currency.casefold().rstrip(".")
    return _NAMED.get(name.removesuffix("s"), name.upper())


def warn_of_unlike_prices(sheet: Sheet, priced: Ints, reading: Reading) -> None:
    unlike = [
        (header, values)
        for header, values in _columns(sheet, priced, _TERM)
        if len({_months(value, header) for value in values}) > 1
    ]
    for header, values in _columns(sheet, priced, _BASIS):
        periods = {found.lastgroup for value in values if (found := _PERIODS.search(words(value)))}
        if len(periods) > 1 or any(_PER_LENGTH.search(words(value)) for value in values):
            unlike.append((header, values))
    for header, values in unlike:
        said = listed([f'"{value[:30]}"' for value in values])
        reading.warn(f'{sheet.name}: "{header}" says {said}, but each cost was taken as it stands, as a whole price.')


def warn_of_unlike_periods(offering: list[Understood], reading: Reading) -> None:
    """Of sheets whose headers say that their prices are for different lengths of time."""
    by_period = {_period(part.fields["cost"]): part for part in offering if "cost" in part.fields}
    if len(by_period) > 1:
        columns = listed([f'"{part.fields["cost"]}" in {part.sheet.name}' for part in by_period.values()])
        reading.warn(f"The costs under {columns} may not be for the same period, but are added up as they stand.")


def warn_of_recurring(part: Understood, reading: Reading) -> None:
    """Of prices that join a project's other quotes, whose header the project does not keep."""
    if (period := _period(header := part.fields.get("cost", ""))) != "once":
        added = f"""the costs under "{header}" are added up with the project's other quotes"""
        reading.warn(f"{part.sheet.name}: {added}. Check that those are for a {period} too.")


def _period(header: str) -> str:
    found = None if is_a_total(header) else _PERIODS.search(words(header))
    return str(found.lastgroup) if found else "once"


def tell_of_free(sheet: Sheet, free: list[int], reading: Reading) -> None:
    """Among suppliers' quotes, a formula gives 0 where a supplier gave nothing. Elsewhere 0 is a spare fibre."""
    if not free:
        return
    is_quoted = any(_OF_SUPPLIERS.search(words(name)) for name in (sheet.title, *sheet.columns))
    doubtful = [row for row in free if not _says_why_free(sheet, row)] if is_quoted else []
    told = doubtful or free
    rows = listed([str(sheet.numbers[row]) for row in told[:5]], len(told))
    taken = f"{count(len(told), 'candidate')} with a cost of 0, taken to be free (row {rows})"
    reading.note(f"{sheet.name}: {taken}.", is_warning=bool(doubtful))


def _says_why_free(sheet: Sheet, row: int) -> bool:
    return any(_WHY_FREE.search(words(cell)) for cell in texts(cells[row] for cells in sheet.columns.values()))


def _months(term: str, header: str) -> int | str:
    """Or the text itself, if it is no plain length of time."""
    found = _DURATION.fullmatch(words(term))
    if found is None:
        return term
    is_in_years = bool(found["years"]) or (not found["months"] and "year" in words(header))
    return int(found["number"]) * (12 if is_in_years else 1)


def _columns(sheet: Sheet, rows: Ints, headed: re.Pattern[str]) -> Iterator[tuple[str, list[str]]]:
    """Each column with such a header, and the different texts that it has in these rows."""
    for header, cells in sheet.columns.items():
        if headed.fullmatch(plain(header)):
            found = dict.fromkeys(texts(cells[row] for row in rows.tolist()))
            if values := [value for value in found if value.casefold() not in BLANKS]:
                yield header, values
