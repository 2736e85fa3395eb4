"""Shows a scene, and pans and zooms over it."""

from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent, QWheelEvent

from planner.core.arrays import Floats, Ints, ints
from planner.drawing.labels import paint_labels
from planner.drawing.legend import Legend, paint_credit, paint_legend, paint_scale, scale_box, whole_view
from planner.drawing.palette import DARK
from planner.drawing.scene import Scene
from planner.drawing.surface import Surface
from planner.drawing.viewport import Viewport
from planner.ui.canvas.layers import CachedLayer, LiveLayer
from planner.ui.canvas.qt_surface import QtSurface
from planner.ui.tiles.background import Background

_SETTLE_MS = 140
_LIGHT_VEIL, _DARK_VEIL = 0.45, 0.68
_ZOOM_A_NOTCH = 1.25
_EMPTY_PLANE, _EMPTY_MAP = np.array([[0.0, 0.0], [100.0, 50.0]]), np.array([[-140.0, -50.0], [160.0, 80.0]])
_LEGEND_ROOM, _ROOM_FOR_RUNS = (235, 140), 50
_MOST_ZOOM_IN, _MOST_ZOOM_OUT = 1e6, 50


class SceneView(pg.GraphicsView):  # type: ignore[misc]
    moved = Signal()

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.drawn = scene
        self.view = Viewport(0, 50, 8, 800, 400)
        self._selected: tuple[Ints, Ints, Ints] = ints([]), ints([]), ints([])
        self._is_fitted = True
        self.headroom = 0
        """How much of the top is taken, so that the legend keeps below it."""
        self._ground = CachedLayer(lambda surface, view: self.drawn.paint_ground(surface, view))
        self.background = Background(self)
        self._tiles = CachedLayer(self._paint_tiles)
        self._backdrops = CachedLayer(lambda surface, view: self.drawn.paint_backdrops(surface, view))
        self._glow = CachedLayer(self._paint_selection)
        self._links = CachedLayer(lambda surface, view: self.drawn.paint_links(surface, view))
        self._marks = CachedLayer(lambda surface, view: self.drawn.paint_marks(surface, view))
        self._sites = CachedLayer(lambda surface, view: self.drawn.paint_sites(surface, view))
        self._answer = CachedLayer(lambda surface, view: self.drawn.paint_answer(surface, view))
        self._labels = CachedLayer(self._paint_labels)
        self.overlay = LiveLayer(self.paint_overlay)
        self._layers = [
            self._ground,
            self._tiles,
            self._backdrops,
            self._glow,
            self._links,
            self._marks,
            self._sites,
            self._answer,
            self._labels,
            self.overlay,
        ]
        for layer in self._layers:
            self.addItem(layer)
        self._legend: Legend | None = None
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(lambda: self._look(self.view, is_moving=False))
        self.background.changed.connect(self._follow_background)
        self._show_layers_in_use()
        self.setBackground(scene.palette.paper)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_scene(self, scene: Scene) -> None:
        old, self.drawn, self._legend = self.drawn, scene, None
        stale = [self._marks, self._answer, self._labels]
        looks_differ = (old.palette, old.hidden) != (scene.palette, scene.hidden)
        was, now = old.layout.network, scene.layout.network
        is_elsewhere = looks_differ or old.layout.projection != scene.layout.projection
        if is_elsewhere or was.streets is not now.streets:
            stale += [self._ground, self._tiles, self._backdrops]
            self.setBackground(scene.palette.paper)
            self._ask_for_tiles()
        if (was.backdrops, was.risk_areas) != (now.backdrops, now.risk_areas):
            stale.append(self._backdrops)
        self._show_layers_in_use()
        if looks_differ or old.shows_a_plan != scene.shows_a_plan or not old.layout.looks_like(scene.layout):
            stale += [self._glow, self._links, self._sites]
        for layer in stale:
            layer.invalidate()

    def show_selected(self, sites: Ints, links: Ints, streets: Ints) -> None:
        self._selected = sites, links, streets
        self._glow.setVisible(any(map(len, self._selected)))
        self._glow.invalidate()

    def fit(self) -> None:
        self._look(self._whole(), is_moving=False)
        self._is_fitted = True

    def reveal(self, points: Floats) -> None:
        """Moves the view only if the points are out of sight, or too close together to tell apart."""
        if not len(points):
            return
        pixels, whole = self.view.pixels(points), self._fitting(self._extent())
        is_in_sight = ((pixels > 15) & (pixels < (self.view.width - 15, self.view.height - 15))).all()
        is_lost = np.ptp(pixels, axis=0).max() < 40 and self.drawn.size_in(self.view) < 0.8
        if is_in_sight and not is_lost:
            return
        close = self._fitting(points)
        roomy = whole.scale * max(1, np.sqrt(len(self.drawn.layout.points) / 60))
        scale = min(close.scale, max(roomy, self.view.scale) if is_lost else self.view.scale)
        self._look(close.zoomed(scale / close.scale, close.width / 2, close.height / 2), is_moving=False)

    def go_to(self, point: Floats, span: float) -> None:
        """Centres on the point, with about this much around it."""
        self._look(self._fitting(point + np.array([[-span], [span]]) / 2), is_moving=False)

    def hold_still(self) -> None:
        """Once the user works in the view, a change of size no longer fits it again."""
        self._is_fitted = False

    def pan(self, by: QPointF) -> None:
        view = self.view
        self._look(replace(view, left=view.left - by.x() / view.scale, top=view.top + by.y() / view.scale))

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        view, whole = self.view, self._fitting(self._extent()).scale
        least = min(view.width / 500 if self.drawn.layout.projection.geographic else whole / _MOST_ZOOM_OUT, view.scale)
        factor = min(max(view.scale * factor, least), max(whole * _MOST_ZOOM_IN, view.scale)) / view.scale
        self._look(view.zoomed(factor, *((view.width / 2, view.height / 2) if at is None else (at.x(), at.y()))))

    def point_at(self, position: QPointF) -> Floats:
        return self.view.point(position.x(), position.y())

    def position_of(self, point: Floats) -> QPointF:
        return QPointF(*self.view.pixels(point[None])[0])

    def paint_overlay(self, surface: Surface, view: Viewport) -> None:
        paint_legend(surface, self._placed_legend(surface), self.drawn.palette)
        paint_scale(surface, view, self.drawn)
        paint_credit(surface, view, self.drawn, self.background.credit * self._has_tiles)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(_ZOOM_A_NOTCH ** (event.angleDelta().y() / 120), event.position())

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._settle.start()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:
            was_fitted, resized = self._is_fitted, replace(self.view, width=self.width(), height=self.height())
            self._look(self._whole() if was_fitted else resized, is_moving=self.isVisible())
            self._is_fitted = was_fitted

    def _extent(self) -> Floats:
        layout = self.drawn.layout
        return layout.bounds if len(layout.points) else _EMPTY_MAP if layout.projection.geographic else _EMPTY_PLANE

    def _whole(self) -> Viewport:
        """With room for the legend as it will be once there is a plan. Along streets, that goes round the sites."""
        layout = self.drawn.layout
        (width, height), more = _LEGEND_ROOM, _ROOM_FOR_RUNS * (layout.street_map is not None)
        room = (0, 0) if "legend" in self.drawn.hidden else (width + more, height + more)
        return whole_view(layout, self._extent(), (self.width(), self.height()), room)

    def _placed_legend(self, surface: Surface) -> Legend:
        """It keeps its corner while the view moves."""
        self._legend = self._legend or Legend.placed(surface, self.view, self.drawn, self.headroom)
        return self._legend

    def _fitting(self, points: Floats) -> Viewport:
        return Viewport.fitting(points, self.width(), self.height(), self.drawn.layout.least_span)

    def _look(self, view: Viewport, is_moving: bool = True) -> None:
        if not is_moving or (view.width, view.height) != (self.view.width, self.view.height):
            self._legend = None
        if not is_moving:
            self._labels.invalidate()
        if view != self.view:
            self.view, self._is_fitted = view, False
            self.moved.emit()
        for layer in self._layers:
            layer.look_through(view, is_moving)
        if is_moving:
            self._settle.start()
        else:
            self._ask_for_tiles()

    @property
    def _shows_the_map(self) -> bool:
        return self.drawn.layout.projection.geographic and "ground" not in self.drawn.hidden

    @property
    def _has_tiles(self) -> bool:
        return self._shows_the_map and self.background.choice.kind != "none"

    def _ask_for_tiles(self) -> None:
        self.background.look(self.view if self._shows_the_map and self.isVisible() else None)

    def _follow_background(self) -> None:
        self._show_layers_in_use()
        for layer in (self._tiles, self._labels):
            layer.invalidate()

    def _show_layers_in_use(self) -> None:
        """An empty one would still cost its share of every frame."""
        network = self.drawn.layout.network
        self._tiles.setVisible(self._has_tiles)
        self._backdrops.setVisible(bool(network.streets or network.backdrops or network.risk_areas))

    def _paint_tiles(self, surface: QtSurface, view: Viewport) -> None:
        """Under a veil, so that the network stands out."""
        palette = self.drawn.palette
        for piece in self.background.pieces(view):
            surface.picture(*piece, palette.paper, _DARK_VEIL if palette is DARK else _LIGHT_VEIL)

    def _paint_labels(self, surface: Surface, view: Viewport) -> None:
        has_own_names = self._has_tiles and next(self.background.pieces(view), None) is not None
        scene = replace(self.drawn, hidden=self.drawn.hidden | {"towns"}) if has_own_names else self.drawn
        paint_labels(surface, view, scene, [self._placed_legend(surface).box, scale_box(view)])

    def _paint_selection(self, surface: Surface, view: Viewport) -> None:
        sites, links, streets = self._selected
        if len(streets) and (street_map := self.drawn.layout.street_map) is not None:
            street_map.paint_picked(surface, view, streets, self.drawn.palette)
        self.drawn.paint_selection(surface, view, sites, links)
