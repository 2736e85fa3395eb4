"""Towns by name, and typed positions."""

import json
from itertools import pairwise

import pytest

from planner import Network, PlannerError
from planner.atlas.coordinates import typed_position
from planner.atlas.placing import place_by_name
from planner.atlas.town_columns import named_by
from planner.atlas.town_names import options_for
from planner.atlas.towns import towns
from planner.cli.main import run
from planner.core.model.placement import PLACED_AT
from planner.core.model.tables import Sites


def placed(*names):
    network = place_by_name(Network.from_rows(pairwise(names)))
    return dict(zip(names, network.sites.attribute(PLACED_AT).tolist(), strict=True)), " ".join(network.warnings)


def test_the_other_sites_choose_among_namesakes():
    assert placed("Seattle", "Tacoma", "Portland", "Eugene")[0]["Portland"] == "Portland, Oregon"
    towns, _ = placed("Boston", "Portsmouth", "Portland", "Augusta", "Bangor")
    assert (towns["Portland"], towns["Augusta"]) == ("Portland, Maine", "Augusta, Maine")
    assert placed("Toronto", "Kitchener", "London", "Windsor")[0]["London"] == "London, Canada"


def test_a_much_larger_namesake_is_a_doubt():
    assert "may also be London, United Kingdom" in placed("Toronto", "Kitchener", "London", "Windsor")[1]


def test_names_are_read_as_people_write_them():
    towns, _ = placed("MUENCHEN", "Nurnberg 2", "Cologne", "Frankfurt am Main PoP", "Paris (TX)")
    assert [str(town).partition(",")[0] for town in towns.values()][:4] == [
        "Munich",
        "Nuremberg",
        "Köln",
        "Frankfurt am Main",
    ]
    assert placed("Dallas", "Paris, TX", "St. Louis")[0]["Paris, TX"] == "Paris, Texas"


@pytest.mark.parametrize(
    ("label", "town"),
    [
        ("Springfield, United States, Oregon", "Springfield, Oregon"),
        ("Springfield, USA, OR", "Springfield, Oregon"),
        ("Springfield MO", "Springfield, Missouri"),
        ("Springfield, Ill.", "Springfield, Illinois"),
        ("Albany, GA 31701", "Albany, Georgia"),
        ("Charleston, W. Va.", "Charleston, West Virginia"),
        ("San Juan, PR, US", "San Juan, Puerto Rico"),
        ("Cambridge, UK", "Cambridge, United Kingdom"),
        ("Bergen, Netherlands", "Bergen, The Netherlands"),
        ("Perth, WA, Australia", "Perth, Australia"),
        ("London, Ontario, Canada", "London, Canada"),
    ],
)
def test_a_country_and_a_state_hold_against_the_other_sites(label, town):
    assert {towns().title(each) for each in options_for({0: label})[0].towns} == {town}


def test_a_region_that_the_town_is_not_known_to_lie_in_is_said():
    found, warnings = placed("Zwolle", "Assen, Peru", "Meppel - North", "Bergen, Noord-Holland", "Emmen (EMM1)")
    assert [name for name, town in found.items() if town is None] == ["Assen, Peru"]
    assert 'No town of this name is known in "Peru".' in warnings
    assert [name in warnings for name in ("Meppel", "Bergen", "Emmen")] == [False, True, False]
    assert 'not known to lie in "TX"' in placed("Tacoma", "Seattle, USA, TX")[1]


def test_a_province_that_we_do_not_know_is_a_doubt_only_where_it_could_mean_a_namesake():
    assert "Windsor, NS" in placed("Toronto", "Kitchener", "Windsor, NS, Canada")[1]
    assert "Canada, NS" in placed("Toronto", "Kitchener", "Windsor, Canada, NS")[1]
    assert not placed("Sydney, NSW", "Adelaide, SA", "Melbourne, VIC", "Brisbane, QLD")[1]


@pytest.mark.parametrize("header", ["State", "State/Province", "ST", "State or Region"])
def test_a_column_of_states_is_known_by_its_header(header):
    sites = Sites(["a"], {"City": ["Columbus"], header: ["GA"]})
    assert named_by(Network(sites), "City").sites.name.tolist() == ["Columbus, GA"]


def test_what_is_no_town_or_only_a_village_far_away_is_left_and_listed():
    towns, warnings = placed("Zwolle", "Assen", "Meppel", "Emmen", "Deventer", "Qxzzyv", "LEI", "Wanaka")
    assert [name for name, town in towns.items() if town is None] == ["Qxzzyv", "LEI", "Wanaka"]
    assert '"Qxzzyv" is not placed. No town has this name.' in warnings
    assert "km from the rest" in warnings
    with pytest.raises(PlannerError, match="no site could be placed"):
        placed("n1", "n2")


def test_plain_words_are_no_towns_and_two_sites_in_one_town_are_a_doubt():
    towns, warnings = placed("Nürnberg", "Erlangen", "Nuernberg", "Hub", "Airport")
    assert (towns["Hub"], towns["Airport"]) == (None, None)
    assert '"Nürnberg" is in the same town' in warnings


def test_the_command_line_places_a_list_of_links_and_says_that_prices_rest_on_it(tmp_path, capsys):
    (path := tmp_path / "links.csv").write_text("from,to\nZwolle,Assen\nAssen,Emmen\n")
    assert run(["solve", str(path), "--place-by-name", "--suggest"]) == 0
    assert "Build 63 km of new links.\nProven shortest at these guessed positions." in capsys.readouterr().out
    assert run(["analyze", str(path), "--place-by-name", "--corridors", "100", "1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["corridors"] == []


@pytest.mark.parametrize(
    "text",
    [
        "52.5, -6.25",
        "52.5 -6.25",
        "52,5; -6,25",
        "52,5 -6,25",
        "52.5N 6.25W",
        "W6.25 N52.5",
        "52°30'N, 6°15'0\"W",
        "6.25W,52.5N",
    ],
)
def test_a_position_can_be_typed_in_many_ways(text):
    assert typed_position(text, geographic=True) == (-6.25, 52.5)


def test_other_text_is_no_position():
    assert [typed_position(text, True) for text in ("Zwolle", "52.5", "95, 200", "S1 N")] == [None] * 4
    assert (typed_position("150, -33", True), typed_position("3, 400", False)) == ((150, -33), (3, 400))
