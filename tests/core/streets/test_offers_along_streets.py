"""Candidates with routes of their own, which compete with the streets that they follow."""

import random
from dataclasses import replace
from itertools import combinations, compress, product

import pytest
import shapely

from planner import Target, solve
from planner.core.model.estimates import repriced
from planner.core.model.tables import Links, Rule
from tests.towns import SOUTH, blocks, degrees, town, way


def offering(folder, ways, places, offers, supplies=()):
    """Digging costs 1 a metre. An offer is its ends, its quote and its bends."""
    network, names = town(folder, ways, places, supplies), list(places)
    candidates = Links(
        [f"q{at}" for at in range(len(offers))],
        source=[names.index(offer[0]) for offer in offers],
        target=[names.index(offer[1]) for offer in offers],
        cost=[offer[2] for offer in offers],
        route=[degrees([places[one], *bends, places[other]]) for one, other, _, *bends in offers],
    )
    return replace(repriced(network, network.pricing.given(rate=1000)), candidates=candidates)


@pytest.mark.parametrize("method", ["auto", "quick"])
@pytest.mark.parametrize(("quote", "cost"), [(150, 550), (100_000, 600)])
def test_one_is_taken_in_place_of_its_streets_only_if_that_is_cheaper(tmp_path, quote, cost, method):
    network = offering(tmp_path, blocks(2, 1), {"A": (0, 0), "B": (200, 0)}, [("A", "B", quote, (100, 1))])
    plan = solve(network, method=method)
    assert (plan.cost, plan.target_met, plan.ended) == (cost, True, "finished")
    assert plan.status == "optimal" or method == "quick"
    assert "Build 2 links, 600 m," in str(plan)


def test_a_dear_one_stays_if_it_goes_where_no_street_does(tmp_path):
    ways = [way("West", (0, 0), (100, 0)), way("East", (200, 0), (300, 0))]
    plan = solve(offering(tmp_path, ways, {"A": (0, 0), "B": (300, 0)}, [("A", "B", 9000, (150, 1))]), Target(k=1))
    assert (plan.cost, plan.target_met) == (9000, True)


@pytest.mark.parametrize("to_supply", [False, True])
def test_a_cheap_one_that_passes_a_site_does_not_make_a_dead_end_of_it(tmp_path, to_supply):
    places = {"A": (0, 0), "B": (200, 0), "C": (50, 0)}
    plan = solve(
        offering(tmp_path, blocks(2, 1), places, [("A", "B", 1, (100, 1))], ["A"]), Target(to_supply=to_supply)
    )
    assert (plan.cost, plan.target_met, plan.status) == (600, True, "optimal")


def test_one_down_a_dead_end_is_no_second_path_there(tmp_path):
    ways, places = [way("Close", (0, 0), (200, 0))], {"A": (0, 0), "B": (200, 0)}
    plan = solve(offering(tmp_path, ways, places, [("A", "B", 900, (100, 1))], ["A"]), Target(to_supply=True))
    assert (plan.cost, plan.target_met) == (200, False)
    assert "B can be reached only along Close" in str(plan)


def test_one_that_is_left_behind_a_supplys_dead_end_brings_no_advice_about_feeders(tmp_path):
    ways, places = [*blocks(2, 1), way("Close", (0, 0), (-90, 0))], {"S": (-90, 0), "A": (100, 0), "B": (200, 0)}
    plan = solve(offering(tmp_path, ways, places, [("A", "B", 900, (150, 1))], ["S"]), Target(to_supply=True))
    assert "A and B can be reached only along Close" in str(plan)
    assert "as a supply" not in str(plan)


def test_a_budget_buys_the_ring_that_the_offer_makes_affordable(tmp_path):
    network = offering(tmp_path, blocks(2, 1), {"A": (0, 0), "B": (200, 0)}, [("A", "B", 150, (100, 1))])
    short, enough = (solve(network, Target(budget=budget)) for budget in (400, 560))
    assert (short.cost, short.target_met, enough.cost, enough.target_met) == (150, False, 550, True)


def test_a_stopped_search_gives_a_plan_with_no_trench_taken_twice(tmp_path):
    network = offering(tmp_path, blocks(2, 1), {"A": (0, 0), "B": (200, 0)}, [("A", "B", 150, (100, 1))])
    plan = solve(network, stop=lambda: True)
    assert (plan.target_met, plan.cost >= 550 >= plan.lower_bound) == (True, True)


def test_two_in_one_trench_are_no_two_paths_unless_there_is_no_other_way(tmp_path):
    places, offers = {"A": (0, 0), "B": (200, 0)}, [("A", "B", quote, (100, 1)) for quote in (20, 10)]
    assert solve(offering(tmp_path, blocks(2, 1), places, offers)).cost == 410
    plan = solve(offering(tmp_path, [way("Close", (0, 0), (200, 0))], places, offers))
    assert (plan.cost, "one dig could hit both" in str(plan)) == (30, True)


def shares_a_trench(plan):
    lines = [shapely.LineString(route) for route in plan.network.candidates.route[plan.rows]]
    wide, long = degrees([(0, 3), (0, 40)])[:, 1] - SOUTH
    return any(one.buffer(wide).intersection(other).length > long for one, other in combinations(lines, 2))


def test_the_plan_is_the_best_of_every_way_to_rule_on_the_offers(tmp_path):
    taken = 0
    for seed in range(10):
        rng = random.Random(seed)
        spots = rng.sample([(100 * x, 100 * y) for x in range(4) for y in range(4)], 4)
        places = dict(zip("ABCD", spots, strict=True))
        pairs = [rng.sample("ABCD", 2) for _ in range(3)]
        offers = [(a, b, rng.choice([10, 120, 900]), (places[a][0], places[b][1] + 1)) for a, b in pairs]
        network = offering(tmp_path, blocks(), places, offers, ["A"])
        target, table = Target(rng.choice(["edge", "vertex"]), to_supply=rng.random() < 0.5), network.candidates
        ruled = (table.take(list(compress(range(3), kept))) for kept in product([False, True], repeat=3))
        plans = [solve(replace(network, candidates=t.replace(rule=[Rule.MUST] * len(t))), target) for t in ruled]
        plan = solve(network, target)
        valid = (each for each in plans if each.target_met and not shares_a_trench(each))
        assert (plan.cost, plan.target_met, shares_a_trench(plan)) == (min(p.cost for p in valid), True, False), seed
        assert plan.status == "optimal", seed
        taken += (plan.rows < 3).any()
    assert 2 < taken < 10
