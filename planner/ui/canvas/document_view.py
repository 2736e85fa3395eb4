"""Keeps a view in step with the document: its network, its highlights with their banner, and its selection."""

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QResizeEvent

from planner.core.model.edits import Change
from planner.core.model.following import WithFollowers
from planner.drawing.layout import Layout
from planner.drawing.marks import Layer
from planner.drawing.scene import Scene
from planner.ui.canvas.view import SceneView
from planner.ui.state.document import Document
from planner.ui.state.highlights import Highlights
from planner.ui.theme import Theme
from planner.ui.widgets import label, say

_MOST_LINKS_MOVED_LIVE = 3_000


class DocumentView(SceneView):
    def __init__(self, document: Document, highlights: Highlights, theme: Theme) -> None:
        super().__init__(Scene(document.layout, theme.palette))
        self.document, self.highlights, self._theme = document, highlights, theme
        self.hidden_layers: frozenset[Layer] = frozenset()
        self.previewed: Layout | None = None
        self._refreshing = QTimer(self, singleShot=True)
        self._refreshing.timeout.connect(self._refresh)
        self.banner = label(look="banner")
        self.banner.setParent(self)
        self.banner.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.banner.hide()
        highlights.changed.connect(self._refresh_soon)
        theme.changed.connect(self._refresh_soon)
        document.network_changed.connect(self._follow_network)
        document.replaced.connect(self.fit)
        document.selection_changed.connect(self._follow_selection)

    def show_layer(self, layer: Layer, shown: bool) -> None:
        self.hidden_layers = self.hidden_layers - {layer} if shown else self.hidden_layers | {layer}
        self._refresh_soon()

    def reveal_selection(self) -> None:
        document = self.document
        self.reveal(document.layout.extent(document.selection.sites, document.selection.numbers(document.network)))

    def preview_if_quick(self, change: Change) -> None:
        """Shows the network as the change would leave it."""
        document = self.document
        if len(document.layout.source) <= _MOST_LINKS_MOVED_LIVE:
            self.previewed = Layout.of(WithFollowers(change).apply(document.project)[0].network, document.layout)
            self._refresh_soon()

    def end_preview(self) -> None:
        self.previewed = None
        self._refresh_soon()

    def paintEvent(self, event: QEvent) -> None:
        if self._refreshing.isActive():
            self._refresh()
        super().paintEvent(event)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:
            self._place_banner()

    def _follow_network(self) -> None:
        """Rows that the old marks hold may be gone, so those go at once."""
        before, layout = self.drawn.layout.projection, self.document.layout
        self.show_scene(Scene(layout, self.drawn.palette, (), self.drawn.hidden))
        self._follow_selection()
        self._refresh_soon()
        if before.geographic != layout.projection.geographic:
            self.fit()
        elif before != layout.projection and len(layout.points):
            # The first site turns the map to face it, which may move it by a whole round of the globe.
            rounds = round((self.view.point(self.width() / 2, 0)[0] - layout.points[0, 0]) / 360)
            self.pan(QPointF(360 * rounds * self.view.scale, 0))

    def _follow_selection(self) -> None:
        selection = self.document.selection
        self.overlay.update()
        self.show_selected(selection.sites, selection.numbers(self.document.network), selection.streets)

    def _refresh_soon(self) -> None:
        """One edit raises several signals, and the marks are worked out once for them all."""
        self._refreshing.start()

    def _refresh(self) -> None:
        self._refreshing.stop()
        layout = self.previewed or self.document.layout
        self.show_scene(Scene(layout, self._theme.palette, self.highlights.marks(), self.hidden_layers))
        say(self.banner, self.highlights.message())
        self._place_banner()

    def _place_banner(self) -> None:
        width = min(self.banner.fontMetrics().horizontalAdvance(self.banner.text()) + 40, self.width() - 20)
        self.banner.setGeometry((self.width() - width) // 2, 8, width, self.banner.heightForWidth(width))
        self.headroom = 0 if self.banner.isHidden() else self.banner.geometry().bottom()
