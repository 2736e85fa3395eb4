"""Loads the streets around the sites, and settles what may be dug."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QProgressBar, QScrollArea, QWidget

from planner.core.model.adoption import without_runs
from planner.core.model.edits import SetField
from planner.core.model.network import Network
from planner.formats.read_context import Reading
from planner.formats.read_options import ReadOptions
from planner.ui.dialogs.file_choice import choose_file
from planner.ui.dialogs.street_kinds import StreetKinds
from planner.ui.entry.number_box import NumberBox
from planner.ui.entry.numbers import Quantity
from planner.ui.jobs import Job, Jobs
from planner.ui.problems import refusing
from planner.ui.state.document import Document
from planner.ui.widgets import button, configured, dialog_buttons, fill_dialog, holding, label, restyle, row, say

_FILES = "Streets (*.pbf *.osm *.gz *.bz2 *.shp *.gpkg *.fgb *.geojson *.kml *.kmz *.dxf *.tab *.zip);;All files (*)"
_ADVICE = (
    "Choose an OpenStreetMap extract or any map of lines. Only the part around the sites is loaded. "
    "The guide, under Help, says where to get an extract."
)
_STRAIGHT = "The project's estimated candidates stay on offer, and a straight line will often beat the streets."


class StreetsDialog(QDialog):
    def __init__(self, window: QWidget, document: Document, jobs: Jobs) -> None:
        super().__init__(window)
        self._document, self._jobs = document, jobs
        self._job: Job | None = None
        self._path: Path | None = None
        self.kinds: StreetKinds | None = None
        self.status, self.bar = label(_ADVICE), configured(QProgressBar(), maximum=0, textVisible=False)
        self._scroll = configured(QScrollArea(), widgetResizable=True)
        self.choose = button("Choose a File…", self._choose)
        self.remove = button("Remove the Streets", self._remove)
        self.snap = NumberBox(Quantity("distance", 0, 1000), 2, "m", width=70)
        self.snap.changed.connect(self._load)
        self._snapping = holding(row(label("Join loose ends within", wraps=False), self.snap))
        buttons, self.confirm = dialog_buttons(self, "Use These Streets")
        top = row(self.choose, self.remove, None, self._snapping)
        fill_dialog(self, "Streets", top, self.status, self.bar, self._scroll, buttons)
        self.resize(540, 620)
        for unneeded in (self.bar, self._snapping):
            unneeded.hide()
        self.remove.setVisible(document.network.streets is not None)
        self.confirm.setEnabled(False)
        self.finished.connect(self._stop)

    def start(self) -> None:
        self.open()
        if self._document.network.streets is None:
            self._choose()
        else:
            self._show(self._document.network)

    def accept(self) -> None:
        if self.kinds is not None and (network := self.kinds.chosen()) is not None:
            old = self._document.network
            if (network.streets, network.pricing, self._path) != (old.streets, old.pricing, None):
                self._document.edit("Change streets" if old.streets else "Add streets", SetField("network", network))
            super().accept()

    def _remove(self) -> None:
        network = replace(without_runs(self._document.network), streets=None)
        self._document.edit("Remove streets", SetField("network", network))
        super().accept()

    def _choose(self) -> None:
        if path := choose_file(self, "Streets", _FILES):
            self._path = path
            self._load()

    def _load(self) -> None:
        network, path, options = self._document.network, self._path, ReadOptions(snap=self.snap.typed())
        if path is None:
            return

        def read(job: Job) -> Network:
            from planner.formats.streets.add_streets import with_streets

            return with_streets(network, path, Reading(options, job.step))

        self._stop()
        self._tell(f"Reading {path.name}")
        self.bar.show()
        self.confirm.setEnabled(False)
        self._job = self._jobs.start(read, self._show, self._tell, self._refuse, uses_engine=False)

    def _stop(self) -> None:
        if self._job is not None:
            self._job.discard()
        self.bar.hide()

    def _tell(self, text: str, look: str = "") -> None:
        say(self.status, text)
        restyle(self.status, look)

    def _show(self, network: Network) -> None:
        assert network.streets is not None
        self._stop()
        remarks = [*network.notes[len(self._document.network.notes) :]]
        remarks += [_STRAIGHT] * bool(without_runs(network).candidates.estimated.any())
        remarks += [f"Street data {network.streets.credit}."] * bool(network.streets.credit)
        self._tell("\n".join(remarks))
        self.kinds = StreetKinds(network)
        self._scroll.setWidget(self.kinds)
        self._snapping.setVisible(self._path is not None)
        self.confirm.setEnabled(True)

    def _refuse(self, failure: Exception) -> None:
        self._stop()
        refusing(partial(self._tell, look="alarm"), self._jobs)(failure)
