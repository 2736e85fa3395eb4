"""Plans along streets: their lengths worked out by hand, and their separation judged on the exported map alone."""

import json
import math
import random
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from planner import Target, add_streets, load, save, solve
from planner.core.analysis.today import today
from planner.core.model.adoption import with_plan, without_runs
from planner.core.model.edits import SetCells, moving_to
from planner.core.model.estimates import WithEstimates, repriced
from planner.core.model.geometry import points_of
from planner.core.model.project import Project
from planner.core.model.risk_areas import with_areas
from planner.core.model.shapes import Shapes
from planner.core.model.tables import Links, Rule, Sites
from planner.formats.answer_json import plan_json
from planner.wording.streets import dug_by_kind
from tests.towns import blocks, degrees, osm_text, shaken_blocks, sites_at, town, way

BLOCK = {"A": (50, -10), "B": (50, 120)}
"""Either side of one block, 10 m and 20 m from the street."""


def metres(plan):
    return sum(dug_by_kind(plan).values())


def applied(plan):
    return (
        moving_to("links", plan.rows, plan.network.candidates.take(plan.rows)).apply(Project(plan.network))[0].network
    )


@pytest.mark.parametrize(("mode", "k", "trench"), [("edge", 1, 200), ("edge", 2, 400), ("vertex", 2, 400)])
def test_a_block_takes_one_side_or_both_and_each_drop_once(tmp_path, mode, k, trench):
    plan = solve(town(tmp_path, blocks(), BLOCK), Target(mode, k))
    assert dug_by_kind(plan) == {"residential": trench, "drop": 30}
    assert (plan.cost, plan.status, plan.target_met) == ((trench + 30) / 1000, "optimal", True)
    assert plan_json(plan)["runs"][0]["streets"][0] == "Row 0"


def test_a_dead_end_is_named_and_measured_and_the_ring_comes_to_its_mouth(tmp_path):
    ways = [*blocks(), way("Mill Close", (300, 300), (300, 380))]
    for mode in ("edge", "vertex"):
        plan = solve(town(tmp_path, ways, {**BLOCK, "Mill": (305, 360)}), Target(mode))
        assert (dug_by_kind(plan)["residential"], plan.target_met) == (1200 + 60, False)
        assert "Mill can be reached only along Mill Close: 60 m of single trench." in str(plan)
        assert "All the rest is protected" in str(plan)


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_a_supply_on_a_dead_end_still_feeds_a_ring(tmp_path, mode):
    ways = [*blocks(), way("Works Road", (0, 0), (-70, 0))]
    plan = solve(town(tmp_path, ways, {**BLOCK, "Works": (-70, 0)}, ["Works"]), Target(mode, to_supply=True))
    assert dug_by_kind(plan)["residential"] == 400 + 70
    assert "A and B can be reached only along Works Road: 70 m" in str(plan)


def test_rates_closed_kinds_and_never_build_steer_the_route(tmp_path):
    ways = [way("Ring", (0, 0), (0, 100), (200, 100), (200, 0)), way("Viaduct", (0, 0), (200, 0), bridge="yes")]
    ways += [way("A1", (0, 0), (100, -10), (200, 0), highway="motorway")]
    network = town(tmp_path, ways, {"A": (0, 0), "B": (200, 0)})
    dear = repriced(network, network.pricing.given(rate=1000, **{"rate:bridge": 3000}))
    ruled_out = replace(network, streets=network.streets.ruling(network.streets.stretches.name == "Viaduct", True))
    by_motorway = town(tmp_path, ways, {"A": (0, 0), "B": (200, 0)}, dig={"motorway": True, "bridge": False})
    plans = [solve(each, Target(k=1)) for each in (network, dear, ruled_out, by_motorway)]
    assert list(map(dug_by_kind, plans)) == [{"bridge": 200}, *[{"residential": 400}] * 2, {"motorway": 201}]
    assert plans[1].cost == 400
    assert not any(
        plans[0].is_for(replace(plans[0].network, **{name: getattr(other, name)}))
        for name, other in (("pricing", dear), ("streets", ruled_out))
    )


def test_an_existing_route_gives_its_streets_no_second_path(tmp_path):
    network = town(tmp_path, blocks(), {"A": (0, 0), "B": (200, 0)})
    old = Links(["old"], source=[0], target=[1], route=[degrees([(0, 2), (200, 3)])])
    assert metres(solve(replace(network, links=old))) == 400
    unrouted = solve(replace(network, links=old.replace(route=None)))
    assert metres(unrouted) == 200
    assert "With no route given, 1 existing link may share a trench" in str(unrouted)


def test_a_straight_link_down_a_street_lies_in_it_and_one_across_the_blocks_does_not(tmp_path):
    (path := tmp_path / "town.osm").write_text(osm_text(blocks()))
    sites = sites_at({"A": (0, 0), "B": (200, 0), "C": (300, 300)})
    network = add_streets(replace(sites, links=Links(["down", "across"], source=[0, 0], target=[1, 2])), path)
    assert network.links.routed_rows == [0]
    assert "taken to lie in it: A – B." in " ".join(network.notes)
    assert metres(solve(replace(network, sites=network.sites.take([0, 1]), links=network.links.take([0])))) == 400


def test_a_straight_run_keeps_its_route_through_an_export(tmp_path):
    save(applied(solve(town(tmp_path, blocks(), {"A": (0, 0), "B": (100, 0)}), Target(k=1))), tmp_path / "a.geojson")
    assert load(tmp_path / "a.geojson").links.routed_rows == [0]


def test_existing_links_in_one_trench_are_a_doubt_until_they_are_a_risk_group(tmp_path):
    network = town(tmp_path, blocks(9, 1), {"A": (0, 0), "B": (900, 0)})
    old = Links(
        ["x", "y"], source=[0, 0], target=[1, 1], route=[degrees([(0, 0), (400, at), (900, 0)]) for at in (1, 2)]
    )
    assert "two existing links run within 15 m" in str(solve(replace(network, links=old)))
    grouped = solve(replace(network, links=old.replace(risk_groups=["duct"] * 2)), Target(risk_groups=True))
    assert (metres(grouped), "within 15 m" in str(grouped)) == (1100, False)


def test_a_drop_in_a_risk_area_is_named(tmp_path):
    pond = Shapes.of("Pond", "areas", [degrees([(40, 105), (60, 105), (60, 110), (40, 110), (40, 105)])])
    plan = solve(with_areas(town(tmp_path, blocks(), BLOCK), [pond]), Target(risk_groups=True))
    assert 'The risk area "Pond" touches the drop to B.' in str(plan)


def test_two_halves_of_one_road_are_said_to_be_close(tmp_path):
    ways = [way("East", (0, 0), (900, 0)), way("West", (0, 0), (10, 12), (890, 12), (900, 0))]
    assert "run within 15 m of each other" in str(solve(town(tmp_path, ways, {"A": (0, 0), "B": (900, 0)})))


def test_a_risk_area_keeps_one_path_out_of_it(tmp_path):
    flood = Shapes.of("Flood", "areas", [degrees([(120, -20), (180, -20), (180, 120), (120, 120), (120, -20)])])
    network = with_areas(town(tmp_path, blocks(), {"A": (0, 0), "B": (300, 0)}), [flood])
    plan = solve(network, Target(risk_groups=True))
    assert (metres(plan), sorted(plan.network.candidates.risk_groups.tolist())) == (1000, ["", "Flood"])
    assert without_runs(plan.network) == network


def test_after_applying_a_tree_a_ring_takes_the_other_side_and_a_new_site_attaches_itself(tmp_path):
    built = applied(solve(town(tmp_path, blocks(), BLOCK), Target(k=1)))
    assert dug_by_kind(solve(built)) == {"residential": 200}
    x, y = degrees([(50, -10), (50, 120), (250, 5)]).T
    grown = replace(built, sites=built.sites.take([0, 1, 1]).replace(ids=["A", "B", "C"], x=x, y=y))
    assert solve(grown, Target(k=1)).target_met


def with_site(network, place):
    (x, y), sites = degrees([place])[0], network.sites
    return replace(network, sites=sites.plus(Sites(["New"], x=[x], y=[y])))


@pytest.mark.parametrize("mode", ["edge", "vertex"])
@pytest.mark.parametrize(("place", "dug"), [((105, 50), {"drop": 5}), ((200, 50), {"residential": 300})])
def test_a_new_site_taps_a_built_ring(tmp_path, mode, place, dug):
    built = applied(solve(town(tmp_path, blocks(), BLOCK | {"C": (0, 50)}), Target(mode)))
    grown = with_site(built, place)
    plan = solve(grown, Target(mode))
    assert (dug_by_kind(plan), plan.target_met, plan.status) == (dug, True, "optimal")
    assert "taps existing links at 2 points" in str(plan)
    project = with_plan(Project(grown, plan.target), plan)
    assert (project.current_plan.cost, today(project.network).pieces) == (plan.cost, 2)
    assert without_runs(project.network).same_problem(grown)
    assert solve(project.network, plan.target).cost == plan.cost
    assert solve(applied(plan), plan.target).cost == 0


def test_a_site_with_a_link_of_its_own_taps_another_that_passes_it(tmp_path):
    network = town(tmp_path, blocks(3, 1), {"A": (0, 0), "B": (300, 0), "C": (150, 0), "D": (150, 100)})
    routes = [degrees([(0, 0), (300, 0)]), degrees([(150, 0), (150, 100)])]
    plan = solve(replace(network, links=Links(["main", "spur"], source=[0, 2], target=[1, 3], route=routes)))
    assert (plan.target_met, solve(applied(plan)).cost) == (True, 0)
    assert (metres(plan), "taps existing links at 1 point" in str(plan)) == (500, True)


def test_a_quoted_run_is_not_built_over_a_street_that_is_ruled_out_since(tmp_path):
    planned = solve(town(tmp_path, blocks(), {"A": (0, 0), "B": (200, 0)}), Target(k=1)).network
    quoted = planned.candidates.replace(cost=[0.01], estimated=[False])
    streets = planned.streets.ruling(planned.streets.stretches.name == "Row 0", True)
    assert metres(solve(replace(planned, candidates=quoted, streets=streets), Target(k=1))) == 400


def test_branch_points_are_no_sites_today_and_go_with_their_runs(tmp_path):
    network = town(tmp_path, blocks(), {"A": (0, 100), "B": (200, 100), "C": (100, 0)})
    plan = solve(network, Target(k=1))
    assert plan.network.sites.name.tolist() == ["", "", "", "J1 Lane 1 / Row 1"]
    assert (today(plan.network).pieces, len(today(plan.network).apart)) == (3, 2)
    assert without_runs(plan.network) == network
    assert len(solve(plan.network, Target(k=1)).network.candidates) == 3


def test_a_quoted_run_stays_and_stands_for_its_streets(tmp_path):
    network = town(tmp_path, blocks(), BLOCK)
    network = repriced(network, network.pricing.given(rate=1000))
    project = with_plan(Project(network, Target(k=1)), solve(network, Target(k=1)))
    table = project.network.candidates.replace(cost=[50], estimated=[False])
    quoted = solve(replace(project.network, candidates=table))
    assert (quoted.cost, quoted.estimated_cost) == (250, 200)
    never = SetCells("candidates", "rule", np.array([0]), Rule.NEVER)
    ruled_out = WithEstimates(never, points_of(project.network)).apply(project)[0]
    assert not solve(ruled_out.network).target_met


def test_a_site_off_the_streets_is_told_why_it_has_no_path(tmp_path):
    plan = solve(town(tmp_path, blocks(), {**BLOCK, "Farm": (50, 1800)}), Target(k=1))
    assert "Farm is 1,499 m from the nearest street" in str(plan) or "Farm is 1,500 m from the nearest" in str(plan)
    assert metres(plan) == 230


def test_a_budget_pays_for_the_drops_too(tmp_path):
    network = town(tmp_path, blocks(), BLOCK)
    short, tree, ring = (solve(network, Target(budget=budget)) for budget in (0.229, 0.429, 0.43))
    assert (short.least_budget, short.cost, tree.cost, ring.cost, ring.target_met) == (0.23, 0, 0.23, 0.43, True)


def digs_that_split(path):
    """Each segment of the exported plan whose loss parts two sites, with its link's id. Drops are left out."""
    features, ground = json.loads(path.read_text())["features"], nx.Graph()
    points = [f for f in features if f["geometry"]["type"] == "Point" and "branch point" not in f["properties"]]
    sites = {tuple(f["geometry"]["coordinates"]) for f in points}
    for feature in (
        f for f in features if f["properties"].get("in_plan") or f["properties"].get("status") == "existing"
    ):
        for one, other in pairwise(map(tuple, feature["geometry"]["coordinates"])):
            assert one == other or not ground.has_edge(one, other), "two runs share a trench"
            ground.add_edge(one, other, id=feature["properties"]["id"])
    assert all(min(math.dist(site, point) for point in ground) < 1e-5 for site in sites)  # a drop is whole metres
    assert nx.is_connected(ground)
    drops = {frozenset(edge) for site in sites & {*ground} if ground.degree(site) == 1 for edge in ground.edges(site)}
    return {ground.edges[edge]["id"] for edge in nx.bridges(ground) if frozenset(edge) not in drops}


def test_no_single_dig_outside_the_reported_dead_ends_splits_the_exported_plan(tmp_path):
    dead_ends = 0
    for seed in range(12):
        rng = random.Random(seed)
        places = {f"S{at}": (rng.randint(0, 600), rng.randint(0, 600)) for at in range(8)}
        network = town(tmp_path, shaken_blocks(rng, 7), places)
        plan = solve(network, Target(rng.choice(["edge", "vertex"])), method="quick")
        save(network, tmp_path / "plan.geojson", plan)
        reported = {link["id"] for cut in plan_json(plan)["shortfalls"] for link in cut["links"]}
        assert digs_that_split(tmp_path / "plan.geojson") <= reported, seed
        streets = nx.MultiGraph(zip(*(end.tolist() for end in network.streets.stretches.ends[1:]), strict=True))
        assert len(reported) <= len(list(nx.bridges(streets))) + len(places)
        dead_ends += len(reported)
    assert 0 < dead_ends < 24


def test_nor_does_one_split_a_network_that_has_grown_plan_by_plan(tmp_path):
    for seed in range(8):
        rng = random.Random(seed)
        places = {f"S{at}": (rng.randint(0, 600), rng.randint(0, 600)) for at in range(5)}
        built = applied(solve(town(tmp_path, shaken_blocks(rng, 7), places), Target(k=1 + seed % 2), method="quick"))
        grown = with_site(built, (rng.randint(0, 600), rng.randint(0, 600)))
        plan = solve(grown, Target(rng.choice(["edge", "vertex"])), method="quick")
        if not plan.connectivity_after:  # the streets are in pieces
            continue
        save(grown, tmp_path / "plan.geojson", plan)
        reported = {link["id"] for cut in plan_json(plan)["shortfalls"] for link in cut["links"]}
        assert digs_that_split(tmp_path / "plan.geojson") <= reported, seed
