"""Streets from OpenStreetMap and from layers of lines."""

import bz2
import gzip
import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyogrio.raw
import pytest
import shapely
from pyproj import Transformer

from planner import PlannerError, Target, add_streets, load, save, solve
from planner.cli.main import run
from planner.formats.project.file import read_project
from planner.formats.read_context import Reading
from planner.formats.streets import osm
from planner.formats.streets.add_streets import with_streets
from planner.wording.streets import dug_by_kind
from tests.formats.samples import zipped
from tests.towns import blocks, degrees, osm_text, sites_at, town, way

ENDS = {"A": (0, 0), "B": (100, 100)}


def geojson(path, ways):
    lines = ({"type": "LineString", "coordinates": degrees(points).tolist()} for _, points in ways)
    features = [{"type": "Feature", "properties": w[0], "geometry": line} for w, line in zip(ways, lines, strict=True)]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


@pytest.mark.parametrize(("name", "pack"), [("a.osm", bytes), ("a.osm.gz", gzip.compress), ("a;b.bz2", bz2.compress)])
def test_an_extract_gives_the_streets_around_the_sites_and_nothing_else(tmp_path, name, pack):
    others = [way("Far", (9000, 0), (9100, 0)), way("Soon", (0, 0), (-50, 0), highway="proposed")]
    others += [({"waterway": "river"}, [(0, 0), (0, -90)]), way("", (0, 0), (5, -50), footway="sidewalk")]
    (tmp_path / name).write_bytes(pack(osm_text([*blocks(1, 1), *others]).encode()))
    streets = add_streets(sites_at(ENDS), tmp_path / name).streets
    assert sorted(streets.stretches.name[streets.is_open].tolist()) == ["Lane 0", "Lane 1", "Row 0", "Row 1"]
    assert (len(streets.stretches), streets.credit) == (5, "© OpenStreetMap contributors")


def test_a_second_way_that_may_lie_beyond_the_loaded_area_is_a_warning_and_a_dead_end_is_none(tmp_path):
    places, high = {"A": (0, 0), "B": (500, 0)}, way("High Street", (0, 0), (500, 0))
    west, east = (way("Pass", *((x, y) for y in range(0, 4001, 500))) for x in (0, 500))
    ways = [high, west, east, way("Top", (0, 4000), (500, 4000))]
    assert "within 2,000 m of the sites were loaded, and another way to B" in town(tmp_path, ways, places).warnings[0]
    assert not town(tmp_path, [high, west], places).warnings
    further = sites_at(places | {"Out": (0, 3000)})
    (tmp_path / "town.osm").write_text(osm_text(ways))
    further = add_streets(replace(further, sites=further.sites.replace(k=[2, 2, 0])), tmp_path / "town.osm")
    assert (further.warnings, solve(further).target_met) == ((), True)


def test_a_large_extract_is_read_apart_and_can_be_cancelled(tmp_path, monkeypatch):
    monkeypatch.setattr(osm, "_MOST_BYTES_AT_ONCE", 0)
    assert len(town(tmp_path, blocks(), ENDS).streets.stretches) == 24

    def cancel(message):
        if message.startswith("Looking through"):
            raise InterruptedError

    with pytest.raises(PlannerError) as ending:
        with_streets(sites_at(ENDS), tmp_path / "town.osm", Reading(step=cancel))
    assert isinstance(ending.value.__cause__, InterruptedError)


@pytest.mark.parametrize(
    ("tags", "bend", "is_joined"),
    [
        ({}, (), True),
        ({"bridge": "yes"}, (), False),
        ({"Tunnel": 1}, [(100, 0)], False),
        ({"layer": 1}, (), False),
        ({"other_tags": '"bridge"=>"yes"'}, (), False),
    ],
)
def test_lines_that_cross_are_joined_unless_one_is_a_bridge_or_a_tunnel(tmp_path, tags, bend, is_joined):
    ways = [way("Low", (0, 0), *bend, (200, 0)), way("Over", (100, -100), *bend, (100, 100), **tags)]
    ways += [way("Beyond", (100, 100), (150, 100))]
    network = add_streets(sites_at(ENDS), geojson(tmp_path / "roads.geojson", ways))
    assert dug_by_kind(solve(network, Target(k=1))).get("residential", 0) == (200 if is_joined else 0)
    assert ("in 2 pieces" in " ".join(network.notes)) != is_joined


@pytest.mark.parametrize(
    ("column", "usual", "marked", "bridges"),
    [
        ("bridge", "nein", "ja", 1),
        ("bridge", "No Bridge", "Nordbrücke", 1),
        ("bridge", "ei", "kyllä", 1),
        ("bridge", "yes", "no", 23),
        ("is_bridge", False, True, 1),
        ("structure", "", "Bridge", 1),
        ("layer", 0, 1, 1),
        ("layer", 2, 1, 0),
    ],
)
def test_bridges_are_marked_in_any_language_and_a_code_marks_none(tmp_path, column, usual, marked, bridges):
    pieces = [pair for _, points in blocks() for pair in pairwise(points)]
    ways = [way("", *pair, **{column: usual if at else marked}) for at, pair in enumerate(pieces)]
    streets = add_streets(sites_at(ENDS), geojson(tmp_path / "a.geojson", ways)).streets
    assert (streets.stretches.structure == "bridge").sum() == bridges


def test_rivers_in_a_layer_of_highways_are_left_out_and_roads_with_no_number_are_not(tmp_path):
    canal = ({"highway": None, "name": "Canal"}, [(0, 0), (100, 100)])
    network = add_streets(sites_at(ENDS), geojson(tmp_path / "a.geojson", [*blocks(1, 1), canal]))
    assert "Canal" not in network.streets.stretches.name
    assert "left out 1 line with nothing in the column highway" in " ".join(network.notes)
    numbered = [way("Main", (0, 0), (0, 100), highway="US-101"), canal]
    assert "Canal" in add_streets(sites_at(ENDS), geojson(tmp_path / "b.geojson", numbered)).streets.stretches.name


def test_a_long_straight_street_is_loaded_though_both_its_ends_are_far_away(tmp_path):
    ways = [way("Long", (-4000, 0), (4000, 0)), way("Longer", (100, -5000), (100, 5000))]
    plan = solve(add_streets(sites_at(ENDS), geojson(tmp_path / "a.geojson", ways)), Target(k=1))
    assert dug_by_kind(plan) == {"residential": 200}


@pytest.mark.parametrize("kind", ["Interstate", "['motorway', 'motorway_link']"])
def test_a_motorway_by_another_name_is_not_dug(tmp_path, kind):
    ways = [*blocks(1, 1), way("Fast", (0, 0), (100, 100), highway=kind)]
    streets = add_streets(sites_at(ENDS), geojson(tmp_path / "a.geojson", ways)).streets
    assert streets.stretches.name[~streets.is_open].tolist() == ["Fast"]


def test_a_zipped_extract_is_read_and_two_in_one_zip_are_refused(tmp_path):
    text, path = osm_text(blocks()), tmp_path / "town.osm.zip"
    path.write_bytes(zipped({"town.osm": text, "README.txt": "Hello"}))
    assert len(add_streets(sites_at(ENDS), path).streets.stretches) == 24
    path.write_bytes(zipped({"a.osm": text, "b.osm": text}))
    with pytest.raises(PlannerError, match="holds 2 extracts"):
        add_streets(sites_at(ENDS), path)


def test_a_way_that_was_deleted_in_josm_is_no_street(tmp_path):
    text = osm_text(blocks(1, 1)).replace('"0.6"', "'0.6' generator='JOSM'")
    text = text.replace('<way id="2"', "<way id='9' action='delete' /><way id='2'")
    (tmp_path / "a.osm").write_text(text.replace('<way id="3"', "<way id='3' action='delete'"))
    names = add_streets(sites_at(ENDS), tmp_path / "a.osm").streets.stretches.name
    assert sorted(names.tolist()) == ["Lane 1", "Row 0", "Row 1"]


def test_ends_that_nearly_meet_are_snapped_as_far_as_asked(tmp_path):
    path = geojson(tmp_path / "roads.geojson", [way("Main", (0, 0), (200, 0)), way("Side", (100, 4), (100, 100))])
    assert "in 2 pieces" in " ".join(add_streets(sites_at(ENDS), path).notes)
    snapped = add_streets(sites_at(ENDS), path, snap=5)
    assert "joined 1 loose end" in snapped.notes[0]
    assert dug_by_kind(solve(snapped, Target(k=1))) == {"residential": 196}


def test_a_street_that_is_drawn_twice_is_one_trench(tmp_path):
    ways = [way("Main", (0, 0), (180, 0), (300, 0)), way("Part", (50, 0), (200, 0))]
    ways += [way("Again", (300, 0), (240, -0.5), (180, 0.3), (120, 0.5), (0, 0))]
    plan = solve(add_streets(sites_at({"A": (0, 0), "B": (300, 0)}), geojson(tmp_path / "roads.geojson", ways)))
    assert (plan.target_met, dug_by_kind(plan)) == (False, {"residential": 300})
    assert "No site can have a second trench" in str(plan)


def test_a_projected_shapefile_is_read_around_the_sites_only(tmp_path):
    ways, to_grid = [*blocks(1, 1), way("Far", (9000, 0), (9100, 0))], Transformer.from_crs(4326, 28992, always_xy=True)
    lines = [shapely.LineString(np.column_stack(to_grid.transform(*degrees(points).T))) for _, points in ways]
    kinds = [np.array(["Local Road"] * len(ways), dtype=object)]
    path = tmp_path / "roads.shp"
    pyogrio.raw.write(path, shapely.to_wkb(lines), kinds, ["CLASS"], geometry_type="LineString", crs="EPSG:28992")
    network = add_streets(sites_at(ENDS), path)
    assert (dug_by_kind(solve(network)), network.streets.credit) == ({"local_road": 400}, "")


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("a.osm", osm_text([way("Far", (90_000, 0), (90_100, 0))]).encode(), "no streets near the sites.*52.000"),
        ("a.osm", osm_text(blocks()).encode()[:-400], "damaged or cut off"),
        ("a.osm.gz", gzip.compress(osm_text(blocks()).encode(), mtime=0)[:-40], "damaged or cut off"),
        ("a.osm.pbf", b"<OGRVRTDataSource/>", "no OpenStreetMap extract at all"),
        ("a.csv", b"id,x,y\nA,1,2\n", "has no lines"),
    ],
    ids=["elsewhere", "cut off", "packed and cut off", "something else", "no lines"],
)
def test_a_file_that_gives_no_streets_says_why(tmp_path, name, content, complaint):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(PlannerError, match=complaint):
        add_streets(sites_at(ENDS), tmp_path / name)


def test_the_command_line_plans_keeps_and_exports_with_names_metres_and_credit(tmp_path, capsys, qapp):
    save(sites_at(ENDS), tmp_path / "sites.geojson")
    (tmp_path / "town.osm").write_text(osm_text(blocks()))
    sites, extract, project = (str(tmp_path / name) for name in ("sites.geojson", "town.osm", "town.netplan"))
    prices = ["--price", "rate=1000", "--price", "rate:residential=2000"]
    assert run(["solve", sites, "--streets", extract, *prices, "-k", "1", "--keep", "tree", "-o", project]) == 0
    capsys.readouterr()
    assert run(["solve", project, "-k", "2", "--json", "-o", project]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == 800
    opened = read_project(tmp_path / "town.netplan")
    assert (opened.current_plan.cost, opened.kept[0][1].cost, opened.kept[0][1].disowned) == (800, 400, False)
    assert (tmp_path / "town.netplan").read_text().count('"stretches"') == 1
    assert not list(tmp_path.glob("*backup*"))
    for suffix in (".html", ".geojson", ".kml", ".csv", ".graphml", ".svg"):
        assert run(["convert", project, "-o", str(out := tmp_path / f"out{suffix}")]) == 0
        assert "OpenStreetMap contributors" in (text := out.read_text(encoding="utf-8"))
        assert suffix == ".svg" or ("Lane 1" in text and "residential" in text)
    assert load(tmp_path / "out.geojson").candidates.cost.tolist() == [400, 400]
    assert run(["solve", project, "--dig", "canal=no"]) == 2
    assert 'no kind "canal". They have residential' in capsys.readouterr().err
