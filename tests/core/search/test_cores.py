import numpy as np
import pytest

from planner.core.arrays import ints, never_halt
from planner.core.search import cores
from planner.core.search.linear_program import LinearProgram
from planner.core.search.rows import Rows

CHOICES = np.arange(2**12)[:, None] >> np.arange(12) & 1


@pytest.mark.parametrize("room", [-0.5, 0.5, 40])
def test_widening_cores_end_at_the_optimum_and_never_claim_more(room, monkeypatch):
    monkeypatch.setattr(cores, "_FIRST_CORE", 1)
    every, widened = np.ones(12, dtype=bool), 0
    for seed in range(15):
        rng = np.random.default_rng(seed)
        rows = Rows.counting([ints(np.sort(rng.choice(12, 3, replace=False))) for _ in range(24)], [1] * 24, 12)
        cost = rng.integers(5, 30, 12) * 1.0
        optimum = (CHOICES @ cost)[(rows.matrix @ CHOICES.T >= 1).all(axis=0)].min()
        program = LinearProgram(cost, True, every, never_halt())
        program.add(rows)
        program.solve()
        *early, last = cores.search_cores(program, every, True, lambda ceiling=optimum + room: ceiling, never_halt())
        assert last.is_final
        assert all(found.bound <= optimum + 1e-6 and not found.is_final for found in early)
        if room > 0:
            assert last.bound == cost @ last.values == optimum
        else:
            assert optimum + room <= last.bound <= optimum + 1e-6
        widened += bool(early)
    assert widened or room < 1
