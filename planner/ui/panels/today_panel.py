"""How the network stands today."""

from PySide6.QtWidgets import QWidget

from planner.core.model.placement import can_be_placed
from planner.ui.state.assessment import Assessment
from planner.ui.state.document import Document
from planner.ui.widgets import button, column, label
from planner.wording.targets import today_text


class TodayPanel(QWidget):
    def __init__(self, document: Document, assessment: Assessment) -> None:
        super().__init__()
        self._document, self._assessment = document, assessment
        self.text, self.place = label(), button("Place Sites by Name…")
        self.setLayout(column(label("TODAY", "heading"), self.text, self.place))
        assessment.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        network, today = self._document.network, self._assessment.today
        self.place.setVisible(can_be_placed(network))
        if not len(network.sites):
            self.text.setText("Place a few sites and link them.")
        elif today is None:
            self.text.setText("Looking for single points of failure…")
        else:
            self.text.setText(today_text(network, today))
