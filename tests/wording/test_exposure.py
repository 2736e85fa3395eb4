from dataclasses import replace

import pytest

from planner import Network, Target, solve
from planner.wording.exposure import meaning


@pytest.mark.parametrize(("links", "is_said"), [([("A", "B")], True), ([("A", "B"), ("B", "C")], False)])
def test_sites_with_no_supply_are_explained_only_where_there_are_some(links, is_said):
    network = Network.from_rows(links, [("A", "C", 5), ("B", "C", 4)])
    network = replace(network, sites=network.sites.replace(supply=[True, False, False]))
    assert ("no supply at all" in meaning(solve(network, Target("edge", 2, to_supply=True)))) == is_said
