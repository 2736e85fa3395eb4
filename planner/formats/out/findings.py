"""What the report and the workbook say about a network and its plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.core import sentences
from planner.core.arrays import ints
from planner.core.geometry import lengths
from planner.core.graph.groups import connectivity
from planner.core.graph.multigraph import Graph
from planner.core.instance import built_graph
from planner.core.network import TABLES, Network
from planner.core.new_links import GUESSED
from planner.core.plan import Plan
from planner.formats.out.columns import Columns, numbers_or_blank

_STATES = ["Separate pieces", "Links that are single points of failure", "Sites that are single points of failure"]
_STATES += ["Fewest links whose loss splits it", "Fewest sites whose loss splits it"]


@dataclass(frozen=True)
class Findings:
    sentences: list[str]
    """The headline first."""
    figures: list[tuple[str, Any]]
    comparison: Columns
    tables: dict[str, Columns]


def findings(network: Network, plan: Plan | None) -> Findings:
    before = _state(built_graph(network, ints([]))[0])
    figures: list[tuple[str, Any]] = [(name.capitalize(), len(network.table(name))) for name in TABLES]
    comparison: Columns = {"The network": list(_STATES), "Today": before}
    if plan is None:
        return Findings([sentences.today_text(network, *before[:3])], figures, comparison, {})
    comparison["With the plan"] = _state(built_graph(network, plan.rows)[0])
    figures = [("Cost", plan.cost), ("Lower bound", plan.lower_bound), *figures]
    figures += [("Target", f"{plan.target.mode}, k={plan.target.k}"), ("Method", plan.method)]
    remarks = ["The list of cuts may be incomplete."] * (not plan.cuts_complete)
    return Findings(
        sentences.summary(plan) + remarks, figures, comparison, {"Links to build": _to_build(plan), "Cuts": _cuts(plan)}
    )


def _state(graph: Graph) -> list[Any]:
    forest = graph.forest
    counts = [int(mask.sum()) for mask in (forest.is_root, forest.below_bridge, forest.is_cut_node)]
    return [*counts, connectivity(graph, False), connectivity(graph, True)]


def _to_build(plan: Plan) -> Columns:
    network, labels = plan.network, plan.network.sites.labels()
    table = network.candidates.take(plan.rows)
    columns: Columns = {
        "Id": table.ids.tolist(),
        "From": labels[table.source].tolist(),
        "To": labels[table.target].tolist(),
    }
    if np.isfinite(length := lengths(network, table)).any():
        columns["Length (km)" if network.geographic else "Length"] = numbers_or_blank(length.round(2))
    columns[f"Cost ({network.currency})" if network.currency else "Cost"] = numbers_or_blank(table.cost)
    if GUESSED in table.attributes:
        columns["Price guessed"] = table.attributes[GUESSED].tolist()
    return columns


def _cuts(plan: Plan) -> Columns:
    network, cuts = plan.network, plan.weak_spots
    columns: Columns = {
        "What fails": [sentences.failing(network, cut) for cut in cuts],
        "Who is cut off": [sentences.site_names(network, cut.cut_off) for cut in cuts],
        "Sites cut off": [len(cut.cut_off) for cut in cuts],
    }
    return columns | ({} if plan.target_met else {"Links missing": [cut.missing for cut in cuts]})
