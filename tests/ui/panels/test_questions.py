from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog

from planner.core.model.target import Target
from planner.drawing.palette import LIGHT
from tests.ui.user import LEFT, SHIFT, bow_tie


def test_failing_by_click_shows_who_is_cut_off_and_one_key_restores_all(user):
    user.start_with(bow_tie()).press("F")
    user.click("DT")
    assert user.canvas.banner.text() == "Failed: D – T. Cut off: T."
    user.plan()
    assert user.canvas.banner.text() == "Failed: D – T. Cut off today: T. With the plan: nobody."
    assert LIGHT.path in user.colours_at("T", reach=12)
    user.click("H")
    assert "With the plan: A and B." in user.canvas.banner.text()
    user.press("Esc")
    assert not user.canvas.banner.isVisible()
    assert user.network == bow_tie()


def test_two_selected_sites_show_their_paths_and_the_limit(user):
    user.start_with(bow_tie(), target=Target("vertex")).click("A")
    plain = user.colours_at("AH", reach=3)
    user.click("C", SHIFT)
    assert user.canvas.banner.text() == "A and C have 1 path. Losing H parts them."
    assert user.colours_at("AH", reach=3) != plain


def test_risks_rank_by_weight_with_groups_and_picking_one_fails_it(user):
    network = bow_tie()
    links = network.links.replace(risk_groups=["", "duct", "duct", "", "", "", ""])
    user.start_with(replace(network, sites=network.sites.replace(weight=[1, 2, 1, 20, 1, 9]), links=links)).plan()
    user.table("risks")
    user.settle()
    assert user.column("risks", "What fails") == ["D – T", "D", "H", "duct"]
    assert user.column("risks", "Cuts off today") == ["9", "9", "3", "3"]
    assert user.column("risks", "With the plan") == ["0", "0", "3", "3"]
    user.click_cell("risks", 3)
    assert user.canvas.banner.text().startswith("Failed: Risk group duct. Cut off today: A and B (weight 3).")
    user.table("sites")
    assert not user.settle().canvas.banner.isVisible()
    panel = user.window.workspace.target_panel
    user.push(panel.more.toggle)
    user.push(panel.risk_groups)
    assert user.plan().cost == 8


def test_a_budget_is_typed_and_kept_to(user):
    panel = user.start_with(bow_tie(), target=Target("vertex")).window.workspace.target_panel
    user.push(panel.more.toggle)
    user.push(panel.has_budget)
    user.type("6")
    user.press("F5")
    assert (user.document.plan.target.budget, user.document.plan.edges) == (6, [("B", "C")])
    assert "single site failures: 1, from 3 today." in user.window.workspace.result_panel.detail.text()


def test_the_slider_steps_the_canvas_through_the_build(user):
    user.start_with(bow_tie(), target=Target("vertex")).plan()
    user.press("Alt+7", "Left")
    assert user.window.workspace.tabs.order.text.text().startswith(
        "1 of 2, for 5.\nSites cut off, added up over all single site failures: 1,"
    )
    assert LIGHT.chosen in user.colours_at("BC")
    assert LIGHT.chosen not in user.colours_at("CT")
    user.press("Alt+4")
    assert LIGHT.chosen in user.colours_at("CT")


def test_kept_plans_are_compared_on_the_canvas_and_brought_back(user, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, text: (text, True))
    user.start_with(bow_tie()).plan()
    user.press("Ctrl+K")
    user.push(user.window.workspace.target_panel.vertex)
    user.plan()
    page = user.window.workspace.tabs.compare
    assert [page.table.rows.index(row, 3).data() for row in (0, 1)] == ["3", "8"]
    user.qtbot.mouseClick(
        page.table.viewport(),
        LEFT,
        Qt.KeyboardModifier.NoModifier,
        page.table.visualRect(page.table.rows.index(0, 0)).center(),
    )
    assert user.settle().canvas.banner.text() == "1 link in both; 0 only in edge k=2; 1 only in the present plan."
    assert LIGHT.other_plan in user.colours_at("BC", reach=8)
    user.push(page.bring_back)
    assert (user.document.project.target, user.document.plan.cost) == (Target("edge"), 3)
    assert [(name, plan.cost) for name, plan in user.document.project.kept] == [("edge k=2", 3), ("vertex k=2", 8)]
    user.press("Ctrl+Z")
    assert (user.document.plan.cost, len(user.document.project.kept)) == (8, 1)


def test_a_kept_plans_name_is_shown_with_its_whole_budget(user, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, text: (text, True))
    user.start_with(replace(bow_tie(), currency="EUR"), target=Target("vertex", budget=6_000_000)).plan()
    table, name = user.window.workspace.tabs.compare.table, "vertex k=2, budget 6,000,000 EUR"
    user.press("Ctrl+K")
    user.push(user.window.workspace.target_panel.edge)
    user.plan()
    user.qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.rows.index(0, 0)).center())
    assert f"only in {name};" in user.settle().canvas.banner.text()
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance(name)
