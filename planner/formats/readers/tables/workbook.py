"""What the workbook formats share."""

import io
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from planner.core.errors import PlannerError
from planner.formats.cells import is_blank
from planner.formats.file_bytes import archive_members
from planner.formats.read_context import Reading
from planner.formats.read_options import Role
from planner.formats.readers.file_format import InputFile
from planner.formats.readers.models.workbooks import model_in
from planner.formats.readers.tables.conventions import by_convention
from planner.formats.readers.tables.grid import grid_sheet
from planner.formats.sheet import GENERATOR, Sheet

OUR_MARK = f"{GENERATOR} summary"
"""In the first cell of a workbook that we wrote, whose sheets about the plan repeat the data."""
DATA_SHEETS: Mapping[str, Role] = {"Sites": "sites", "Existing links": "links", "Candidates": "candidates"}

# A sheet is held as a full rectangle, so one stray cell far away would take all the memory.
_CELLS_ALWAYS_HELD, _MOST_BLANKS_A_VALUE, _MOST_CELLS = 5_000_000, 20, 150_000_000


class Grid(NamedTuple):
    title: str
    is_hidden: bool
    rows: list[list[Any]]

    def fill_down(self, top: int, bottom: int, column: int) -> None:
        """For cells merged downwards: one "from" for several rows."""
        for row in self.rows[top + 1 : bottom + 1]:
            row[column : column + 1] = self.rows[top][column : column + 1]


def sheets_of(file: InputFile, grids: list[Grid], reading: Reading) -> list[Sheet]:
    sheets, of_the_model = model_in(file.name, {grid.title: grid.rows for grid in grids}, reading)
    is_ours = bool(grids) and [row[:1] for row in grids[0].rows[:1]] == [[OUR_MARK]]
    for grid in (grid for grid in grids if grid.title not in of_the_model):
        numbers = [at + 1 for at, row in enumerate(grid.rows) if row.count("") < len(row) and not is_blank(row)]
        if not numbers or (is_ours and grid.title not in DATA_SHEETS):
            continue
        name, rows = f"{file.name}, sheet {grid.title}", [grid.rows[number - 1] for number in numbers]
        title = grid.title if len(grids) > 1 else f"{file.path.stem} {grid.title}"
        if grid.is_hidden and not any(said in (name, grid.title) for said in reading.options.roles):
            sheets.append(Sheet(name, {"": numbers}, numbers, title=title, role="skip", why_left_out="it is hidden"))
            continue
        sheet = grid_sheet(name, list(rows), numbers, reading, title=title, bundle=file.name)
        sheets += by_convention(replace(sheet.of_ours(), role=DATA_SHEETS[title]) if is_ours else sheet, reading)
    return sheets


def check_extent(place: str, rows: int, columns: int, values: int) -> None:
    if rows * columns > min(max(_CELLS_ALWAYS_HELD, _MOST_BLANKS_A_VALUE * values), _MOST_CELLS):
        from xlsxwriter.utility import xl_col_to_name

        corner = f"{xl_col_to_name(columns - 1)}{rows}"
        raise PlannerError(f"{place}: it reaches to cell {corner}. Delete what lies beyond the table.")


def warn_of_marks(place: str, has_hidden_rows: bool, has_struck_text: bool, reading: Reading) -> None:
    """People hide or strike out a row to retire it, and a filter hides rows too."""
    marks = " and ".join(["hidden rows"] * has_hidden_rows + ["text that is struck out"] * has_struck_text)
    if marks:
        reading.warn(f"{place} has {marks}. Every row was read all the same, so delete those that no longer hold.")


def damaged(file: InputFile, failure: BaseException) -> PlannerError:
    return PlannerError(f"{file.name}: the workbook is damaged, or has a password: {failure}.")


def zipped_grids(file: InputFile, changed: Mapping[str, bytes], reading: Reading) -> list[Grid]:
    """Of an xlsx or ods file, with some members changed. The library gives an error cell as a blank one."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = _zip(archive_members(file.path, file.content, lambda _: True), changed) if changed else file.content
    try:
        book, grids = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
        for each in book.sheets_metadata:
            if each.typ == SheetTypeEnum.WorkSheet:
                reading.step(f"Reading {file.name}, sheet {each.name}")
                sheet = book.get_sheet_by_name(each.name)
                grid = Grid(each.name, each.visible != SheetVisibleEnum.Visible, sheet.to_python(skip_empty_area=False))
                for (top, column), (bottom, last_column) in sheet.merged_cell_ranges or ():
                    if column == last_column:
                        grid.fill_down(top, bottom, column)
                grids.append(grid)
    except BaseException as failure:
        is_panic = "Panic" in type(failure).__name__  # a BaseException whose class cannot be imported
        if not is_panic and not isinstance(failure, CalamineError | OSError | ValueError | OverflowError):
            raise
        raise damaged(file, failure) from None
    return grids


def _zip(members: Iterable[tuple[str, bytes]], changed: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in dict(members).items():
            archive.writestr(name, changed.get(name, content))
    return buffer.getvalue()
