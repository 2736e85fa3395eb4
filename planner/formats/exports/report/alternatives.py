"""The report's alternatives: building less, and the plans that were kept."""

import numpy as np

from planner.core.model.plan import Plan
from planner.core.model.project import Project
from planner.core.numerals import aligned, amount
from planner.core.phrases import count
from planner.formats.exports.findings import Findings
from planner.formats.exports.report.blocks import Block, Column, Table, Text
from planner.formats.exports.report.chart import exposure_chart
from planner.formats.exports.report.outages import mean_column
from planner.wording.comparison import standing
from planner.wording.exposure import exposed, meaning
from planner.wording.prices import spend_text
from planner.wording.targets import aim

_SHARES_OF_THE_GAIN = 0.5, 0.8, 1.0


def alternatives(project: Project, found: Findings) -> list[Block]:
    plan = project.current_plan
    blocks = _stages(plan) if plan is not None and len(plan.rows) else []
    blocks += _compared(project, found) if project.kept else []
    return [Text("Alternatives", "section"), *blocks] if blocks else []


def _compared(project: Project, found: Findings) -> list[Block]:
    network, plan, outages = project.network, project.current_plan, found.outages
    names, plans = [name for name, _ in project.kept], [kept for _, kept in project.kept]
    means = [None if outages is None else outages.kept.get(name) for name in names]
    if plan is not None and any(kept.is_like(plan) for kept in plans):
        names = [f"{name} (this plan)" if kept.is_like(plan) else name for name, kept in project.kept]
    elif plan is not None:
        names, plans = ["This plan", *names], [plan, *plans]
        means.insert(0, None if outages is None else outages.mean_with_plan)
    columns = [
        Column("Plan", names),
        Column("Target", [aim(each.network, each.target) for each in plans]),
        Column.of_numbers("Links", [amount(len(each.rows)) for each in plans]),
        Column.of_numbers("Cost", [spend_text(each.network, each.cost, bool(each.estimated_cost)) for each in plans]),
        *([] if outages is None else [mean_column(means)]),
        Column.of_numbers("Cut off by links", aligned(np.array([each.link_exposure[1] for each in plans]))),
        Column.of_numbers("Cut off by sites", aligned(np.array([each.site_exposure[1] for each in plans]))),
        Column("State", [standing(each, network) for each in plans]),
    ]
    lead = f"{exposed(network)} is added up over all single failures, of links and of sites, with each plan built."
    return [Text("Plans compared", "heading"), Text(lead, "faint"), Table(columns)]


def _stages(plan: Plan) -> list[Block]:
    """Doing nothing, and the shortest starts of the build order that bring most of the gain."""
    network, size, gain = plan.network, len(plan.rows), plan.exposure_before - plan.exposure_after
    if gain <= 0 or not plan.connectivity_before:
        return []
    left, spent = np.append(plan.exposure_before, plan.exposure_steps), np.append(0, plan.spend_steps)
    steps = sorted({0, size, *(int(np.argmax(left <= left[0] - share * gain + 1e-9)) for share in _SHARES_OF_THE_GAIN)})
    names = {0: "Build nothing", 1: "Build only the first link", size: "Build the whole plan"}
    estimated = network.candidates.estimated[plan.order]
    columns = [
        Column("Option", [names.get(step, f"Build only the first {count(step, 'link')}") for step in steps]),
        Column.of_numbers("Cost", [spend_text(network, spent[step], bool(estimated[:step].any())) for step in steps]),
        Column.of_numbers(exposed(network), aligned(left[steps])),
        Column.of_numbers(
            "Share of the gain", [f"{int(100 * (left[0] - left[step]) / gain + 1e-9)}%" for step in steps]
        ),
    ]
    lead = f"The figure is {meaning(plan)} For a smaller sum, other links than the first may be better value."
    if left[-2] == left[-1]:
        lead += " The last links lower that figure no further: they add the further paths that the target asks for."
    chart = exposure_chart(plan)
    return [Text("Building less", "heading"), Text(lead, "faint"), *([chart] if chart else []), Table(columns)]
