import math
import random
from dataclasses import replace

import networkx as nx
import pytest

import planner
from planner import Network, PlannerError, Target, solve
from planner.core.analysis.reasons import why_built
from tests.brute_force import Definition, built, judge, pieces, random_network

METHODS = ["auto", "quick", "branching", "arborescences", "cut-tree"]


@pytest.mark.parametrize(
    ("attempt", "complaint"),
    [
        (lambda: Target("edge", 0), "k must be a whole number"),
        (lambda: Target("node", 2), 'must be "edge" or "vertex"'),
        (lambda: Network.from_rows([], [("A", "B", -1)]), 'candidate "c1": the cost is negative'),
        (lambda: Network.from_rows([], [("A", "B", math.inf)]), "infinite"),
        (lambda: Network.from_rows([], [("A", "B", None)]), "the cost is missing"),
        (lambda: Network.from_rows([("Zwole", "A")], sites=["Zwolle", "A"]), 'Did you mean "Zwolle"'),
        (lambda: solve(Network(), method="magic"), "no method"),
        (lambda: solve(Network(), time_limit=0), "time limit"),
    ],
)
def test_bad_input_names_its_cause(attempt, complaint):
    with pytest.raises(PlannerError, match=complaint):
        attempt()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("network", [Network(), Network.from_rows(sites="A"), Network.from_rows(["AB", "BC", "CA"])])
def test_nothing_to_do_is_an_empty_optimal_plan(network, method):
    plan = solve(network, method=method)
    assert (plan.edges, plan.cost, plan.status, plan.target_met) == ([], 0, "optimal", True)


def test_no_candidates_is_explained():
    assert str(solve(Network.from_rows(["AB"]))).startswith(
        "No candidate helps. The target is out of reach: there are no"
    )


def test_cents_add_up_as_written():
    assert solve(Network.from_rows([], [("A", "B", 0.1), ("B", "C", 0.2)]), Target(k=1)).cost == 0.3


@pytest.mark.parametrize("method", METHODS)
def test_every_method_honours_must_and_never(method):
    solved = 0
    for seed in range(60):
        network = random_network(seed, links=(0, 1), candidates=(7, 9), connected=True)
        rules = random.Random(seed).choices([0, 1, 2], [6, 1, 1], k=len(network.candidates))
        network = replace(network, candidates=network.candidates.replace(rule=rules))
        if Definition(network, Target()).reachable:
            judge(solve(network, method=method), factor=1 if method == "auto" else 2)
            solved += 1
    assert solved > 20


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_the_reason_for_each_link_is_a_cut_too_small_without_it(mode):
    for seed in range(60):
        network = random_network(seed, candidates=(5, 9))
        plan = solve(network, Target(mode, 3))
        for row in plan.rows.tolist():
            cut = why_built(plan, row).cut
            numbers = [*range(len(network.links)), *(len(network.links) + plan.rows)]
            failed = {*cut.links, len(network.links) + row}
            left = [link for n, link in zip(numbers, built(network, plan.rows), strict=True) if n not in failed]
            parts = pieces(set(range(len(network.sites))) - set(cut.sites), left)
            assert cut.size < 3
            assert not any({network.candidates.source[row], network.candidates.target[row]} <= part for part in parts)


def test_a_networkx_user_gets_a_plan_in_their_own_nodes():
    graph = nx.MultiGraph([((0, 0), 1), (1, "1"), (1, "1"), ("1", frozenset("x"))])
    plan = solve(planner.from_networkx(graph, [((0, 0), frozenset("x"), 4), ((0, 0), 1, 3)]))
    assert plan.edges == [((0, 0), frozenset("x"))]
    after = planner.to_networkx(plan.network, plan)
    assert (set(after), after.number_of_edges(), nx.has_bridges(after)) == (set(graph), 5, False)


def test_a_network_survives_the_trip_through_networkx():
    network = Network.from_rows(["AB", "AB"], [("B", "C", 2.5)])
    sites = network.sites.replace(attributes={"owner": ["us", None, 3]}, x=[1, 2, 3], y=[4, 5, 6], k=[-1, 3, 0])
    network = replace(network, sites=sites, geographic=True, currency="EUR")
    assert planner.from_networkx(planner.to_networkx(network)) == network


@pytest.mark.parametrize(("dear", "cheap"), [(25e6, 1234.567891), (1e13, 1), (1e17, 0.01)])
def test_large_totals_in_a_fine_unit_are_still_proven(dear, cheap):
    network = Network.from_rows(["AB", "BC"], [("A", "C", dear), ("A", "B", cheap), ("B", "C", dear * 1.2)])
    plan = solve(network, time_limit=20)
    assert (plan.cost, plan.status) == (dear, "optimal")


def test_networkx_attributes_have_their_meaning_as_people_write_them():
    graph = nx.Graph([(0, 1, {"risk_groups": ["a", "b"]}), (1, 2, {"status": "Planned", "cost": "3", "rule": "Never"})])
    graph.add_nodes_from([(0, {"k": 3.0, "weight": "30"}), (1, {"k": math.nan})])
    network = planner.from_networkx(graph)
    assert (network.sites.k.tolist(), network.sites.weight[0], list(network.risk_groups)) == (
        [3, -1, -1],
        30,
        ["a", "b"],
    )
    assert (network.candidates.cost.tolist(), network.candidates.rule.tolist()) == ([3], [2])
    with pytest.raises(PlannerError, match="from_networkx"):
        solve(graph)
