"""Each run of the engine is measured once, however many goals ask about it."""

import sys

from benchmarks.measure import Case, Run, apart, ours, theirs
from planner.core.model.target import Method

Goal = tuple[str, str, str, bool]
"""The work, the goal, the figure, and whether it meets the goal."""

RUNS: dict[tuple[Case, str], Run] = {}


def run(case: Case, method: Method | None) -> Run:
    """Ours by this method, or with None networkx's. Each is measured once."""
    key = case, method or "networkx"
    if key not in RUNS:
        print(f"{key[1]}: {case}", file=sys.stderr, flush=True)
        RUNS[key] = apart(theirs, case) if method is None else apart(ours, case, method)
    return RUNS[key]


def gap_text(result: Run) -> str:
    return "proven" if not result.gap else f"{result.gap:.2%}" if result.gap >= 1e-4 else "under 0.01%"
