"""The report's outage minutes."""

from collections.abc import Iterable
from dataclasses import replace

from planner.core.analysis.outages.minutes import Between, Minutes, Outages
from planner.core.numerals import aligned
from planner.drawing.marks import Mark
from planner.drawing.minute_bands import minute_marks
from planner.drawing.picture import Picture
from planner.drawing.scene import Scene
from planner.formats.exports.report.blocks import Block, Column, Figure, Table, Text
from planner.formats.exports.svg import svg_text
from planner.wording.minutes import MEAN, assumptions, between_text, site_figures, source_of, summary

_MOST_SITES = 20
_MAP_SIZE = 900, 460


def outage_minutes(found: Outages | None, scene: Scene) -> list[Block]:
    if found is None:
        return []
    sites = found.today.network.sites
    blocks: list[Block] = [Text("Outage minutes", "section"), Text(summary(found))]
    blocks += [Text(f"{assumptions(found)} {source_of(found.model)}".strip(), "faint")]
    blocks += [_map("Today", found.today, scene)]
    if found.with_plan is not None and found.with_plan is not found.today:
        blocks += [_map("With the plan", found.with_plan, scene, *(m for m in scene.marks if m.kind == "chosen"))]
    worst = found.today.worst_first[:_MOST_SITES]
    figures = [
        Column.of_numbers(title, aligned(values[worst], places))
        for title, (values, places) in site_figures(found).items()
    ]
    more = [Text("The workbook has every site.", "faint")] * (len(found.today.worst_first) > _MOST_SITES)
    table = Table([Column("Site", sites.labels()[worst].tolist()), *figures])
    return [*blocks, Text("The sites that are out for longest", "heading"), *more, table]


def mean_column(means: Iterable[Between | None]) -> Column:
    return Column.of_numbers(MEAN, ["" if mean is None else between_text(mean) for mean in means])


def _map(title: str, minutes: Minutes, scene: Scene, *more: Mark) -> Figure:
    marks = (*minute_marks(minutes.high, minutes.network.sites.supply), *more)
    picture = Picture(replace(scene, marks=marks, hidden=frozenset({"candidates"})), title, size=_MAP_SIZE)
    return Figure(svg_text(picture), *picture.size)
