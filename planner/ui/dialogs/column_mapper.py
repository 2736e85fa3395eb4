"""The sheets of an import: what each holds, which column is which, and its first rows."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from planner.core.numerals import amount
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import LINK_FIELDS, SITE_FIELDS
from planner.formats.assembly.meaning.verdicts import is_passed_over
from planner.formats.cells import text
from planner.formats.read_options import Role
from planner.ui.widgets import Choice, column, configured, label

_ROLES: dict[Role, str] = {"sites": "Sites", "links": "Existing links", "candidates": "Candidates", "skip": "Leave out"}
_ROWS_SHOWN, _COLUMNS_SHOWN, _SHEETS_SHOWN = 8, 60, 400
_NARROWEST, _WIDEST = 118, 260


def _cell(value: object) -> QTableWidgetItem:
    item = QTableWidgetItem(text(value)[:80])
    item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
    return item


class ColumnMapper(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.roles: dict[str, Role] = {}
        self.columns: dict[str, dict[str, str]] = {}
        self._parts: list[Understood] = []
        self.sheets = configured(
            QTableWidget(0, 3), accessibleName="Sheets and layers", tabKeyNavigation=False, showGrid=False
        )
        self.sheets.setHorizontalHeaderLabels(["Sheet or layer", "Rows", "Holds"])
        self.sheets.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.sheets.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.sheets.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.sheets.setColumnWidth(1, 70)
        self.sheets.setColumnWidth(2, 140)
        self.sheets.setMaximumHeight(150)
        self.cells = configured(QTableWidget(), accessibleName="Columns", tabKeyNavigation=False)
        for table in (self.sheets, self.cells):
            table.verticalHeader().hide()
            table.verticalHeader().setDefaultSectionSize(26)
        self.cells.horizontalHeader().setDefaultSectionSize(_NARROWEST)
        self._heading = label("SHEETS AND LAYERS", "heading")
        self.setLayout(column(self._heading, self.sheets, label("COLUMNS", "heading"), self.cells))
        self.sheets.currentCellChanged.connect(self._show_columns)

    def show_parts(self, parts: list[Understood]) -> None:
        self._parts, current = parts[:_SHEETS_SHOWN], self.sheets.currentRow()
        if current < 0:  # a workbook often begins with a page of remarks
            current = next((at for at, part in enumerate(self._parts) if part.role not in (None, "skip")), 0)
        shown = f" (THE FIRST {_SHEETS_SHOWN} OF {amount(len(parts))})" * (len(parts) > _SHEETS_SHOWN)
        self._heading.setText(f"SHEETS AND LAYERS{shown}")
        parts = self._parts
        with QSignalBlocker(self.sheets):
            self.sheets.setRowCount(len(parts))
            for at, part in enumerate(parts):
                role = self.roles.get(part.sheet.name, "skip" if is_passed_over(part, parts) else part.role)
                choice = configured(Choice(), placeholderText="Choose…", accessibleName=f"What {part.sheet.name} holds")
                choice.addItems(list(_ROLES.values()))
                choice.setCurrentIndex(-1 if role is None else list(_ROLES).index(role))
                choice.currentIndexChanged.connect(partial(self._set_role, part.sheet.name))
                self.sheets.setItem(at, 0, _cell(part.sheet.name))
                self.sheets.setItem(at, 1, _cell(amount(len(part.sheet))))
                self.sheets.setCellWidget(at, 2, choice)
            self.sheets.setCurrentCell(min(current, len(parts) - 1), 0)
        self._show_columns()

    def _show_columns(self) -> None:
        self.cells.setColumnCount(0)
        if not self._parts:
            return
        part = self._parts[self.sheets.currentRow()]
        sheet, role = part.sheet, self.roles.get(part.sheet.name, part.role)
        known = (
            SITE_FIELDS
            if role == "sites"
            else LINK_FIELDS
            if role in ("links", "candidates")
            else {**LINK_FIELDS, **SITE_FIELDS}
        )
        fields = ["", *(field for field in known if field != "in_plan")]
        field_of = {header: field for field, header in {**part.fields, **self.columns.get(sheet.name, {})}.items()}
        headers = list(sheet.columns)[:_COLUMNS_SHOWN]
        self.cells.setColumnCount(len(headers))
        self.cells.setRowCount(1 + min(len(sheet), _ROWS_SHOWN))
        self.cells.setHorizontalHeaderLabels(headers)
        for at, header in enumerate(headers):
            choice = configured(Choice(), accessibleName=f"Meaning of {header}")
            for field in fields:
                choice.addItem(field.replace("_", " ") or "(keep as is)", field)
            choice.setCurrentIndex(max(choice.findData(field_of.get(header, "")), 0))
            choice.currentIndexChanged.connect(lambda index, h=header: self._set_field(part, h, fields[index]))
            self.cells.setCellWidget(0, at, choice)
            for row, value in enumerate(sheet.columns[header][:_ROWS_SHOWN], start=1):
                self.cells.setItem(row, at, _cell(value))
            needed = self.cells.horizontalHeader().sectionSizeHint(at)
            self.cells.setColumnWidth(at, min(max(needed, _NARROWEST), _WIDEST))

    def _set_role(self, name: str, index: int) -> None:
        self.roles[name] = list(_ROLES)[index]
        self.changed.emit()

    def _set_field(self, part: Understood, header: str, field: str) -> None:
        chosen = self.columns.setdefault(part.sheet.name, {})
        chosen.update({old: "" for old, held in {**part.fields, **chosen}.items() if held == header})
        if field:
            chosen[field] = header
        self.changed.emit()
