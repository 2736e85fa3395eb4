"""Streets in the window."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from planner import Target
from planner.core.model.tables import Rule
from planner.ui.dialogs.streets_dialog import StreetsDialog
from planner.wording.streets import dug_by_kind
from tests.towns import blocks, degrees, osm_text, sites_at, town, way
from tests.ui.user import LEFT, RIGHT

PLACES = {"A": (0, 0), "B": (200, 0), "C": (200, 300)}


def pixel(user, x, y):
    return user.canvas.position_of(user.document.layout.projection.forward(degrees([(x, y)]))[0]).toPoint().toTuple()


@pytest.fixture
def in_town(user, tmp_path):
    return user.start_with(town(tmp_path, blocks(), PLACES), target=Target(k=1))


def test_streets_are_added_priced_drawn_and_planned_along(user, tmp_path):
    (tmp_path / "town.osm").write_text(osm_text([*blocks(), way("A1", (0, 0), (200, 300), highway="motorway")]))
    user.start_with(sites_at(PLACES)).will_name(tmp_path / "town.osm")
    user.press("Ctrl+T")
    dialog = user.dialog(StreetsDialog)
    assert {kind: box.isChecked() for kind, box in dialog.kinds.dug.items()} == {"residential": True, "motorway": False}
    user.fill(dialog.kinds.rates[""], "1000")
    user.push(dialog.confirm)
    user.activate()
    palette = user.canvas.drawn.palette
    assert palette.street in user.colours_at(pixel(user, 100, 30))
    assert (user.plan().cost, len(user.network.sites)) == (1000, 3)
    assert palette.chosen in user.colours_at(pixel(user, 130, 0))
    assert "Row 0" in user.column("plan", "Along")
    user.choose(user.menus.edit.undo)
    assert not len(user.network.candidates)


def test_an_extract_of_another_place_is_refused_in_the_dialog(user, tmp_path):
    (tmp_path / "far.osm").write_text(osm_text([way("Far", (90_000, 0), (90_100, 0))]))
    user.start_with(sites_at(PLACES)).will_name(tmp_path / "far.osm")
    user.press("Ctrl+T")
    dialog = user.dialog(StreetsDialog)
    assert "Is it of another place?" in dialog.status.text()
    assert not dialog.confirm.isEnabled()
    user.push(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Cancel))
    assert user.network.streets is None


def test_one_street_under_a_run_can_be_ruled_out(in_town):
    user = in_town
    user.plan()
    user.click(pixel(user, 130, 0), button=RIGHT)
    menu = QApplication.activePopupWidget()
    (only_here,) = (action for action in menu.actions() if action.text() == "Never Build Only Here, on Row 0")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(only_here).center())
    assert (user.network.streets.never.sum(), {*user.network.candidates.rule.tolist()}) == (1, {Rule.OPEN})
    assert dug_by_kind(user.plan()) == {"residential": 600}


def test_never_build_works_on_a_picked_street_and_on_a_dragged_area(in_town):
    user = in_town
    user.click(pixel(user, 150, 0))
    assert user.canvas.banner.text().startswith("Row 0. 100 m of residential")
    user.choose(user.menus.network.never_build)
    assert dug_by_kind(user.plan()) == {"residential": 600}
    user.drag(pixel(user, 60, 160), pixel(user, 260, 140))
    user.choose(user.menus.network.never_build)
    assert user.document.plan is None
    user.canvas.setFocus()
    user.press("Esc")
    assert user.canvas.drawn.palette.other_plan in user.colours_at(pixel(user, 100, 120), reach=4)
    assert dug_by_kind(user.plan()) == {"residential": 800}


def test_a_moved_site_attaches_itself_and_apply_adds_only_the_branch_points(in_town):
    user = in_town
    user.plan()
    user.drag("C", pixel(user, 100, 200))
    assert user.document.plan is None
    assert dug_by_kind(user.plan())["residential"] == pytest.approx(400, abs=2)
    user.push(user.window.workspace.result_panel.apply)
    assert user.network.sites.ids.tolist() == ["A", "B", "C", "J1"]
    assert (len(user.network.links.routed_rows), len(user.network.candidates)) == (3, 0)
    assert not len(user.plan().rows)


def test_a_kept_plan_is_compared_by_its_ground_and_comes_back_with_its_runs(in_town, monkeypatch):
    user = in_town
    monkeypatch.setattr("PySide6.QtWidgets.QInputDialog.getText", lambda *_, text: (text, True))
    tree = user.plan()
    for _ in range(2):
        user.choose(user.menus.plan.keep)
    assert [name for name, _ in user.document.project.kept] == ["edge k=1", "edge k=1 (2)"]
    user.fill(user.window.workspace.target_panel.k, "2")
    assert user.plan().cost == 1
    compare = user.window.workspace.tabs.compare
    compare.table.setFocus()
    compare.table.selectRow(0)
    user.settle()
    assert user.canvas.banner.text() == "500 m in both; 0 m only in edge k=1; 500 m only in the present plan."
    user.push(compare.bring_back)
    assert user.document.plan.cost == tree.cost == 0.5
