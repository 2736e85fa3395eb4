"""Random small networks come back whole from every table and graph form."""

import os
import random
from itertools import combinations

import pytest

from tests.formats.writers import FORMS, Drawn

SEEDS = int(os.environ.get("PLANNER_SEEDS", "20"))
NAMES = ["Aston", "Brill", "Corby", "Derby", "Épône", "Fleet", "Goole", "Hythe"]


def random_network(rng, is_matrix):
    size = rng.randint(3, 8)
    sites = rng.choice([list(range(size)), list(range(1, size + 1)), [f"S{n + 1}" for n in range(size)], NAMES[:size]])
    every = list(combinations(sites, 2))
    ends = rng.sample(every, rng.randint(2, min(len(every), size + 3)))
    ends = sorted(ends) if rng.random() < 0.5 else [pair[:: rng.choice([1, -1])] for pair in ends]
    ends += ends[:1] * (not is_matrix and rng.random() < 0.2)
    costs = rng.choice([range(2, 2 + size), range(100, 1000)])
    rows = [(*pair, rng.choice(costs)) for pair in ends] if is_matrix or rng.random() < 0.5 else ends
    return Drawn([site for site in sites if any(site in pair for pair in ends)], rows)


def rows_of(network, table, is_priced):
    ends = zip(network.sites.ids[table.source].tolist(), network.sites.ids[table.target].tolist(), strict=True)
    return sorted((*sorted(pair), *[cost] * is_priced) for pair, cost in zip(ends, table.cost.tolist(), strict=True))


@pytest.mark.parametrize("form", FORMS)
def test_a_random_network_comes_back_whole(read, form):
    for seed in range(SEEDS):
        rng = random.Random(f"{form} {seed}")
        drawn = random_network(rng, is_matrix=form.startswith("matrix"))
        network = read(FORMS[form](drawn, rng))
        expected = sorted((*sorted(map(str, row[:2])), *row[2:]) for row in drawn.rows)
        found = rows_of(network, network.links, False), rows_of(network, network.candidates, True)
        assert found == (([], expected) if drawn.is_priced else (expected, [])), (seed, drawn)
        assert sorted(network.sites.ids.tolist()) == sorted(map(str, drawn.sites)), (seed, drawn)
