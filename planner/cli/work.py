"""What the commands do."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from planner.cli import texts
from planner.cli.terminal import complain, say, status_line
from planner.core.errors import PlannerError
from planner.core.pricing import Pricing
from planner.core.project import Project
from planner.core.target import Method
from planner.formats.answer_json import link_json, plan_json
from planner.formats.load import inputs_of, is_project, load_project
from planner.formats.reading import Reading, ReadOptions
from planner.formats.save import check_destination, save_project

SHORT_OF_TARGET = 3
_SUGGEST_SETTINGS = {"kind": str, "neighbours": int, "distance": float, "fixed": float, "rate": float, "detour": float}
_LOADING = "Loading the engine (the first run compiles it)"


def read(
    files: list[Path],
    sites: Path | None,
    candidates: Path | None,
    snap: float | None,
    columns: list[str] | None,
    assume: list[str] | None,
    output: Path | None = None,
) -> Project:
    inputs = inputs_of(files, sites, candidates)
    if output is not None:
        check_destination(output)
        if not is_project(output) and any(item.path.resolve() == output.resolve() for item in inputs):
            raise PlannerError(f"{output} is also an input, and would be overwritten. Choose another name.")
    options = ReadOptions(assume=_pairs("--assume", assume), snap=snap, columns=_pairs("--column", columns))
    with status_line() as show:
        project = load_project(inputs, Reading(options, show))
    for note in project.network.notes:
        complain(f"note: {note}")
    return project


def with_target(project: Project, **given: Any) -> Project:
    changes = {name: value for name, value in given.items() if value is not None}
    return replace(project, target=replace(project.target, **changes))


def with_candidates(project: Project, wanted: bool, settings: list[str] | None, currency: str | None) -> Project:
    network = project.network if currency is None else replace(project.network, currency=currency)
    if not (wanted or settings):
        return replace(project, network=network)
    from planner.core.suggest import suggest

    given: dict[str, Any] = {**vars(project.pricing)}
    for name, value in _pairs("--suggest-with", settings).items():
        if name not in _SUGGEST_SETTINGS:
            raise PlannerError(f'--suggest-with has no "{name}". Choose from {", ".join(_SUGGEST_SETTINGS)}.')
        try:
            given[name] = _SUGGEST_SETTINGS[name](value)
        except ValueError:
            raise PlannerError(f'--suggest-with {name} takes a number, not "{value}".') from None
    given.setdefault("kind", "within" if "distance" in given else "nearby")
    network = suggest(network, project.target, **given)
    complain(f"note: {network.notes[-1]}")
    return replace(project, network=network, pricing=Pricing(given["fixed"], given["rate"], given["detour"]))


def solve(project: Project, method: Method, time_limit: float, cuts: int, as_json: bool, output: Path | None) -> int:
    with status_line() as show:
        show(_LOADING)
        from planner.core.solve import solve

        plan = solve(
            project.network,
            project.target,
            method=method,
            time_limit=time_limit,
            cuts=cuts,
            progress=lambda report: show(texts.progress(report, project.network.currency)),
        )
    try:
        say(json.dumps(plan_json(plan)) if as_json else texts.plan(plan))
    finally:  # a closed pipe must not cost the file
        if output is not None:
            write(replace(project, plan=plan), output)
    return 0 if plan.target_met else SHORT_OF_TARGET


def analyze(project: Project, as_json: bool) -> None:
    network = project.network
    with status_line() as show:
        show(_LOADING)
        from planner.core.analysis.today import connectivity_today, today

        state = today(network)
        edge, vertex = (connectivity_today(network, vertex) for vertex in (False, True))
    answer = {
        "sites": len(network.sites),
        "links": len(network.links),
        "candidates": len(network.candidates),
        "pieces": state.pieces,
        "edge_connectivity": edge,
        "vertex_connectivity": vertex,
        "bridges": [link_json(network, row) for row in state.bridges.tolist()],
        "cut_sites": network.sites.ids[state.cut_sites].tolist(),
        "notes": list(network.notes),
    }
    say(json.dumps(answer) if as_json else texts.analysis(network, answer))


def write(project: Project, output: Path) -> None:
    save_project(project, output)
    if project.plan is not None and project.current_plan is None and not is_project(output):
        complain("note: the project's plan is out of date, and was left out.")
    if output.suffix.lower() == ".csv" and project.current_plan is None:
        complain("note: a CSV table holds links and candidates only. A workbook (.xlsx) holds the sites too.")
    complain(f"Wrote {output}")


def _pairs(flag: str, given: list[str] | None) -> dict[str, str]:
    for item in given or ():
        if "=" not in item:
            raise PlannerError(f'{flag} takes NAME=VALUE, not "{item}".')
    return {name.strip(): value.strip() for name, _, value in (item.partition("=") for item in given or ())}
