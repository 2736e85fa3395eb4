"""Shows which town each site would be placed at, with the doubtful ones first, to be checked."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QTableWidget, QTableWidgetItem, QWidget

from planner.atlas.namesakes import Match, matches
from planner.atlas.placing import placed_at
from planner.atlas.town_columns import named_by, town_column
from planner.atlas.towns import towns
from planner.core.model.edits import SetField, Steps
from planner.core.model.placement import PLACED_AT
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.ui.jobs import Job, Jobs
from planner.ui.state.document import Document
from planner.ui.widgets import Choice, configured, dialog_buttons, fill_dialog, holding, label, row

_MOST_LISTED, _NOWHERE = 500, "(not placed)"
_HOLLOW = "These positions are guesses, and are drawn hollow until you move them. Towns are from GeoNames."


class PlacesDialog(QDialog):
    def __init__(self, window: QWidget, document: Document, jobs: Jobs) -> None:
        super().__init__(window)
        self._document, self._jobs, self._chosen = document, jobs, dict[int, int]()
        self._job: Job | None = None
        sites, self.summary = document.network.sites, label()
        self.column = configured(Choice(), accessibleName="Column of towns")
        self.column.addItem("the sites' names")
        for header in sorted(sites.attributes.keys() - {PLACED_AT}):
            self.column.addItem(f"the column {header}", header)
        self.column.setCurrentIndex(max(self.column.findData(town_column(sites)), 0))
        source = holding(row(label("Look up", wraps=False), self.column, None))
        self.table = configured(QTableWidget(0, 3), accessibleName="Sites and towns", showGrid=False)
        self.table.setHorizontalHeaderLabels(["Site", "Town", "To check"])
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setStretchLastSection(True)
        buttons, self.confirm = dialog_buttons(self, "Place")
        fill_dialog(self, "Place Sites by Name", source, self.summary, self.table, label(_HOLLOW, "faint"), buttons)
        source.setVisible(self.column.count() > 1)
        self.resize(820, 520)
        self.column.currentIndexChanged.connect(self._look_up)
        self.finished.connect(self._stop)
        self._look_up()

    def accept(self) -> None:
        placed = placed_at(self._document.network, self._chosen)
        changes = SetField("sites", placed.sites), SetField("geographic", placed.geographic)
        self._document.edit("Place sites by name", Steps(changes))
        super().accept()

    def _look_up(self) -> None:
        network = named_by(self._document.network, self.column.currentData())
        self._stop()
        self.summary.setText("Looking for the towns…")
        self.table.setRowCount(0)
        self.confirm.setEnabled(False)
        self._job = self._jobs.start(lambda _: matches(network), self._show, uses_engine=False)

    def _stop(self) -> None:
        if self._job is not None:
            self._job.discard()

    def _show(self, found: list[Match]) -> None:
        self._chosen = {match.site: match.options[0] for match in found if match.is_placed}
        doubtful, missed = sum(bool(m.doubt) and m.is_placed for m in found), len(found) - len(self._chosen)
        rest = f" The first {_MOST_LISTED} are listed." * (len(found) > _MOST_LISTED)
        self.summary.setText(
            f"Of {count(len(found), 'site')} with no position, {amount(len(self._chosen))} can be placed. "
            f"Doubtful: {amount(doubtful)}. Not found: {amount(missed)}.{rest}"
        )
        listed = sorted(found, key=lambda match: (not match.doubt, not match.options))[:_MOST_LISTED]
        self.table.setRowCount(len(listed))
        for at, match in enumerate(listed):
            for column, text in ((0, self._document.network.sites.label(match.site)), (2, match.doubt)):
                self.table.setItem(at, column, item := QTableWidgetItem(text))
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            self.table.setCellWidget(at, 1, self._options(match))
        for column, width in enumerate((170, 320)):
            self.table.setColumnWidth(column, width)
        self.confirm.setEnabled(bool(self._chosen))

    def _options(self, match: Match) -> QComboBox:
        def choose(at: int) -> None:
            self._chosen.pop(match.site, None)
            if at < len(match.options):
                self._chosen[match.site] = match.options[at]
            self.confirm.setEnabled(bool(self._chosen))

        box = configured(Choice(), enabled=bool(match.options))
        box.addItems([f"{towns().title(town)} ({amount(int(towns().people[town]))} people)" for town in match.options])
        box.addItem(_NOWHERE)
        box.setCurrentIndex(0 if match.is_placed else len(match.options))
        box.currentIndexChanged.connect(choose)
        return box
