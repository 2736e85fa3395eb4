from dataclasses import replace

import pytest

from planner import Network, Target, solve
from planner.wording.exposure import meaning


@pytest.mark.parametrize(("links", "is_said"), [([("A", "B")], True), ([("A", "B"), ("B", "C")], False)])
def test_sites_with_no_supply_are_explained_only_where_there_are_some(links, is_said):
    network = Network.from_rows(links, [("A", "C", 5), ("B", "C", 4)])
    network = replace(network, sites=network.sites.replace(supply=[True, False, False]))
    assert ("no supply at all" in meaning(solve(network, Target("edge", 2, to_supply=True)))) == is_said


@pytest.mark.parametrize(("supply", "is_said"), [([True, False, False], True), ([True, False, True], False)])
def test_the_links_of_a_supply_that_cannot_fail_are_said_to_count(supply, is_said):
    network = Network.from_rows([("A", "B"), ("B", "C")], [("A", "C", 5)])
    network = replace(network, sites=network.sites.replace(supply=supply))
    assert ("links at a supply" in meaning(solve(network, Target("vertex", 2, to_supply=True)))) == is_said
