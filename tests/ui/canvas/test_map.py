"""The built-in map, backdrops, places, routes, and risks from the map."""

import json
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from planner import Network, Target, load, save
from planner.cli.main import run
from planner.core.model.geometry import lengths
from planner.drawing.palette import DARK, LIGHT
from planner.formats.project.file import read_project
from planner.ui.dialogs.corridors_dialog import CorridorsDialog
from planner.ui.dialogs.places_dialog import PlacesDialog
from tests.ui.user import bow_tie, placed


def pixel(user, x, y):
    return (
        user.canvas.position_of(user.document.layout.projection.forward(np.array([[x, y]], dtype=float))[0])
        .toPoint()
        .toTuple()
    )


def lakes():
    return placed({"A": (-93, 41), "B": (-75, 49.5)}, ["AB"], geographic=True)


def polygon(path, name, west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    feature = {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    return path


@pytest.mark.parametrize(("theme", "palette"), [("light", LIGHT), ("dark", DARK)])
def test_the_map_has_lakes_rivers_borders_and_towns(user, theme, palette):
    user.start_with(lakes()).choose(user.menus.view.themes[theme])
    assert user.colours_at(pixel(user, -87.5, 47.6), reach=0) == {palette.sea}
    assert user.colours_at(pixel(user, -80, 48.6), reach=0) == {palette.paper}
    for river_or_border in ((-91.25, 43.7), (-92.0, 48.25)):
        assert user.colours_at(pixel(user, *river_or_border), reach=4) - {palette.paper}
    assert user.count_pixels(palette.town) > 20
    user.choose(user.menus.view.layers["towns"])
    assert user.count_pixels(palette.town) < 5


def test_find_goes_to_a_town_or_a_position_and_the_pointer_says_where_it_is(user):
    user.start_with(lakes())
    for typed, x, y in (
        ("Zwolle", 6.094, 52.512),
        ("Portland, Maine", -70.259, 43.657),
        ("Odessa, USA", -102.368, 31.846),
        ("Cambridge, UK", 0.117, 52.2),
        ("33.9S 151.2E", 151.2, -33.9),
    ):
        user.fill(user.window.finder, typed)
        QTest.keyClick(user.window.finder, Qt.Key.Key_Return)
        assert pixel(user, x, y) == pytest.approx((user.canvas.width() / 2, user.canvas.height() / 2), abs=8)
    user.drag((200, 200), pixel(user, 151.2, -33.9))
    assert user.window.position.text().startswith(("Latitude -33.90", "Latitude -33.89"))


def test_sites_are_placed_by_name_and_stay_guesses_until_they_are_moved(user):
    user.start_with(Network.from_rows([("Zwolle", "Assen"), ("Assen", "Emmen"), ("Emmen", "Qxzzyv")]))
    user.push(user.window.workspace.today_panel.place)
    dialog = user.dialog(PlacesDialog)
    assert (dialog.table.item(0, 0).text(), dialog.summary.text()[-13:]) == ("Qxzzyv", "Not found: 1.")
    user.push(dialog.confirm)
    assert (user.network.geographic, round(user.network.sites.y[2], 1)) == (True, 52.8)
    assert user.colours_at("Zwolle", reach=0) == {LIGHT.paper}
    user.drag("Zwolle", (400, 300))
    assert user.document.layout.is_doubted.tolist() == [False, True, True, True]


def test_sites_with_codes_are_placed_by_their_column_of_towns(user, tmp_path):
    (tmp_path / "pops.csv").write_text("PoP,City,Country\nP1,London,CA\nP2,Paris,CA\nHamilton,,CA\n")
    assert run(["convert", str(tmp_path / "pops.csv"), "--place-by-name", "-o", str(tmp_path / "p.netplan")]) == 0
    user.start_with(load(tmp_path / "pops.csv")).push(user.window.workspace.today_panel.place)
    dialog = user.dialog(PlacesDialog)
    assert dialog.column.currentText() == "the column City"
    user.push(dialog.confirm)
    for sites in (user.network.sites, read_project(tmp_path / "p.netplan").network.sites):
        assert (sites.labels().tolist(), sites.x.round().tolist()) == (["P1", "P2", "Hamilton"], [-81, -80, -80])


def test_a_backdrop_is_drawn_saved_exported_and_removed(user, tmp_path):
    user.start_with(lakes()).will_name(polygon(tmp_path / "parcels.geojson", "Lot", -81, 47.5, -79, 49))
    before = user.colours_at(spot := pixel(user, -80, 48.6), reach=0)
    user.choose(user.menus.map.add_backdrop)
    assert (user.colours_at(spot, reach=0) != before, len(user.network.sites)) == (True, 2)
    for suffix in (".netplan", ".svg"):
        save(user.network, tmp_path / f"out{suffix}")
    assert read_project(tmp_path / "out.netplan").network.backdrops[0].name == "parcels"
    assert LIGHT.backdrop in (tmp_path / "out.svg").read_text()
    user.menus.map.list_removable()
    user.choose(user.menus.map.remove.actions()[0])
    assert user.colours_at(spot, reach=0) == before


def test_a_project_saved_with_areas_and_backdrops_opens_with_them():
    network = read_project(Path(__file__).parents[2] / "formats/project/saved/version-1-areas.netplan").network
    assert [(each.name, len(each.points)) for each in (*network.risk_areas, *network.backdrops)] == [
        ("Flood", 5),
        ("plain", 5),
    ]
    assert network.links.risk_groups.tolist() == ["Flood"]


def test_a_candidate_is_drawn_with_bends_and_its_estimate_follows_them(user):
    user.start_with(placed({"A": (0, 0), "B": (80, 0), "C": (40, 45)}))
    user.press("C")
    for where in ("A", pixel(user, 40, 30), "B"):
        user.click(where)
    assert user.network.candidates.cost[0] == pytest.approx(100, abs=0.5)
    user.press("V")
    user.drag(pixel(user, 40, 30), pixel(user, 0, 30))
    user.drag(pixel(user, 40, 15), pixel(user, 80, 30))
    assert user.network.candidates.cost[0] == pytest.approx(140, abs=1)
    user.drag("B", pixel(user, 80, 10))
    assert user.network.candidates.cost[0] == pytest.approx(130, abs=1)
    user.click(pixel(user, 20, 30))
    user.double_click(pixel(user, 80, 30))
    assert len(user.network.candidates.route[0]) == 3
    user.choose(user.menus.network.straighten)
    assert (user.network.candidates.route[0], user.network.candidates.cost[0]) == (None, pytest.approx(80.6, abs=0.5))


def test_a_site_dropped_on_a_link_splits_it_and_a_candidate_taps_one(user):
    network = placed({"A": (0, 0), "B": (80, 0), "C": (20, 30), "D": (60, 30)}, ["AB"])
    old = network.links.replace(risk_groups=["duct"], attributes={"length_km": [100], "owner": ["us"]})
    user.start_with(Network(network.sites, old))
    user.drag("C", pixel(user, 20, 0))
    links = user.network.links
    assert (links.source.tolist(), links.target.tolist(), user.network.sites.y[2]) == ([0, 2], [2, 1], 0)
    assert links.attribute("length_km").tolist() == pytest.approx([25, 75], abs=0.3)
    assert (links.risk_groups.tolist(), links.attribute("owner").tolist()) == (["duct"] * 2, ["us"] * 2)
    user.press("C")
    user.drag("D", pixel(user, 60, 0))
    assert lengths(user.network, user.network.candidates).tolist() == pytest.approx([30], abs=0.2)
    assert (len(user.network.links), user.network.sites.k[-1]) == (3, 0)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.network.links == old


def test_a_linked_site_that_is_moved_over_a_link_splits_nothing(user):
    user.start_with(bow_tie())
    user.drag("T", ("A", "B"))
    assert len(user.network.links) == 7


def test_a_drawn_area_is_the_group_of_all_that_touches_it_now_and_later(user):
    user.start_with(bow_tie())
    user.press("A")
    for corner in ((95, 5), (110, 5), (110, 38), (95, 38), (95, 5)):
        user.click(pixel(user, *corner))
    assert [rows.tolist() for rows in user.network.risk_groups["area 1"]] == [[6], [0]]
    assert user.document.project.target == Target(risk_groups=True)
    assert user.colours_at(pixel(user, 102, 20), reach=0) != user.colours_at(pixel(user, 62, 22), reach=0)
    user.press("C")
    user.drag("H", "T")
    assert user.network.candidates.risk_groups[-1] == "area 1"
    user.menus.map.list_removable()
    user.choose(user.menus.map.remove.actions()[0])
    assert not user.network.risk_groups


def test_corridors_are_shown_and_become_groups_in_one_step(user):
    points = {"A": (9, 50), "B": (10, 50), "C": (9, 50.0005), "D": (9.5, 50.0005), "E": (9.5, 50.3)}
    user.start_with(placed(points, ["AB", "CD", "DE"], geographic=True)).choose(user.menus.map.corridors)
    dialog = user.dialog(CorridorsDialog)
    assert [dialog.list.item(row).text() for row in range(dialog.list.count())] == ["35.9 km: A – B and C – D"]
    assert LIGHT.other_plan in user.colours_at(pixel(user, 9.15, 50), reach=8)
    user.push(dialog.confirm)
    assert user.network.links.risk_groups.tolist() == ["corridor 1", "corridor 1", ""]
    assert user.document.project.target.risk_groups


def test_the_command_line_plans_round_an_imported_area(tmp_path, capsys):
    points = {"A": (9, 50), "B": (10, 50), "C": (9.5, 50.5)}
    save(
        placed(points, ["AB", "AB", "AC"], [("B", "C", 7), ("A", "C", 1)], geographic=True),
        path := tmp_path / "a.netplan",
    )
    area = polygon(tmp_path / "plain.geojson", "Flood", 9.4, 49.9, 9.6, 50.1)
    for flags, cost in (
        ([], 1),
        (["--risk-areas", str(area)], 7),
        (["--risk-areas", str(area), "--no-risk-groups"], 1),
    ):
        assert run(["solve", str(path), "--json", *flags]) == 0
        assert json.loads(capsys.readouterr().out)["cost"] == cost
