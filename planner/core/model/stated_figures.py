"""The figures that a table's own columns give: how often a row fails, how long its repair takes, and its length."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Column, Floats, Mask
from planner.core.errors import PlannerError
from planner.core.model.geometry import lengths
from planner.core.model.network import Network
from planner.core.model.tables import Links, Table

FAILURES, REPAIR_HOURS = "failures_per_year", "repair_hours"
_HEADERS = {
    FAILURES: "(failure|fault|break|burst)s(per|a)?(year|yr)",
    REPAIR_HOURS: "repair(time)?h(ours)?|hourstorepair|mttrh(ours)?",
}
_KM_IN = {"km": 1.0, "m": 0.001, "metres": 0.001, "meters": 0.001, "ft": 0.0003048, "feet": 0.0003048}
_KM_IN |= {"mi": 1.609344, "miles": 1.609344}
_LENGTH_WORDS = "length|distance|dist|len|länge|laenge|lengte|longueur|longitud|lunghezza"
# "Fibre km" is none, since it counts every fibre of a cable.
_LENGTH = re.compile(
    rf"(?:(?:route|fib(?:re|er)|cable|pipe|line)?(?:{_LENGTH_WORDS})(?:in)?|route|(?=km|miles))({'|'.join(_KM_IN)})"
)
_LIKE_A_FIGURE = re.compile(r"(?<!wave)length|distance|(failure|fault)(s|rate)|repair|mttr|mtbf|(fib(re|er)|cable)km")
_BLANKS = ("", "none", "nan", "na", "n/a", "-")
_MAY_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


class StatedLengths(NamedTuple):
    km: Floats
    """NaN where a row has none."""
    headers: tuple[str, ...]
    """Of the columns that gave any that was wanted."""


def _plain(header: str) -> str:
    return "".join(filter(str.isalnum, header.casefold()))


def header_for(table: Table, figure: str) -> str:
    """That of the table's column for `FAILURES` or `REPAIR_HOURS`, or the one that it would get."""
    return next((header for header in table.attributes if re.fullmatch(_HEADERS[figure], _plain(header))), figure)


def stated(table: Table, noun: str, figure: str) -> Floats:
    return _numbers(table, noun, header_for(table, figure))


def stated_lengths(links: Links, wanted: Mask) -> StatedLengths:
    """Each row's, from its first column whose header gives a unit. Nothing is read unless some row is `wanted`."""
    km, used = np.full(len(links), np.nan), []
    for header in links.attributes if wanted.any() else ():
        if found := _LENGTH.fullmatch(_plain(header)):
            values = _numbers(links, "link", header) * _KM_IN[found[1]]
            if (wanted & np.isnan(km) & ~np.isnan(values)).any():
                used.append(header)
            km = np.where(np.isnan(km), values, km)
    return StatedLengths(km, tuple(used))


def grows_with_length(header: str) -> bool:
    plain = _plain(header)
    return bool(_LENGTH.fullmatch(plain) or re.fullmatch(_HEADERS[FAILURES], plain)) or plain in ("length", "distance")


def is_a_figure(header: str) -> bool:
    return any(re.fullmatch(pattern, _plain(header)) for pattern in (_LENGTH.pattern, *_HEADERS.values()))


def unread_headers(table: Table) -> tuple[str, ...]:
    """Those that speak of a length or of failures, and do not say in what unit."""
    return tuple(name for name in table.attributes if _LIKE_A_FIGURE.search(_plain(name)) and not is_a_figure(name))


def stated_km(table: Links) -> Floats:
    """NaN where a row has none. A column that is not all numbers is only text."""
    km = np.full(len(table), np.nan)
    with suppress(PlannerError):
        km = stated_lengths(table, wanted=np.isnan(km)).km
    return km


def length_columns(table: Links) -> list[Column]:
    return [cells for header, cells in table.attributes.items() if _LENGTH.fullmatch(_plain(header))]


def kilometres(network: Network, table: Links) -> Floats:
    """A length that a row states holds against the drawing's. NaN where neither gives one in km."""
    km = stated_km(table)
    return np.where(np.isnan(km), lengths(network, table), km) if network.has_km else km


def _numbers(table: Table, noun: str, header: str) -> Floats:
    values = np.full(len(table), np.nan)
    if header not in table.attributes:
        return values
    cells = [str(cell).strip() for cell in table.attributes[header].tolist()]
    has_decimal_commas = any(
        "," in cell and "." not in cell and not _MAY_BE_THOUSANDS.fullmatch(cell) for cell in cells
    )
    for row, cell in enumerate(cells):
        if cell.casefold() in _BLANKS:
            continue
        try:
            values[row] = float(cell.replace(",", ".") if has_decimal_commas else cell)
        except ValueError:
            raise PlannerError(
                f'{noun} "{table.ids[row]}": "{cell[:30]}" under "{header}" is not a plain number.'
            ) from None
        if not 0 <= values[row] < np.inf:
            raise PlannerError(
                f'{noun} "{table.ids[row]}": {cell} under "{header}" must be a finite number, 0 or more.'
            )
    return values
