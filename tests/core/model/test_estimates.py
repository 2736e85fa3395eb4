from dataclasses import replace

import numpy as np
import pytest

from planner import Network, load, save, suggest
from planner.core.model.edits import SetCells
from planner.core.model.estimates import WithEstimates, fitted_model, repriced
from planner.core.model.placement import positions
from planner.core.model.price_model import PriceModel
from planner.core.model.project import Project


def square(*candidates):
    network = Network.from_rows(["AB", "BC", "CD"], candidates)
    return replace(network, sites=network.sites.replace(x=[0, 30, 30, 0], y=[0, 0, 40, 40]))


def test_a_fit_finds_the_fixed_amount_and_the_rate_in_spite_of_odd_quotes():
    length = np.linspace(5, 120, 30)
    cost = 20_000 + 900 * length
    cost[[3, 17, 25]] = 1e9, 1, 1e9
    model = PriceModel.fitted(length, cost)
    assert (model.fixed, model.rate) == (pytest.approx(20_000, rel=0.1), pytest.approx(900, rel=0.05))


@pytest.mark.parametrize(("length", "cost"), [([0, 0], [500, 500]), ([7] * 9, [500] * 9), (range(9), [500] * 9)])
def test_quotes_that_do_not_depend_on_length_give_their_own_amount(length, cost):
    length = np.array(length, dtype=np.float64)
    assert PriceModel.fitted(length, np.array(cost, dtype=np.float64)).cost(length) == pytest.approx(cost, rel=0.01)


def test_suggestions_among_quotes_are_priced_like_them():
    network = suggest(square(("A", "C", 5000)))
    assert sorted(network.candidates.cost.tolist()) == [4000, 5000, 5000]
    assert "estimates, fitted to 1 quote" in network.notes[-1]


def test_a_rate_of_one_that_was_asked_for_is_kept():
    assert sorted(suggest(square(("A", "C", 5000)), rate=1).candidates.cost.tolist()) == [40, 50, 5000]


def test_a_second_rate_leaves_earlier_suggestions_as_they_were():
    network = suggest(suggest(square(), rate=10, sites=["A"]), rate=2)
    assert sorted(network.candidates.cost.tolist()) == [100, 400, 500]


def test_estimates_and_their_model_are_saved(tmp_path):
    save(network := suggest(square(("A", "C", 5000))), tmp_path / "p.netplan")
    loaded = load(tmp_path / "p.netplan")
    assert (loaded.candidates.estimated.tolist(), loaded.pricing) == ([False, True, True], network.pricing)


def test_a_quote_at_a_site_with_no_position_does_not_tilt_the_fit():
    network = Network.from_rows(["AB", "BC", "CD"], [("A", "B", 1000), ("A", "C", 3000), ("A", "D", 5), ("B", "D", 5)])
    placed = replace(network, sites=network.sites.replace(x=[0, 1, 3, np.nan], y=[0, 0, 0, np.nan]))
    assert fitted_model(placed) == PriceModel(0, 1000, fitted_to=2)
    assert fitted_model(network).rate == 0


def stating(network, km, unpriced):
    table = network.candidates
    table = table.replace(attributes={"length_km": km}, estimated=np.isin(np.arange(len(table)), unpriced))
    return replace(network, candidates=table, km_per_unit=1)


def test_a_stated_length_takes_the_place_of_the_drawn_one_and_its_detour_and_may_be_edited():
    network = stating(square(("A", "C", 0), ("B", "D", 0)), [80, None], unpriced=[0, 1])
    network = repriced(network, PriceModel().given(rate=10, detour=1.2))
    assert network.candidates.cost.tolist() == [800, 600]
    edit = SetCells("candidates", "length_km", np.array([0]), 90, is_attribute=True)
    project, _ = WithEstimates(edit, positions(network)).apply(Project(network))
    assert project.network.candidates.cost.tolist() == [900, 600]


def test_quotes_that_state_their_lengths_give_the_rate_and_the_detour():
    network = stating(square(("A", "C", 7500), ("B", "D", 0), ("A", "D", 0)), [75, 90, None], unpriced=[1, 2])
    assert repriced(network, fitted_model(network)).candidates.cost.tolist() == [7500, 9000, 6000]


def test_candidates_with_lengths_need_no_positions(tmp_path):
    (tmp_path / "offers.csv").write_text("from,to,Length (m)\nA,B,1500\n")
    network = load(candidates=tmp_path / "offers.csv", assume={"unpriced": "length"})
    assert network.candidates.cost.tolist() == [1.5]
    assert repriced(network, PriceModel().given(rate=100)).candidates.attributes_of(0) == {"Length (m)": "1500"}
