"""The window's middle: the start page, or the canvas with its tables and panels."""

from collections.abc import Callable
from functools import partial
from typing import get_args

from PySide6.QtCore import QByteArray, QPoint, QSettings, Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from planner.drawing.marks import Layer
from planner.ui.canvas.canvas import Canvas
from planner.ui.canvas.tools import Tool
from planner.ui.jobs import Jobs
from planner.ui.panels.minutes_panel import MinutesPanel
from planner.ui.panels.prices_panel import PricesPanel
from planner.ui.panels.result_panel import ResultPanel
from planner.ui.panels.side import Side
from planner.ui.panels.start_page import StartPage
from planner.ui.panels.tabs import Tabs
from planner.ui.panels.target_panel import TargetPanel
from planner.ui.panels.today_panel import TodayPanel
from planner.ui.panels.warnings_panel import WarningsPanel
from planner.ui.state.assessment import Assessment
from planner.ui.state.document import Document
from planner.ui.state.editing import Editing
from planner.ui.state.highlights import Highlights
from planner.ui.state.planning import Planning
from planner.ui.storage.examples import Example
from planner.ui.theme import Theme


class Workspace(QStackedWidget):
    menu_requested = Signal(QPoint)

    def __init__(
        self,
        *,
        document: Document,
        editing: Editing,
        planning: Planning,
        assessment: Assessment,
        highlights: Highlights,
        jobs: Jobs,
        theme: Theme,
        open_example: Callable[[Example], None],
    ) -> None:
        super().__init__()
        self._document, self._highlights = document, highlights
        self.start_page = StartPage(open_example)
        self.canvas, self.tabs = Canvas(document, editing, highlights, theme), Tabs(document, highlights, jobs, theme)
        self.today_panel, self.target_panel = TodayPanel(document, assessment), TargetPanel(document, planning)
        self.result_panel, self.warnings_panel = ResultPanel(document, planning, jobs, theme), WarningsPanel(document)
        self.prices_panel = PricesPanel(document)
        self.minutes_panel = MinutesPanel(document, highlights.outages)
        question = self.today_panel, self.target_panel, self.prices_panel
        answer = self.result_panel, self.warnings_panel, self.minutes_panel
        self._side = Side([*question, *answer], [self.result_panel.buttons, self.target_panel.plan_button])
        down = _splitter(Qt.Orientation.Vertical, self.canvas, self.tabs, [560, 180])
        self._across = _splitter(Qt.Orientation.Horizontal, down, self._side, [1000, 310])
        self._splitters = {"across": self._across, "down": down}
        self.addWidget(self.start_page)
        self.addWidget(self._across)
        document.replaced.connect(partial(self.take_tool, "select"))
        document.replaced.connect(self._side.scroll_to_top)
        planning.state_changed.connect(partial(self._side.reveal, self.result_panel))
        planning.finished.connect(self.tabs.show_result)
        self.canvas.menu_requested.connect(self.menu_requested)
        for table in self.tabs.tables.values():
            table.picked.connect(self._reveal_picked)
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(partial(self._request_menu, table.viewport()))
        self._restore(QSettings())

    @property
    def shows_project(self) -> bool:
        return self.currentWidget() is not self.start_page

    def show_project(self) -> None:
        self.setCurrentWidget(self._across)

    def take_tool(self, tool: Tool) -> None:
        self.show_project()
        self.canvas.set_tool(tool)
        self.canvas.setFocus()

    def remember(self, settings: QSettings) -> None:
        settings.setValue("hidden layers", " ".join(self.canvas.hidden_layers))
        for key, splitter in self._splitters.items() if self.shows_project else ():
            settings.setValue(key, splitter.saveState())

    def _restore(self, settings: QSettings) -> None:
        for key, splitter in self._splitters.items():
            if isinstance(state := settings.value(key), QByteArray):
                splitter.restoreState(state)
        for layer in get_args(Layer):
            if layer in str(settings.value("hidden layers", "")).split():
                self.canvas.show_layer(layer, shown=False)

    def _request_menu(self, within: QWidget, at: QPoint) -> None:
        self.menu_requested.emit(within.mapToGlobal(at))

    def _reveal_picked(self) -> None:
        highlights, tab = self._highlights, self.tabs.name
        cut = highlights.what_if.failed if tab == "risks" else highlights.explanation.cut
        if cut is not None and tab in ("cuts", "risks"):
            self.canvas.reveal(self._document.layout.extent(cut.sites if cut.size else cut.cut_off, cut.links))
        else:
            self.canvas.reveal_selection()


def _splitter(orientation: Qt.Orientation, main: QWidget, other: QWidget, sizes: list[int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    splitter.addWidget(main)
    splitter.addWidget(other)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes(sizes)
    return splitter
