"""The commands that answer questions and change nothing."""

from typing import Any

import numpy as np

from planner.cli import texts
from planner.cli.terminal import say, say_json, status_line
from planner.cli.work import LOADING, outages_of
from planner.core.arrays import Ints, ints
from planner.core.errors import PlannerError
from planner.core.model.kept_plans import chosen_in
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.core.model.target import Mode
from planner.core.phrases import listed
from planner.formats.answer_json import cut_json, link_json, number, outages_json
from planner.wording.comparison import side_by_side
from planner.wording.results import doubt_text
from planner.wording.targets import today_text
from planner.wording.what_if import outage_text, routes_text, single_failure

_MOST_RISKS = 100


def analyze(
    project: Project,
    *,
    failed: list[str],
    between: tuple[str, str] | None,
    mode: Mode | None,
    as_json: bool,
    more_json: dict[str, Any],
) -> None:
    network, plan, ids = project.network, project.current_plan, project.network.sites.ids
    chosen, remarks = None if plan is None else plan.rows, []
    with status_line() as show:
        show(LOADING)
        from planner.core.analysis import what_if
        from planner.core.analysis.built import Built
        from planner.core.analysis.today import state_of

        today, risks = Built.of(network, project.target), what_if.risks(network, project.target, chosen)
        state, (edge, vertex) = state_of(today), (today.connectivity(vertex) for vertex in (False, True))
    answer: dict[str, Any] = {
        "sites": int(network.own_sites.sum()),
        "links": len(network.links),
        "candidates": len(network.candidates),
        "pieces": state.pieces,
        "edge_connectivity": edge,
        "vertex_connectivity": vertex,
        "bridges": [link_json(network, row) for row in state.bridges.tolist()],
        "cut_sites": ids[state.cut_sites].tolist(),
        "supplies": ids[network.sites.supply].tolist(),
        "unsupplied": ids[state.apart].tolist() if state.to_supply else None,
        "risks": [
            {
                **single_failure(network, risks.failure(at))._asdict(),
                "before": number(risks.before[at]),
                "after": None if plan is None else number(risks.after[at]),
            }
            for at in range(min(len(risks), _MOST_RISKS))
        ],
        "notes": list(network.notes),
        "warnings": list(network.warnings),
    }
    outages = outages_of(project)
    answer |= outages_json(outages) | more_json
    if failed:
        outage = what_if.outage(network, project.target, chosen, *_failures(network, failed))
        with_plan = None if outage.with_plan is None else ids[outage.with_plan].tolist()
        answer["what_if"] = {"cut_off": ids[outage.today].tolist(), "cut_off_with_plan": with_plan}
        remarks.append(outage_text(network, outage))
    if between:
        one, other = map(network.site_named, between)
        routes = what_if.routes(network, chosen, (mode or project.target.mode) == "vertex", one, other)
        paths = [[link_json(network, link) for link in path.tolist()] for path in routes.paths]
        answer["between"] = {"paths": paths, "cut": cut_json(network, routes.cut)}
        remarks.append(
            "\n".join([routes_text(network, routes), *(f"  {texts.path(network, one, path)}" for path in routes.paths)])
        )
    if as_json:
        say_json(answer)
    elif remarks:
        say("\n\n".join(remarks))
    else:
        gist = f"{today_text(network, state)} {doubt_text(network)}".strip()
        say(texts.analysis(project, state, answer, outages), gist)


def _failures(network: Network, names: list[str]) -> tuple[Ints, Ints]:
    """A name is a site's unless it says otherwise, as in link:7 or group:7."""
    links, sites = [ints([])], []
    link_ids = np.concatenate([network.links.ids, network.candidates.ids])
    for written in names:
        kind, _, name = written.partition(":") if written.startswith(("link:", "group:")) else ("", "", written)
        is_free = bool(kind) or name not in network.site_rows
        if is_free and kind != "link" and name in network.risk_groups:
            links.append(network.group_links(name))
        elif is_free and kind != "group" and (link_ids == name).any():
            links.append(ints(np.flatnonzero(link_ids == name)))
        elif kind:
            raise PlannerError(f'no {kind} "{name}".')
        else:
            sites.append(network.site_named(name))
    return np.concatenate(links), ints(sites)


def compare(project: Project, names: list[str], *, as_json: bool) -> None:
    network, kept = project.network, dict(project.kept)
    if not kept:
        raise PlannerError("the project keeps no plans. Add one with: planner solve P --keep NAME -o P")
    if len(names) not in (0, 2) or not set(names) <= kept.keys():
        raise PlannerError(f"name two of the kept plans, or none. They are {listed(list(kept))}.")
    columns = side_by_side(network, project.kept)
    links = [chosen_in(network, kept[name]) for name in names]
    only = {name: ints(np.setdiff1d(links[at], links[1 - at])) for at, name in enumerate(names)}
    if not as_json:
        say(texts.comparison(network, columns, only), gist=texts.comparison(network, columns, {}) if only else "")
        return
    columns.pop("Of which estimated", None)
    columns["Estimated"] = [plan.estimated_cost for plan in kept.values()]
    keys = ["plan", "target", "links", "cost", "exposure_to_links", "exposure_to_sites", "state", "estimated_cost"]
    plans = [dict(zip(keys, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    differences = {name: [link_json(network, link) for link in rows.tolist()] for name, rows in only.items()}
    say_json({"plans": plans, "only_in": differences})
