"""Supplies, own k, risk groups, rules and budgets in every mixture, run out and ended at once, against brute force."""

import os
import random
from dataclasses import replace

import numpy as np
import pytest

from planner import PlannerError, Target, solve
from planner.core import solve as solving
from planner.core.demands.instance import Instance
from planner.core.graph.groups import HaltedError
from planner.core.methods.fallback import complete_plan
from planner.formats.project.plan_checks import is_refuted
from tests.brute_force import Definition, judge, judge_budget, varied

SEEDS, PARTS = int(os.environ.get("PLANNER_SEEDS", "120")), 8
OWN_K = [[-1], [1], [2], [3], [0, 1], [-1, 0], [-1, -1, 1], [-1, -1, -1, 5], [-1, 0, 1, 2, 3]]


def question(seed):
    rng = random.Random(f"question {seed}")
    groups, connected = rng.random() < 0.5, rng.random() < 0.6
    sizes = {"sites": (3, 6), "links": (0, 2 if connected else 6), "candidates": (3, 7), "connected": connected}
    supplies = rng.choice([1, 2, 2]) * (seed % 2)
    sizes["sites"] = (3 + supplies // 2, 6)
    network = varied(seed, rng.choice(OWN_K), groups, supplies + (supplies == 2 and seed % 6 == 1), **sizes)
    cost = network.candidates.cost.tolist()
    rules = rng.choices([0, 1, 2], rng.choice([[1, 0, 0], [6, 1, 1]]), k=len(cost))
    network, mode = replace(network, candidates=network.candidates.replace(rule=rules)), rng.choice(["edge", "vertex"])
    if rng.random() < 0.5:
        return network, Target(mode, rng.randint(1, 3), risk_groups=groups, to_supply=bool(supplies))
    budget = round(sum(rng.sample(cost, rng.randint(0, len(cost)))), 2)
    return network, Target(mode, risk_groups=groups, budget=budget, to_supply=bool(supplies))


def ended_at_once(incumbent):
    raise HaltedError


@pytest.mark.parametrize("part", range(PARTS))
def test_no_claim_is_false(part, monkeypatch):
    for seed in range(part, SEEDS, PARTS):
        network, target = question(seed)
        try:
            best = solve(network, target)
        except PlannerError as refusal:
            if "must-build candidates alone" in str(refusal):
                continue
            raise
        with monkeypatch.context() as patch:
            patch.setattr(solving, "runner", lambda *_: ended_at_once)
            ended = solve(network, target)
        plans = [best, solve(network, target, method="quick"), ended]
        assert not any(map(is_refuted, plans)), seed
        for plan in plans:
            if target.budget is None:
                judge(plan, minimal=True)
            else:
                judge_budget(plan, is_exact=plan is best)
        assert best.status == "optimal" or target.budget is not None


def test_the_fallback_is_complete_with_no_time_at_all(monkeypatch):
    monkeypatch.setattr("planner.core.methods.fallback._MOST_EDGES_SCANNED_LATE", 40)
    for seed in range(SEEDS // 2):
        rng = random.Random(seed)
        network = varied(seed, rng.choice(OWN_K), groups=True, sites=(4, 8), links=(0, 6), candidates=(8, 40))
        target = Target(rng.choice(["edge", "vertex"]), rng.randint(1, 4), risk_groups=seed % 3 == 0)
        instance = Instance.of(network, target)
        fallback = complete_plan(instance, np.array([True]))
        assert Definition(network, target).is_complete(instance.candidate_rows(fallback.chosen).tolist()), seed
        assert not fallback.has_its_paths or Definition(network, replace(target, risk_groups=False)).reachable
