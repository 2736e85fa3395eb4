"""A table's header colours the map or weighs the sites by a column, and adds, renames and removes the user's own."""

from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QInputDialog, QMenu

from planner.core import arrays
from planner.core.errors import PlannerError
from planner.core.model.edits import SetField
from planner.core.model.network import TableName
from planner.core.numerals import exact
from planner.drawing.layout import Layout
from planner.formats.cells import text
from planner.ui.entry.cell_editor import refuse
from planner.ui.state.colouring import ColouredBy, Colouring
from planner.ui.state.document import Document
from planner.ui.tables.columns import Column, columns_of
from planner.ui.tables.view import Table


class HeaderMenu(QObject):
    def __init__(self, table: Table, document: Document, name: TableName, colouring: Colouring) -> None:
        super().__init__(table)
        self._colouring = colouring
        self._table, self._document, self._name = table, document, name
        table.horizontalHeader().setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.horizontalHeader().customContextMenuRequested.connect(self._show_menu)

    def _show_menu(self, at: QPoint) -> None:
        header, rows = self._table.horizontalHeader(), self._document.network.table(self._name)
        own = self._table.rows.columns[len(self._table.rows.columns) - len(rows.attributes) :]
        under = header.logicalIndexAt(at) - (len(self._table.rows.columns) - len(own))
        title = own[under].title if 0 <= under < len(own) else None
        menu = QMenu(header)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("&Add a Column…", partial(self._name_column, None)).setEnabled(len(rows) > 0)
        menu.addAction("&Rename This Column…", partial(self._name_column, title)).setEnabled(title is not None)
        menu.addAction("Re&move This Column", partial(self._edit, title, None)).setEnabled(title is not None)
        menu.addSeparator()
        if (clicked := header.logicalIndexAt(at)) >= 0:
            menu.addAction(
                "&Colour the Map by This Column", partial(self._colour_by, self._table.rows.columns[clicked])
            )
        if self._colouring.by is not None:
            menu.addAction("&Stop Colouring", partial(self._colouring.choose, None))
        if self._name == "sites" and title is not None:
            menu.addAction("Use as the &Weight", partial(self._weigh_by, own[under]))
        menu.popup(header.mapToGlobal(at))

    def _colour_by(self, chosen: Column) -> None:
        name = self._name

        def values(layout: Layout) -> arrays.Column | None:
            rows = arrays.ints(np.arange(len(layout.network.table(name))))
            return next(
                (column.values(rows) for column in columns_of(layout, name) if column.title == chosen.title), None
            )

        self._colouring.choose(ColouredBy(name, chosen.title, values, are_groups=chosen.field == "risk_groups"))

    def _weigh_by(self, chosen: Column) -> None:
        """As if the column were copied and pasted under Weight."""
        rows = arrays.ints(np.arange(len(self._document.network.sites)))
        change = next(column.change for column in self._table.rows.columns if column.field == "weight")
        assert change is not None
        cells = [exact(cell) if isinstance(cell, float) else text(cell) for cell in chosen.values(rows).tolist()]
        try:
            self._document.edit("Use as weight", change(rows, cells))
        except PlannerError as fault:
            refuse(self._table.horizontalHeader(), fault)

    def _name_column(self, old: str | None) -> None:
        typed, accepted = QInputDialog.getText(self._table, "Column", "Name:", text=old or "")
        if not accepted or (new := typed.strip()) == (old or ""):
            return
        others = [column for column in self._table.rows.columns if column.title != old]
        if not new or new.casefold() in {name.casefold() for column in others for name in (column.title, column.field)}:
            fault = PlannerError(f'there is a column "{new}" already.' if new else "a column needs a name.")
            refuse(self._table.horizontalHeader(), fault)
            return
        self._edit(old, new)

    def _edit(self, old: str | None, new: str | None) -> None:
        rows = self._document.network.table(self._name)
        attributes = {name: cells for name, cells in rows.attributes.items() if name != old}
        if new is not None:  # a column with no cell at all would be dropped
            attributes[new] = rows.attributes[old] if old is not None else arrays.objects([""] * len(rows))
        step = "Add column" if old is None else "Remove column" if new is None else "Rename column"
        self._document.edit(step, SetField(self._name, rows.replace(attributes=attributes)))
