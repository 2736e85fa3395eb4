"""A scene through one view, as it is exported."""

from dataclasses import dataclass, replace

import numpy as np

from planner.drawing.labels import paint_labels
from planner.drawing.legend import (
    Legend,
    legend_entries,
    legend_size,
    paint_credit,
    paint_legend,
    paint_scale,
    scale_box,
    whole_view,
)
from planner.drawing.scene import Scene
from planner.drawing.surface import Lettering, Surface
from planner.drawing.viewport import Viewport

_EDGE, _LINE = 14, 18


@dataclass(frozen=True)
class Picture:
    scene: Scene
    title: str = ""
    view: Viewport | None = None
    """None for the whole network."""
    size: tuple[int, int] = 1100, 740
    has_legend: bool = True

    def through(self, view: Viewport) -> "Picture":
        return replace(self, view=view, size=(round(view.width), round(view.height)))

    def paint(self, surface: Surface) -> None:
        scene, palette = self.scene, self.scene.palette
        lines = _lines(surface, self.title, self.size[0] - 2 * _EDGE)
        headroom = _LINE * (len(lines) + 0.5) if lines else 0
        keyed = scene if self.has_legend else replace(scene, hidden=scene.hidden | {"legend"})
        bounds = scene.layout.bounds if len(scene.layout.points) else np.zeros((1, 2))
        room = legend_size(surface, legend_entries(keyed))
        view = self.view or whole_view(scene.layout, bounds, self.size, room, headroom)
        for paint in (
            scene.paint_ground,
            scene.paint_backdrops,
            scene.paint_links,
            scene.paint_marks,
            scene.paint_sites,
            scene.paint_answer,
        ):
            paint(surface, view)
        legend = Legend.placed(surface, view, keyed, headroom)
        paint_labels(surface, view, scene, [(0, 0, view.width, headroom), scale_box(view), legend.box])
        paint_legend(surface, legend, palette)
        paint_scale(surface, view, scene)
        paint_credit(surface, view, scene)
        for at, line in enumerate(lines, start=1):
            surface.text(_EDGE, at * _LINE, line, Lettering(palette.text, True, palette.paper, 0.85))


def _lines(surface: Surface, text: str, width: float) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and surface.text_width(f"{lines[-1]} {word}", bold=True) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
