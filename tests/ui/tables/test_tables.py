from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QInputDialog, QMessageBox

from planner.core.model.network import Network
from planner.core.model.target import Target
from planner.drawing.classes import classes_of
from tests.ui.user import LEFT, SHIFT, bow_tie

COST = 2


def test_sort_and_filter(user):
    header = user.start_with(bow_tie()).table("candidates").horizontalHeader()
    for _ in range(2):
        user.qtbot.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionPosition(COST) + 30, 8))
    assert user.column("candidates", "Cost") == ["9", "5", "3"]
    user.qtbot.keyClicks(user.window.workspace.tabs.filter, "t")
    user.qtbot.waitUntil(lambda: user.column("candidates", "Cost") == ["3"])
    user.click_cell("candidates", 0)
    assert user.document.selection.candidates.tolist() == [0]


def test_typing_changes_every_selected_row_in_one_step(user):
    user.start_with(bow_tie()).click_cell("candidates", 0, COST)
    user.click_cell("candidates", 1, COST, SHIFT)
    user.type("1 200.50")
    user.press("Return")
    assert user.network.candidates.cost.tolist() == [1200.5, 1200.5, 9]
    user.press("Ctrl+Z")
    assert user.network == bow_tie()


def test_a_bad_value_is_refused_in_its_cell(user):
    user.start_with(bow_tie())
    for column, typed, reason in [
        (COST, "lots", "not a number"),
        (COST, "-5", "0 or more"),
        (0, "T", "different"),
        (0, "Q", "No site"),
    ]:
        user.click_cell("candidates", 0, column)
        user.type(typed)
        user.press("Return")
        assert QApplication.focusWidget().refused
        assert reason in QApplication.focusWidget().accessibleDescription()
        user.press("Esc")
    assert user.network == bow_tie()


def test_enter_moves_down_and_delete_clears_a_cell_unless_it_is_the_first(user):
    user.start_with(bow_tie()).click_cell("sites", 0, 1)
    for name in ("Alpha", "Beta"):
        user.type(name)
        user.press("Return")
    user.press("Up", "Backspace")
    assert user.network.sites.name.tolist() == ["Alpha", "", "", "", "", ""]
    user.press("Left", "Del")
    assert len(user.network.sites) == 5


def test_an_untouched_editor_changes_nothing_and_a_touched_one_counts_before_a_command(user):
    user.start_with(bow_tie()).press("Ctrl+A", "Return", "Return")
    assert user.network == bow_tie()
    user.click_cell("candidates", 0, COST)
    user.type("4")
    user.press("F5")
    assert user.document.plan.cost == 4


def test_a_blank_cell_keeps_its_place_in_a_pasted_column(user):
    user.start_with(bow_tie()).click_cell("sites", 0, 1)
    QApplication.clipboard().setText("x\n\nCee\n")
    user.press("Ctrl+V")
    assert user.network.sites.name.tolist()[:3] == ["x", "", "Cee"]


def test_a_letter_in_a_table_is_text_and_not_a_tool(user):
    user.start_with(bow_tie()).click_cell("sites", 0, 1)
    user.type("sl")
    user.press("Return")
    assert (user.network.sites.name[0], user.canvas.tool) == ("sl", "select")


def test_paste_from_a_spreadsheet_overwrites_and_extends(user):
    user.start_with(bow_tie()).click_cell("candidates", 2)
    QApplication.clipboard().setText("A\tC\t7\r\nB\tD\t€8\r\n")
    user.press("Ctrl+V")
    assert user.column("candidates", "To") == ["T", "C", "C", "D"]
    assert user.network.candidates.cost.tolist() == [3, 5, 7, 8]
    assert user.document.undo_stack.count() == 1


def test_a_paste_with_one_bad_cell_changes_nothing(user):
    user.start_with(bow_tie()).click_cell("candidates", 0, COST)
    QApplication.clipboard().setText("1\nmuch\n")
    user.press("Ctrl+V")
    assert '"much" is not a number' in user.dialog(QMessageBox).text()
    assert user.network == bow_tie()


def test_a_copied_table_pastes_into_an_empty_project_and_formulas_stay_text(user):
    user.start_with(Network.from_rows([], [("=1+1", "B", 2.5), ("B", "C", 4)])).click_cell("candidates", 0)
    user.press("Ctrl+A", "Ctrl+C")
    assert "\n'=1+1\tB\t2.5\t" in QApplication.clipboard().text()
    user.start_with(Network()).table("candidates")
    user.press("Ctrl+V")
    assert (user.network.sites.ids.tolist(), user.network.candidates.cost.tolist()) == (["=1+1", "B", "C"], [2.5, 4])


def test_both_halves_of_a_position_can_be_pasted_together(user):
    user.start_with(Network.from_rows(["AB"])).click_cell("sites", 0, 2)
    QApplication.clipboard().setText("1\t2\n3\t4\n")
    user.press("Ctrl+V")
    assert (user.network.sites.x.tolist(), user.network.sites.y.tolist()) == ([1, 3], [2, 4])


@pytest.mark.parametrize(
    ("typed", "costs"),
    [
        (">3", ["5", "9"]),
        ("cost <= 5", ["3", "5"]),
        ("to:c", ["5"]),
        (">3 len<80.5", ["5", "9"]),
        ("from=a", ["9"]),
        (">x", []),
    ],
)
def test_a_filter_compares_numbers_looks_in_one_column_and_counts(user, typed, costs):
    user.start_with(bow_tie()).table("candidates")
    tabs = user.window.workspace.tabs
    user.fill(tabs.filter, typed)
    user.qtbot.waitUntil(lambda: tabs.matches.text() == f"{len(costs)} of 3")
    assert user.column("candidates", "Cost") == costs


def test_a_column_is_added_filled_renamed_and_removed_from_the_header(user, monkeypatch):
    header = user.start_with(bow_tie()).table("links").horizontalHeader()

    def from_menu(entry, name=""):
        monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: (name, True))
        header.customContextMenuRequested.emit(QPoint(header.sectionViewportPosition(header.count() - 1) + 9, 8))
        menu = QApplication.activePopupWidget()
        user.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[entry]).center())
        user.activate()
        return {title: cells[0] for title, cells in user.settle().network.links.attributes.items()}

    assert (from_menu(0, "cost"), from_menu(0, "Owner")) == ({}, {"Owner": ""})
    user.click_cell("links", 0, header.count() - 1)
    user.type("us")
    user.press("Return")
    assert (from_menu(1, "Operator"), from_menu(2)) == ({"Operator": "us"}, {})


def test_a_budget_names_a_column_of_customers_and_its_header_makes_it_the_weight(user):
    network = bow_tie()
    sites = network.sites.replace(attributes={"Customers served": ["1,200", 2.125, None, "7", 1, 9]})
    user.start_with(replace(network, sites=sites), target=Target("vertex", budget=5)).plan()
    detail = user.window.workspace.result_panel.detail
    assert '"Customers served" is not used as the weight. To use it, right-click' in detail.text()
    header = user.table("sites").horizontalHeader()
    header.customContextMenuRequested.emit(QPoint(header.sectionViewportPosition(header.count() - 1) + 9, 8))
    menu = QApplication.activePopupWidget()
    user.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[-1]).center())
    user.activate()
    assert user.network.sites.weight.tolist() == [1200, 2.125, 1, 7, 1, 9]
    user.plan()
    assert "Customers served" not in detail.text()


def test_the_map_is_coloured_by_risk_group_and_follows_edits(user):
    network = bow_tie()
    groups = ["duct;bridge", "duct", "", "", "", "", ""]
    header = (
        user.start_with(replace(network, links=network.links.replace(risk_groups=groups)))
        .table("links")
        .horizontalHeader()
    )
    plain = user.colours_at(("B", "H"))
    header.customContextMenuRequested.emit(QPoint(header.sectionViewportPosition(3) + 9, 8))
    menu = QApplication.activePopupWidget()
    user.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[-1]).center())
    user.activate()
    captions = [(mark.caption, mark.links.tolist()) for mark in user.settle().window.highlights.marks()[:2]]
    assert captions == [("Risk groups: duct", [0, 1]), ("Risk groups: bridge", [0])]
    assert user.colours_at(("B", "H")) != plain
    user.click_cell("links", 1, 3)
    user.press("Del", "Esc")
    assert [mark.links.tolist() for mark in user.window.highlights.colouring.marks()] == [[0], [0]]


def test_many_numbers_are_coloured_in_ranges_that_hold_them_all():
    found = classes_of(np.array([*map(str, range(101)), None], dtype=object))
    assert [caption for caption, _, _ in found] == ["0 to 20", "20 to 40", "40 to 60", "60 to 80", "80 to 100"]
    assert np.concatenate([rows for _, _, rows in found]).tolist() == list(range(101))
