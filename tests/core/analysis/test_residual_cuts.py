from itertools import pairwise

import pytest

from benchmarks.networks import ring
from planner.core.analysis.built import Built
from planner.core.analysis.residual_cuts import CutFinder
from planner.core.graph import min_cuts
from planner.core.model.network import Network
from planner.core.model.target import Target
from planner.core.solve import solve
from tests.brute_force import connectivity, cuts_of_size, ends, random_network


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_every_minimum_cut_is_listed_worst_first(mode, monkeypatch):
    sizes = set()
    for seed in range(160):
        monkeypatch.setattr(min_cuts, "_LARGE", 100 * (seed % 2))  # half of them in two shares
        network = random_network(
            seed, sites=(4, 9), links=(2, 14 if mode == "edge" else 40), candidates=(0, 0), connected=True
        )
        links, size = ends(network.links), len(network.sites)
        least = connectivity(size, links, mode)
        if mode == "edge" and least > 3:
            continue
        expected = cuts_of_size(least, size, links, mode)
        cuts = solve(network, Target(mode, 1), cuts=1000).cuts
        assert len(cuts) == len(expected)
        assert {(*cut.links, *cut.sites): len(cut.cut_off) for cut in cuts} == expected
        worst = solve(network, Target(mode, 1), cuts=2).cuts
        assert [len(cut.cut_off) for cut in worst] == sorted(expected.values(), reverse=True)[:2]
        sizes.add(least)
    assert sizes >= {1, 2, 3}


def test_pieces_are_empty_cuts_and_come_before_the_bridges():
    plan = solve(Network.from_rows(["AB", "BC", "CA", "CD", "EF", "EF"], sites="ABCDEFG"))
    assert [(len(cut.links), cut.cut_off) for cut in plan.residual_cuts] == [(0, ("E", "F")), (0, ("G",)), (1, ("D",))]
    assert [cut.missing for cut in plan.shortfalls] == [2, 2, 1]


def test_a_failed_hub_cuts_off_all_but_the_largest_part():
    plan = solve(Network.from_rows(["HA", "HB", "HC", "CD"]), Target("vertex", 2))
    assert plan.residual_cuts[0] == ((), ("H",), ("A", "B"))
    assert plan.shortfalls[0].missing == 2


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_a_ring_is_many_cuts_but_one_weak_spot(mode):
    names = [str(site) for site in range(40)]
    plan = solve(Network.from_rows(pairwise([*names, "0"])), Target(mode, 2))
    assert len(plan.cuts) == 100
    assert [len(spot.chain) for spot in plan.weak_spots] == [40]
    assert len(plan.cuts[0].cut_off) == (20 if mode == "edge" else 19)


@pytest.mark.parametrize(("size", "complete"), [(500, True), (2500, False)])
def test_only_a_large_network_has_its_search_bounded(size, complete):
    listing = CutFinder(Built.of(ring(size), Target()), 2, seconds=0.005).residual(5)
    assert listing.complete == complete
    assert listing.cuts
