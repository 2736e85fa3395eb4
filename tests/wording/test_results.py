from dataclasses import replace

import pytest

from planner import Network, Target, solve
from planner.core.model.project import Project
from planner.formats.exports.findings import findings
from planner.wording.results import caption, price_doubts


def plan_costing(cost, is_estimate):
    network = Network.from_rows([("A", "B")], [("A", "B", cost)])
    return solve(
        replace(
            network,
            candidates=network.candidates.replace(estimated=[is_estimate]),
            currency="EUR",
            pricing=network.pricing.given(rate=5),
        )
    )


@pytest.mark.parametrize(
    ("cost", "is_estimate", "said"),
    [(470_119_781, True, "about 470,000,000"), (470_119_781, False, "470,119,781"), (82.5, True, "about 82.50")],
)
def test_an_estimate_is_given_to_three_figures_and_a_quote_in_full(cost, is_estimate, said):
    assert caption(plan_costing(cost, is_estimate)).startswith(f"Build 1 link for {said} EUR.")


def test_the_bound_on_an_estimate_is_rounded_down():
    plan = replace(plan_costing(470_400_000, True), status="feasible", lower_bound=469_900_000)
    assert "No plan costs less than 469,000,000 EUR (0.2% less)." in caption(plan)


def test_a_plan_says_when_it_rests_on_a_price_of_0():
    assert [price_doubts(plan_costing(cost, False)) for cost in (0, 5)] == [["It takes 1 link priced at 0."], []]


def test_an_unproven_budget_gives_its_gap_and_the_report_no_bound_of_0():
    network = Network.from_rows(["AB", "BC", "CD", "DE"], [("A", "C", 5), ("C", "E", 6)])
    plan = replace(solve(network, Target(budget=5)), status="feasible", lower_bound=0, exposure_bound=2)
    assert "not proven. With another, failures would cut off at most 33.4% less (2 in all)." in caption(plan)
    figures = findings(Project(network, target=plan.target, plan=plan)).figures
    assert figures[:3] == [("Cost", 5), ("Sites cut off, added up", 3), ("Least within the budget", 2)]
