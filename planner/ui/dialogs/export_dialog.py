"""Asks what kind of file to export, and says what each is for."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QRadioButton,
    QStackedWidget,
    QWidget,
)

from planner.core.model.project import Project, ReportHeading
from planner.formats.save import EXPORTS, model_among, obstacle
from planner.ui.widgets import button, column, configured, dialog_buttons, fill_dialog, holding, label, row

_FIELDS = {"title": "&Title", "author": "&Author", "date": "&Date", "basis": "Price &basis"}
_CONNECTIVITY = (
    "The plan is for connectivity, not for pressure or power flow. New links are sized like their neighbours."
)
_WIDTH = 680
_STALE = "The plan is out of date, so it is left out of reports and tables. Plan again to include it."


class ExportDialog(QDialog):
    def __init__(self, window: QWidget, project: Project, sources: Sequence[Path]) -> None:
        super().__init__(window)
        self.kinds = {suffix: QRadioButton(f"{kind.label} ({suffix})") for suffix, kind in EXPORTS.items()}
        grid, group = QGridLayout(), QButtonGroup(self)
        grid.setHorizontalSpacing(16)
        grid.setColumnStretch(1, 1)
        for at, (suffix, choice) in enumerate(self.kinds.items()):
            why_not = obstacle(project, suffix)
            group.addButton(choice)
            choice.setEnabled(not why_not)
            if why_not and EXPORTS[suffix].kind == "model":  # of no interest to any other network
                continue
            choice.toggled.connect(self._show_options)
            grid.addWidget(choice, at, 0, Qt.AlignmentFlag.AlignTop)
            grid.addWidget(label(why_not or EXPORTS[suffix].purpose, "faint"), at, 1)
        self.fields = {name: QLineEdit(getattr(project.report, name)) for name in _FIELDS}
        self.fields["date"].setPlaceholderText(date.today().isoformat())
        self.fields["basis"].setPlaceholderText("Such as: tenders of March, without VAT")
        form = QFormLayout()
        for name, title in _FIELDS.items():
            form.addRow(title, self.fields[name])
        self.whole = configured(QRadioButton("The &whole network"), checked=True)
        self.in_view = QRadioButton("What is in &view now")
        as_shown = label("Either has the canvas's highlights, and leaves out the layers that are hidden.", "faint")
        self._sources, self.model_path = sources, QLineEdit(placeholderText="None: write only what is new")
        self.model_path.setAccessibleName("The model")
        model = row(label("Into a copy of", wraps=False), self.model_path, button("Choose…", self._choose_model))
        self._options = {
            "model": holding(column(model, label(_CONNECTIVITY, "faint"), None)),
            "report": holding(form),
            "picture": holding(column(self.whole, self.in_view, as_shown, None)),
            "data": QWidget(),
        }
        self._stack = QStackedWidget()
        for options in self._options.values():
            self._stack.addWidget(options)
        buttons, self.confirm = dialog_buttons(self, "Export…")
        stale = [label(_STALE, "warning")] if project.plan is not None and project.current_plan is None else []
        layout = fill_dialog(self, "Export", *stale, grid, self._stack, buttons)
        self.setMinimumWidth(_WIDTH)
        self.resize(_WIDTH, layout.totalHeightForWidth(_WIDTH))
        last = self.kinds.get(str(QSettings().value("export")))
        first = last if last is not None and last.isEnabled() else next(iter(self.kinds.values()))
        first.setChecked(True)
        first.setFocus()
        self.accepted.connect(lambda: QSettings().setValue("export", self.suffix))

    @property
    def suffix(self) -> str:
        return next(suffix for suffix, choice in self.kinds.items() if choice.isChecked())

    @property
    def heading(self) -> ReportHeading:
        return ReportHeading().given({name: field.text() for name, field in self.fields.items()})

    @property
    def model(self) -> Path | None:
        return Path(typed) if (typed := self.model_path.text().strip()) else None

    def _show_options(self, is_chosen: bool) -> None:
        if is_chosen:
            self._stack.setCurrentWidget(self._options[EXPORTS[self.suffix].kind])
            self.model_path.setText(str(model_among(self._sources, self.suffix) or ""))

    def _choose_model(self) -> None:
        kinds = "EPANET model (*.inp)" if self.suffix == ".inp" else "PyPSA network (buses.csv *.zip)"
        if name := QFileDialog.getOpenFileName(self, "The Model", self.model_path.text(), kinds)[0]:
            self.model_path.setText(name)
