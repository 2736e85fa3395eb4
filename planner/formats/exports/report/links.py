"""The report's links: each with its close-up, its cost and the failure that it guards against."""

from dataclasses import replace

import numpy as np

from planner.core.analysis.reasons import why_built
from planner.core.arrays import ints
from planner.core.model.plan import Cut, Plan
from planner.core.model.runs import ALONG
from planner.core.model.stated_figures import kilometres
from planner.core.numerals import amount
from planner.core.phrases import ABOUT
from planner.drawing.layout import Layout
from planner.drawing.marks import Mark, picked_marks
from planner.drawing.picture import Picture
from planner.drawing.scene import Scene
from planner.drawing.viewport import Viewport
from planner.formats.exports.findings import Findings
from planner.formats.exports.report.blocks import Block, Card, Figure, Table, Text
from planner.formats.exports.report.outages import mean_column
from planner.formats.exports.result_tables import BY_KIND_OF_WAY, SINGLE_TRENCHES, order_of_building
from planner.formats.exports.svg import svg_text
from planner.wording.exposure import meaning
from planner.wording.particulars import particulars
from planner.wording.prices import spend_text
from planner.wording.reasons import reason_text

# Each close-up takes several passes over the network, so a large one gets fewer.
_MOST_CARDS, _LEAST_CARDS, _MOST_WORK = 300, 20, 10_000_000
_SIZE, _PADDING = (420, 250), 36
_NEIGHBOURS = 5
_MOST_WIDENING = 4
"""A close-up widens this far to take in the failure."""
_KEY = (
    "In the order in which to build them: any that join pieces, then those that protect most for the money. Each "
    "close-up has its link in solid blue and the plan's others dotted. A cross or a diamond marks the failure that it "
    "guards against, and those whom that would cut off are shaded."
)


def links(plan: Plan, found: Findings, scene: Scene) -> list[Block]:
    if not len(plan.rows):
        return []
    network = plan.network
    size = len(network.sites) + len(network.links) + len(network.candidates)
    most = min(max(_MOST_WORK // size, _LEAST_CARDS), _MOST_CARDS)
    more = f" The first {most} have a close-up, and the schedule lists all." * (most < len(plan.rows))
    joining = plan.supplying_steps if plan.target.to_supply else found.states[0].pieces - found.states[1].pieces
    shown = particulars(network.candidates.take(plan.order[:most]))
    cards = [_card(plan, step, joining, scene, own) for step, own in enumerate(shown)]
    return [
        Text("The links to build", "section"),
        Text(_KEY + more, "faint"),
        *cards,
        *_schedule(plan, found),
        *_digging(plan, found),
    ]


def _digging(plan: Plan, found: Findings) -> list[Block]:
    leads = {
        BY_KIND_OF_WAY: "A drop leads from a site to its street. It is dug once, and taken not to fail.",
        SINGLE_TRENCHES: "No second trench can be dug to these sites, so one dig here would cut them off.",
    }
    listed = order_of_building(plan)
    runs = {"No.": list(range(1, len(listed["Id"]) + 1)), "Along": listed.get("Along", [])}
    blocks: list[Block] = [Text("The streets of each link", "heading"), Table.of(runs)] if runs["Along"] else []
    for title in (title for title in leads if title in found.tables):
        blocks += [Text(title, "heading"), Text(leads[title], "faint"), Table.of(found.tables[title])]
    return blocks


def _schedule(plan: Plan, found: Findings) -> list[Block]:
    listed = order_of_building(plan)
    left_out = ["Basis", "What for", "Price guessed", "Along"]
    if plan.network.is_priced_by_length:
        left_out += [header for header in listed if header.startswith(("Cost", "Spent"))]
    columns = {"No.": list(range(1, len(plan.rows) + 1))} | {h: c for h, c in listed.items() if h not in left_out}
    table, estimated = Table.of(columns), plan.network.candidates.estimated[plan.order]
    for column in table.columns:
        if column.header.startswith(("Cost", "Spent")):
            marked = estimated if column.header.startswith("Cost") else np.logical_or.accumulate(estimated)
            column.cells[:] = [ABOUT * mark + cell for mark, cell in zip(marked.tolist(), column.cells, strict=True)]
    if found.outages is not None:
        means = (found.outages.steps.get(step) for step in range(1, len(plan.rows) + 1))
        table.columns.insert(-1, mean_column(means))
    key = [f"The last column is {meaning(plan)}"]
    key += [f"{ABOUT} marks an estimate."] * bool(estimated.any() and not plan.network.is_priced_by_length)
    return [Text("Schedule", "heading"), Text(" ".join(key + _within_pieces(plan)), "faint"), table]


def _within_pieces(plan: Plan) -> list[str]:
    is_split = not plan.connectivity_before and not plan.target.to_supply
    return ["It leaves out sites that are not connected at all, so it rises while pieces are joined."] * is_split


def _card(plan: Plan, step: int, joining: int, scene: Scene, own: str) -> Card:
    network, table, row = plan.network, plan.network.candidates, int(plan.order[step])
    reason = why_built(plan, row)
    cut, why = reason.cut or Cut(), reason_text(plan, reason)
    if step < joining and cut.size:  # with all the rest built it may be one of several ways in
        why = f"{'It brings sites a supply' if plan.target.to_supply else 'It joins two pieces of the network'}. {why}"
    is_estimate, length = bool(table.estimated[row]), float(kilometres(network, table.take([row]))[0])
    price = spend_text(network, float(table.cost[row]), is_estimate)
    if not network.is_priced_by_length:
        price += ", estimated" if is_estimate else ", quoted"
        price += f", for {amount(round(length, 2))} km" if np.isfinite(length) else ""
    name, first = network.ends_text(table, row), len(network.links)
    marks = Mark("faded", "", plan.rows[plan.rows != row] + first), Mark("chosen", "", ints([row + first]))
    near = replace(scene, marks=(*marks, *picked_marks(cut)), hidden=frozenset({"candidates"}))
    picture = Picture(near, has_legend=False).through(_close_view(scene.layout, row + first, cut))
    texts = [Text(f"{step + 1}. {name}", "strong"), Text(price), Text(why), Text(f"Id {table.ids[row]}", "faint")]
    if own:
        texts.insert(2, Text(own))
    if along := table.attribute(ALONG)[row]:
        texts.insert(2, Text(f"Along {str(along).replace('; ', ', ')}."))
    return Card(Figure(svg_text(picture, f"Close-up of {name}"), *picture.size), texts)


def _close_view(layout: Layout, link: int, cut: Cut) -> Viewport:
    """Of the link and enough sites to tell where it is, and of the failure too if that is near."""
    gap = np.hypot(*(layout.points - layout.middles[link]).T)
    around = np.vstack([layout.segments_of(ints([link])).reshape(-1, 2), layout.points[np.argsort(gap)[:_NEIGHBOURS]]])
    if layout.is_run[link] and layout.street_map is not None:  # the streets tell where it is
        surroundings = layout.middles[link] + np.array([[-0.2], [0.2]]) * layout.least_span
        around = np.vstack([layout.segments_of(ints([link])).reshape(-1, 2), surroundings])
    close, wide = (
        Viewport.fitting(points, *_SIZE, layout.least_span, _PADDING)
        for points in (around, np.vstack([around, layout.extent(cut.sites, cut.links)]))
    )
    return wide if wide.scale * _MOST_WIDENING >= close.scale else close
