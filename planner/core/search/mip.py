"""One run of HiGHS's MIP solver. A large one runs in a process of its own, since nothing else can end it in time."""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import highspy
import numpy as np

from planner.core.arrays import Floats, Halt, never_halt
from planner.core.child_process import leave_with_caller, started
from planner.core.search import highs
from planner.core.search.rows import Rows

NO_LIMIT = 2**31 - 1
# HiGHS heeds no halt while it presolves or solves its first LP. Up to here that takes 0.3 s at most.
_MOST_ENTRIES_IN_THREAD = 25_000
_POLL_SECONDS = 0.01


class Mip(NamedTuple):
    """The least cost · x over the rows, with each x 0 or 1."""

    cost: Floats
    rows: Rows
    start: Floats | None = None
    most_nodes: int = NO_LIMIT
    ceiling: float = np.inf
    """What costs more need not be found. An outcome that is optimal may then have no values, or dearer ones."""


class Outcome(NamedTuple):
    values: Floats | None = None
    bound: float = 0.0
    is_optimal: bool = False


def solve_mip(mip: Mip, halt: Halt) -> Outcome:
    """After a halt, the best that was known by then."""
    if halt[0]:
        return Outcome()
    if not len(mip.cost):  # which HiGHS calls neither optimal nor infeasible
        return Outcome(None if (mip.rows.need > 0).any() else mip.cost, is_optimal=True)
    if mip.rows.matrix.nnz > _MOST_ENTRIES_IN_THREAD:
        with suppress(OSError):
            if (outcome := _solve_apart(mip, halt)) is not None:
                return outcome
    return Outcome() if halt[0] else _solve(mip, halt)  # a kill can also show as a broken pipe


def _solve(mip: Mip, halt: Halt, tell: Callable[[Outcome], None] | None = None) -> Outcome:
    model, every = highs.new_model(halt, integer=True), np.arange(len(mip.cost), dtype=np.int32)
    highs.set_options(model, mip_max_nodes=mip.most_nodes, objective_bound=mip.ceiling)
    highs.add_columns(model, mip.cost)
    highs.add_rows(model, mip.rows)
    model.changeColsIntegrality(len(every), every, np.full(len(every), highspy.HighsVarType.kInteger))
    if mip.start is not None:
        model.setSolution(len(every), every, mip.start)
    if tell is not None:
        model.cbMipImprovingSolution.subscribe(lambda event: tell(Outcome(np.array(event.data_out.mip_solution))))
        model.cbMipInterrupt.subscribe(lambda event: tell(Outcome(bound=event.data_out.mip_dual_bound)))
    model.run()
    solution = model.getSolution()
    values = np.array(solution.col_value) if solution.value_valid else None
    is_over = highs.is_optimal(model) or highs.is_infeasible(model)
    return Outcome(values, max(model.getInfo().mip_dual_bound, 0.0), is_over)


def _solve_apart(mip: Mip, halt: Halt) -> Outcome | None:
    """None if the process could not get to work."""
    known: Outcome | None = None
    with started(__name__) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        is_over = threading.Event()

        def kill_at_halt() -> None:
            while not halt[0] and not is_over.wait(_POLL_SECONDS):
                pass
            process.kill()

        killer = threading.Thread(target=kill_at_halt, daemon=True)
        killer.start()
        try:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                pickle.dump(mip._asdict(), process.stdin)
                process.stdin.flush()
                while True:
                    known = _with_news(known or Outcome(), Outcome(*pickle.load(process.stdout)))
        finally:
            is_over.set()
            killer.join()
    return known or (Outcome() if halt[0] else None)


def _with_news(known: Outcome, news: Outcome) -> Outcome:
    values = known.values if news.values is None else news.values
    return Outcome(values, max(known.bound, news.bound), news.is_optimal)


def _serve() -> None:
    # HiGHS may print in spite of its settings, so the answers get a pipe to themselves.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    mip = Mip(**pickle.load(sys.stdin.buffer))

    def tell(outcome: Outcome) -> None:
        pickle.dump(tuple(outcome), answers)
        answers.flush()

    leave_with_caller()
    tell(Outcome())
    tell(_solve(mip, never_halt(), tell))
    os._exit(0)


if __name__ == "__main__":
    _serve()
