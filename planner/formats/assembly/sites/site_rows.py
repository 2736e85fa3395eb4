"""Reads one sheet's sites."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.core.model.geometry import looks_like_degrees
from planner.core.model.limits import MOST_K
from planner.core.model.status_words import Existence
from planner.core.model.supplies import marks_a_supply
from planner.core.model.tables import TARGETS_K, Sites
from planner.core.numerals import amount
from planner.core.phrases import count, listed
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import taken_as
from planner.formats.assembly.meaning.numbers import Numbers
from planner.formats.assembly.meaning.status_columns import quoted, status_columns
from planner.formats.assembly.values import extra_columns, field_texts
from planner.formats.cells import texts
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet

_NUMERIC = ("longitude", "latitude", "x", "y", "weight", "k")


class SiteRows(NamedTuple):
    table: Sites
    """An id is repeated only where the rows are one site."""
    geographic: bool


def site_rows(part: Understood, reading: Reading) -> SiteRows:
    sheet, fields = part.sheet, part.fields
    ids = _ids(part)
    reader = Numbers(sheet, [fields[key] for key in _NUMERIC if key in fields], reading)
    numbers = {key: reader.column(fields[key], key) for key in _NUMERIC if key in fields}
    weight, k = (numbers.get(key, np.full(len(ids), np.nan)) for key in ("weight", "k"))
    if (weight < 0).any():
        row = int(np.argmax(weight < 0))
        raise sheet.error(row, f"the weight {weight[row]:g} is negative.{taken_as(fields['weight'], 'weight')}")
    if (is_wrong := (k < 0) | (k % 1 > 0) | (k > MOST_K)).any():
        row = int(is_wrong.argmax())
        raise sheet.error(row, f"k must be a whole number from 0 to {amount(MOST_K)}, or blank, not {k[row]:g}.")
    x, y, geographic = _positions(sheet, numbers, reading)
    _warn_of_absent_sites(part, reading)
    table = Sites(
        ids,
        extra_columns(sheet, fields, reading),
        name=texts(sheet.columns[fields["name"]]) if "name" in fields else None,
        x=x,
        y=y,
        weight=np.nan_to_num(weight, nan=1),
        k=np.nan_to_num(k, nan=TARGETS_K),
        supply=_supplies(part) if "supply" in fields else None,
    )
    return SiteRows(table, geographic)


def _ids(part: Understood) -> list[str]:
    sheet, ids, first_row = part.sheet, field_texts(part, "id"), dict[str, int]()
    column = taken_as(part.fields["id"], "id")
    for row, site in enumerate(ids):
        if not site:
            raise sheet.error(row, f"the site has no id.{column}")
        first = first_row.setdefault(site, row)
        if first != row and not sheet.layer and not _is_repeat(sheet, first, row):
            raise sheet.error(row, f'the site "{site}" is already in {sheet.row_word} {sheet.numbers[first]}.{column}')
    return ids


def _supplies(part: Understood) -> list[bool | None]:
    cells = field_texts(part, "supply")
    marks = list(map(marks_a_supply, cells))
    if None in marks:
        row, column = marks.index(None), taken_as(part.fields["supply"], "supply")
        raise part.sheet.error(row, f'a supply is marked yes, and other sites no or blank, not "{cells[row]}".{column}')
    return marks


def _is_repeat(sheet: Sheet, first: int, row: int) -> bool:
    is_same_shape = sheet.shapes is None or np.array_equal(sheet.shapes[first], sheet.shapes[row])  # type: ignore[arg-type]
    return is_same_shape and all(cells[first] == cells[row] for cells in sheet.columns.values())


def _positions(sheet: Sheet, numbers: Mapping[str, Floats], reading: Reading) -> tuple[Floats, Floats, bool]:
    blank, geographic = np.full(len(sheet), np.nan), "longitude" in numbers or "latitude" in numbers
    x, y = (numbers.get(axis, blank) for axis in (("longitude", "latitude") if geographic else ("x", "y")))
    if sheet.shapes is not None and np.isnan(x).all():
        x, y = np.array([(np.nan,) * 2 if shape is None else shape[0] for shape in sheet.shapes]).reshape(-1, 2).T
        geographic = False
    geographic = geographic or bool(sheet.geographic)
    half = np.isnan(x) != np.isnan(y)
    if half.any():
        names = listed(texts(np.array(sheet.numbers)[half][:5].tolist()), int(half.sum()))
        reading.warn(f"{sheet.name}: half a position is no position, in {sheet.row_word} {names}.")
        x, y = np.where(half, np.nan, x), np.where(half, np.nan, y)
    if geographic and (is_off_earth := (np.abs(x) > 360) | (np.abs(y) > 90)).any():
        row = int(is_off_earth.argmax())
        where_it_is = f"{sheet.place(row)}: longitude {x[row]:g}, latitude {y[row]:g} is not on Earth."
        if looks_like_degrees(y, x):
            geographic = reading.ask("axes", f"{where_it_is} The two columns look swapped.") == "swap"
        elif reading.answer("axes") == "plain":
            geographic = False
        else:
            raise PlannerError(f"{where_it_is} If these are plain x and y, use --assume axes=plain.")
    answer = reading.options.answer_to("axes")
    if geographic and answer == "swap" and looks_like_degrees(y, x):
        x, y = y, x
        reading.note(f"{sheet.name}: longitude and latitude were swapped.")
    return x, y, geographic and answer != "plain"


def _warn_of_absent_sites(part: Understood, reading: Reading) -> None:
    for column in status_columns(part) if not part.sheet.is_ours else ():
        absent = {
            value
            for value, meaning in column.meanings.items()
            if meaning and meaning.existence in (Existence.PLANNED, Existence.ABSENT) and meaning.is_plain
        }
        marked = [value for value in texts(part.sheet.columns[column.header]) if value in absent]
        if marked:
            reading.warn(
                f'{part.sheet.name}: {count(len(marked), "site")} with {quoted(marked[0])} under "{column.header}", '
                "read as sites like any other. Delete those that the plan should neither reach nor rely on."
            )
