"""Networks that are mostly optional junctions, against brute force."""

import os
import random

import pytest

from planner import Target, solve
from tests import brute_force as slow

SEEDS = int(os.environ.get("PLANNER_SEEDS", "90"))


def question(seed):
    rng = random.Random(f"junctions {seed}")
    own_k = rng.choice([(0, -1), (0, 0, -1), (0, 0, 1, 2), (0, -1, -1, 3)])
    groups, supplies = seed % 5 == 0, rng.randint(1, 2) * (seed % 3 == 0)
    network = slow.varied(seed, own_k, groups, supplies, sites=(4, 8), links=(0, 4), candidates=(4, 9))
    mode, k = rng.choice(["edge", "vertex"]), rng.choice([1, 2, 2, 3])
    return network, Target(mode, k, risk_groups=groups, to_supply=bool(supplies))


@pytest.mark.parametrize("part", range(2))
def test_auto_proves_the_cheapest_and_quick_claims_no_more_than_holds(part):
    for seed in range(part, SEEDS, 2):
        network, target = question(seed)
        proven = solve(network, target)
        assert proven.status == "optimal", seed
        slow.judge(proven, minimal=True)
        slow.judge(solve(network, target, method="quick"), minimal=True)
