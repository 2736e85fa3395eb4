"""The Map menu: what lies under the network, and what is found from it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

from planner.core.model.edits import SetField
from planner.core.model.network import Network
from planner.core.model.placement import can_be_placed
from planner.core.model.shapes import Shapes
from planner.formats.map_layers import areas_in, backdrops_in
from planner.formats.read_context import Reading
from planner.ui.actions.maker import Maker
from planner.ui.actions.parts import Parts
from planner.ui.dialogs.corridors_dialog import CorridorsDialog
from planner.ui.dialogs.file_choice import choose_file
from planner.ui.dialogs.places_dialog import PlacesDialog
from planner.ui.dialogs.tile_address_dialog import TileAddressDialog
from planner.ui.dialogs.waiting import wait_for
from planner.ui.jobs import Job
from planner.ui.tiles.background import Choice, Kind

_MAPS = "Maps (*.shp *.gpkg *.fgb *.geojson *.json *.kml *.kmz *.dxf *.tab *.mif *.zip *.csv);;All files (*)"
_MOST_LISTED = 40


class MapActions:
    def __init__(self, action: Maker, parts: Parts) -> None:
        self._parts, document, self._background = parts, parts.document, parts.workspace.canvas.background
        sources = QActionGroup(parts.window)

        def background(kind: Kind, text: str, choose: Callable[[], object], tip: str) -> QAction:
            return action(text, choose, tip=tip, group=sources, checked=lambda: self._background.choice.kind == kind)

        self.backgrounds = [
            background(
                "none", "&Built-in Map Only", partial(self._background.choose, Choice()), "It needs no connection"
            ),
            background(
                "osm",
                "&OpenStreetMap",
                partial(self._background.choose, Choice("osm")),
                "Fetches pictures of what you look at from OpenStreetMap's servers",
            ),
            background("address", "Another Tile &Address…", self._choose_address, "Such as aerial pictures"),
            background("file", "An &MBTiles File…", self._choose_file, "Tiles on this computer"),
        ]
        self.add_backdrop = action(
            "Add a Back&drop…",
            partial(self._read, "Backdrop", backdrops_in, self._add_backdrops),
            tip="Draw parcels, rivers or any other GIS layer under the network",
            when=parts.shows_project,
        )
        self.add_areas = action(
            "Add &Risk Areas…",
            partial(self._read, "Risk Areas", areas_in, parts.workspace.canvas.routes.add_areas),
            tip="Make a risk group of all that each flood plain or fault zone touches",
            when=parts.shows_project,
        )
        self.corridors = action(
            "Find Shared &Corridors…",
            lambda: CorridorsDialog(parts.window, document, parts.jobs, parts.highlights.showcase).open(),
            tip="Find links that run side by side, and so may fail together",
            when=lambda: len(document.network.links) + len(document.network.candidates) > 1,
        )
        self.place = action(
            "&Place Sites by Name…",
            self._place,
            tip="Put the sites that have no position at the towns that they are named for",
            when=lambda: can_be_placed(document.network),
        )
        self.remove = QMenu("R&emove", parts.window)

    def list_removable(self) -> None:
        document = self._parts.document
        self.remove.clear()
        for field, noun in (("backdrops", "backdrop"), ("risk_areas", "risk area")):
            every = getattr(document.network, field)
            choices = [(f"The {noun} {each.name[:50]}", [each]) for each in every[:_MOST_LISTED]]
            for text, gone in choices + [(f"Every {noun}", every)] * (len(every) > 1):
                change = SetField(field, tuple(each for each in every if each not in gone))
                self.remove.addAction(text.replace("&", "&&"), partial(document.edit, f"Remove {noun}", change))
        self.remove.setEnabled(not self.remove.isEmpty())

    def _choose_address(self) -> None:
        TileAddressDialog(self._parts.window, self._background).open()

    def _choose_file(self) -> None:
        if path := choose_file(self._parts.window, "Tiles", "MBTiles (*.mbtiles);;All files (*)"):
            self._background.choose(Choice("file", str(path)))
        else:
            self._background.changed.emit()  # so that the menu shows the choice that still holds

    def _place(self) -> None:
        dialog = PlacesDialog(self._parts.window, self._parts.document, self._parts.jobs)
        dialog.accepted.connect(self._parts.workspace.canvas.fit)
        dialog.open()

    def _read(
        self, title: str, read: Callable[[Path, Network, Reading], list[Shapes]], take: Callable[[list[Shapes]], None]
    ) -> None:
        parts, network = self._parts, self._parts.document.network
        if (path := choose_file(parts.window, title, _MAPS)) is None:
            return

        def work(job: Job) -> tuple[list[Shapes], tuple[str, ...]]:
            return read(path, network, reading := Reading(step=job.step)), reading.notes

        def show(found: tuple[list[Shapes], tuple[str, ...]]) -> None:
            take(found[0])
            if found[1]:
                parts.remark(" ".join(found[1]))

        wait_for(parts.window, "Reading the map…", parts.jobs, work, show)

    def _add_backdrops(self, added: list[Shapes]) -> None:
        document = self._parts.document
        document.edit("Add backdrop", SetField("backdrops", (*document.network.backdrops, *added)))
