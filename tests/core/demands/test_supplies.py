"""Under a target about supplies, everything that says "cut off" means from them."""

import random
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest

from planner import Network, PlannerError, Target, solve, suggest
from planner.core.analysis.reasons import why_built
from planner.core.analysis.today import today
from planner.core.analysis.what_if import outage, risks, routes_to_supply
from planner.core.arrays import ints
from planner.core.errors import MethodDoesNotApplyError
from planner.formats.project.file import read_project
from tests import brute_force as slow


def question(seed, own_k=(), **sizes):
    rng = random.Random(f"supplies {seed}")
    sizes = {"sites": (4, 7), "links": (0, 6), "candidates": (2, 7), "connected": seed % 3 > 0} | sizes
    network = slow.varied(seed, own_k, seed % 4 == 0, rng.randint(1, 3), **sizes)
    return network, Target(rng.choice(["edge", "vertex"]), rng.randint(1, 3), to_supply=True)


def supplied(network, *supplies):
    return replace(network, sites=network.sites.replace(supply=np.isin(network.sites.ids, supplies)))


def failures(network, plan, cut):
    place = {row + len(network.links): at for at, row in enumerate(plan.rows.tolist(), start=len(network.links))}
    return [(place.get(link, link), None) for link in cut.links.tolist()] + [
        (None, site) for site in cut.sites.tolist()
    ]


def test_a_line_between_two_supplies_needs_nothing():
    network = supplied(Network.from_rows(["AB", "BC", "CD"], [("A", "D", 5)]), "A", "D")
    plans = [solve(network, Target("vertex", 2, to_supply=to_supply)) for to_supply in (False, True)]
    assert [plan.cost for plan in plans] == [5, 0]
    assert "already keeps every site supplied through any 1 site or link failure" in str(plans[1])


def test_too_few_supplies_are_taken_not_to_fail_and_the_answer_says_so():
    network = supplied(Network.from_rows(["AB", "BC"], [("A", "C", 5), ("B", "C", 1), ("A", "B", 1)]), "A")
    plan = solve(network, Target("vertex", 2, to_supply=True))
    assert (plan.edges, plan.target_met) == ([("A", "C")], True)
    assert "There is only one supply, so it is taken not to fail." in str(plan)


def test_a_target_about_supplies_needs_one():
    with pytest.raises(PlannerError, match="no site is marked as a supply"):
        solve(Network.from_rows(["AB"]), Target(to_supply=True))


def test_the_cuts_are_all_the_smallest_that_leave_a_site_unsupplied_worst_first():
    sizes = set()
    for seed in range(100):
        network, target = question(seed, links=(2, 9), connected=True)
        plan = solve(network, target, cuts=10_000)
        links, size = slow.built(network, plan.rows.tolist()), plan.connectivity_after
        singles = slow.failures_of(network, target, links)
        expected = {frozenset(cut): slow.unsupplied(network, links, cut) for cut in combinations(singles, size)}
        smallest = [cut for cut in plan.cuts if cut.size == size]
        found = {frozenset(failures(network, plan, cut)): set(cut.cut_off.tolist()) for cut in smallest}
        assert found == {cut: lost for cut, lost in expected.items() if lost}, seed
        assert all(len(one.cut_off) >= len(other.cut_off) for one, other in pairwise(smallest)), seed
        sizes.add((target.mode, size))
    assert sizes >= {(mode, size) for mode in ("edge", "vertex") for size in (1, 2, 3)}


def test_shortfalls_and_reasons_name_sites_that_lose_their_supply():
    for seed in range(100):
        network, target = question(seed, own_k=[[-1], [-1, -1, 0, 1, 3]][seed % 2])
        plan = solve(network, target)
        assert bool(plan.shortfalls) != plan.target_met, seed
        for cut in plan.shortfalls:
            lost = slow.unsupplied(network, slow.built(network, plan.rows.tolist()), failures(network, plan, cut))
            assert (cut.missing > 0, len(cut.cut_off) > 0, set(cut.cut_off.tolist()) <= lost) == (True,) * 3, seed
        for row in plan.rows.tolist():
            cut, rest = why_built(plan, row).cut, replace(plan, rows=plan.rows[plan.rows != row])
            lost = slow.unsupplied(network, slow.built(network, rest.rows.tolist()), failures(network, rest, cut))
            assert set() < set(cut.cut_off.tolist()) <= lost, seed


def test_exposure_never_rises_along_the_build_order():
    for seed in range(100):
        network, target = question(seed)
        plan = solve(network, target)
        order = plan.order.tolist()
        left = [slow.exposure(network, order[:step], target) for step in range(len(order) + 1)]
        assert [plan.exposure_before, *plan.exposure_steps] == pytest.approx(left), seed
        assert all(before >= after - 1e-9 for before, after in pairwise(left)), seed


def test_today_risks_and_what_if_go_by_the_supplies():
    for seed in range(100):
        network, target = question(seed)
        links, sites, weight = slow.built(network, []), range(len(network.sites)), network.sites.weight
        state, unfed = today(network, target), slow.unsupplied(network, links)
        of_links = {at: slow.unsupplied(network, links, [(at, None)]) - unfed for at in range(len(links))}
        of_sites = {site: slow.unsupplied(network, links, [(None, site)]) - unfed for site in sites}
        for site in sites:
            lost = outage(network, target, None, ints([]), ints([site])).today
            assert set(lost.tolist()) == (of_sites[site] | unfed) - {site}, seed
            if network.sites.supply[site] and not slow.supplies_may_fail(network, target):
                del of_sites[site]
        assert (set(state.apart.tolist()), state.pieces) == (unfed, len(slow.pieces(sites, links))), seed
        assert state.bridges.tolist() == [at for at, lost in of_links.items() if lost], seed
        assert state.cut_sites.tolist() == [site for site, lost in of_sites.items() if lost], seed
        found = risks(network, target, None)
        singles = [found.before[at] for at in range(len(found)) if not found.failure(at).group]
        expected = [weight[list(lost)].sum() for lost in (*of_links.values(), *of_sites.values())]
        assert singles == pytest.approx(sorted(filter(None, expected), reverse=True)), seed


def test_a_sites_separate_paths_end_at_supplies():
    for seed in range(100):
        network, target = question(seed, links=(3, 10))
        links, supply = slow.built(network, []), network.sites.supply
        for site in np.flatnonzero(~supply).tolist():
            found = routes_to_supply(network, target, None, site)
            assert len(found.paths) == slow.paths_to_supply(network, target, links, site), seed
            assert all(site in links[path[0]] and supply[list(links[path[-1]])].any() for path in found.paths), seed
            cut = [(link, None) for link in found.cut.links] + [(None, each) for each in found.cut.sites]
            assert site in slow.unsupplied(network, links, cut), seed


@pytest.mark.parametrize(("method", "factor"), [("branching", 3), ("arborescences", 2), ("cut-tree", 2)])
def test_the_papers_methods_keep_their_guarantees(method, factor):
    planned = 0
    for seed in range(80):
        try:
            slow.judge(solve(*question(seed, candidates=(5, 8)), method=method), factor)
            planned += 1
        except MethodDoesNotApplyError:
            continue
    assert planned >= 10


def test_a_budget_is_proven_in_vertex_mode_from_pieces():
    for seed in range(60):
        network, _ = question(seed, links=(0, 3), candidates=(6, 8), connected=False)
        target = Target("vertex", budget=round(network.candidates.cost.sum() * 0.6, 2), to_supply=True)
        slow.judge_budget(solve(network, target), is_exact=True)


def test_suggestions_bring_a_site_the_paths_that_it_alone_asks_for():
    network = supplied(Network.from_rows(["AB", "BC", "CD", "DE", "EF"]), "A")
    network = replace(network, sites=network.sites.replace(x=range(6), y=[0] * 6, k=[-1] * 5 + [3]))
    target = Target("vertex", 1, to_supply=True)
    assert solve(suggest(network, target, neighbours=0), target).target_met


def test_a_saved_plan_to_the_supplies_opens_as_it_was():
    project = read_project(Path(__file__).parents[2] / "formats/project/saved/version-1-supplies.netplan")
    plan = project.current_plan
    assert project.network.sites.supply.tolist() == [True, False, False, False]
    assert (plan.target, plan.cost, plan.supplying_steps) == (Target(to_supply=True), 9, 1)


def test_a_single_feeder_is_blamed_and_not_the_cuts_behind_it():
    links = [("R", "A"), ("A", "B"), ("B", "C")]
    plan = solve(supplied(Network.from_rows(links, [("A", "C", 5)]), "R"), Target(to_supply=True))
    assert [cut.links.tolist() for cut in plan.shortfalls] == [[0]]
    assert "mark A as a supply" in str(plan)
    assert "only one supply, so it is taken not to fail" in str(plan)


def test_a_chain_shows_its_worst_pair_even_if_that_lies_on_another_chain_too():
    links = [("R", "A"), ("A", "B"), ("B", "C"), ("C", "E"), ("E", "S"), ("B", "D"), ("D", "F"), ("F", "C")]
    network = supplied(Network.from_rows(links), "R", "S")
    spots = solve(network, Target("vertex", to_supply=True)).weak_spots
    (loop,) = (cut for cut in spots if network.site_rows["D"] in cut.chain)
    assert network.sites.ids[loop.cut_off].tolist() == ["D", "F"]
