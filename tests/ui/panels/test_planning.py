from dataclasses import replace

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMessageBox

from benchmarks.networks import regional
from planner.core.arrays import objects
from planner.core.model.target import Target
from planner.drawing.legend import legend_entries
from planner.drawing.palette import DARK, LIGHT
from planner.ui.dialogs.import_dialog import ImportDialog
from planner.ui.dialogs.suggest_dialog import SuggestDialog
from planner.ui.storage.examples import EXAMPLES
from tests.ui.user import bow_tie, placed


def test_import_plan_in_both_modes_save_and_reopen(launch, tmp_path):
    (tmp_path / "sites.csv").write_text("id,x,y,owner\nA,0,0,us\nB,0,40,\nH,40,20,\nC,80,40,\nD,80,0,\nT,120,20,\n")
    (tmp_path / "links.csv").write_text("source,target\nA,B\nB,H\nH,A\nH,C\nC,D\nD,H\nD,T\n")
    (tmp_path / "candidates.csv").write_text("source,target,cost\nC,T,3\nB,C,5\nA,D,9\n")
    user = launch()
    user.will_name(*tmp_path.glob("*.csv"))
    user.press("Ctrl+I")
    user.push(user.dialog(ImportDialog).confirm)
    user.activate()
    assert user.window.workspace.today_panel.text.text() == "1 link and 2 sites are single points of failure."
    assert LIGHT.alarm in user.colours_at("DT")

    assert user.plan().cost == 3
    assert LIGHT.chosen in user.colours_at("CT")
    assert LIGHT.chosen not in user.colours_at("BC")
    assert LIGHT.alarm not in user.colours_at("DT")
    user.push(user.window.workspace.target_panel.vertex)
    assert user.plan().cost == 8
    assert LIGHT.chosen in user.colours_at("BC")
    assert user.count_pixels(LIGHT.caution) == user.count_pixels(LIGHT.alarm) == 0
    assert "Splits only if 2 fail at once" in dict(legend_entries(user.canvas.drawn))

    user.will_name(tmp_path / "saved")
    user.press("Ctrl+S")
    assert not user.window.isWindowModified()
    again = launch(tmp_path / "saved.netplan").settle()
    assert (again.network, again.document.project.target) == (user.network, Target("vertex", 2))
    assert again.document.plan.residual_cuts == user.document.plan.residual_cuts
    assert again.window.workspace.result_panel.headline.text() == "Build 2 links for 8."
    assert again.canvas.viewport().grab().toImage() == user.canvas.viewport().grab().toImage()


def test_picking_a_cut_shades_what_it_cuts_off(user):
    plan = user.start_with(bow_tie()).plan()
    assert plan.residual_cuts[0].cut_off == ("C", "D", "T")
    inside, outside = ((user.at(site) + QPoint(5, 11)).toTuple() for site in "TA")
    before = [user.colours_at(point, reach=0) for point in (inside, outside)]
    user.click_cell("cuts", 0)
    assert user.colours_at(inside, reach=0) != before[0]
    assert user.colours_at(outside, reach=0) == before[1]
    assert "cuts off" in user.canvas.banner.text()


def test_picking_a_chosen_link_shows_why_it_is_there(user):
    user.start_with(bow_tie()).plan()
    user.click("CT")
    assert user.canvas.banner.text() == "C – T, 3. Without it, losing the link D – T cuts off T."
    assert LIGHT.alarm in user.colours_at("DT")
    assert user.table("plan").selected_rows().tolist() == [0]


def test_a_plan_goes_stale_on_an_edit_but_not_on_a_rename(user):
    user.start_with(bow_tie()).plan()
    user.double_click("T")
    user.type("<b>Tail</b>")
    user.press("Return")
    assert user.column("plan", "To") == ["<b>Tail</b>"]
    user.click("AB")
    user.press("Del")
    assert user.document.plan is None
    assert "Out of date" in user.window.workspace.result_panel.stale.text()
    assert LIGHT.chosen not in user.colours_at("CT")
    user.press("Ctrl+Z")
    assert LIGHT.chosen in user.colours_at("CT")


def test_apply_builds_all_or_some_links_and_can_be_undone(user):
    user.start_with(bow_tie(), target=Target("vertex")).plan()
    user.push(user.window.workspace.result_panel.apply)
    assert (len(user.network.links), len(user.network.candidates)) == (9, 1)
    assert user.window.workspace.today_panel.text.text() == "No single failure splits the network."
    user.press("Ctrl+Z")
    assert user.network == bow_tie()
    user.click("CT")
    user.choose(user.menus.plan.apply_selected)
    assert user.network.links.ids[-1] == "c1"
    assert len(user.network.links) == 8


def test_the_best_plan_so_far_is_drawn_and_stop_keeps_it(user):
    user.start_with(regional(800), target=Target("edge", 3))
    planning = user.window.planning
    user.push(user.window.workspace.target_panel.plan_button, settles=False)
    user.qtbot.waitUntil(user.window.workspace.result_panel.chart.isVisible, timeout=30_000)
    assert planning.is_running
    assert user.count_pixels(LIGHT.chosen) > 1000
    user.push(user.window.workspace.target_panel.plan_button, settles=False)
    assert user.window.workspace.result_panel.headline.text() == "Stopping…"
    user.settle()
    assert (user.document.plan.ended, user.document.plan.connectivity_after) == ("stopped", 3)
    assert "No plan costs less than" in user.window.workspace.result_panel.detail.text()


def test_editing_during_a_run_gives_a_plan_marked_stale(user):
    user.start_with(regional(800), target=Target("edge", 3))
    user.press("F5", "Ctrl+A", "Del", "Ctrl+.", settles=False)
    user.settle()
    assert len(user.network.sites) == 0
    assert user.document.plan is None
    assert len(user.document.project.plan.network.sites) == 800


def test_an_edit_during_a_run_is_pointed_out_and_restart_answers_the_new_question(user):
    user.start_with(regional(800), target=Target("edge", 3))
    panel = user.window.workspace.result_panel
    user.press("F5", settles=False)
    assert not panel.restart.isVisible()
    user.fill(user.window.workspace.target_panel.k, "2")
    user.press("Return", settles=False)
    assert panel.stale.text().startswith("Changed since this search began")
    user.push(panel.restart)
    assert (user.document.plan.target.k, user.document.plan.status, panel.restart.isVisible()) == (2, "optimal", False)


def test_a_chosen_link_too_short_to_see_is_ringed_and_the_rest_fades(user):
    points = {"A": (0, 0), "B": (1000, 0), "C": (500, 600), "D": (500.5, 600)}
    user.start_with(placed(points, ["AB", "BC", "CA", "AD"], [("C", "D", 1)]))
    darkest = min(user.colours_at(("A", "B")))
    user.plan()
    assert min(user.colours_at(("A", "B"))) > darkest
    assert LIGHT.chosen in user.colours_at("C", reach=11)


def test_the_build_order_says_what_the_links_are_for_that_no_single_failure_needs(user):
    offers = [("A", "D", 1), ("A", "C", 5), ("B", "D", 5)]
    square = placed({"A": (0, 0), "B": (9, 0), "C": (9, 9), "D": (0, 9)}, ["AB", "BC", "CD"], offers)
    user.start_with(square, target=Target(k=3)).plan()
    assert user.column("plan", "What for") == ["Guards against single failures", *["Adds a further path"] * 2]
    tail = bow_tie()
    user.start_with(replace(tail, sites=tail.sites.replace(weight=[1, 1, 1, 1, 1, 0]))).plan()
    assert user.column("plan", "What for") == ["Adds a further path, or guards sites of weight 0"]


def test_closing_in_mid_run_leaves_no_job(user):
    user.start_with(regional(800), target=Target("edge", 3))
    user.press("F5", settles=False)
    user.qtbot.waitUntil(lambda: bool(user.window.planning.reports), timeout=30_000)
    assert user.window.close()
    assert user.window.jobs.idle


def test_a_method_that_does_not_apply_says_why(user):
    user.start_with(bow_tie(), target=Target("vertex"))
    user.window.workspace.target_panel.method.setCurrentText("cut-tree")
    user.plan()
    assert "edge mode only" in user.dialog(QMessageBox).text()
    assert not user.window.planning.is_running


def test_plan_with_no_candidates_leads_to_suggestions(user):
    user.start_with(placed({"A": (0, 0), "B": (30, 0), "C": (30, 40)}, ["AB", "BC"])).plan()
    dialog = user.dialog(SuggestDialog)
    assert dialog.preview.text().startswith("This adds 1 candidate, costing 50")
    user.push(dialog.add)
    assert user.window.workspace.result_panel.headline.text() == "Build 1 link, of length 50."


def test_one_click_offers_links_across_a_blocking_cut(user):
    user.push(user.window.workspace.start_page.examples[[example.file for example in EXAMPLES].index("out-of-reach")])
    assert not user.plan().target_met
    assert "Ullapool – Stornoway" in user.window.workspace.result_panel.obstacle.text()
    assert LIGHT.alarm in user.colours_at(("Ullapool", "Stornoway"))
    user.push(user.window.workspace.result_panel.unblock)
    assert user.document.plan.target_met


def test_every_example_plans_and_shows_in_both_themes(user):
    for example in EXAMPLES:
        project = example.load()
        assert user.start_with(project.network, target=project.target).plan().status == "optimal"
        for theme, palette in (("dark", DARK), ("light", LIGHT)):
            user.choose(user.menus.view.themes[theme])
            assert user.count_pixels(palette.chosen) > 500
            assert user.count_pixels(palette.paper) > 50_000


def test_the_result_and_its_buttons_come_into_sight_in_a_low_window(user):
    space = user.start_with(bow_tie()).window.workspace
    user.window.resize(1000, 520)
    for fold in (space.target_panel.advanced, space.prices_panel.fold):
        fold.toggle.setChecked(True)
    user.plan()
    for shown in (space.result_panel.headline, space.result_panel.export):
        user.qtbot.waitUntil(lambda shown=shown: shown.visibleRegion().boundingRect() == shown.rect())
    assert space.tabs.name == "plan"
    user.start_with(bow_tie())
    assert (space.tabs.name, space.today_panel.visibleRegion().isEmpty()) == ("sites", False)


def test_the_plan_names_the_quote_that_it_takes(user):
    network = placed({"A": (0, 0), "B": (9, 0)}, ["AB"], [("A", "B", 7), ("A", "B", 5)])
    quotes = network.candidates.replace(attributes={"Supplier": objects(["North", "South"])})
    user.start_with(replace(network, candidates=quotes)).plan()
    assert user.column("plan", "Supplier") == ["South"]
