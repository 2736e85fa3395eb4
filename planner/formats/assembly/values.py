"""A sheet's cells as the texts of its fields, and as attributes."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from planner.core.arrays import Floats, Mask
from planner.core.errors import PlannerError
from planner.core.model.stated_figures import is_a_figure
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import speaks_of_money, taken_as
from planner.formats.assembly.meaning.numbers import Numbers
from planner.formats.cells import attribute, fault_in, texts
from planner.formats.read_context import Reading
from planner.formats.read_options import ChoiceNeededError, ReadOptions
from planner.formats.sheet import Sheet


def field_texts(part: Understood, field: str, needed: Mask | None = None) -> list[str]:
    """Refuses a spreadsheet's error in any row that is `needed`."""
    header = part.fields[field]
    written = texts(part.sheet.columns[header])
    for row in (row for row, cell in enumerate(written) if cell[:1] in ("#", "E")):
        if (fault := fault_in(written[row])) and (needed is None or needed[row]):
            raise part.sheet.error(row, f"the {field.replace('_', ' ')} is {fault}.{taken_as(header, field)}")
    return written


def extra_columns(sheet: Sheet, fields: Mapping[str, str], reading: Reading) -> dict[str, list[Any]]:
    used = set(fields.values())
    columns = {name: _attributes(cells) for name, cells in sheet.columns.items() if name not in used}
    for header in filter(is_a_figure, () if sheet.is_ours or sheet.is_a_model else columns):
        with suppress(PlannerError):  # it stays text, and whatever needs the figure says so
            columns[header] = list(map(_plainly, columns[header], _figures(sheet, header, reading).tolist()))
    return columns


def _figures(sheet: Sheet, header: str, reading: Reading) -> Floats:
    """In the sheet's own way of writing numbers. Few plans need them, so a doubt is no reason to stop."""
    numeric = [name for name in sheet.columns if is_a_figure(name) or speaks_of_money(name)]

    def read(options: ReadOptions) -> Floats:
        return Numbers(sheet, numeric, Reading(options)).column(header, "figure")

    try:
        return read(reading.options)
    except ChoiceNeededError:
        has_comma = any("," in cell for cell in texts(sheet.columns[header]))
        mark = "comma" if has_comma and sheet.decimal is None else "point"
    figures = read(replace(reading.options, assume={"decimal": mark}))
    reading.answer("decimal", mark)
    doubt = f'the numbers under "{header}" may have decimals or thousands, and a {mark} was taken to mark decimals'
    reading.tell("decimal", f"{sheet.name}: {doubt}.")
    return figures


def _plainly(cell: Any, figure: float) -> Any:
    """The cell as it was written, if Python reads it as it was meant."""
    with suppress(TypeError, ValueError):
        if float(cell) == figure:
            return cell
    return cell if math.isnan(figure) else figure


def _attributes(cells: Sequence[Any]) -> list[Any]:
    is_all_text = set(map(type, cells)) == {str}
    return [cell or None for cell in texts(cells)] if is_all_text else list(map(attribute, cells))
