"""Plans through optional junctions, beside steinerpy, which is installed apart: pip install steinerpy."""

import time
from pathlib import Path

from benchmarks.measure import Case, Run, peak_megabytes, warm_solver
from benchmarks.networks import streets
from planner.core.model.network import Network
from planner.core.model.plan import Progress
from planner.core.model.target import Target
from planner.formats.load import load


def on_streets(case: Case, sites: int) -> tuple[float, Run]:
    """The seconds to the first plan, and the run of a minute."""
    solve, target, reports = warm_solver(), Target(case.mode, case.k), list[Progress]()
    plan = solve(streets(case.size, sites), target, time_limit=60, progress=reports.append)
    first = next(report.seconds for report in reports if report.cost is not None)
    return first, Run(plan.seconds, peak_megabytes(), plan.cost, plan.lower_bound)


def our_tree(folder: Path) -> Run:
    plan = warm_solver()(_network_in(folder), Target(k=1))
    return Run(plan.seconds, peak_megabytes(), plan.cost, plan.lower_bound)


def their_tree(folder: Path) -> Run:
    import networkx as nx
    from steinerpy import SteinerProblem

    network, graph = _network_in(folder), nx.Graph()
    offers = network.candidates
    rows = zip(offers.source.tolist(), offers.target.tolist(), offers.cost.tolist(), strict=True)
    graph.add_weighted_edges_from(sorted(rows, key=lambda row: -row[2]))  # the cheapest of parallels stays
    started = time.perf_counter()
    found = SteinerProblem(graph, [network.sites.k.nonzero()[0].tolist()]).get_solution(time_limit=60)
    return Run(time.perf_counter() - started, peak_megabytes(), found.objective, found.objective * (1 - found.gap))


def _network_in(folder: Path) -> Network:
    return load(sites=folder / "sites.csv", candidates=folder / "candidates.csv")
