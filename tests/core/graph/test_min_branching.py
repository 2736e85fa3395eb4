import random
from itertools import product

import numpy as np

from planner.core.arrays import ints
from planner.core.graph.min_branching import minimum_branching


def spans(size, arcs):
    reached = {0}
    for _ in range(size):
        reached |= {head for _, tail, head in arcs if tail in reached}
    return len(reached) == size


def test_branching_is_the_lightest_that_exists():
    for seed in range(400):
        rng = random.Random(seed)
        size = rng.randint(2, 6)
        arcs = sorted((rng.randint(0, 9), *rng.sample(range(size), 2)) for _ in range(rng.randint(size, 16)))
        choices = product(*([arc for arc in arcs if arc[2] == node] for node in range(1, size)))
        lightest = min((sum(arc[0] for arc in choice) for choice in choices if spans(size, choice)), default=None)
        weight, tail, head = np.array(arcs).T
        found = minimum_branching(size, ints(tail), ints(head), weight.astype(float))
        assert (None if found is None else weight[found].sum()) == lightest
        assert found is None or spans(size, [arcs[arc] for arc in found])
