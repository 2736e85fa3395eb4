"""The report's first page: what to decide, and what that gains."""

from dataclasses import replace
from datetime import date

import numpy as np

from planner.core.model.plan import Plan
from planner.core.model.project import Project
from planner.core.model.stated_figures import kilometres
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.drawing.picture import Picture
from planner.formats.exports.findings import Findings
from planner.formats.exports.report.blocks import Block, Facts, Figure, Table, Text, Tile, Tiles
from planner.formats.exports.result_tables import SINGLE_FAILURES
from planner.formats.exports.svg import svg_text
from planner.wording.exposure import exposed
from planner.wording.minutes import between_text
from planner.wording.prices import basis_text, spend_text
from planner.wording.targets import aim

_MAP_SIZE = 900, 540
_MOST_TILES = 4
_WEIGHT = "A site's weight is what it counts for when it is cut off, such as its customers or its load."


def title_of(project: Project) -> str:
    return project.report.title or ("The network today" if project.current_plan is None else "Network plan")


def decision(project: Project, found: Findings, whole: Picture) -> list[Block]:
    heading, plan = project.report, project.current_plan
    facts = [("Author", heading.author), ("Date", heading.date or date.today().isoformat())]
    facts += [("Price basis", ". ".join(filter(None, [heading.basis.rstrip("."), basis_text(plan) if plan else ""])))]
    facts += [("Target", aim(plan.network, plan.target))] if plan else []
    headline, *rest = found.sentences
    blocks: list[Block] = [Text(title_of(project), "title"), Facts([fact for fact in facts if fact[1]])]
    if plan is not None and not plan.target_met and plan.measured:
        headline += " The target is not met."
    blocks += [Text(headline, "headline"), Text(" ".join(rest))]
    blocks += [Text(warning, "warning") for warning in found.warnings]
    blocks += [Tiles(_benefit(plan, found))] if plan is not None and len(plan.rows) else []
    blocks += [] if plan is None else _left_open(plan, found)
    blocks += [Text(_WEIGHT, "faint")] * project.network.is_weighted
    overview = replace(whole, title="", size=_MAP_SIZE)
    blocks += [Figure(svg_text(overview, whole.title), *overview.size)]
    return [
        *blocks,
        Text("Before and after" if plan and len(plan.rows) else "In figures", "heading"),
        Table.of(found.comparison),
    ]


def _benefit(plan: Plan, found: Findings) -> list[Tile]:
    network, (before, after) = plan.network, found.states
    bought = count(len(plan.rows), "new link")
    length = kilometres(network, network.candidates.take(plan.rows)).sum()
    if np.isfinite(length) and not network.is_priced_by_length:
        bought += f", {amount(round(length) if length >= 10 else round(length, 2))} km"
    vertex, cut_off = plan.target.vertex, exposed(network).lower()
    apart = "sites with no supply" if plan.target.to_supply else "sites not connected to the main piece"
    weak = "single points of failure" if vertex else "links that are single points of failure"
    tiles = [Tile(spend_text(network, plan.cost, bool(plan.estimated_cost)), f"for {bought}")]
    if found.outages is not None and found.outages.with_plan is not None:
        means = (between_text(each.mean) for each in (found.outages.today, found.outages.with_plan))
        tiles.append(Tile(" → ".join(means), "minutes a year without supply, on average"))
    tiles += [_change(before.apart, after.apart, apart)] * bool(before.apart)
    if plan.target.k > 1 and before.weak_points(vertex) + after.weak_points(vertex):
        change = _change if len(network.links) else _with_the_plan  # with no links, nothing can fail today
        tiles.append(change(before.weak_points(vertex), after.weak_points(vertex), weak))
        worst = f"{cut_off} by the worst {'site or link' if vertex else 'link'} failure"
        tiles.append(change(before.worst(vertex), after.worst(vertex), worst))
    if plan.measured and plan.connectivity_after > max(plan.connectivity_before, 1):
        tiles.append(_change(plan.connectivity_before, plan.connectivity_after, "separate paths for every site"))
    return tiles[:_MOST_TILES]


def _change(before: float, after: float, meaning: str) -> Tile:
    return Tile(f"{amount(before)} → {amount(after)}", meaning)


def _with_the_plan(_: float, after: float, meaning: str) -> Tile:
    return Tile(amount(after), meaning)


def _left_open(plan: Plan, found: Findings) -> list[Block]:
    """The worst site and the worst risk group, where the plan does not answer for them."""
    failures, target = found.tables.get(SINGLE_FAILURES), plan.target
    if not failures:
        return []
    rows = list(zip(failures["Kind"], failures["With the plan"], failures["What fails"], strict=True))
    sentences = []
    for kind, noun, is_covered in (("site", "site", target.vertex), ("group", "risk group", target.risk_groups)):
        lost, name = max(((lost, name) for its_kind, lost, name in rows if its_kind == kind), default=(0, ""))
        if lost and not is_covered:
            who = f"a weight of {amount(lost)}" if plan.network.is_weighted else count(lost, "site")
            sentences.append(
                f"The target does not cover the loss of a {noun}: losing {name} would still cut off {who}."
            )
    return [Text(" ".join(sentences), "faint")] * bool(sentences)
