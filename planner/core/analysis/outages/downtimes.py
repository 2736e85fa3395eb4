"""For how much of the time each link, site and risk group is down."""

from dataclasses import dataclass

import numpy as np

from planner.core.analysis.outages.reduction import Unreliable
from planner.core.arrays import Floats, Ints, ints, where
from planner.core.demands.graphs import built_graph
from planner.core.errors import PlannerError
from planner.core.graph.multigraph import Graph
from planner.core.model.failure_model import HOURS_A_YEAR, FailureModel
from planner.core.model.geometry import lengths
from planner.core.model.network import Network
from planner.core.model.runs import metres_by_kind
from planner.core.model.stated_figures import FAILURES, REPAIR_HOURS, stated, stated_lengths, unread_headers
from planner.core.model.streets import DROP
from planner.core.model.supplies import require_supplies
from planner.core.model.tables import Links, Table
from planner.core.phrases import count


@dataclass(frozen=True)
class Basis:
    """What the figures rest on, to be said beside them."""

    length_columns: tuple[str, ...]
    km_per_unit: float
    """What a unit of a grid with no scale was taken to be, if that mattered; else 0."""
    unread_columns: tuple[str, ...]
    """Those that seem to give a length or a rate, and name no unit."""
    own_links: int
    """How many have a rate of their own; and then how many never fail."""
    sound_links: int
    failing_sites: int
    failing_groups: int


def unreliable(network: Network, model: FailureModel, rows: Ints) -> tuple[Unreliable, Basis]:
    """The network with these candidates built, whose edges are its links and then those."""
    require_supplies(network)
    graph, numbers = built_graph(network, rows)
    links = network.links.plus(network.candidates.take(rows))
    own = stated(links, "link", FAILURES)
    km, columns = stated_lengths(links, wanted=np.isnan(own))
    drawn, is_drawn = lengths(network, links), np.isnan(own) & np.isnan(km)
    unit = 1.0 if network.has_km else _km_per_unit(km, drawn)
    drops = metres_by_kind(links).get(DROP, 0) / 1000  # these are taken not to fail
    km = np.where(np.isnan(km), (drawn * unit - drops).clip(min=0), km)
    rate = np.where(np.isnan(own), km * (np.nan if model.rate is None else model.rate) / 1000, own)
    if len(lacking := where(np.isnan(rate))):
        raise PlannerError(_why_no_rate(network, links, lacking, model))
    link_down = _down(links, "link", rate, model)
    site_down = _down(network.sites, "site", np.nan_to_num(stated(network.sites, "site", FAILURES)), model)
    group_down, members = _groups(network, model, numbers)
    basis = Basis(
        length_columns=columns,
        km_per_unit=unit if not network.has_km and (is_drawn & (km > 0)).any() else 0.0,
        unread_columns=unread_headers(links),
        own_links=int((~np.isnan(own)).sum()),
        sound_links=int((link_down == 0).sum()),
        failing_sites=int((site_down > 0).sum()),
        failing_groups=int((group_down > 0).sum()),
    )
    return Unreliable(graph, network.sites.supply, link_down, site_down, group_down, members), basis


def _km_per_unit(stated_km: Floats, drawn: Floats) -> float:
    """Going by the links that have both lengths."""
    both = (stated_km > 0) & (drawn > 0)
    return float(f"{np.median(stated_km[both] / drawn[both]):.3g}") if both.any() else 1.0


def _why_no_rate(network: Network, links: Links, rows: Ints, model: FailureModel) -> str:
    first = f'"{links.ids[rows[0]]}", {network.ends_text(links, int(rows[0]))}'
    which = f"the link {first}, has" if len(rows) == 1 else f"{count(len(rows), 'link')}, such as {first}, have"
    if model.rate is None:
        return f"{which} no {FAILURES}, and no failure rate is given."
    return f"{which} neither a length nor a failure rate. Give positions, or a column length_km or {FAILURES}."


def _share_of_time(failures: Floats, hours: Floats | float) -> Floats:
    years_lost = (failures * hours / HOURS_A_YEAR).clip(max=1e12)
    return years_lost / (1 + years_lost)


def _down(table: Table, noun: str, rate: Floats, model: FailureModel) -> Floats:
    hours = stated(table, noun, REPAIR_HOURS)
    if model.repair_hours is None and len(lacking := table.ids[np.isnan(hours) & (rate > 0)]):
        raise PlannerError(f'the {noun} "{lacking[0]}" has no {REPAIR_HOURS}, and no time to repair is given.')
    return _share_of_time(rate, np.nan_to_num(hours, nan=model.repair_hours or 0))


def _groups(network: Network, model: FailureModel, numbers: Ints) -> tuple[Floats, Graph]:
    names = list(network.risk_groups) if model.group_rates else []
    rates = np.array([model.group_rate(name) for name in names], dtype=np.float64)
    if rates.any() and model.repair_hours is None:
        raise PlannerError("risk groups have a failure rate, and no time to repair is given.")
    edge_of = np.full(len(network.links) + len(network.candidates), -1, dtype=np.int32)
    edge_of[numbers] = np.arange(len(numbers))
    edges = [edge_of[network.group_links(name)] for name in names]
    groups = ints(np.repeat(np.arange(len(names)), [len(each) for each in edges]))
    members = Graph(len(names), groups, np.concatenate([ints([]), *edges]))
    return _share_of_time(rates, model.repair_hours or 0), members.take(members.target >= 0)
