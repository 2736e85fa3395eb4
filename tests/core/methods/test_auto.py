import os
import signal
import threading

import numpy as np
import pytest

from benchmarks.networks import hubs, regional
from planner.core.model.geometry import lengths
from planner.core.model.network import Network
from planner.core.model.target import Target
from planner.core.search import exact, relaxation
from planner.core.search.watch import THREAD_NAME
from planner.core.solve import solve
from tests.brute_force import Definition, ends, judge, random_network


@pytest.mark.parametrize("mode", ["edge", "vertex"])
@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_plan_is_the_proven_optimum_with_no_spare_link(mode, k):
    for seed in range(50):
        plan = solve(random_network(seed, links=(0, 3 * k), candidates=(3, 9)), Target(mode, k))
        assert plan.status == "optimal"
        judge(plan, factor=1, minimal=True)


def test_a_hub_is_proven_at_the_spanning_tree_of_its_spokes():
    region = regional(120)
    tree = np.ceil(lengths(region, region.links))
    pairs = ends(region.links) + ends(region.candidates)
    offers = [(*pair, cost) for pair, cost in zip(pairs, [*tree, *region.candidates.cost], strict=True)]
    plan = solve(Network.from_rows([("hub", site) for site in range(120)], offers), Target("vertex", 2))
    assert (plan.cost, plan.status) == (tree.sum(), "optimal")


def test_independent_parts_are_proven_one_by_one(monkeypatch):
    part, copies = regional(14, seed=3, neighbours=4), 12
    links = [(f"{a} {copy}", f"{b} {copy}") for copy in range(copies) for a, b in ends(part.links)]
    priced = list(zip(ends(part.candidates), part.candidates.cost, strict=True))
    offers = [(f"{a} {copy}", f"{b} {copy}", cost) for copy in range(copies) for (a, b), cost in priced]
    alone = solve(part, Target("edge", 3)).cost
    monkeypatch.setattr(relaxation, "parity_rows", lambda rows, *_: rows.take(np.zeros(len(rows), dtype=bool)))
    monkeypatch.setattr(exact.ExactSearch, "_prove_by_branching", lambda *_, **__: None)
    plan = solve(Network.from_rows(links, offers), Target("edge", 3))
    assert (plan.cost, plan.status) == (copies * alone, "optimal")


def test_several_hubs_are_proven():
    assert solve(hubs(120), Target("vertex", 2)).status == "optimal"


def test_the_same_input_gives_the_same_plan():
    one, other = (solve(regional(80), Target("edge", 3)) for _ in range(2))
    assert one.rows.tolist() == other.rows.tolist()


def test_progress_reports_falling_costs_and_rising_bounds_that_meet():
    reports = []
    plan = solve(regional(2000), progress=reports.append)
    costs, bounds = [r.cost for r in reports if r.cost is not None], [r.lower_bound for r in reports]
    assert costs == sorted(costs, reverse=True)
    assert bounds == sorted(bounds)
    assert len(set(costs)) > 1
    assert costs[-1] == bounds[-1] == plan.cost


@pytest.mark.parametrize(
    ("options", "ended"),
    [
        ({"stop": lambda: True}, "stopped"),
        ({"time_limit": 0.001}, "time-limit"),
        ({"progress": lambda report: report.phase == "Done" or os.kill(os.getpid(), signal.SIGINT)}, "stopped"),
    ],
)
def test_an_ended_search_gives_its_best_complete_plan(options, ended):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell has its background jobs ignore it
    network = regional(600)
    plan = solve(network, Target("edge", 3), **options)
    assert (plan.ended, plan.status, plan.connectivity_after) == (ended, "feasible", 3)
    assert 0 < plan.lower_bound < plan.cost < network.candidates.cost.sum() / 2
    assert THREAD_NAME not in [thread.name for thread in threading.enumerate()]


def test_one_stranded_site_does_not_stop_the_rest_being_protected():
    network = Network.from_rows([("A", "B"), ("B", "C"), ("C", "far")], [("A", "C", 1), ("A", "B", 5)])
    plan = solve(network)
    assert (plan.edges, plan.status, plan.target_met) == ([("A", "C")], "optimal", False)
    assert not Definition(network, Target()).reachable
