from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QApplication, QComboBox, QLineEdit, QMenu, QToolTip

from planner.core.model.network import Network
from planner.core.model.target import Target
from planner.drawing.palette import LIGHT
from tests.ui.user import NONE, RIGHT, SHIFT, bow_tie, placed


def test_a_newcomer_draws_prices_plans_and_undoes_it_all(user):
    user.push(user.window.workspace.start_page.draw)
    for point in [(200, 100), (400, 80), (600, 100), (600, 300), (400, 320)]:
        user.click(point)
    user.press("L")
    for pair in [("S1", "S2"), ("S2", "S3"), ("S3", "S4"), ("S4", "S5"), ("S5", (200, 300))]:
        user.drag(*pair)
    user.press("C")
    user.drag("S6", "S1")
    assert user.network.candidates.cost[0] == pytest.approx(200 / user.canvas.view.scale, rel=0.01)
    user.type("12")
    user.press("Return")
    user.drag("S2", "S5")
    assert user.plan().edges == [("S6", "S1")]
    assert user.window.workspace.result_panel.headline.text() == "Build 1 link for 12."
    steps = [user.document.undo_stack.text(at) for at in range(user.document.undo_stack.count())]
    assert steps == ["Add site"] * 5 + ["Add link"] * 5 + ["Add candidate", "Change cost", "Add candidate", "Plan"]
    user.press(*["Ctrl+Z"] * len(steps))
    assert user.network == Network()
    assert not user.window.isWindowModified()


def test_the_rubber_band_shows_and_escape_cancels_it(user):
    user.start_with(bow_tie()).press("L")

    def look_and_cancel():
        assert LIGHT.chosen in user.colours_at("BC")
        user.press("Esc")

    user.drag("B", "C", before_release=look_and_cancel)
    assert user.network == bow_tie()
    user.press("Esc")
    assert user.menus.network.tools["select"].isChecked()


def test_single_points_of_failure_stay_orange_while_links_are_drawn(user):
    user.start_with(placed({"A": (0, 0), "B": (30, 0), "C": (30, 40)}, ["AB"])).press("L")
    user.drag("B", "C")
    assert LIGHT.alarm in user.colours_at("AB")
    user.press("V")
    user.click("BC")
    assert LIGHT.alarm not in user.colours_at("AB")


def test_two_clicks_draw_a_link_too(user):
    user.start_with(bow_tie()).press("L")
    user.click("A")
    user.click("T")
    assert (user.network.links.source[-1], user.network.links.target[-1]) == (0, 5)


def test_find_ignores_case_and_accents(user):
    user.start_with(placed({"Lyon": (0, 0), "Genève": (9, 9)})).press("Ctrl+F")
    user.type("geneve")
    user.press("Return")
    assert user.document.selection.sites.tolist() == [1]


def test_selecting_by_click_shift_and_box(user):
    user.start_with(bow_tie()).click("A")
    user.click("T", SHIFT)
    assert user.document.selection.sites.tolist() == [0, 5]
    user.drag((user.at("B") - QPoint(30, 25)).toTuple(), (user.at("A") + QPoint(30, 25)).toTuple())
    assert (user.document.selection.sites.tolist(), user.document.selection.links.tolist()) == ([0, 1], [0])
    assert user.table("sites").selected_rows().tolist() == [0, 1]


def test_a_drag_moves_a_site_in_one_step(user):
    user.start_with(bow_tie()).drag("H", (500, 90))
    assert (user.at("H") - QPoint(500, 90)).manhattanLength() <= 2
    assert (user.document.undo_stack.count(), user.menus.edit.undo.text()) == (1, "&Undo Move site")


def test_deleting_a_site_takes_its_links_and_undo_brings_them_back(user):
    user.start_with(bow_tie()).click("C")
    user.press("Del")
    assert (len(user.network.sites), len(user.network.links), len(user.network.candidates)) == (5, 5, 1)
    user.press("Ctrl+Z")
    assert user.network == bow_tie()


def test_copy_and_paste_make_new_sites_with_the_links_between_them(user):
    user.start_with(bow_tie()).click("A")
    user.click("B", SHIFT)
    user.press("Ctrl+C", "Ctrl+V")
    assert user.network.validated().sites.ids[6:].tolist() == ["A (2)", "B (2)"]
    assert (user.network.links.source[-1], user.network.links.target[-1]) == (6, 7)


def test_the_context_menu_turns_a_link_into_a_candidate_and_back(user):
    user.start_with(bow_tie())
    for text, links in (("Turn into Can&didate", 6), ("Turn into E&xisting Link", 7)):
        user.click("AB", button=RIGHT)
        menu = QApplication.activePopupWidget()
        (action,) = (action for action in menu.actions() if action.text() == text)
        user.qtbot.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
        assert len(user.settle().network.links) == links
    assert user.network.links.cost[-1] == user.network.pricing.cost(np.array(40.0))


def test_must_and_never_steer_the_plan(user):
    user.start_with(bow_tie()).click("AD")
    user.choose(user.menus.network.must_build)
    user.click("CT")
    user.choose(user.menus.network.never_build)
    assert (user.plan().edges, user.document.plan.target_met) == ([("A", "D")], False)


def test_a_bad_cost_is_refused_in_place(user):
    user.start_with(bow_tie()).double_click("CT")
    user.type("-4")
    user.press("Return")
    assert user.canvas.editor.isVisible()
    assert user.canvas.editor.accessibleDescription() == "The cost must be 0 or more."
    user.press("Esc")
    assert user.network == bow_tie()


def test_the_wheel_zooms_at_the_pointer_and_any_tool_can_pan(user):
    user.start_with(bow_tie()).press("S")
    at, scale = user.canvas.position_of(user.document.layout.points[3]), user.canvas.view.scale
    turn = QWheelEvent(
        QPointF(at),
        QPointF(),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        NONE,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(user.canvas.viewport(), turn)
    assert user.canvas.view.scale > 1.4 * scale
    assert user.at("C") == at.toPoint()
    at = user.at("C")
    user.drag((300, 200), (340, 230), button=RIGHT)
    assert user.at("C") - at == QPoint(40, 30)
    assert user.network == bow_tie()
    user.press("Ctrl+0")
    assert user.canvas.view.scale == pytest.approx(scale)


def test_sites_at_one_spot_and_parallel_links_can_each_be_picked(user):
    user.start_with(placed({"A": (0, 0), "A2": (0, 0), "B": (100, 0)}, ["AB", "AB", "BA"]))
    picked = []
    for _ in range(2):
        user.click("A")
        picked += user.document.selection.sites.tolist()
    assert sorted(picked) == [0, 1]
    for link, middle in enumerate(user.document.layout.middles):
        user.click(user.canvas.position_of(middle).toPoint().toTuple())
        assert user.document.selection.links.tolist() == [link]


def test_a_price_from_a_guessed_position_says_so(user):
    user.start_with(Network.from_rows(["AB", "BC"])).press("C")
    user.drag("A", "C")
    assert "guess" in user.window.statusBar().currentMessage()
    assert "price guessed" in user.network.candidates.attributes
    assert np.isnan(user.network.sites.x).all()


def test_a_layer_can_be_hidden(user):
    user.start_with(bow_tie())
    assert LIGHT.link in user.colours_at("AH")
    user.choose(user.menus.view.layers["links"])
    assert LIGHT.link not in user.colours_at("AH")


def test_hovering_gives_details_as_text(user):
    user.start_with(placed({"<i>A</i>": (0, 0), "B": (9, 9)}))
    at = user.at("<i>A</i>")
    QApplication.sendEvent(user.canvas.viewport(), QHelpEvent(QHelpEvent.Type.ToolTip, at, user.canvas.mapToGlobal(at)))
    assert "&lt;i&gt;A&lt;/i&gt;" in QToolTip.text()


def test_the_keyboard_alone_draws_a_link(user):
    user.press("Ctrl+N", "Shift+S", "Shift+S", "Ctrl+A", "Shift+L")
    assert (len(user.network.sites), len(user.network.links)) == (2, 1)
    user.press("Ctrl+F")
    user.type("s2")
    user.press("Return")
    assert user.document.selection.sites.tolist() == [1]


def test_every_action_is_in_a_menu_and_every_control_has_a_name(user):
    window = user.window
    in_menus = {action for menu in window.findChildren(QMenu) for action in menu.actions()}
    assert [action.text() for action in user.menus.maker.made if action not in in_menus] == []
    keys = [key.toString() for action in user.menus.maker.made for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    controls = [
        c for kind in (QAbstractSpinBox, QComboBox, QLineEdit, QAbstractButton) for c in window.findChildren(kind)
    ]
    own = [
        c
        for c in controls
        if c.focusPolicy() != Qt.FocusPolicy.NoFocus and not c.objectName().startswith(("qt_", "Scroll"))
    ]
    assert [c for c in own if not c.accessibleName() and not (isinstance(c, QAbstractButton) and c.text())] == []


def test_the_legend_leaves_a_corner_where_it_would_cover_a_site(user):
    user.start_with(placed({"A": (0, 0), "B": (9, 0)}, ["AB"]))
    low, high = (40, user.canvas.height() - 30), (10, 21)
    assert LIGHT.border in user.colours_at((10, low[1]))
    user.press("S")
    user.click(low)
    assert (LIGHT.site in user.colours_at(low), LIGHT.border in user.colours_at(high)) == (True, True)


def test_a_few_dozen_sites_close_together_still_show_over_the_plan(user):
    points = {"far": (1000, 0), "near": (0, 0)} | {f"s{n}": (500 + n / 10, 0) for n in range(40)}
    user.start_with(placed(points, candidates=[(*pair, 1) for pair in pairwise(points)]), target=Target(k=1)).plan()
    assert user.colours_at("far", reach=0) == {LIGHT.site}
