"""Files that are read into a project update the rows that it has."""

import pytest

from planner import Network, load, save, solve

PROJECT = Network.from_rows(
    [("Assen", "Emmen"), ("Emmen", "Node 12")], [("Assen", "Node 12", 5), ("Assen", "Emmen", 7), ("Assen", "Emmen", 8)]
)


@pytest.fixture
def revise(tmp_path):
    def revise(content, role="candidates", **options):
        save(PROJECT, tmp_path / "p.netplan")
        (tmp_path / "new.csv").write_text(content)
        return load(tmp_path / "p.netplan", tmp_path / "new.csv", sheets={"new.csv": role}, **options)

    return revise


@pytest.mark.parametrize(
    ("rows", "costs", "is_doubtful"),
    [
        (",Node 12,Assen,6", [6, 7, 8], False),
        ("c3,Assen,Emmen,9", [5, 7, 9], False),
        ("c1,Assen,Node 12,5\nrival,Assen,Emmen,1", [5, 7, 8, 1], False),
        ("q-17,Assen,Node 12,6", [6, 7, 8], False),
        ("c1,Emmen,Node 12,2", [5, 7, 8, 2], False),
        (",Assen,Emmen,1\n,Assen,Emmen,2\n,Assen,Emmen,3", [5, 1, 2, 3], True),
    ],
)
def test_candidates_match_by_id_or_else_by_their_ends(revise, rows, costs, is_doubtful):
    network = revise(f"id,source,target,cost\n{rows}\n")
    assert (network.candidates.cost.tolist(), bool(network.warnings)) == (costs, is_doubtful)


def test_a_second_offer_can_be_added_instead(revise):
    network = revise("source,target,cost\nAssen,Node 12,6\n", assume={"known": "add"})
    assert network.candidates.cost.tolist() == [5, 7, 8, 6]


def test_a_link_read_again_is_no_second_path(revise):
    network = revise("id,source,target,risk_groups\nl1,Emmen,Assen,duct\n", role="links")
    assert network.links.risk_groups.tolist() == ["duct", ""]


def test_a_near_name_is_warned_of_or_taken_as_told_but_another_number_is_another_site(revise):
    rows = "source,target,cost\nAsen,Node 12,6\nEmmen,Node 13,1\n"
    assert '"Asen" was taken to be a new site, and not "Assen"' in revise(rows).warnings[0]
    assert revise(rows, assume={"site": "same"}).sites.ids.tolist() == ["Assen", "Emmen", "Node 12", "Node 13"]


QUOTES = "Quote ref,Supplier,from,to,Price (EUR),Status\n"


@pytest.fixture
def requote(read, tmp_path):
    first = {"links.csv": "id,from,to\nL1,A,B\nL2,B,C\n", "offers.csv": QUOTES + "Q1,Alpha,A,C,10,\nQ2,Beta,A,C,20,\n"}
    save(read(first), tmp_path / "p.netplan")

    def requote(content, name="quotes.csv", **options):
        return read({"p.netplan": (tmp_path / "p.netplan").read_bytes(), name: content}, **options)

    return requote


@pytest.mark.parametrize(
    ("content", "costs", "warning"),
    [
        (QUOTES + "Q2,Beta,A,C,21,", [10, 21], ""),
        (QUOTES + "G1,Gamma,A,C,30,", [10, 20, 30], ""),
        (QUOTES + "Q1,Gamma,A,C,30,", [10, 20, 30], ""),
        (QUOTES + "Q2b,Beta,C,A,21,\nQ2,Beta,A,C,20,superseded", [10, 21], "another reference"),
        ("Vendor,from,to,Price (EUR)\nBETA Ltd.,A,C,21", [10, 21], ""),
        ("Quote ref,from,to,Price (EUR)\nQ2,A,C,21", [10, 21], ""),
        ("from,to,Price (EUR)\nA,C,11", [11, 20], "by their order"),
        ("from,to,MRC (EUR)\nA,B,1", [10, 20, 1], "for a month too"),
    ],
)
def test_a_quote_revises_only_its_own_suppliers(requote, content, costs, warning):
    network = requote(content)
    assert (network.candidates.cost.tolist(), network.candidates.rule.any()) == (costs, False)
    assert [warning in each for each in network.warnings if "left out" not in each] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("row", "cost"),
    [
        ("Q1,Alpha,A,C,10,declined", 20),
        ("Q1,Alpha,A,C,no bid,", 20),
        ("Q1,Alpha,A,C,,", 10),
        ("Q9,Alpha,A,C,9,declined", 10),
    ],
)
def test_a_withdrawn_quote_is_not_built(requote, row, cost):
    network = requote(f"{QUOTES}{row}\nQ2,Beta,A,C,20,\n", assume={"unpriced": "skip"})
    assert solve(network).cost == cost


def test_a_link_that_has_ceased_since_is_named_and_rules_out_no_candidate(requote):
    network = requote("id,from,to,status\nL1,A,B,ceased\nL7,A,C,ceased\nL2,B,C,existing\n", name="links.csv")
    assert "leaves out L1 (A – B), which the project has already" in network.warnings[-1]
    assert not network.candidates.rule.any()


def test_a_new_price_for_what_is_ruled_out_is_said_to_be_idle(read, requote, tmp_path):
    save(requote(QUOTES + "Q1,Alpha,A,C,10,declined\nQ2,Beta,A,C,20,"), tmp_path / "p.netplan")
    assert "a new price leaves c1 (A – C) marked as never" in requote(QUOTES + "Q1,Alpha,A,C,9,").warnings[-1]


def test_monthly_and_single_prices_from_two_files_are_warned_of(read):
    files = {"quotes.csv": "from,to,Price\nA,B,900\n", "offers.csv": "from,to,Monthly price\nB,C,9\n"}
    assert "may not be for the same period" in read(files).warnings[0]


def test_our_own_table_with_estimates_comes_back_unchanged(read, tmp_path):
    files = {"sites.csv": "id,x,y\nA,0,0\nB,3,4\nC,6,0\n", "quotes.csv": "from,to,cost\nA,B,50\nB,C,\n"}
    network = read(files, assume={"unpriced": "length"})
    for name in ("p.netplan", "all.csv"):
        save(network, tmp_path / name)
    assert load(tmp_path / "p.netplan", tmp_path / "all.csv").candidates == network.candidates
