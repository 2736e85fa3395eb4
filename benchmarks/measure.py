"""Runs one measurement in a process of its own, so that its peak memory is its own."""

import math
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from benchmarks import networks
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.target import Method, Mode, Target

Result = TypeVar("Result")
_ENOUGH_SECONDS = 2.0


@dataclass(frozen=True)
class Case:
    family: str
    size: int
    mode: Mode = "edge"
    k: int = 2
    supplies: int = 0
    budget: float = 0.0
    """As a share of what `quick`'s complete plan costs."""

    def network(self) -> Network:
        return networks.with_supplies(getattr(networks, self.family)(self.size), self.supplies)

    def __str__(self) -> str:
        to = f" to {self.supplies} supplies" if self.supplies else ""
        within = f", {self.budget:.0%} budget" if self.budget else ""
        return f"{self.family} {self.size:,}, {self.mode} k={self.k}{to}{within}"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    cost: float
    """With a budget, this and the bound are of the exposure."""
    bound: float | None = None
    overrun: float = 0.0
    """The seconds after the plan, for its cuts and build order."""

    @property
    def gap(self) -> float:
        if self.bound is None or self.bound >= self.cost:
            return 0.0
        return self.cost / self.bound - 1 if self.bound else math.inf


def apart(function: Callable[..., Result], *arguments: Any) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def ours(case: Case, method: Method) -> Run:
    """The median of up to five runs, with warm kernels."""
    network = case.network()
    solve = warm_solver()
    target = Target(case.mode, case.k, to_supply=bool(case.supplies))
    if case.budget:
        target = replace(target, budget=round(case.budget * solve(network, target, method="quick").cost))
    return _timed_plan(network, target, method)


def ours_on_files(files: list[Path], target: Target) -> Run:
    from planner.formats.load import load

    return _timed_plan(load(*files), target, "auto")


def warm_solver() -> Callable[..., Plan]:
    """Imported late, so that the peers' memory is not ours too."""
    from planner.core.solve import solve
    from planner.core.warm_up import load_every_kernel

    load_every_kernel()
    solve(networks.regional(30), Target())
    return solve


def _timed_plan(network: Network, target: Target, method: Method) -> Run:
    solve, times, overruns = warm_solver(), list[float](), list[float]()
    while len(times) < 5 and sum(times) + sum(overruns) < _ENOUGH_SECONDS:
        started = time.perf_counter()
        plan = solve(network, target, method=method)
        overruns.append(time.perf_counter() - started - plan.seconds)
        times.append(plan.seconds)
    cost, bound = (plan.cost, plan.lower_bound) if target.budget is None else (plan.exposure_after, plan.exposure_bound)
    return Run(statistics.median(times), peak_megabytes(), cost, bound, statistics.median(overruns))


def theirs(case: Case) -> Run:
    import networkx as nx

    network = case.network()
    links, offers = network.links, network.candidates
    graph = nx.Graph(zip(links.source.tolist(), links.target.tolist(), strict=True))
    pairs = zip(offers.source.tolist(), offers.target.tolist(), strict=True)
    price = {frozenset(pair): cost for pair, cost in zip(pairs, offers.cost.tolist(), strict=True)}
    available = [(*pair, cost) for pair, cost in price.items()]
    started = time.perf_counter()
    chosen = list(nx.k_edge_augmentation(graph, case.k, avail=available))
    return Run(time.perf_counter() - started, peak_megabytes(), sum(price[frozenset(pair)] for pair in chosen))


def corridor_seconds(routes: int) -> tuple[int, float]:
    """And how many there are."""
    from planner.core.corridors import corridors

    network, started = networks.with_routes(routes), time.perf_counter()
    return len(corridors(network, 100, 1)), time.perf_counter() - started


def argsort_seconds(case: Case) -> float:
    cost, times = case.network().candidates.cost, []
    for _ in range(5):
        started = time.perf_counter()
        np.argsort(cost, kind="stable")
        times.append(time.perf_counter() - started)
    return statistics.median(times)
