"""The workbooks that are models."""

from typing import NamedTuple

from planner.formats.cells import Grids
from planner.formats.read_context import Reading
from planner.formats.readers.models import gnpy_workbook, pandapower, pandapower_tables
from planner.formats.sheet import Sheet


class ModelInWorkbook(NamedTuple):
    sheets: list[Sheet]
    titles: set[str]
    """Of the workbook's sheets that its tool wrote. The planner may have added others."""


def model_in(name: str, grids: Grids, reading: Reading) -> ModelInWorkbook:
    """Empty for any other workbook."""
    if pandapower_tables.is_workbook(grids):
        own = {title: rows for title, rows in grids.items() if pandapower_tables.is_table(rows)}
        return ModelInWorkbook(pandapower.sheets_from(name, pandapower_tables.tables_in_workbook(own), reading), {*own})
    if gnpy_workbook.is_workbook(grids):
        return ModelInWorkbook(gnpy_workbook.sheets_from(name, grids, reading), {*gnpy_workbook.TITLES})
    return ModelInWorkbook([], set())
