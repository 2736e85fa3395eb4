"""From a command's files and flags to the project that it works on."""

import math
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from planner.cli.flags import Goal, Hazards, Inputs, Offers, Presentation
from planner.cli.hazards import with_failures, with_risk_groups
from planner.cli.offers import with_offers
from planner.cli.pairs import pairs
from planner.cli.terminal import complain, status_line, tell_notes
from planner.core.errors import PlannerError
from planner.core.model.edits import SetField
from planner.core.model.estimates import WithEstimates
from planner.core.model.placement import positions
from planner.core.model.project import Project
from planner.core.model.supplies import require_supplies
from planner.formats.load import inputs_of, is_project, load_project
from planner.formats.map_layers import backdrops_in
from planner.formats.project.file import existing_project
from planner.formats.read_context import Reading
from planner.formats.read_options import ReadOptions
from planner.formats.save import check_destination
from planner.wording import weights


class Prepared(NamedTuple):
    project: Project
    more_json: dict[str, Any]
    """What was found on the way, and belongs in the answer."""


def prepared(
    inputs: Inputs,
    hazards: Hazards,
    *,
    goal: Goal | None = None,
    offers: Offers | None = None,
    presentation: Presentation | None = None,
    output: Path | None = None,
) -> Prepared:
    """In this order, since candidates need the target and the positions, and risk groups take in the candidates."""
    project = read(inputs, output)
    if goal is not None:
        project = _with_goal(project, goal)
    if offers is not None:
        project = with_offers(project, offers, inputs.snap)
    project, more_json = with_risk_groups(project, hazards)
    if goal is not None and goal.risk_groups is False:  # said outright, it overrules what new groups imply
        project = replace(project, target=replace(project.target, risk_groups=False))
    if presentation is not None:
        project = _with_presentation(project, presentation)
    project = with_failures(project, hazards)
    if goal is not None:
        _tell_of_unused_weights(project)
    return Prepared(project, more_json)


def _tell_of_unused_weights(project: Project) -> None:
    """With no budget and no outage minutes, weights change only the order in which things are listed."""
    if (header := weights.unused_column(project.network)) is not None:
        kind = "note" if project.target.budget is None and project.failures is None else "warning"
        advice = f'To use it, read its file with --column "weight={header}".'
        complain(f'{kind}: the column "{header}" is not used as the weight. {advice}')


def read(inputs: Inputs, output: Path | None = None) -> Project:
    files = inputs_of(inputs.files or [], inputs.sites or [], inputs.candidates or [])
    if output is not None:
        _check_output(output, [file.path for file in files])
    options = ReadOptions(
        assume=pairs("--assume", inputs.assume, str.rpartition),
        snap=inputs.snap,
        columns=pairs("--column", inputs.column),
        roles=pairs("--sheet", inputs.sheet, str.rpartition),
    )
    with status_line() as show:
        project = load_project(files, Reading(options, show))
    tell_notes(project.network.notes, project.network.warnings)
    if project.plan is not None and project.plan.disowned:
        complain("note: the project file was changed after its plan was made, so that plan is out of date.")
    if inputs.km_per_unit is not None:
        project = _with_scale(project, inputs.km_per_unit)
    return _with_places(project) if inputs.place_by_name else project


def _check_output(output: Path, inputs: list[Path]) -> None:
    """One that cannot be written is refused now, and not after a long search."""
    check_destination(output)
    if is_project(output):
        existing_project(output)
    elif any(path.resolve() == output.resolve() for path in inputs):
        raise PlannerError(f"{output} is also an input, and would be overwritten. Choose another name.")


def _with_scale(project: Project, km_per_unit: float) -> Project:
    if not 0 < km_per_unit < math.inf or project.network.geographic:
        raise PlannerError("--km-per-unit takes a number above 0, and a network with plain x and y.")
    if project.network.km_per_unit not in (0, km_per_unit):
        complain(f"warning: --km-per-unit replaces the files' own scale, of {project.network.km_per_unit:g} km a unit.")
    return WithEstimates(SetField("km_per_unit", km_per_unit), positions(project.network)).apply(project)[0]


def _with_places(project: Project) -> Project:
    from planner.atlas.placing import place_by_name
    from planner.atlas.town_columns import named_by, town_column

    network = project.network
    if (header := town_column(network.sites)) is not None:
        complain(f'note: the towns are taken from the column "{header}".')
    placed = place_by_name(named_by(network, header))
    tell_notes(placed.notes[len(network.notes) :], placed.warnings)
    return replace(project, network=replace(placed, sites=placed.sites.replace(name=network.sites.name)))


def _with_goal(project: Project, goal: Goal) -> Project:
    changes = {name: value for name, value in asdict(goal).items() if value is not None}
    if changes.pop("no_budget"):
        changes["budget"] = None
    if goal.to_supply:
        require_supplies(project.network)
    elif goal.to_supply is None and project.network.sites.supply.any() and not project.target.to_supply:
        complain("warning: this answer ignores the supplies. Give --to-supply to go by them, or --no-to-supply.")
    return replace(project, target=replace(project.target, **changes))


def _with_presentation(project: Project, presentation: Presentation) -> Project:
    network = project.network
    for file in presentation.backdrop or ():
        with status_line() as show:
            added = backdrops_in(file, network, Reading(step=show))
        kept = (old for old in network.backdrops if old.name not in {each.name for each in added})
        network = replace(network, backdrops=(*kept, *added))
    return replace(project, network=network, report=project.report.given(pairs("--report", presentation.report)))
