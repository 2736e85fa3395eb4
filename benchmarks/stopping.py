"""How soon Stop gives a plan, whenever it comes."""

import threading
import time
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from benchmarks import networks
from benchmarks.measure import warm_solver
from planner.core.model.network import Network
from planner.core.model.tables import TARGETS_K
from planner.core.model.target import Method, Mode, Target

MOMENTS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.6, 1.2, 2.5, 5.0)


@dataclass(frozen=True)
class Question:
    method: Method
    mode: Mode
    k: int = 2
    kind: str = "plain"

    def __str__(self) -> str:
        return f"`{self.method}`, {self.mode} k={self.k}, {self.kind}"


_MODES: tuple[Mode, ...] = ("edge", "vertex")
_ANYTIME: tuple[Method, ...] = ("auto", "quick")
_KINDS = ((2, "plain"), (3, "plain"), (2, "own k"), (2, "risk groups"), (2, "budget"))
QUESTIONS = [Question(method, mode, k, kind) for method in _ANYTIME for mode in _MODES for k, kind in _KINDS]
QUESTIONS += [Question("branching", mode) for mode in _MODES]
QUESTIONS += [Question("arborescences", "edge", 3), Question("cut-tree", "edge")]


class Stops(NamedTuple):
    slowest: float
    """Seconds from Stop to the answer."""
    dearest: float
    """The largest share of all candidates' cost that a plan took."""
    unusable: int
    threads_left: int


def stops(family: str, size: int, question: Question) -> Stops:
    solve = warm_solver()
    network, target = _posed(getattr(networks, family)(size), question)
    slowest, dearest, unusable, threads_left, before = 0.0, 0.0, 0, 0, threading.active_count()
    for moment in MOMENTS:
        due = time.perf_counter() + moment

        def is_due(due: float = due) -> bool:
            return time.perf_counter() >= due

        plan = solve(network, target, method=question.method, stop=is_due)
        delay = time.perf_counter() - due
        slowest, dearest = max(slowest, delay), max(dearest, plan.cost / network.candidates.cost.sum())
        unusable += not (plan.target_met if target.budget is None else plan.exposure_after < plan.exposure_before)
        threads_left += threading.active_count() - before
        if delay < 0:  # it was done by then, and so will be at the later moments
            break
    return Stops(slowest, dearest, unusable, threads_left)


def _posed(network: Network, question: Question) -> tuple[Network, Target]:
    size, target = len(network.sites), Target(question.mode, question.k)
    if question.kind == "own k":
        own = np.random.default_rng(1).choice([TARGETS_K, 1, 3], size, p=[0.8, 0.15, 0.05])
        return replace(network, sites=network.sites.replace(k=own)), target
    if question.kind == "risk groups":
        return networks.with_ducts(network), replace(target, risk_groups=True)
    if question.kind == "budget":
        return network, replace(target, budget=60.0 * size)  # about a third of what the target takes
    return network, target
