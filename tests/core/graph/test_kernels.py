"""Kernels give the same answers as plain Python and compiled, and the cache never gives an old kernel."""

import copy
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import networks
from planner import Target, solve
from planner.core.analysis.outages.minutes import outages
from planner.core.analysis.what_if import routes
from planner.core.arrays import Halt, IntBuffer, ints, never_halt
from planner.core.demands.instance import Instance
from planner.core.graph import kernel_interpreter
from planner.core.graph.certificates import grown_core, scan_first_forests
from planner.core.graph.flow import send
from planner.core.graph.groups import connectivity
from planner.core.graph.kernel import KERNELS, Kernel
from planner.core.graph.kernel_cache import CACHE
from planner.core.graph.kernel_interpreter import MustCompileError, interpret
from planner.core.graph.multigraph import Graph
from planner.core.graph.pebbles import tightest_partition
from planner.core.graph.shortest_paths import Arcs
from planner.core.junctions.dual_ascent import ascend
from planner.core.junctions.rerouting import rerouted, routed
from planner.core.methods.cut_tree import minimum_cut_tree
from planner.core.model.failure_model import FailureModel
from planner.core.search.problem import shrink


def ask_questions_of_every_kind():
    plain, bare = networks.regional(14, neighbours=4), networks.complete(7)
    junctions = replace(plain, sites=plain.sites.replace(k=[0, -1] * 7))
    for mode in ("edge", "vertex"):
        for k in (1, 2, 3):
            solve(plain, Target(mode, k))
        solve(networks.with_ducts(plain), Target(mode, risk_groups=True))
        solve(plain, Target(mode, budget=3000))
        solve(bare, Target(mode, 3))
        for k in (1, 2):
            solve(junctions, Target(mode, k), method="quick")
    solve(plain, method="branching")
    meshed = replace(networks.with_supplies(networks.meshed(16), 2), km_per_unit=0.01)
    outages(meshed, FailureModel(rate=1, repair_hours=8), None, never_halt())
    routes(plain, None, False, 0, 5)
    solve(networks.ring(8), Target(k=3))
    clique = Graph(6, *map(ints, np.triu_indices(6, 1)))
    connectivity(clique, vertex=True), scan_first_forests(clique, 3), grown_core(clique, 3)
    minimum_cut_tree(clique, 5, never_halt())
    tightest_partition(clique, np.arange(15) % 4 / 5, never_halt())
    ascend(Arcs.of(clique), np.arange(15.0) % 7, ints([0, 2, 5]), never_halt(), keeps_cuts=True)
    for target in (Target(k=1), Target("vertex", 2)):
        problem = shrink(Instance.of(replace(junctions, links=junctions.links.take(ints([]))), target), never_halt())
        rerouted(problem, routed(problem, problem.cost, never_halt()), 5000, 1, never_halt())


def exactly(value):
    if isinstance(value, np.ndarray):
        return value.dtype, value.tobytes()
    return [exactly(each) for each in value] if isinstance(value, tuple) else (type(value), value)


def test_every_kernel_does_the_same_in_python_as_compiled(monkeypatch):
    calls = {kernel: [] for kernel in KERNELS}

    def record(kernel, *arguments):
        count = len(calls[kernel]) + 1
        calls[kernel].append(copy.deepcopy(arguments) if count & (count - 1) == 0 or count % 50 == 0 else None)
        return kernel.load()(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(Kernel, "__call__", record)
        ask_questions_of_every_kind()
    monkeypatch.setattr(kernel_interpreter, "_ALLOWED_SECONDS", np.inf)
    reached = {kernel for kernel, made in calls.items() if made}
    for _ in KERNELS:
        reached |= {callee for kernel in reached for callee in kernel.callees.values()}
    missed = [kernel.__name__ for kernel in KERNELS if kernel not in reached]
    assert not missed, f"ask a question that calls {missed}"
    for kernel, made in calls.items():
        for arguments in filter(None, made):
            twins = copy.deepcopy(arguments)
            in_python = interpret(kernel, *twins), twins
            assert exactly(in_python) == exactly((kernel.load()(*arguments), arguments)), kernel.function


def declared(text, **scope):
    scope |= {"np": np, "Halt": Halt, "IntBuffer": IntBuffer, "__name__": __name__}
    exec(text, scope)
    return Kernel(scope["f"], is_inner=False)


def test_an_overflow_in_python_leaves_the_call_to_the_compiler():
    squares = declared("def f(cells: IntBuffer) -> int:\n cells[1] += 1\n return cells[0] * cells[0]")
    assert interpret(squares, ints([5, 0])) == 25
    with pytest.raises(MustCompileError):
        interpret(squares, cells := ints([100_000, 7]))
    assert cells.tolist() == [100_000, 7]


def test_python_gives_up_an_endless_loop_and_then_takes_no_more_calls(monkeypatch):
    spins = declared("def f(cells: IntBuffer, halt: Halt) -> None:\n while not halt[0]: cells[0] = 1")
    monkeypatch.setattr(kernel_interpreter, "_spent", kernel_interpreter._ALLOWED_SECONDS - 0.01)
    for halt in (never_halt(), ~never_halt()):
        with pytest.raises(MustCompileError):
            interpret(spins, cells := ints([0]), halt)
        assert cells.tolist() == [0]


def test_a_kernel_is_compiled_anew_if_a_callee_or_a_constant_changes_and_not_if_it_moves():
    def digest(step=1, sign="+", lines_above=0):
        callee = declared(f"def f(n: int) -> int: return n {sign} STEP", STEP=step)
        return declared("\n" * lines_above + "def f(n: int) -> int: return g(n)", g=callee).digest

    assert digest() == digest(lines_above=3)
    assert len({digest(), digest(step=2), digest(sign="-")}) == 3


def test_references_go_uncounted_only_where_no_array_changes_hands():
    gives = declared("def f(cells: IntBuffer) -> IntBuffer: return cells[1:]")
    takes = declared("def f(cells: IntBuffer) -> int: return g(cells)[0]", g=gives)
    assert (gives.may_only_borrow, takes.may_only_borrow, send.may_only_borrow) == (False, False, True)


def test_a_kernel_that_allocates_with_no_sign_of_it_still_compiles(monkeypatch):
    monkeypatch.setattr(CACHE, "writable", None)
    lists = declared("def f(n: int) -> int: return [4, 5][n]")
    assert (lists.may_only_borrow, lists.load()(1)) == (True, 5)
