"""What people expect of any program: their view stays put, and the usual keys work."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QTextDocument, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QComboBox, QFileDialog

from planner import Network, Target
from planner.core.model.price_model import PriceModel
from planner.ui.dialogs.import_dialog import ImportDialog
from planner.ui.dialogs.manual import Manual
from planner.ui.dialogs.suggest_dialog import SuggestDialog
from planner.ui.widgets import Fold
from tests.ui.user import LEFT, NONE, bow_tie


@pytest.mark.parametrize("towards", [(500, 200), (-700, 200)])
@pytest.mark.parametrize("tool", ["S", "L"])
def test_the_first_site_or_link_on_a_map_stays_under_the_pointer(user, tool, towards):
    user.start_with(Network(geographic=True))
    user.canvas.zoom(8, QPointF(*towards))
    scale = user.canvas.view.scale
    user.press(tool)
    user.click((300, 150)) if tool == "S" else user.drag((300, 150), (420, 220))
    assert np.allclose(user.at("S1").toTuple(), (300, 150), atol=1)
    assert user.canvas.view.scale == scale


def test_enter_imports_a_new_project_with_its_own_target_and_prices(user, tmp_path):
    (tmp_path / "links.csv").write_text("source,target\nA,B\n")
    user.start_with(replace(bow_tie(), pricing=PriceModel(rate=900)), target=Target("vertex", budget=7))
    user.will_name(tmp_path / "links.csv")
    user.press("Ctrl+O")
    user.qtbot.waitUntil(user.dialog(ImportDialog).isActiveWindow)
    user.press("Return")
    project = user.document.project
    assert (len(project.network.sites), project.target, project.network.pricing) == (2, Target(), PriceModel())
    user.activate()
    assert QApplication.focusWidget() is user.canvas
    user.press("Ctrl+Z")
    assert user.network.pricing.rate == 900
    user.press("Ctrl+Y")
    assert user.network.pricing.rate == 1


def test_enter_accepts_suggestions_even_while_they_are_being_counted(user):
    user.start_with(bow_tie()).table("sites")
    user.press("Ctrl+G")
    dialog = user.dialog(SuggestDialog)
    user.qtbot.waitUntil(dialog.isActiveWindow)
    user.fill(dialog.neighbours, "5")
    user.press("Return")
    assert len(user.network.candidates) == 8
    user.activate()
    assert QApplication.focusWidget() is user.canvas


def test_the_plan_button_stays_where_it_is_whatever_the_text_around_it(user):
    button, places = user.window.workspace.target_panel.plan_button, set()
    for network, target in [(Network(), Target()), (bow_tie(), Target("vertex", risk_groups=True, budget=4))]:
        user.start_with(network, target=target)
        places.add(button.mapTo(user.window, button.rect().center()).toTuple())
    user.plan()
    assert places == {button.mapTo(user.window, button.rect().center()).toTuple()}


def test_help_opens_the_guide(user):
    user.press("F1")
    (manual,) = user.window.findChildren(Manual)
    assert manual.isVisible()
    assert "A first plan" in manual.toPlainText()
    assert manual.loadResource(QTextDocument.ResourceType.ImageResource.value, "images/street-kinds.png").width() == 540
    manual.find("schools, along")
    QTest.mouseClick(manual.viewport(), LEFT, pos=manual.cursorRect().center())
    assert manual.horizontalScrollBar().maximum() == 0
    assert manual.cursorForPosition(QPoint(30, 10)).block().text() == "A town's schools"


def test_help_copies_the_guides_files_and_spares_one_that_was_changed(user, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    (tmp_path / "schools.csv").write_text("mine")
    user.choose(user.menus.help.guide_files)
    assert ((tmp_path / "backbone.xlsx").exists(), (tmp_path / "schools.csv").read_text()) == (True, "mine")


def test_tab_after_opening_a_fold_leads_into_it(user):
    user.start_with(bow_tie())
    for fold in filter(Fold.isVisible, user.window.findChildren(Fold)):
        user.push(fold.toggle)
        user.press("Tab")
        assert fold.isAncestorOf(QApplication.focusWidget()), fold.toggle.text()


def test_scrolling_over_a_field_changes_nothing(user, tmp_path):
    def scroll_over_fields(holder):
        for field in (*holder.findChildren(QAbstractSpinBox), *holder.findChildren(QComboBox)):
            turn = QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton, NONE, Qt.ScrollPhase.NoScrollPhase, False
            QApplication.sendEvent(field, QWheelEvent(QPointF(5, 5), QPointF(), *turn))

    before = user.start_with(bow_tie()).document.project
    scroll_over_fields(user.window)
    assert user.document.project is before
    (tmp_path / "links.csv").write_text("from,to\nA,B\n")
    user.window.files.open([tmp_path / "links.csv"])
    mapper = user.dialog(ImportDialog).mapper
    scroll_over_fields(mapper)
    assert (mapper.roles, mapper.columns) == ({}, {})
