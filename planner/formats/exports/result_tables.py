"""The tables of results that the workbook has as sheets, and from which the report draws."""

import numpy as np

from planner.core.analysis.what_if import risks
from planner.core.model.estimates import GUESSED
from planner.core.model.geometry import lengths
from planner.core.model.plan import Plan
from planner.core.model.project import Project
from planner.core.model.runs import ALONG, is_run
from planner.core.model.stated_figures import kilometres
from planner.formats.exports.columns import Columns, cost_bases, numbers_or_blank
from planner.wording import streets
from planner.wording.comparison import side_by_side
from planner.wording.cuts import failing
from planner.wording.exposure import exposed, purposes
from planner.wording.names import site_names
from planner.wording.particulars import own_columns
from planner.wording.what_if import single_failure

TO_BUILD, CUTS, SINGLE_FAILURES = "Links to build", "Cuts", "Single failures"
BY_KIND_OF_WAY, SINGLE_TRENCHES = "Metres by kind of way", "Single trenches"
_MOST_RISKS = 1000


def result_tables(project: Project) -> dict[str, Columns]:
    """By title. With a plan, its links and its cuts are always there; the others only if they have rows."""
    others = {SINGLE_FAILURES: _single_failures(project), "Plans compared": side_by_side(project.network, project.kept)}
    others = {title: columns for title, columns in others.items() if any(columns.values())}
    if (plan := project.current_plan) is None:
        return others
    return {TO_BUILD: _to_build(plan), **_of_streets(plan), CUTS: _cuts(plan), **others}


def _to_build(plan: Plan) -> Columns:
    columns, table = order_of_building(plan), plan.network.candidates.take(plan.order)
    own = {title: table.attributes[title].tolist() for title in own_columns(table)}
    return columns | {f"Original {title}" if title in columns else title: cells for title, cells in own.items()}


def order_of_building(plan: Plan) -> Columns:
    network, labels = plan.network, plan.network.sites.labels()
    table = network.candidates.take(plan.order)
    columns: Columns = {
        "Id": table.ids.tolist(),
        "From": labels[table.source].tolist(),
        "To": labels[table.target].tolist(),
    }
    if is_run(table).any():
        columns["Along"] = table.attribute(ALONG).tolist()
    if np.isfinite(km := kilometres(network, table)).any():
        columns["Length (km)"] = numbers_or_blank(km.round(2))
    elif np.isfinite(length := lengths(network, table)).any():
        columns["Length"] = numbers_or_blank(length.round(2))
    has_currency = network.currency and not network.is_priced_by_length
    columns[f"Cost ({network.currency})" if has_currency else "Cost"] = numbers_or_blank(table.cost)
    if table.estimated.any():
        columns["Basis"] = cost_bases(table)
    columns["Spent so far"] = numbers_or_blank(plan.spend_steps)
    columns[f"{exposed(network)} after it"], columns["What for"] = numbers_or_blank(plan.exposure_steps), purposes(plan)
    if GUESSED in table.attributes:
        columns["Price guessed"] = table.attributes[GUESSED].tolist()
    return columns


def _of_streets(plan: Plan) -> dict[str, Columns]:
    network, dug = plan.network, streets.dug_by_kind(plan)
    by_kind: Columns = {
        "Kind of way": [kind.replace("_", " ") for kind in dug],
        "Metres": list(map(round, dug.values())),
    }
    single = [(cut, *found) for cut in plan.shortfalls if (found := streets.single_trench(network, cut))]
    trenches: Columns = {
        "Street": [names for _, names, _ in single],
        "Metres": [round(metres) for _, _, metres in single],
        "Who depends on it": [site_names(network, cut.cut_off) for cut, _, _ in single],
    }
    tables = {BY_KIND_OF_WAY: by_kind, SINGLE_TRENCHES: trenches}
    return {title: columns for title, columns in tables.items() if columns["Metres"]}


def _single_failures(project: Project) -> Columns:
    network, plan = project.network, project.current_plan
    found = risks(network, project.target, None if plan is None else plan.rows)
    named = [single_failure(network, found.failure(at)) for at in range(min(len(found), _MOST_RISKS))]
    columns: Columns = {"What fails": [each.name for each in named], "Kind": [each.kind for each in named]}
    if len(network.links) or plan is None:
        columns[f"{exposed(network)} today"] = numbers_or_blank(found.before[:_MOST_RISKS])
    return columns | ({} if plan is None else {"With the plan": numbers_or_blank(found.after[:_MOST_RISKS])})


def _cuts(plan: Plan) -> Columns:
    network, cuts = plan.network, (*(cut for cut in plan.shortfalls if cut.group), *plan.weak_spots)
    columns: Columns = {
        "What fails": [failing(network, cut) for cut in cuts],
        "Who is cut off": [site_names(network, cut.cut_off) for cut in cuts],
        "Sites cut off": [len(cut.cut_off) for cut in cuts],
    }
    if network.is_weighted:
        columns["Their weight"] = [round(float(network.sites.weight[cut.cut_off].sum()), 9) for cut in cuts]
    return columns | ({} if plan.target_met else {"Links missing": [cut.missing for cut in cuts]})
