"""How often links and risk groups fail, and how long repairs take."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from planner.core.arrays import objects
from planner.core.model.edits import SetField, Steps
from planner.core.model.failure_model import EVERY_GROUP, PRESETS, FailureModel
from planner.core.model.network import TABLES
from planner.core.model.stated_figures import FAILURES, REPAIR_HOURS, header_for
from planner.ui.entry.number_box import NumberBox
from planner.ui.entry.numbers import Quantity
from planner.ui.state.document import Document
from planner.ui.widgets import Choice, button, column, configured, holding, label
from planner.wording.minutes import preset_of, source_of

_OFF, _OWN = "No outage minutes", "Your own figures"
_MOST = 1e6


class FailureForm(QWidget):
    columns_added = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._groups = document, list[str]()
        self.preset = configured(Choice(), accessibleName="Kind of network")
        self.preset.addItems([_OFF, *(preset.name for preset in PRESETS), _OWN])
        self.rate = NumberBox(Quantity("failure rate", 0, _MOST), 0, width=80)
        self.repair_hours = NumberBox(Quantity("time to repair", 0, _MOST), 0, "h", width=80)
        self.group = configured(Choice(), accessibleName="Risk group", minimumContentsLength=12)
        self.group.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.group_rate = NumberBox(Quantity("failure rate of the risk group", 0, _MOST), 0, "a year", 0.1, width=80)
        self.source = label(look="faint")
        self.own_figures = button("Add Columns for Rows' Own Figures", self._add_columns)
        self.own_figures.setToolTip("A link's own figures stand in for these. A site fails only if it has some.")
        grid = QGridLayout()
        titles = [label(title, wraps=False) for title in ("Failures a year per thousand km", "Time to repair")]
        for at, pair in enumerate(
            zip([*titles, self.group], (self.rate, self.repair_hours, self.group_rate), strict=True)
        ):
            for side, widget in enumerate(pair):
                grid.addWidget(widget, at, side)
        self._figures = holding(column(grid, self.own_figures, self.source))
        self.setLayout(column(self.preset, self._figures, None))
        self.preset.activated.connect(self._choose)
        self.rate.changed.connect(lambda rate: self._set(replace(self._model, rate=rate)))
        self.repair_hours.changed.connect(lambda hours: self._set(replace(self._model, repair_hours=hours)))
        self.group_rate.changed.connect(lambda rate: self._set(self._model.with_group_rate(self._group, rate)))
        self.group.activated.connect(self.refresh)

    @property
    def _model(self) -> FailureModel:
        return self._document.project.failures or FailureModel()

    @property
    def _group(self) -> str:
        return self._groups[self.group.currentIndex() - 1] if self.group.currentIndex() > 0 else EVERY_GROUP

    def refresh(self) -> None:
        model, is_on = self._model, self._document.project.failures is not None
        name = _OWN if (preset := preset_of(model)) is None else preset.name
        self.preset.setCurrentText(name if is_on else _OFF)
        self._figures.setVisible(is_on)
        if self._groups != (groups := list(self._document.network.risk_groups) if is_on else []):
            self._groups = groups
            with QSignalBlocker(self.group):
                self.group.clear()
                self.group.addItems(["Each risk group fails", *(f"{group} fails" for group in groups)])
        for widget in (self.group, self.group_rate):
            widget.setVisible(bool(groups))
        self.rate.show_value(model.rate or 0)
        self.repair_hours.show_value(model.repair_hours or 0)
        self.group_rate.show_value(model.group_rate(self._group))
        self.source.setText(source_of(model))

    def _set(self, model: FailureModel | None) -> None:
        if model != self._document.project.failures:
            self._document.edit("Change failure figures", SetField("failures", model))

    def _choose(self, at: int) -> None:
        if at == 0:
            self._set(None)
        elif at <= len(PRESETS):
            self._set(replace(self._model, rate=PRESETS[at - 1].rate, repair_hours=PRESETS[at - 1].repair_hours))
        else:
            self._set(self._model)
            self.rate.setFocus()
            self.rate.selectAll()

    def _add_columns(self) -> None:
        changes = []
        for name in TABLES:
            table = self._document.network.table(name)
            blank = {header_for(table, figure): objects([""] * len(table)) for figure in (FAILURES, REPAIR_HOURS)}
            changes.append(SetField(name, table.replace(attributes=blank | dict(table.attributes))))
        self._document.edit("Add columns", Steps(tuple(changes)))
        self.columns_added.emit()
