"""Adds risk groups and failure figures to a project, as the flags ask."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from planner.cli.flags import Hazards
from planner.cli.pairs import settings
from planner.cli.terminal import complain, tell_notes
from planner.core.arrays import ints
from planner.core.corridors import as_risk_groups, corridors
from planner.core.errors import PlannerError
from planner.core.model.failure_model import EVERY_GROUP, FailureModel
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.core.model.risk_areas import touching, with_areas
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.formats.answer_json import link_json
from planner.formats.map_layers import areas_in
from planner.formats.read_context import Reading
from planner.wording.corridors import corridor_text, found_text

_MOST_TOLD = 10


def with_risk_groups(project: Project, hazards: Hazards) -> tuple[Project, dict[str, Any]]:
    """Also gives the corridors for the JSON. The project's own areas take in any links that it has gained."""
    network, target, found_json = project.network, project.target, dict[str, Any]()
    if hazards.risk_areas or network.risk_areas:
        network = _with_areas(network, hazards.risk_areas or [])
    if hazards.corridors:
        network, found_json = _with_corridors(network, *hazards.corridors)
    if hazards.risk_areas or hazards.corridors:
        target = replace(target, risk_groups=True)
    return replace(project, network=network, target=target), found_json


def with_failures(project: Project, hazards: Hazards) -> Project:
    """What is missing for outage minutes is refused now, and not after a long search."""
    figures = {"rate": hazards.failure_rate, "repair_hours": hazards.repair_hours}
    given: dict[str, Any] = {name: figure for name, figure in figures.items() if figure is not None}
    if not given and not hazards.group_failure_rate:
        return project
    model, known = replace(project.failures or FailureModel(), **given), project.network.risk_groups
    for group, _, written in (each.rpartition("=") for each in hazards.group_failure_rate or ()):
        if not known or group not in (EVERY_GROUP, *known):
            raise PlannerError(f'there is no risk group "{group}".' if known else "no link names a risk group.")
        model = model.with_group_rate(group, settings("--group-failure-rate", [f"N={written}"], {"N": float})["N"])
    from planner.core.analysis.outages.downtimes import unreliable

    unreliable(project.network, model, ints([]))
    return replace(project, failures=model)


def _with_areas(network: Network, files: list[Path]) -> Network:
    reading = Reading()
    network = with_areas(network, [area for file in files for area in areas_in(file, network, reading)])
    tell_notes(reading.notes, reading.warnings)
    for area in network.risk_areas if files else ():
        touched = len(network.group_links(area.name)) if area.name in network.risk_groups else 0
        members = count(touched, "link")
        if network.streets is not None:
            every = network.streets.stretches
            stretches = touching(area, every.points, every.owner, len(every), network.geographic).sum()
            members += f" and {amount(stretches)} of the streets' stretches"
        complain(f'note: the risk group "{area.name}" has the {members} that its area touches.')
    return network


def _with_corridors(network: Network, metres: float, km: float) -> tuple[Network, dict[str, Any]]:
    found = corridors(network, metres, km)
    complain(f"note: {found_text(network, found, metres, km)}" + " Each is now a risk group." * bool(found))
    for each in found[:_MOST_TOLD]:
        complain(f"  {corridor_text(network, each)}")
    listed = [{"km": round(each.km, 3), "links": [link_json(network, n) for n in each.links]} for each in found]
    return as_risk_groups(network, found), {"corridors": listed}
