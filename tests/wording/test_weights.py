from dataclasses import replace

import pytest

from planner import Network
from planner.wording.weights import unused_column


def with_column(header, cells, **more):
    network = Network.from_rows([("A", "B")], [])
    return replace(network, sites=network.sites.replace(attributes={header: cells}, **more))


@pytest.mark.parametrize("header", ["Customers served", "No. of subscribers", "POPULATION", "Households", "NumCust"])
def test_a_count_of_people_is_named_until_the_sites_have_weights(header):
    assert unused_column(with_column(header, ["1,200", None])) == header
    assert unused_column(with_column(header, ["1,200", None], weight=[3, 1])) is None


@pytest.mark.parametrize(
    ("header", "cell"), [("Customer ID", 7), ("Customer no.", 7), ("Customer", "Acme"), ("kV", 11)]
)
def test_other_columns_are_not(header, cell):
    assert unused_column(with_column(header, [cell, cell])) is None
