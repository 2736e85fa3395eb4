"""Suppliers' quotes as they arrive: with gaps, in several parts, and not always comparable."""

import pytest

from planner import PlannerError
from tests.formats.samples import xlsx


def quotes(header, first, second):
    return {"quotes.csv": f"from,to,{header}\nA,B,{first}\nB,C,{second}\n"}


@pytest.mark.parametrize(
    ("table", "currency"),
    [
        (quotes("Price,Currency", "5,GBP", "6,£"), "GBP"),
        (quotes("Price,Currency", "5,Euro", "6,eur"), "Euro"),
        (quotes("Price", "€5", "6 EUR"), "EUR"),
        (quotes("Price (EUR),Currency", "5,GBP", "6,SEK"), "EUR"),
        (quotes("Price,Billing,Term", "5,Monthly,36", "6,per month,36"), ""),
        (quotes("Price,Term", "5,36 months", "6,3 years"), ""),
        (quotes("Price,Term (years)", "5,3", "6,36m"), ""),
        (quotes("Price,Status", "5,Firm", "6,Quote received"), ""),
        (quotes("Price,Price valid until,Price currency", "5,2031-01-01,EUR", "6,2031-02-01,EUR"), "EUR"),
    ],
)
def test_prices_of_one_kind_get_their_currency_and_no_warning(read, table, currency):
    network = read(table)
    assert (network.currency, network.warnings) == (currency, ())


@pytest.mark.parametrize(("one", "other"), [("GBP", "SEK"), ("eur", "gbp"), ("Euros", "Pounds")])
def test_several_currencies_stop_the_reading_until_they_are_vouched_for(read, one, other):
    table = quotes("Price,Ccy", f"5,{one}", f"6,{other}")
    with pytest.raises(PlannerError, match=f'in {one} and {other}, going by "Ccy"'):
        read(table)
    assert "Nothing was converted" in read(table, assume={"currencies": "same"}).warnings[0]


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (quotes("Price,Billing", "5,per month", "6,Annual"), '"Billing" says "per month" and "Annual"'),
        (quotes("Price,Currency", "5,kr", "6,EUR"), "in kr and EUR"),
        (quotes("Price,Unit", "5,EUR/m", "6,EUR/m"), '"Unit" says "EUR/m"'),
        (quotes("Price,Term (months)", "5,12", "6,36"), '"Term (months)" says "12" and "36"'),
        (quotes("Price", "5", "0"), "1 candidate with a cost of 0, taken to be free (row 3)"),
    ],
)
def test_prices_that_may_not_be_comparable_get_a_warning(read, table, warning):
    (given,) = read(table).warnings
    assert warning in given


def test_words_in_place_of_a_price_are_asked_about_like_a_blank(read):
    table = quotes("Price", "£5", "No bid")
    with pytest.raises(PlannerError, match=r'row 3: the cost "No bid" is not a number.*unpriced=skip'):
        read(table)
    network = read(table, assume={"unpriced": "skip"})
    assert (network.candidates.cost.tolist(), network.currency, dict(network.candidates.attributes)) == ([5], "£", {})


def test_with_no_known_cost_the_columns_of_numbers_are_named(read):
    with pytest.raises(PlannerError, match=r'may be under "Summe"\. To say so, use --column cost='):
        read(quotes("Vendor,Summe", "X,5", "Y,6"))


@pytest.mark.parametrize("title", ["RFQ responses", "Bids", "Quotations"])
def test_a_carriers_workbook_is_read_by_its_contract_values(read, title):
    circuits = [["A end", "B end", "MRC"], ["A", "B", 7], ["B", "C", 8]]
    offers = [["A end", "B end", "NRC", "MRC", "Total contract value"], ["A", "C", 10, 1, 46]]
    network = read({"book.xlsx": xlsx({"Circuits": circuits, title: offers})})
    assert (len(network.links), network.candidates.cost.tolist()) == (2, [46])


def test_a_monthly_charge_that_is_left_out_gets_a_warning(read):
    (warning,) = read(quotes("Install price,MRC", "5,900", "6,1")).warnings
    assert 'not from "MRC". To count both' in warning


@pytest.mark.parametrize(
    ("table", "left", "warning"),
    [
        (quotes("Price,Feasible", "5,No", "6,Yes"), [6], '"No" under "Feasible", left out'),
        (quotes("Price,Feasibility", "5,No", "6,Yes"), [6], '"No" under "Feasibility", left out'),
        (quotes("Price,Feasible", "5,TBC", "6,Yes"), [5, 6], '"TBC" under "Feasible" were read as candidates'),
        (quotes("Price,Status", "5,Overtaken", "6,Quoted"), [5, 6], '"Overtaken" under "Status" were read as'),
    ],
)
def test_a_quote_that_may_not_stand_is_never_offered_in_silence(read, table, left, warning):
    network = read(table)
    assert (network.candidates.cost.tolist(), warning in network.warnings[0]) == (left, True)


@pytest.mark.parametrize("word", ["Ceased", "Terminated", "Declined", "No bid", "Not feasible", "On order", "Ordered"])
def test_what_is_ended_refused_or_on_order_is_neither_relied_on_nor_offered(read, word):
    circuits = {"circuits.csv": f"from,to,Status\nA,B,Live\nA,C,{word}\n"}
    network = read(circuits | quotes("Price,Status", f"5,{word}", "6,Quoted"))
    assert (len(network.links), network.candidates.cost.tolist()) == (1, [6])
    assert sum(f'"{word}" under "Status", left out' in warning for warning in network.warnings) == 2


def test_a_rivals_refusal_to_bid_leaves_the_quote_standing(read):
    assert len(read(quotes("Price,Other supplier", "5,No bid", "6,Declined")).candidates) == 2


@pytest.mark.parametrize(
    "table",
    [
        {"candidates.csv": "from,to,cost\nA,B,5\nB,C,0\n"},
        quotes("Price,Supplier", "5,Acme", "0,Our spare fibre"),
        quotes("Price", "5", "Free"),
        quotes("Price,Currency,Term", "5,EUR,36", "0,USD,own"),
    ],
)
def test_a_spare_fibre_is_free_with_no_warning(read, table):
    network = read(table)
    assert (network.candidates.cost.tolist(), network.warnings) == ([5, 0], ())
