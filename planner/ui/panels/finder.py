"""Finds a site by its name or id, a town, or a typed position."""

import unicodedata
from itertools import islice

import numpy as np
from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCompleter, QLineEdit

from planner.atlas.coordinates import typed_position
from planner.atlas.regions import lies_in
from planner.atlas.towns import folded, towns
from planner.core.arrays import TEXT, ints
from planner.ui.state.document import Document, Selection
from planner.ui.widgets import configured

_MOST_OFFERED, _MOST_TOWNS, _LEAST_LETTERS = 12, 6, 3
_A_TOWN = "  (town)"
# In degrees of longitude.
_AROUND_A_TOWN, _AROUND_A_POSITION = 0.3, 0.05


def _folded(name: str) -> str:
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(letter)
    )


class Finder(QLineEdit):
    found = Signal()
    found_place = Signal(object, float)
    """A point of the drawing, and how much to show around it."""
    remarked = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        configured(self, placeholderText="Find a site or place…", clearButtonEnabled=True, accessibleName="Find")
        self._document = document
        self._offered_places: dict[str, int] = {}
        self._offers = QStringListModel(self)
        completer = QCompleter(self._offers, self, completionMode=QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setCompleter(completer)
        self.setFixedWidth(200)
        self.setToolTip("A site, a town, or a latitude and longitude. Shift+Enter adds a site to the selection.")
        self.textEdited.connect(lambda typed: self._offers.setStringList([*self._matches(typed), *self._places(typed)]))
        completer.activated.connect(self._go)
        document.replaced.connect(self.clear)
        self.returnPressed.connect(lambda: self._go(self.text()))

    def _matches(self, typed: str) -> dict[str, int]:
        """Whole matches first, then those that start with the text."""
        sites, wanted = self._document.network.sites, _folded(typed.strip())
        if not wanted:
            return {}
        rank = np.full(len(sites), 3)
        for names in (sites.ids, sites.name):
            words = np.array([name.lower() if name.isascii() else _folded(name) for name in names.tolist()], dtype=TEXT)
            at = np.strings.find(words, wanted)
            rank = np.minimum(rank, np.select([words == wanted, at == 0, at > 0], [0, 1, 2], 3))
        rows = np.argsort(rank, kind="stable")[: min(_MOST_OFFERED, (rank < 3).sum())].tolist()
        return {f"{sites.name[row]}  [{sites.ids[row]}]" if sites.name[row] else sites.ids[row]: row for row in rows}

    def _places(self, typed: str) -> dict[str, int]:
        self._offered_places = {}
        if self._document.network.geographic and len(typed.strip()) >= _LEAST_LETTERS:
            name, _, region = typed.partition(",")
            found, key = towns().starting_with(name, 200 if region else _MOST_TOWNS), folded(region)
            begun = (town for town in found if f" {key}" in f" {folded(towns().title(town).partition(',')[2])}")
            for town in (*(town for town in found if lies_in(town, key)), *begun):
                self._offered_places.setdefault(f"{towns().title(town)}{_A_TOWN}", town)
        return dict(islice(self._offered_places.items(), _MOST_TOWNS))

    def _go_to_place(self, typed: str, position: tuple[float, float] | None) -> None:
        layout, span = self._document.layout, _AROUND_A_POSITION
        self.remarked.emit("")
        if position is None:
            town = self._offered_places.get(typed, next(iter(self._places(typed).values()), None))
            if town is None:
                self.remarked.emit(
                    f"No site{' or town' * layout.network.geographic} matches “{typed}”." if typed else ""
                )
                return
            position, span = tuple(towns().positions[town]), _AROUND_A_TOWN
            self.remarked.emit(f"{towns().title(town)}.")
        point = layout.projection.forward(np.array([position]))[0]
        self.found_place.emit(point, span if layout.network.geographic else layout.least_span)

    def _go(self, typed: str) -> None:
        document = self._document
        row = document.network.site_rows.get(typed.rpartition("  [")[2][:-1]) if typed.endswith("]") else None
        row = next(iter(self._matches(typed).values()), None) if row is None else row
        is_exact = row is not None and _folded(typed.strip()) in map(
            _folded, (document.network.sites.ids[row], document.network.sites.name[row])
        )
        position = None if is_exact else typed_position(typed, document.network.geographic)
        if position is not None or typed in self._offered_places or row is None:
            self._go_to_place(typed, position)
            return
        adds = QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier
        document.select((document.selection if adds else Selection()) | Selection(ints([row])))
        self.found.emit()
