"""The outage minutes in sentences, beside the result, with all that they assume."""

from PySide6.QtWidgets import QWidget

from planner.ui.problems import sentence
from planner.ui.state.document import Document
from planner.ui.state.outage_study import OutageStudy
from planner.ui.widgets import button, column, label, say
from planner.wording.minutes import assumptions, summary
from planner.wording.weights import HOW_IN_THE_WINDOW


class MinutesPanel(QWidget):
    def __init__(self, document: Document, study: OutageStudy) -> None:
        super().__init__()
        self._document, self._study = document, study
        self.summary, self.fault, self.assumptions = label(), label(look="alarm"), label(look="faint")
        self.stop, self.resume = button("Stop Working Them Out", study.stop), button("Work Them Out", study.start)
        parts = self.summary, self.fault, self.assumptions, self.stop, self.resume
        self.setLayout(column(label("OUTAGE MINUTES", "heading"), *parts))
        study.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        study, found = self._study, self._study.found
        self.setHidden(self._document.project.failures is None)
        waiting = "Working them out…" * study.is_running + "Stopped." * study.was_stopped
        say(self.summary, waiting if found is None else summary(found))
        say(self.assumptions, "" if found is None else assumptions(found, HOW_IN_THE_WINDOW))
        say(self.fault, "" if study.fault is None else sentence(study.fault))
        self.stop.setVisible(study.is_running)
        self.resume.setVisible(study.was_stopped)
