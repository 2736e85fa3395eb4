"""The rows that come from the tree of failures, against the definition and against the flows that they replace."""

import random
from itertools import combinations

import numpy as np
import pytest

from planner import Network, Target, solve
from planner.core.arrays import ints, never_halt
from planner.core.demands.instance import Instance
from planner.core.graph.multigraph import Graph
from planner.core.graph.pebbles import tightest_partition
from planner.core.search import relaxation, tree_cuts
from planner.core.search.ascent import ascend
from planner.core.search.problem import shrink
from tests.brute_force import Definition

GO = never_halt()


def with_hubs(seed, size=7, offers=9):
    """A tree with stars in it, and sometimes a ring, whose candidates can give every site two paths."""
    rng = random.Random(seed)
    links = [(rng.choice([0, 0, rng.randrange(site)]), site) for site in range(1, size)]
    links += [tuple(rng.sample(range(size), 2))] * (seed % 3 == 0)
    order = rng.sample(range(size), size)
    pairs = [*zip(order, order[1:] + order[:1], strict=True), *rng.sample(list(combinations(order, 2)), offers - size)]
    return Network.from_rows(links, [(*pair, rng.randint(0, 30)) for pair in pairs], range(size))


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_rows_hold_for_every_complete_plan_and_one_is_broken_by_any_other(mode, monkeypatch):
    monkeypatch.setattr(tree_cuts, "_PARTS_OF_A_BIG_HUB", 4)
    big_hubs = 0
    for seed in range(20):
        network, target = with_hubs(seed), Target(mode, 2)
        problem = shrink(Instance.of(network, target), GO, fixes_forced=False)
        cuts, rng = problem.tree_cuts, np.random.default_rng(seed)
        plans = (np.arange(2 ** len(problem))[:, None] >> np.arange(len(problem)) & 1).astype(bool)
        is_complete = np.array([problem.instance.is_complete(problem.chosen_options(plan), GO) for plan in plans])
        complete, rows = plans[is_complete], cuts.first_rows()
        for index in rng.choice(len(plans), 25):
            broken = cuts.broken_rows(plans[index] * 1.0, GO)
            assert bool(len(broken)) != is_complete[index]
            rows = rows.plus(broken, cuts.broken_rows(rng.random(len(problem)) / 2, GO))
        if cuts.big_hubs.most_parts:
            big_hubs += 1
            rows = rows.plus(cuts.big_hubs.kruskal_rows(rng.random(len(cuts.big_hubs.column))))
        assert (rows.matrix @ complete.T >= rows.need[:, None]).all()
        costs = complete @ problem.cost
        bound = ascend(problem.cost, cuts.first_rows(), cuts.big_hubs, costs.min() * 1.1, 150, GO).bound
        assert 0.7 * costs.min() <= bound <= costs.min()
    assert big_hubs > 5 or mode == "edge"


def test_rows_from_prices_lead_to_the_same_optimum(monkeypatch):
    monkeypatch.setattr(tree_cuts, "_PARTS_OF_A_BIG_HUB", 4)
    monkeypatch.setattr(relaxation, "_ROUNDS_BEFORE_ASCENT", 1)
    for seed in range(8):
        network, target = with_hubs(seed), Target("vertex", 2)
        plan = solve(network, target, cuts=0)
        assert (plan.status, plan.cost) == ("optimal", Definition(network, target).optimum())


def partitions(nodes):
    labels = [[0]]
    for _ in range(nodes - 1):
        labels = [[*each, label] for each in labels for label in range(max(each) + 2)]
    return np.array(labels)


def test_the_pebble_game_finds_the_tightest_partition():
    every = partitions(6)
    for seed in range(200):
        rng = np.random.default_rng(seed)
        graph = Graph(6, ints(rng.integers(6, size=11)), ints(rng.integers(6, size=11)))
        values = rng.choice([0, 0.25, 1 / 3, 0.5, 0.7, 1], 11)
        labels = np.vstack([tightest_partition(graph, values, GO), every])
        slack = (labels[:, graph.source] != labels[:, graph.target]) @ values - labels.max(axis=1)
        assert slack[0] == pytest.approx(slack.min(), abs=1e-5)
