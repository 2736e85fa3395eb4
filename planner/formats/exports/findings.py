"""What the report and the workbook say about a network and its plan."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from planner.core.analysis.built import Built
from planner.core.analysis.outages.minutes import Outages, in_stages
from planner.core.analysis.today import state_of
from planner.core.arrays import never_halt
from planner.core.errors import PlannerError
from planner.core.model.network import LINK_TABLES, Network
from planner.core.model.plan import Plan
from planner.core.model.project import Project
from planner.core.model.supplies import is_to_supply
from planner.formats.exports.columns import Columns
from planner.formats.exports.result_tables import result_tables
from planner.formats.read_options import without_advice
from planner.wording import results, streets
from planner.wording.exposure import exposed
from planner.wording.minutes import site_figures
from planner.wording.targets import target_text, today_text, unfailing_text

_OF_NO_LINKS = ("pieces", "apart", "edge_connectivity", "vertex_connectivity")
"""The figures of a `State` that mean something before there is any link."""


class State(NamedTuple):
    """Of a network as it is, or with a plan built."""

    pieces: int
    apart: int
    bridges: int
    cut_sites: int
    edge_connectivity: int
    vertex_connectivity: int
    worst_link: float
    worst_site: float
    link_exposure: float
    site_exposure: float

    def weak_points(self, vertex: bool) -> int:
        return self.bridges + self.cut_sites * vertex

    def worst(self, vertex: bool) -> float:
        return max(self.worst_link, self.worst_site * vertex)


@dataclass(frozen=True)
class Findings:
    sentences: list[str]
    """The headline first."""
    warnings: list[str]
    figures: list[tuple[str, Any]]
    states: list[State]
    """Today, and with the plan if there is one."""
    comparison: Columns
    tables: dict[str, Columns]
    outages: Outages | None = None


def findings(project: Project) -> Findings:
    found = _of_connectivity(project)
    if project.failures is None:
        return found
    try:
        *_, outages = in_stages(project, never_halt())
    except PlannerError as fault:
        return replace(found, warnings=[*found.warnings, f"There are no outage minutes, since {fault}"])
    worst, sites = outages.today.worst_first, project.network.sites
    table: Columns = {"Site": sites.labels()[worst].tolist()}
    table |= {title: values[worst].tolist() for title, (values, _) in site_figures(outages).items()}
    return replace(found, tables=found.tables | {"Outage minutes": table}, outages=outages)


def _of_connectivity(project: Project) -> Findings:
    network, plan = project.network, project.current_plan
    now = Built.of(network, project.target)
    states = [_state(now)] if plan is None else [_state(now), _state(Built.of(network, plan.target, plan.rows))]
    comparison: Columns = {
        "The network": _state_names(network, is_to_supply(network, project.target)),
        "Today": list(states[0]),
    }
    if plan is not None and len(plan.rows):
        comparison["With the plan"] = list(states[-1])
        if not len(network.links):  # nothing can fail today, and a row of zeros would read as perfect
            comparison["Today"] = [
                figure if field in _OF_NO_LINKS else None for field, figure in states[0]._asdict().items()
            ]
    return Findings(
        sentences=_of_today(project, now) if plan is None else _of_plan(plan),
        warnings=list(map(without_advice, network.warnings)),
        figures=_figures(network, plan),
        states=states,
        comparison=comparison,
        tables=result_tables(project),
    )


def _of_today(project: Project, now: Built) -> list[str]:
    network = project.network
    sentences = [today_text(network, state_of(now)), unfailing_text(network, project.target)]
    sentences.append(results.doubt_text(network))
    if project.plan is not None:
        sentences.append("The project's plan is out of date, and was left out.")
    return list(filter(None, sentences))


def _of_plan(plan: Plan) -> list[str]:
    return results.summary(plan) + ([] if plan.cuts_complete else ["The list of cuts may be incomplete."])


def _figures(network: Network, plan: Plan | None) -> list[tuple[str, Any]]:
    figures: list[tuple[str, Any]] = [("Sites", int(network.own_sites.sum()))]
    figures += [(name.capitalize(), len(network.table(name))) for name in LINK_TABLES]
    figures += [("Street data", credit)] if (credit := streets.credit(network)) else []
    if plan is None:
        return figures
    return [
        ("Cost", plan.cost),
        *([("Of which estimated", plan.estimated_cost)] if plan.estimated_cost else []),
        *_bounds(plan),
        *figures,
        ("Target", target_text(plan.target, network.currency)),
        ("Method", plan.method),
    ]


def _bounds(plan: Plan) -> list[tuple[str, Any]]:
    """With a budget, the search bounds what is cut off, and the cost only once that is settled."""
    of_cost = [("Lower bound", plan.lower_bound)]
    if plan.target.budget is None or plan.budget_needed is not None:
        return of_cost
    return [
        *(of_cost if plan.lower_bound else []),
        (f"{exposed(plan.network)}, added up", plan.exposure_after),
        *([("Least within the budget", plan.exposure_bound)] if plan.exposure_bound else []),
    ]


def _state(built: Built) -> State:
    weak, of_links, of_sites = state_of(built), built.losses(vertex=False), built.losses(vertex=True)
    return State(
        pieces=weak.pieces,
        apart=len(weak.apart),
        bridges=len(weak.bridges),
        cut_sites=len(weak.cut_sites),
        edge_connectivity=built.connectivity(vertex=False),
        vertex_connectivity=built.connectivity(vertex=True),
        worst_link=round(float(of_links.max(initial=0)), 9),
        worst_site=round(float(of_sites.max(initial=0)), 9),
        link_exposure=built.exposure(vertex=False),
        site_exposure=built.exposure(vertex=True),
    )


def _state_names(network: Network, to_supply: bool) -> list[str]:
    """In the order of `State`."""
    unfed = ", with unsupplied sites counted for each" * to_supply
    effect = "cuts a site off from the supplies" if to_supply else "splits it"
    return [
        "Separate pieces",
        "Sites with no path to a supply" if to_supply else "Sites that are not connected to the main piece",
        *(f"{kind} that are single points of failure" for kind in ("Links", "Sites")),
        *(f"Fewest {kind}s whose loss {effect}" for kind in ("link", "site")),
        *(f"{exposed(network)} by the worst {kind} failure" for kind in ("link", "site")),
        *(f"{exposed(network)}, added up over all {kind} failures{unfed}" for kind in ("link", "site")),
    ]
