"""Networks too large for brute force, against one integer program that has every cut written out."""

import random
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from planner import Network, Target, solve
from planner.core.search import exact
from planner.core.search.relaxation import Relaxation

SIZE = 9


def clustered(seed, is_whole):
    """Threes of close sites around a hub, which makes for odd cycles and fractional relaxations."""
    rng = random.Random(seed)
    spots = [complex(rng.random(), rng.random()) * 100 for _ in range(3)]
    points = [spots[site % 3] + complex(rng.random(), rng.random()) * 25 for site in range(SIZE)]
    links = {(rng.choice([0, rng.randrange(site)]), site) for site in range(1, SIZE) if rng.random() < 0.8}
    lengths = {
        pair: abs(points[pair[0]] - points[pair[1]]) for pair in combinations(range(SIZE), 2) if pair not in links
    }
    lengths[rng.choice(list(lengths))] = 1e13  # a planner's way of saying never
    return sorted(links), [(*pair, round(length) if is_whole else length) for pair, length in lengths.items()]


def written_out(links, offers, mode, k):
    ends, cost, rows, needs = np.array([*links, *(o[:2] for o in offers)]), np.array([o[2] for o in offers]), [], []
    for failed in (z for size in range(k if mode == "vertex" else 1) for z in combinations(range(SIZE), size)):
        rest, works = [site for site in range(SIZE) if site not in failed], ~np.isin(ends, failed).any(axis=1)
        sides = np.zeros((2 ** (len(rest) - 1) - 1, SIZE), dtype=bool)
        sides[:, rest] = np.arange(1, len(sides) + 1)[:, None] >> np.arange(len(rest)) & 1
        crossing = (sides[:, ends[:, 0]] != sides[:, ends[:, 1]]) & works
        need = k - len(failed) - crossing[:, : len(links)].sum(axis=1)
        rows.append(crossing[need > 0, len(links) :])
        needs.append(need[need > 0])
    constraint = LinearConstraint(np.vstack(rows), np.concatenate(needs))
    return milp(
        cost.clip(max=1e5), constraints=constraint, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}
    ).fun


@pytest.mark.parametrize(("mode", "k"), [("edge", 2), ("edge", 3), ("edge", 5), ("vertex", 2), ("vertex", 3)])
def test_every_stage_of_the_search_proves_the_same_optimum(mode, k, monkeypatch):
    for seed in range(10):
        links, offers = clustered(seed, is_whole=seed % 2)
        optimum, network = written_out(links, offers, mode, k), Network.from_rows(links, offers, range(SIZE))
        # As it is; with a weak relaxation, so that it must branch; and with tiny regions to begin with.
        for settings in ({}, {"_MOST_ROUNDS": 1}, {"_MOST_ROUNDS": 2, "_FIRST_REGION": 2, "_FRACTIONS_A_NODE": 0}):
            with monkeypatch.context() as patch:
                for name, value in settings.items():
                    patch.setattr(exact, name, value)
                plan = solve(network, Target(mode, k), cuts=0)
            assert (plan.status, plan.cost) == ("optimal", pytest.approx(optimum))


@pytest.mark.parametrize(("mode", "k"), [("edge", 2), ("edge", 3), ("vertex", 2)])
def test_starting_again_with_fewer_columns_keeps_the_optimum(mode, k, monkeypatch):
    narrowed, only = [], Relaxation.only
    monkeypatch.setattr(exact, "_COLUMNS_A_NODE_TO_NARROW", 0)
    monkeypatch.setattr(exact, "_MOST_KEPT_SHARE", 1)
    monkeypatch.setattr(Relaxation, "only", lambda *arguments: narrowed.append(1) or only(*arguments))
    for seed in range(8):
        links, offers = clustered(seed, is_whole=seed % 2)
        offers += [(*link, 40) for link in links]
        plan = solve(Network.from_rows([], offers, range(SIZE)), Target(mode, k), cuts=0)
        assert (plan.status, plan.cost) == ("optimal", pytest.approx(written_out([], offers, mode, k)))
    assert narrowed
