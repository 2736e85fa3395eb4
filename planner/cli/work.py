"""Plans a prepared project, and writes it out."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from planner.cli import texts
from planner.cli.terminal import complain, interrupts_as_stop, say, say_json, status_line
from planner.core.arrays import never_halt
from planner.core.errors import PlannerError
from planner.core.model.adoption import with_plan
from planner.core.model.kept_plans import keeping
from planner.core.model.project import Project
from planner.core.model.target import Method
from planner.formats.answer_json import outages_json, plan_json
from planner.formats.load import is_project
from planner.formats.project.on_disk import write_keeping
from planner.formats.save import model_among, save_project

if TYPE_CHECKING:
    from planner.core.analysis.outages.minutes import Outages

SHORT_OF_TARGET = 3
LOADING = "Loading the engine (the first run compiles it)"


def outages_of(project: Project) -> "Outages | None":
    """If the project asks for them, and has the figures."""
    if project.failures is None:
        return None
    with status_line() as show:
        show("Working out the outage minutes")
        from planner.core.analysis.outages.minutes import outages

        try:
            return outages(project.network, project.failures, project.current_plan, never_halt())
        except PlannerError as fault:
            cause = fault
    complain(f"warning: no outage minutes, since {cause}")
    return None


def solve(
    project: Project,
    *,
    method: Method,
    time_limit: float,
    cuts: int,
    as_json: bool,
    output: Path | None,
    keep: str | None,
    sources: list[Path],
    more_json: dict[str, Any],
) -> int:
    if keep is not None and (output is None or not is_project(output) or not keep.strip()):
        raise PlannerError("--keep takes a name, and needs -o PROJECT.netplan to keep the plan in.")
    if project.target.risk_groups and not (project.network.risk_groups or project.network.risk_areas):
        complain("note: no link or candidate names a risk group. They go in a column called risk_groups.")
    with status_line() as show:
        show(LOADING)
        from planner.core.cold_start import load_if_needed
        from planner.core.solve import solve

        load_if_needed(project.network, project.target, method)
    with interrupts_as_stop() as stop:
        with status_line() as show:
            plan = solve(
                project.network,
                project.target,
                method=method,
                time_limit=time_limit,
                cuts=cuts,
                progress=lambda report: show(texts.progress(report, project.network)),
                stop=stop,
            )
        project = with_plan(project, plan)
        try:
            found = outages_of(project)
            if as_json:
                say_json(plan_json(plan) | outages_json(found) | more_json)
            else:
                say(texts.plan(plan, found), gist=texts.verdict(plan))
        finally:  # a closed pipe must not cost the file
            if output is not None:
                kept = project if keep is None else keeping(project, keep, plan)
                write(kept, output, sources, keep and keep.strip())
    return 0 if plan.target_met else SHORT_OF_TARGET


def write(project: Project, output: Path, sources: list[Path], renewed: str | None = None) -> None:
    """New pipes or lines go into a copy of their model, if that is among the `sources`."""
    if is_project(output):
        for note in write_keeping(project, output, renewed):
            complain(f"note: {note}")
    else:
        save_project(project, output, model=model_among(sources, output.suffix))
    if project.plan is not None and project.current_plan is None and not is_project(output):
        complain("note: the project's plan is out of date, and was left out.")
    if output.suffix.lower() == ".csv" and project.current_plan is None:
        complain("note: a CSV table holds links and candidates only. A workbook (.xlsx) holds the sites too.")
    complain(f"Wrote {output}")
