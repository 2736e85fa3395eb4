"""Plans while kernels are still to be compiled. A small network need not wait, and no wait counts against a limit."""

import time
from collections.abc import Callable
from dataclasses import replace

from planner.core.arrays import ints
from planner.core.graph.kernel_interpreter import seconds_left
from planner.core.graph.kernel_loading import load_kernels, missing_kernels
from planner.core.methods.choose import runner
from planner.core.methods.junction_methods import import_if_needed
from planner.core.model.network import Network
from planner.core.model.plan import Plan, Progress
from planner.core.model.target import Method, Target

Listener = Callable[[Progress], None] | None
Stop = Callable[[], bool]
Search = Callable[[float, Listener, Stop], Plan]
"""Takes a time limit."""

_MOST_ROWS_FOR_A_TRIAL = 2_000
_TRIAL_SECONDS, _SECONDS_TO_END_A_TRIAL = 3.0, 1.0
_COMPILING = Progress(0, "Compiling the engine, which only the first plan waits for", None, 0, ints([]))


def load_if_needed(network: Network, target: Target, method: Method) -> None:
    """The wait that `solve` would begin with, for a caller that wants to show it or give it up."""
    runner(method, target)  # which imports the method's kernels
    import_if_needed(network)
    if not _deserves_a_trial(network):
        load_kernels()


def once_ready(network: Network, search: Search, time_limit: float, progress: Listener, stop: Stop) -> Plan:
    """A trial runs the kernels as plain Python. If it ends by itself, its plan is the one that compiled ones give."""
    import_if_needed(network)
    if not _deserves_a_trial(network):
        load_kernels()
        return search(time_limit, progress, stop)
    tell, reports = progress or (lambda _: None), list[Progress]()
    started, limit = time.perf_counter(), min(time_limit, _TRIAL_SECONDS)
    plan = search(limit, reports.append, stop)  # its reports are held back, since a second search would undo them
    if plan.ended != "stopped" and time.perf_counter() - started >= limit:
        tell(_COMPILING)
        if _has_loaded(stop):
            return search(time_limit, progress, stop)
        plan = replace(plan, ended="stopped") if plan.ended == "time-limit" else plan
    for report in reports:
        tell(report)
    return plan


def _deserves_a_trial(network: Network) -> bool:
    rows = len(network.sites) + len(network.links) + len(network.candidates)
    is_small = rows <= _MOST_ROWS_FOR_A_TRIAL and network.streets is None
    return is_small and seconds_left() > _TRIAL_SECONDS + _SECONDS_TO_END_A_TRIAL and bool(missing_kernels())


def _has_loaded(stop: Stop) -> bool:
    """Ctrl+C counts as a stop, as it does in a search."""
    try:
        return load_kernels(stop)
    except KeyboardInterrupt:
        return False
