"""Numbers are shown in the system's locale, and whatever is shown can be typed back."""

import random
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from planner import PlannerError, Target
from planner.core.numerals import Marks, aligned, amount, exact, use_marks
from planner.ui.entry.cell_editor import Refusal
from planner.ui.entry.numbers import Quantity, follow_locale
from tests.ui.user import bow_tie

ANY = Quantity("cost", -1e18, 1e18, is_money=True)


@pytest.fixture
def speak():
    yield lambda name: follow_locale(QLocale(name))
    use_marks(Marks())


@pytest.mark.parametrize("locale", ["en_US", "de_DE", "fr_FR", "de_CH", "sv_SE", "en_IN", "ar_EG", "C"])
def test_whatever_is_shown_reads_back(speak, locale):
    speak(locale)
    rng = random.Random(1)
    for _ in range(500):
        value = round(rng.uniform(-1, 1) * 10 ** rng.randint(-2, 10), rng.randint(0, 4))
        assert ANY.read(exact(value)) == ANY.read(exact(value, grouped=True)) == value
        for shown in (amount(value), *aligned(np.array([value]), 3)):
            assert ANY.read(shown) == pytest.approx(value, abs=0.0051)


@pytest.mark.parametrize(
    ("locale", "typed", "meant"),
    [
        *[("de_DE", *pair) for pair in [("1,3", 1.3), ("1.234,50", 1234.5), ("12.500", 12500), ("12,500", 12.5)]],
        *[("fr_FR", *pair) for pair in [("1 234,5 €", 1234.5), ("1.5", 1.5), ("12.500", "Type 12500 or 12,500")]],
        *[("en_US", *pair) for pair in [("1,500", 1500), ("1.500", 1.5), ("1,50,0", "not a number"), ("5k", "plain")]],
        ("de_CH", "1,500", "two ways"),
    ],
)
def test_typing_means_what_it_does_where_the_user_lives(speak, locale, typed, meant):
    speak(locale)
    if isinstance(meant, str):
        with pytest.raises(PlannerError, match=meant):
            ANY.read(typed)
    else:
        assert ANY.read(typed) == meant


@pytest.mark.parametrize(
    ("locale", "typed", "shown"),
    [("en_US", "12,500.5", "12,500.50"), ("de_DE", "12.500,5", "12.500,50"), ("fr_FR", "12 500,5", "12\u202f500,50")],
)
def test_a_cell_is_typed_shown_copied_and_pasted_in_the_locale(user, speak, locale, typed, shown):
    speak(locale)
    user.start_with(bow_tie()).click_cell("candidates", 0, 2)
    user.type(typed)
    user.press("Return")
    assert user.column("candidates", "Cost") == [shown, f"5{shown[-3]}00", f"9{shown[-3]}00"]
    user.click_cell("candidates", 0, 2)
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == f"12500{shown[-3]}5\n"
    user.click_cell("candidates", 2, 2)
    user.press("Ctrl+V")
    assert user.network.candidates.cost.tolist() == [12500.5, 5, 12500.5]


def test_prices_are_typed_in_the_locale(user, speak):
    speak("de_DE")
    user.start_with(bow_tie()).choose(user.menus.network.prices)
    boxes = user.window.workspace.prices_panel.boxes
    user.fill(boxes["rate"], "1.234,50")
    user.fill(boxes["detour"], "0,5")
    assert (user.plan(), boxes["detour"].accessibleDescription()) == (None, "The detour factor must be 1 or more.")
    user.fill(boxes["detour"], "1,3")
    user.press("Return")
    assert (user.network.pricing.rate, user.network.pricing.detour, boxes["rate"].text()) == (1234.5, 1.3, "1.234,5")


def test_a_refused_budget_stays_in_sight_and_holds_up_the_plan(user):
    user.start_with(bow_tie(), target=Target(budget=4))
    box = user.window.workspace.target_panel.budget
    user.fill(box, "-5")
    assert user.plan() is None
    assert (box.text(), box.accessibleDescription()) == ("-5", "The budget must be 0 or more.")
    user.press("Esc")
    assert box.text() == "4"
    user.fill(box, "1,500")
    assert user.plan().target.budget == 1500


@pytest.mark.parametrize(
    ("values", "cells"),
    [([1, 1500], ["1", "1,500"]), ([2, 0.5, np.nan], ["2.00", "0.50", ""]), ([1 / 3, 0.004], ["0.33333", "0.00400"])],
)
def test_a_column_has_one_number_of_decimals(values, cells):
    assert aligned(np.array(values, dtype=np.float64)) == cells


def test_a_cost_in_another_currency_is_refused_and_the_reason_outlasts_the_click(user):
    user.start_with(replace(bow_tie(), currency="EUR")).click_cell("candidates", 0, 2)
    user.type("50 USD")
    user.click("A")
    assert user.network.candidates.cost[0] == 3
    assert (Refusal.of(user.window).isVisible(), "in EUR" in Refusal.of(user.window).text()) == (True, True)
    user.click_cell("candidates", 0, 2)
    user.type("50 EUR")
    user.press("Return")
    assert (user.network.candidates.cost[0], Refusal.of(user.window).isVisible()) == (50, False)


def test_a_filter_takes_a_number_with_spaces_in_it(user):
    network = bow_tie()
    table = user.start_with(replace(network, candidates=network.candidates.replace(cost=[48e3, 3e5, 1e6]))).table(
        "candidates"
    )
    table.rows.set_filter(">200 000")
    assert table.rows.order.tolist() == [1, 2]


@pytest.mark.parametrize(("currency", "shown"), [("£", "£200,000"), ("EUR", "200,000 EUR")])
def test_a_budget_has_its_currency_where_the_result_has_it(user, currency, shown):
    user.start_with(replace(bow_tie(), currency=currency), target=Target(budget=4))
    box = user.window.workspace.target_panel.budget
    user.fill(box, "200000")
    user.press("Return")
    assert (box.text(), box.typed()) == (shown, 200_000)
