"""Where each action appears: the menu bar, the toolbar and the context menus."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, QPointF, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar, QToolBar, QToolButton, QWidget

from planner.ui.actions.edit import EditActions
from planner.ui.actions.file import FileActions
from planner.ui.actions.help import HelpActions
from planner.ui.actions.maker import Maker
from planner.ui.actions.map import MapActions
from planner.ui.actions.network import NetworkActions
from planner.ui.actions.parts import Parts
from planner.ui.actions.plan import PlanActions
from planner.ui.actions.view import ViewActions
from planner.ui.storage.examples import EXAMPLES
from planner.wording.streets import picked_text

Section = Sequence[QAction | QMenu]


class Menus:
    def __init__(self, parts: Parts) -> None:
        self._parts, self.maker = parts, Maker(parts)
        self.file, self.edit = FileActions(self.maker, parts), EditActions(self.maker, parts)
        self.view, self.network = ViewActions(self.maker, parts), NetworkActions(self.maker, parts)
        self.plan, self.help = PlanActions(self.maker, parts), HelpActions(self.maker, parts)
        self.map = MapActions(self.maker, parts)
        self.recent = QMenu("Open &Recent", parts.window)
        network = self.network
        self._of_links = [
            network.to_candidates,
            network.to_links,
            network.must_build,
            network.never_build,
            network.leave_open,
            network.straighten,
        ]

    def fill_menu_bar(self, bar: QMenuBar) -> None:
        file, edit, view, network, plan = self.file, self.edit, self.view, self.network, self.plan

        def menu(title: str, *sections: Section) -> QMenu:
            _fill(made := QMenu(title, bar), *sections)
            return made

        examples = menu("Open E&xample")
        for example in EXAMPLES:
            examples.addAction(example.title, partial(self._parts.files.open_example, example))
        file_menu = menu(
            "&File",
            [file.new, file.new_map, file.open, file.open_folder, self.recent, examples],
            [file.save, file.save_as],
            [file.add_files, file.export],
            [file.quit],
        )
        file_menu.aboutToShow.connect(self.list_recent)
        layers, themes = menu("&Layers", [*view.layers.values()]), menu("&Theme", [*view.themes.values()])
        map_menu = menu(
            "&Map",
            [menu("&Background", self.map.backgrounds)],
            [self.map.place, self.map.corridors],
            [self.map.add_backdrop, self.map.add_areas, self.map.remove],
        )
        map_menu.aboutToShow.connect(self.map.list_removable)
        menus = [
            file_menu,
            menu(
                "&Edit",
                [edit.undo, edit.redo],
                [edit.cut, edit.copy, edit.paste, edit.delete],
                [edit.rename, edit.select_all, edit.find],
            ),
            menu("&View", [view.fit, view.zoom_in, view.zoom_out], [layers, themes, menu("&Go To", view.places)]),
            menu(
                "&Network",
                [*network.tools.values()],
                [network.add_site, network.add_link, network.add_candidate, network.suggest, network.streets],
                [network.supply, *self._of_links],
                [network.prices, network.geographic],
            ),
            map_menu,
            menu(
                "&Plan",
                [plan.start, plan.stop, plan.restart],
                [plan.apply, plan.apply_selected, plan.unblock],
                [plan.break_even, plan.keep],
                [plan.fail, plan.restore],
            ),
            menu("&Help", [self.help.guide, self.help.guide_files, self.help.shortcuts, self.help.about]),
        ]
        _fill(bar, menus)

    def fill_toolbar(self, bar: QToolBar) -> None:
        tools, suggest, fit = (
            [tool for name, tool in self.network.tools.items() if name != "area"],
            self.network.suggest,
            self.view.fit,
        )
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        _fill(
            bar,
            [self.file.open, self.file.save],
            tools,
            [suggest, self.network.streets],
            [self.edit.undo, self.edit.redo],
            [fit],
        )
        for action in (*tools, suggest, self.network.streets, fit):
            button = bar.widgetForAction(action)
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def show_context_menu(self, at: QPoint) -> None:
        edit, network, plan = self.edit, self.network, self.plan
        on_selection = (
            [edit.rename, network.supply, network.add_link, network.add_candidate, plan.fail],
            [plan.break_even, plan.apply_selected, *self._of_links],
            [edit.cut, edit.copy, edit.paste, edit.delete],
        )
        on_nothing = [plan.restore, network.add_site, edit.paste, edit.select_all], [network.suggest, self.view.fit]
        selection = self._parts.document.selection
        sections = on_selection if len(selection) or len(selection.streets) else on_nothing
        menu = QMenu(self._parts.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        _fill(menu, *([action for action in section if action.isEnabled()] for section in sections))
        self._offer_the_street_under(at, menu)
        menu.popup(at)

    def _offer_the_street_under(self, at: QPoint, menu: QMenu) -> None:
        """A click picks the run that lies over a street, and ruling that out would close all of its streets."""
        canvas, document = self._parts.workspace.canvas, self._parts.document
        pointer = canvas.viewport().mapFromGlobal(at)
        if self.network.never_build not in menu.actions() or not canvas.viewport().rect().contains(pointer):
            return
        if not len(document.selection.streets) and len(street := canvas.picker.street_at(QPointF(pointer))):
            name = picked_text(document.network, street)[0].replace("&", "&&")
            only_here = QAction(f"Never Build Only Here, on {name}", menu)
            only_here.triggered.connect(lambda: self._parts.editing.rule_out(street))
            menu.insertAction(self.network.never_build, only_here)

    def list_recent(self) -> None:
        self.recent.clear()
        for path in self._parts.files.recent():
            self.recent.addAction(str(path).replace("&", "&&"), partial(self._parts.files.open, [path]))
        self.recent.setEnabled(not self.recent.isEmpty())


def _fill(holder: QWidget, *sections: Section) -> None:
    for at, section in enumerate(sections):
        if at:
            separator = QAction(holder)
            separator.setSeparator(True)
            holder.addAction(separator)
        holder.addActions([entry.menuAction() if isinstance(entry, QMenu) else entry for entry in section])
