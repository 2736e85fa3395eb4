"""The report's chart of exposure against spend."""

import numpy as np

from planner.core.model.plan import Plan
from planner.core.numerals import amount
from planner.drawing.ground import round_step
from planner.drawing.palette import LIGHT
from planner.drawing.surface import Lettering, Marker, Stroke
from planner.formats.exports.report.blocks import Figure
from planner.formats.exports.svg import SvgSurface
from planner.wording.exposure import exposed
from planner.wording.prices import spend_text

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 820, 240, 80, 60, 40, 32
_MOST_MARKED = 60


def exposure_chart(plan: Plan) -> Figure | None:
    """None if there is nothing to chart."""
    steps = np.column_stack([np.append(0, plan.spend_steps), np.append(plan.exposure_before, plan.exposure_steps)])
    steps = steps[~np.isnan(steps[:, 1])]
    most = steps.max(axis=0)
    if len(steps) < 3 or not most.all():
        return None
    surface, faint, floor = SvgSurface(), Lettering(LIGHT.faint_text), _HEIGHT - _BOTTOM
    scale = np.array([_WIDTH - _LEFT - _RIGHT, _TOP - floor]) / most
    for left in np.arange(0, most[1] * 1.001, round_step(most[1] / 5)).round(9):
        y = floor + left * scale[1]
        surface.lines(np.array([[_LEFT, y, _WIDTH - _RIGHT, y]]), Stroke(LIGHT.grid))
        surface.text(_LEFT - 10 - surface.text_width(amount(left)), y, amount(left), faint)
    for spent in np.arange(0, most[0] * 1.001, round_step(most[0] / 5)).round(9):
        text = spend_text(plan.network, spent, has_estimates=False)
        surface.text(_LEFT + spent * scale[0] - surface.text_width(text) / 2, floor + 17, text, faint)
    points = steps * scale + (_LEFT, floor)
    corners = np.column_stack([points[1:, 0], points[:-1, 1]])
    surface.lines(
        np.vstack([np.hstack([points[:-1], corners]), np.hstack([corners, points[1:]])]), Stroke(LIGHT.chosen, 2)
    )
    if len(points) <= _MOST_MARKED:
        surface.markers(points, Marker("circle", 3.5, LIGHT.chosen))
    title = f"{exposed(plan.network)} over all single failures, against spend"
    surface.text(14, 18, title, Lettering(LIGHT.text, bold=True))
    return Figure(surface.document(_WIDTH, _HEIGHT, title), _WIDTH, _HEIGHT)
