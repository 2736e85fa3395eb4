"""Planning with no kernel compiled yet."""

import pytest

from benchmarks.networks import regional
from planner import Target, solve
from planner.core import cold_start
from planner.core.graph import kernel_interpreter
from planner.core.graph.kernel import KERNELS, Kernel
from planner.formats.answer_json import plan_json


@pytest.fixture
def compiles(monkeypatch):
    """Hides the compiled kernels until they are asked for, and lists the times that they are."""
    asked, hiding = [], pytest.MonkeyPatch()
    for kernel in KERNELS:
        hiding.setattr(kernel, "_compiled", None)
    hiding.setattr(Kernel, "is_ready", False)
    hiding.setattr(Kernel, "load", lambda kernel: pytest.fail(f"{kernel.function} was compiled within a search"))

    def load_kernels(stop=lambda: False):
        asked.append(True)
        return not stop() and not hiding.undo()

    monkeypatch.setattr(cold_start, "load_kernels", load_kernels)
    monkeypatch.setattr(cold_start, "_TRIAL_SECONDS", 100)
    monkeypatch.setattr(kernel_interpreter, "_ALLOWED_SECONDS", 1000)
    yield asked
    hiding.undo()


@pytest.mark.parametrize("mode", ["edge", "vertex"])
def test_a_small_network_gets_the_same_plan_with_no_compiling(compiles, mode):
    reports = []
    cold = solve(regional(30), Target(mode), progress=reports.append)
    assert (compiles, cold.status, reports[-1].phase) == ([], "optimal", "Done")
    cold_start.load_kernels()
    assert plan_json(cold) | {"seconds": 0} == plan_json(solve(regional(30), Target(mode))) | {"seconds": 0}


def test_a_large_network_waits_before_its_search(compiles):
    assert solve(regional(300)).status == "optimal"
    assert len(compiles) == 1


def test_a_trial_that_runs_out_of_time_costs_nothing_of_the_limit(compiles, monkeypatch):
    monkeypatch.setattr(cold_start, "_TRIAL_SECONDS", 1e-9)
    reports = []
    assert solve(regional(60), progress=reports.append).status == "optimal"
    assert (len(compiles), reports[0].phase[:9], reports[0].cost) == (1, "Compiling", None)
    assert [report.phase for report in reports].count("Done") == 1


def test_stop_while_it_compiles_gives_the_plan_of_the_trial(compiles, monkeypatch):
    monkeypatch.setattr(cold_start, "_TRIAL_SECONDS", 1e-9)
    plan = solve(regional(60), Target("vertex", 3), stop=lambda: bool(compiles))
    assert (plan.ended, len(compiles)) == ("stopped", 1)
    assert len(plan.rows) > 0
