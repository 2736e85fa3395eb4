"""The tabs below the canvas. Only the one in view is kept up to date."""

from typing import Protocol

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QLineEdit, QTabWidget, QWidget

from planner.core.model.network import LINK_TABLES, TABLES
from planner.core.model.target import DEFAULT_CUTS
from planner.core.numerals import amount
from planner.ui.jobs import Jobs
from planner.ui.panels.compare_page import ComparePage
from planner.ui.panels.minutes_page import MinutesPage
from planner.ui.panels.order_page import OrderPage
from planner.ui.state.document import Document
from planner.ui.state.highlights import Highlights
from planner.ui.tables import filters
from planner.ui.tables.header_menu import HeaderMenu
from planner.ui.tables.network_table import NetworkTable
from planner.ui.tables.result_tables import CutsTable, PlanTable
from planner.ui.tables.risks_table import RisksTable
from planner.ui.tables.view import Table
from planner.ui.theme import Theme
from planner.ui.widgets import configured, holding, label, row, tip

_FILTER_MS = 150


class Page(Protocol):
    def refresh(self) -> None: ...

    def follow_selection(self) -> None: ...


class Tabs(QTabWidget):
    def __init__(self, document: Document, highlights: Highlights, jobs: Jobs, theme: Theme) -> None:
        super().__init__()
        configured(self, documentMode=True, accessibleName="Tables")
        self._document = document
        self.tables: dict[str, Table] = {name: NetworkTable(document, name) for name in TABLES}
        for name in TABLES:
            HeaderMenu(self.tables[name], document, name, highlights.colouring)
        self.tables |= {"plan": PlanTable(document), "cuts": CutsTable(document, highlights.explanation)}
        self.tables["risks"] = RisksTable(document, highlights.what_if, jobs)
        self._showcase = highlights.showcase
        self.order = OrderPage(document, highlights.outages, self._showcase, theme)
        self.compare = ComparePage(document, highlights.outages, self._showcase)
        self.minutes = MinutesPage(document, highlights.outages, self._showcase)
        self._widgets: dict[str, QWidget] = {**self.tables, "order": self.order, "compare": self.compare}
        self._widgets["minutes"], self.tables["minutes"] = self.minutes, self.minutes.table
        self.minutes.form.columns_added.connect(lambda: self.turn_to("links", focus=True))
        highlights.outages.changed.connect(self._follow_outages)
        for title, widget in self._widgets.items():
            self.addTab(widget, title.capitalize())
        self.filter = configured(
            QLineEdit(), placeholderText="Filter rows", clearButtonEnabled=True, accessibleName="Filter rows"
        )
        self.filter.setFixedWidth(170)
        self.filter.setToolTip(tip(*filters.HELP))
        self.matches = label(look="faint", wraps=False)
        for table in self.tables.values():
            table.rows.modelReset.connect(self._count_matches)
        self.setCornerWidget(holding(row(self.matches, self.filter), margin=1), Qt.Corner.TopRightCorner)
        self._typing = QTimer(self, singleShot=True, interval=_FILTER_MS)
        self._typing.timeout.connect(self._apply_filter)
        self.filter.textChanged.connect(lambda: self._typing.start())
        self.currentChanged.connect(self._turn_page)
        document.network_changed.connect(self._refresh)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._clear_filters)
        document.replaced.connect(lambda: self.turn_to("sites"))
        document.selection_changed.connect(lambda: self._page.follow_selection())
        self._shown: object = None
        self._refresh()

    @property
    def names(self) -> list[str]:
        return list(self._widgets)

    @property
    def name(self) -> str:
        return self.names[self.currentIndex()]

    @property
    def _page(self) -> Page:
        return self.currentWidget()  # type: ignore[return-value]

    def turn_to(self, name: str, focus: bool = False) -> None:
        self.setCurrentWidget(self._widgets[name])
        if focus:
            self._widgets[name].setFocus()

    def show_result(self) -> None:
        if self.name in TABLES and not self.isAncestorOf(QApplication.focusWidget() or self.window()):
            self.turn_to("plan")

    def _turn_page(self) -> None:
        self._shown = None
        self._showcase.show()
        self._refresh()
        self._page.follow_selection()
        table = self.tables.get(self.name)
        self.filter.setText("" if table is None else table.rows.filter)
        self.filter.setEnabled(table is not None)
        self._count_matches()

    def _follow_outages(self) -> None:
        if self.name == "minutes":
            self.minutes.refresh()
        elif self.name == "order":
            self.order.show_step()
        elif self.name == "compare":
            self.compare.refresh()

    def _count_matches(self) -> None:
        table = self.tables.get(self.name)
        is_filtered = table is not None and table.rows.filter.strip()
        self.matches.setText(
            f"{amount(len(table.rows.order))} of {amount(table.rows.size)}" if table and is_filtered else ""
        )

    def _apply_filter(self) -> None:
        table = self.tables.get(self.name)
        if table is not None and table.rows.filter != self.filter.text():
            table.rows.set_filter(self.filter.text())

    def _clear_filters(self) -> None:
        self.filter.clear()
        self._apply_filter()
        for table in self.tables.values():
            table.rows.filter = ""
            if table is not self.tables.get(self.name):
                table.rows.forget()

    def _refresh(self) -> None:
        document, plan = self._document, self._document.plan
        if self._shown is document.project:
            return
        self._shown = document.project
        self._page.refresh()
        sizes: dict[str, str] = {name: amount(len(document.network.table(name))) for name in LINK_TABLES}
        sizes["sites"] = amount(int(document.network.own_sites.sum()))
        if plan is not None:
            sizes |= {
                "plan": amount(len(plan.rows)),
                "cuts": amount(len(plan.weak_spots))
                + "+" * (not plan.cuts_complete or len(plan.weak_spots) >= DEFAULT_CUTS),
            }
        for at, name in enumerate(self._widgets):
            self.setTabText(at, f"{name.capitalize()}  {sizes.get(name, '')}".strip())
