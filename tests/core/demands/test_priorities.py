"""Sites' own k, risk groups and budgets, alone and together, against brute force."""

import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.networks import hubs
from planner import Network, PlannerError, Target, solve
from planner.core.analysis.reasons import why_built
from planner.core.analysis.what_if import outage, risks, routes
from planner.core.arrays import ints
from planner.wording.results import progress_text
from tests.brute_force import built, cut_off_weight, exposure, judge, judge_budget, paths, random_network, varied


@pytest.mark.parametrize("mode", ["edge", "vertex"])
@pytest.mark.parametrize(("own_k", "groups"), [([-1, 0, 1, 2, 3, 4], False), ([], True), ([-1, -1, 0, 1, 3], True)])
def test_own_k_and_risk_groups_are_proven(mode, own_k, groups):
    for seed in range(45):
        network = varied(seed, own_k, groups, sites=(3, 6), links=(0, 6), candidates=(3, 8))
        target = Target(mode, seed % 3 + 1, risk_groups=groups)
        plan = solve(network, target)
        assert plan.status == "optimal"
        judge(plan, factor=1, minimal=True)
        assert all(why_built(plan, row).cut is not None for row in plan.rows.tolist())
        if seed < 25:
            judge(solve(network, target, method="quick"), minimal=True)


@pytest.mark.parametrize("mode", ["edge", "vertex"])
@pytest.mark.parametrize(
    ("connected", "own_k", "groups"), [(True, [], False), (False, [], False), (True, [-1, -1, 0, 2, 3], True)]
)
def test_a_budget_buys_the_least_exposure_and_the_cheaper_of_a_tie(mode, connected, own_k, groups):
    proven = 0
    for seed in range(50):
        network = varied(
            seed, own_k, groups, sites=(3, 7), links=(0, 2 if connected else 5), candidates=(4, 7), connected=connected
        )
        rng = random.Random(seed)
        budget = round(sum(rng.sample(network.candidates.cost.tolist(), rng.randint(1, 4))), 2)
        plan = solve(network, Target(mode, 2, risk_groups=groups, budget=budget))
        judge_budget(plan, is_exact=True)
        proven += plan.status == "optimal"
    assert proven > 5


def test_a_budget_at_hubs_is_proven_where_the_greedy_plan_falls_short():
    network = hubs(120)
    target = Target("vertex", budget=round(0.4 * solve(network, Target("vertex")).cost))
    reports = []
    plan, greedy = solve(network, target, progress=reports.append), solve(network, target, method="quick")
    assert max(report.exposure_bound for report in reports) == plan.exposure_after
    assert f"no plan within the budget gets below {plan.exposure_after:.0f}." in progress_text(reports[-1], network)
    assert plan.status == "optimal"
    assert plan.exposure_bound == plan.exposure_after < greedy.exposure_after


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_the_build_order_takes_most_protection_for_the_money_first(mode):
    for seed in range(60):
        network = varied(seed, sites=(5, 9), links=(0, 2), candidates=(8, 14), connected=seed % 3 > 0)
        plan, cost = solve(network, Target(mode, 2 + seed % 2)), network.candidates.cost
        order = plan.order.tolist()
        assert sorted(order) == plan.rows.tolist()
        left = [exposure(network, order[:step], Target(mode)) for step in range(len(order) + 1)]
        assert plan.exposure_steps.tolist() == pytest.approx(left[1:])
        for step in range(len(order)) if plan.connectivity_before else ():
            gains = [
                round(left[step] - exposure(network, [*order[:step], row], Target(mode)), 9) for row in order[step:]
            ]
            ratios = [gain / max(cost[row], 1e-200) for gain, row in zip(gains, order[step:], strict=True)]
            assert ratios[0] >= max(ratios) * (1 - 1e-6) or cost[order[step]] == 0


def test_a_group_that_cannot_be_survived_is_named():
    network = Network.from_rows(["AB", "AB", "BC"], [("B", "C", 1)])
    network = replace(network, links=network.links.replace(risk_groups=["duct", "duct", "bridge"]))
    assert solve(network).target_met
    plan = solve(network, Target(risk_groups=True))
    assert (plan.target_met, [cut.group for cut in plan.shortfalls]) == (False, ["duct"])
    assert 'Losing the risk group "duct" cuts off A.' in str(plan)


@pytest.mark.parametrize("method", ["branching", "arborescences", "cut-tree"])
def test_the_papers_methods_refuse_what_they_cannot_honour(method):
    network = Network.from_rows(["AB", "BC"], [("A", "C", 1)])
    own = replace(network, sites=network.sites.replace(k=[1, -1, -1]))
    for attempt, reason in [
        ((network, Target(budget=5)), "budget"),
        ((network, Target(risk_groups=True)), "risk groups"),
        ((own,), "their own"),
    ]:
        with pytest.raises(PlannerError, match=reason):
            solve(*attempt, method=method)


def test_a_budget_needs_k_of_two_and_room_for_what_must_be_built():
    with pytest.raises(PlannerError, match="needs k=2"):
        Target(k=3, budget=5)
    network = Network.from_rows(["AB"], [("A", "B", 9)])
    with pytest.raises(PlannerError, match="must-build candidates alone cost 9"):
        solve(replace(network, candidates=network.candidates.replace(rule=[1])), Target(budget=5))


def test_risks_rank_every_single_failure_and_agree_with_what_if():
    for seed in range(40):
        network = varied(seed, groups=True, sites=(4, 8), candidates=(2, 5))
        chosen, links = ints([0, 1]), built(network, [])
        found = risks(network, Target(), chosen)
        singles = [cut_off_weight(network, links, failed_link=at) for at in range(len(links))]
        singles += [cut_off_weight(network, links, failed_site=site) for site in range(len(network.sites))]
        listed = [found.before[at] for at in range(len(found)) if not found.failure(at).group and found.before[at]]
        assert listed == pytest.approx(sorted((loss for loss in singles if loss > 1e-9), reverse=True))
        for at in range(len(found)):
            lost = outage(network, Target(), chosen, found.failure(at).links, found.failure(at).sites)
            weights = [network.sites.weight[sites].sum() for sites in (lost.today, lost.with_plan)]
            assert weights == pytest.approx([found.before[at], found.after[at]])


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_two_sites_get_their_disjoint_paths_and_the_cut_that_limits_them(mode):
    for seed in range(150):
        network = random_network(seed, sites=(3, 8), links=(3, 20))
        links, found = built(network, []), routes(network, None, mode == "vertex", 0, 1)
        assert len(found.paths) == paths(links, 0, 1, mode)
        assert all(paths([links[n] for n in path], 0, 1, mode) == 1 for path in found.paths)
        used = np.concatenate([ints([]), *found.paths]).tolist()
        assert len(set(used)) == len(used)
        assert paths([links[n] for n in used], 0, 1, mode) == len(found.paths)
        left = [
            link for at, link in enumerate(links) if at not in found.cut.links and not set(link) & set(found.cut.sites)
        ]
        assert paths(left, 0, 1, mode) == 0
        assert not {0, 1} & set(found.cut.sites)
