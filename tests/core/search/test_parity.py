import numpy as np
import pytest
from scipy import sparse

from planner.core.arrays import ints, never_halt
from planner.core.graph.odd_circuits import Sets, odd_circuits
from planner.core.search import parity
from planner.core.search.linear_program import LinearProgram
from planner.core.search.rows import Rows
from planner.core.search.selection import deepest

GO = never_halt()


def test_every_circuit_cancels_is_odd_and_weighs_what_is_said():
    found = 0
    for seed in range(20):
        rng, size = np.random.default_rng(seed), (5, 70, 130)[seed % 3]
        bits = rng.random((3 * size, size)) < 2.5 / size
        vectors = Sets(ints(np.append(0, np.cumsum(bits.sum(axis=1)))), ints(bits.nonzero()[1]))
        is_odd, weight = rng.random(len(bits)) < 0.5, rng.random(len(bits)) / 8
        circuits, weights = odd_circuits(vectors, size, is_odd, weight, ints(np.argsort(weight)), 0.9, GO)
        for members, said in zip(np.split(circuits.members, circuits.start[1:])[:-1], weights, strict=True):
            assert not (bits[members].sum(axis=0) % 2).any()
            assert is_odd[members].sum() % 2
            assert weight[members].sum() == pytest.approx(said)
            assert said < 0.9
        found += len(weights)
    assert found > 200


@pytest.mark.parametrize("columns_at_once", [5, 100])
def test_sums_of_sums_hold_for_every_whole_solution_and_raise_the_bound(columns_at_once, monkeypatch):
    monkeypatch.setattr(parity, "_COLUMNS_AT_ONCE", columns_at_once)
    choices, raised = np.arange(2**11)[:, None] >> np.arange(11) & 1, 0
    for seed in range(15):
        rng = np.random.default_rng(seed)
        members = [ints(np.sort(rng.choice(11, 2 + (row % 4 == 0), replace=False))) for row in range(28)]
        rows = Rows.counting(members, [1] * len(members), 11)
        whole = choices[(rows.matrix @ choices.T >= rows.need[:, None]).all(axis=0)]
        program, bounds = LinearProgram(rng.integers(8, 12, 11) * 1.0, True, np.ones(11, dtype=bool), GO), []
        while len(rows) and len(bounds) < 5:
            assert (rows.matrix @ whole.T >= rows.need[:, None]).all()
            program.add(rows)
            program.solve()
            bounds.append(program.bound)
            rows = deepest(parity.parity_rows(program.rows, program.values, rng, GO), program.values)
            assert (rows.slack(program.values) < 0).all()
        raised += bounds[-1] > bounds[0] + 0.1
    assert raised >= 5


def test_sums_of_rows_with_negative_coefficients_hold_too():
    choices, found = np.arange(2**7)[:, None] >> np.arange(7) & 1, 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        matrix, values = rng.choice([-1.0, 0, 0, 1], (9, 7)), rng.choice([0, 0.5, 0.5, 1], 7)
        rows = Rows(sparse.csr_array(matrix), np.floor(matrix @ values))
        halved = parity.parity_rows(rows, values, rng, GO)
        whole = choices[(matrix @ choices.T >= rows.need[:, None]).all(axis=0)]
        assert (halved.matrix @ whole.T >= halved.need[:, None]).all()
        found += len(halved) * bool(len(whole))
    assert found > 20
