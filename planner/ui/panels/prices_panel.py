"""The price model that estimates follow, and how many costs are quotes."""

from functools import partial

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from planner.core.model.edits import SetField
from planner.core.model.estimates import fitted_model, model_in_force, quoted_rows
from planner.core.model.price_model import PriceModel
from planner.core.phrases import ABOUT, count
from planner.ui.entry.number_box import NumberBox
from planner.ui.entry.numbers import Quantity
from planner.ui.state.document import Document
from planner.ui.widgets import Fold, button, column, configured, label, say
from planner.wording.prices import model_text

_MOST = 1e12


class PricesPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._model = document, PriceModel()
        self.summary, self._model_text, self._rate_title = label(), label(look="faint"), label(wraps=False)
        self.boxes = {
            "fixed": NumberBox(Quantity("fixed amount", 0, _MOST, is_money=True), 0),
            "rate": NumberBox(Quantity("rate", 0, _MOST, is_money=True), 1),
            "detour": NumberBox(Quantity("detour factor", 1, 100), 1, step=0.1),
        }
        self.currency = configured(QLineEdit(), placeholderText="EUR, $, …", accessibleName="Currency", maxLength=12)
        self.scale = NumberBox(Quantity("length of a grid unit", 0, _MOST), 0, "km")
        self.scale.setToolTip("0 if the grid has no scale.")
        self.scale.changed.connect(lambda km: document.edit("Change scale", SetField("km_per_unit", km)))
        self.fit = button("Fit to the Quotes", self._fit)
        self._form = form = QFormLayout()
        form.addRow(self._model_text)
        form.addRow("Fixed amount", self.boxes["fixed"])
        form.addRow(self._rate_title, self.boxes["rate"])
        form.addRow("Detour factor", self.boxes["detour"])
        form.addRow("One grid unit is", self.scale)
        form.addRow("Currency", self.currency)
        form.addRow(self.fit)
        self.fold = Fold("How to estimate", form)
        self.setLayout(column(label("PRICES", "heading"), self.summary, self.fold))
        for name, box in self.boxes.items():
            box.changed.connect(partial(self._set, name))
            document.replaced.connect(box.revert)
        self.currency.editingFinished.connect(self._set_currency)
        document.network_changed.connect(self._refresh)
        self.fold.toggle.toggled.connect(self._refresh)
        self._refresh()

    def open(self) -> None:
        self.fold.toggle.setChecked(True)
        self.boxes["rate"].setFocus()
        self.boxes["rate"].selectAll()

    def commit(self) -> bool:
        """Takes what has been typed. If that is refused, it is shown, and Plan must wait."""
        self._set_currency()
        for box in (*self.boxes.values(), self.scale):
            if not box.commit():
                self.fold.toggle.setChecked(True)
                box.setFocus()
                return False
        return True

    def _set(self, name: str, value: float) -> None:
        self._document.edit("Change prices", SetField("pricing", self._model.given(**{name: value})))

    def _fit(self) -> None:
        document = self._document
        document.edit("Fit prices", SetField("pricing", fitted_model(document.network, document.layout.positions)))

    def _set_currency(self) -> None:
        if self.currency.isModified() and (typed := self.currency.text().strip()) != self._document.network.currency:
            self._document.edit("Change currency", SetField("currency", typed))

    def _refresh(self) -> None:
        network = self._document.network
        estimates = int(network.candidates.estimated.sum())
        kinds = [count(quotes, "quote")] if (quotes := len(network.candidates) - estimates) else []
        kinds += [f"{count(estimates, 'estimate')}, marked {ABOUT}"] * bool(estimates)
        is_unset = network.is_priced_by_length
        counted = " and ".join(kinds) + "." if kinds else model_text(network.pricing, network) * bool(network.streets)
        say(self.summary, "None yet, so plans go by length." if is_unset else counted)
        if not self.fold.toggle.isChecked():  # fitting takes a moment, which an edit should not pay unseen
            return
        self._model = model_in_force(network, self._document.layout.positions)
        for name, box in self.boxes.items():
            box.show_value(getattr(self._model, name))
        described = model_text(self._model, network)
        say(self._model_text, "" if described == self.summary.text() else described)
        self._rate_title.setText("Rate per km" if network.has_km else "Rate per unit")
        self.scale.show_value(network.km_per_unit)
        self._form.setRowVisible(self.scale, not network.geographic)
        self.currency.setText(network.currency)
        self.fit.setVisible(self._model.is_given and len(quoted_rows(network)) > 0)
