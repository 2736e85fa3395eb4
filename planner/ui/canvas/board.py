"""What gestures work on: a view that can pick and edit, and what they leave on it from one click to the next."""

from PySide6.QtCore import Qt

from planner.core.arrays import Floats
from planner.ui.canvas.document_view import DocumentView
from planner.ui.canvas.picking import Picker
from planner.ui.state.document import Document
from planner.ui.state.editing import Editing
from planner.ui.state.highlights import Highlights
from planner.ui.state.route_editing import RouteEditing
from planner.ui.theme import Theme


class Board(DocumentView):
    def __init__(self, document: Document, editing: Editing, highlights: Highlights, theme: Theme) -> None:
        super().__init__(document, highlights, theme)
        self.editing, self.routes, self.picker = editing, RouteEditing(document, editing), Picker(self, document)
        self.first_end: int | None = None
        """The site that a link is being drawn from by clicks."""
        self.sketch: list[Floats] = []
        """The bends of that link so far, or the corners of an area."""
        self.modifiers = Qt.KeyboardModifier.NoModifier
        """At the pointer's last move."""
