"""The workbooks that are models."""

from planner.formats.cells import Grids
from planner.formats.read_context import Reading
from planner.formats.readers.models import gnpy_workbook, pandapower, pandapower_tables
from planner.formats.sheet import Sheet


def model_in(name: str, grids: Grids, reading: Reading) -> list[Sheet] | None:
    """None for any other workbook."""
    if pandapower_tables.is_workbook(grids):
        return pandapower.sheets_from(name, pandapower_tables.tables_in_workbook(grids), reading)
    return gnpy_workbook.sheets_from(name, grids, reading) if gnpy_workbook.is_workbook(grids) else None
