"""Shows what some files would give, and lets the user correct it, before anything changes."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import (
    QDialog,
    QProgressBar,
    QRadioButton,
    QScrollArea,
    QWidget,
)

from planner.core.model.network import TABLES, Network
from planner.core.numerals import amount
from planner.core.phrases import count, listed
from planner.drawing.layout import Layout
from planner.drawing.palette import DARK, LIGHT
from planner.drawing.scene import Scene
from planner.formats.read_context import Reading
from planner.formats.read_options import ChoiceNeededError, ReadOptions, without_advice
from planner.ui.canvas.view import SceneView
from planner.ui.dialogs.column_mapper import ColumnMapper
from planner.ui.dialogs.import_preview import Preview, Source, read_preview
from planner.ui.dialogs.note_list import NoteList
from planner.ui.dialogs.question_form import QuestionForm
from planner.ui.entry.number_box import NumberBox
from planner.ui.entry.numbers import Quantity
from planner.ui.jobs import Job, Jobs, StoppedError
from planner.ui.problems import sentence
from planner.ui.widgets import (
    button,
    column,
    configured,
    dialog_buttons,
    fill_dialog,
    holding,
    label,
    restyle,
    row,
    say,
)


def _added(before: Network, after: Network) -> dict[str, int]:
    return {name[:-1]: len(after.table(name)) - len(before.table(name)) for name in TABLES}


def _headline(reading: Reading, added: Mapping[str, int], adds: bool) -> str:
    def counted(rows: Mapping[str, int]) -> str:
        return listed([count(number, noun) for noun, number in rows.items() if number])

    text = f"{'Adds' if adds else 'Reads'} {counted(added) or 'nothing new'}."
    if updated := counted(reading.updated):
        text = f"Updates {updated}. {text}"
    if reading.unknown_rows:
        text += f" Unknown sites are named in {count(reading.unknown_rows, 'row')}."
    return f"Check {count(len(reading.warnings), 'warning')} first.\n{text}" if reading.warnings else text


class ImportDialog(QDialog):
    imported = Signal(object, bool)
    """The resulting network, and whether it grew out of the open one."""

    def __init__(self, window: QWidget, title: str, source: Source, base: Network, adds: bool, jobs: Jobs) -> None:
        super().__init__(window)
        self._source, self._base, self._jobs = source, base, jobs
        self._job: Job | None = None
        self._network: Network | None = None
        self._snap: float | None = None
        self._colours = DARK if self.palette().window().color().lightness() < 128 else LIGHT
        self.mapper, self.picture = ColumnMapper(), SceneView(Scene(Layout.of(Network()), self._colours))
        self.picture.setAccessibleName("Preview")
        self.summary, self.fault = label(look="headline"), label(look="alarm")
        self.notes, self.questions = NoteList(), QuestionForm()
        self._notes_area = configured(
            QScrollArea(), widgetResizable=True, frameShape=QScrollArea.Shape.NoFrame, accessibleName="Notes"
        )
        self._notes_area.setWidget(holding(column(self.notes, None)))
        self.snap = NumberBox(Quantity("distance to join line ends", 0, 1e6), 0, "m")
        self.wider_snap = button("", lambda: self._set_snap(self.wider_snap.property("metres")))
        self._snap_row = holding(row(self.snap, self.wider_snap, None))
        self.questions.addRow("Join line ends within", self._snap_row)
        self.questions.setRowVisible(self._snap_row, False)
        self.add, self.new = QRadioButton("&Add to this project"), QRadioButton("Start a &new project")
        (self.add if adds and len(base.sites) else self.new).setChecked(True)
        self._step, self.stop = label(look="faint", wraps=False), button("Stop", self._stop)
        self._busy = holding(
            row(
                configured(QProgressBar(), maximum=0, maximumWidth=120, accessibleName="Reading"),
                self.stop,
                self._step,
                None,
            )
        )
        buttons, self.confirm = dialog_buttons(self, "Import")
        result = column(self.summary, self.fault, self.questions, self._notes_area, self.picture)
        result.setStretch(3, 2)
        result.setStretch(4, 3)
        halves = row(self.mapper, result)
        halves.setSpacing(14)
        halves.setStretch(0, 4)  # room for five columns, as a table of quotes has
        halves.setStretch(1, 3)
        fill_dialog(self, title, halves, row(self.add, self.new, self._busy, None, buttons))
        self.resize(QSize(1100, 600).boundedTo(self.screen().availableSize() * 0.9))
        for choice in (self.add, self.new):
            choice.setVisible(len(base.sites) > 0)
        self.mapper.changed.connect(self._read)
        self.questions.answered.connect(self._read)
        self.add.toggled.connect(self._read)
        self.snap.changed.connect(self._set_snap)
        self.finished.connect(self._finish)
        self._read()

    def accept(self) -> None:
        """A distance that is still being typed starts a new reading, whose result must be seen first."""
        if self.snap.commit() and self._network is not None:
            super().accept()

    @property
    def _network_before(self) -> Network:
        return self._base if self.add.isChecked() else Network()

    def _finish(self, result: int) -> None:
        if self._job is not None:
            self._job.discard()
        if result == QDialog.DialogCode.Accepted and self._network is not None:
            self.imported.emit(self._network, self.add.isChecked())

    def _set_snap(self, metres: float) -> None:
        self._snap = metres
        self._read()

    def _read(self) -> None:
        if self._job is not None:
            self._job.discard()
        columns = {name: dict(fields) for name, fields in self.mapper.columns.items()}
        options = ReadOptions(
            dict(self.questions.answers), self._snap, sheet_columns=columns, roles=dict(self.mapper.roles)
        )
        read = partial(read_preview, self._source, options, self._network_before)
        self._job = self._jobs.start(
            lambda job: read(job.step), self._show, self._step.setText, self._fail, uses_engine=False
        )
        self._network = None
        self.confirm.setEnabled(False)
        self._busy.show()

    def _stop(self) -> None:
        if self._job is not None:
            self._job.discard()
        self._fail(StoppedError())

    def _fail(self, failure: Exception) -> None:
        self._busy.hide()
        say(self.summary, "")
        say(self.fault, "Reading was stopped.")
        self._jobs.failed(failure)

    def _show(self, preview: Preview) -> None:
        self._busy.hide()
        self.mapper.show_parts(preview.parts)
        reading, fault, layout = preview.reading, preview.fault, preview.layout
        say(self.fault, "" if fault is None else without_advice(sentence(fault)))
        self.questions.show_questions(
            reading.questions, fault.question if isinstance(fault, ChoiceNeededError) else None
        )
        self.notes.show_notes(reading.notes, reading.warnings)
        self._notes_area.setVisible(bool(reading.notes))
        self._show_snap(reading.snap_used, reading.snap_advised)
        self.picture.show_scene(Scene(layout or Layout.of(Network()), self._colours, hidden=frozenset({"legend"})))
        self.picture.fit()
        self._network = None if layout is None else layout.network
        self.confirm.setEnabled(layout is not None)
        added = {} if layout is None else _added(self._network_before, layout.network)
        say(self.summary, "" if layout is None else _headline(reading, added, adds=self.add.isChecked()))
        is_news = any(added.values()) or any(reading.updated.values())
        restyle(self.summary, "headline" if is_news and not reading.warnings else "doubtful")
        self.confirm.setText("Import Anyway" if reading.warnings and layout else "Import")

    def _show_snap(self, used: float | None, advised: float | None) -> None:
        if used is not None:
            self.questions.setRowVisible(self._snap_row, True)
            self.snap.show_value(used)
        self.wider_snap.setProperty("metres", advised)
        self.wider_snap.setText(f"Use {amount(advised or 0)} m")
        self.wider_snap.setVisible(advised is not None)
