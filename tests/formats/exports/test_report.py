import random
import re
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

from planner import Network, PlannerError, Target, save, solve
from planner.core.analysis.reasons import why_built
from planner.core.model.failure_model import FailureModel
from planner.core.model.project import Project, ReportHeading
from planner.core.model.runs import BRANCH_POINT
from planner.formats.exports.report.blocks import Card, Facts, Table, Text, Tiles
from planner.formats.exports.report.content import report_of
from planner.formats.exports.report.pagination import Strip, paginated
from planner.formats.exports.result_tables import TO_BUILD, result_tables
from planner.formats.project.file import read_project


def two_tails():
    """A triangle with a tail of two sites and one of a single site. The short tail's link is an estimate."""
    network = Network.from_rows(["AB", "BC", "CA", "CD", "DE", "AF"], [("E", "B", 1000), ("F", "B", 900)])
    table = network.candidates.replace(estimated=[False, True])
    return replace(network, candidates=table, currency="EUR", notes=("A column was skipped.",))


def blocks_of(network, target=None, **heading):
    plan = solve(network, target)
    return report_of(Project(network, plan.target, plan, report=ReportHeading(**heading))).blocks


def of_kind(kind, blocks):
    return [block for block in blocks if isinstance(block, kind)]


def test_the_decision_and_its_benefit_come_first_and_the_method_last():
    blocks = blocks_of(two_tails(), title="North", author="Planning", date="May 2026", basis="Without VAT.")
    assert blocks[:3] == [
        Text("North", "title"),
        Facts(
            [
                ("Author", "Planning"),
                ("Date", "May 2026"),
                ("Price basis", "Without VAT. 1 quote and 1 estimate, in EUR"),
                ("Target", "Survives any 1 link failure"),
            ]
        ),
        Text("Build 2 links for about 1,900 EUR.", "headline"),
    ]
    assert [tile.figure for tile in of_kind(Tiles, blocks)[0].tiles] == ["~1,900 EUR", "3 → 0", "2 → 0", "1 → 2"]
    sections = [text.text for text in of_kind(Text, blocks) if text.style == "section"]
    assert sections == ["The links to build", "Risks", "Alternatives", "Appendix"]
    before_appendix = repr(blocks[: blocks.index(Text("Appendix", "section"))])
    assert not re.search("auto|skipped|k=2", before_appendix)
    assert blocks[-1] == Text("A column was skipped.")


def test_the_report_and_the_workbook_say_whose_quote_to_accept():
    network = two_tails()
    own = {"Lead time": [60.0, None], "Vendor": ["North Fibre", "Volta"], "Cost": ["firm", None]}
    network = replace(network, candidates=network.candidates.replace(attributes=own), currency="")
    blocks, plan = blocks_of(network), solve(network)
    assert [card.texts[2].text for card in of_kind(Card, blocks)] == [
        "Vendor: North Fibre; Cost: firm; Lead time: 60",
        "Vendor: Volta",
    ]
    sheet = result_tables(Project(network, plan.target, plan))[TO_BUILD]
    assert (sheet["Vendor"], sheet["Cost"]) == (own["Vendor"], [1000, 900])


def test_each_link_has_its_close_up_its_cost_and_the_failure_that_it_guards_against():
    cards = of_kind(Card, blocks_of(two_tails()))
    assert [[text.text for text in card.texts[:3]] for card in cards] == [
        [
            "1. E – B",
            "1,000 EUR, quoted",
            "Without it, losing the link C – D cuts off D and E. It also guards against 1 other single failure.",
        ],
        ["2. F – B", "~900 EUR, estimated", "Without it, losing the link A – F cuts off F."],
    ]
    assert all(f">{site}</text>" in card.figure.svg for card, site in zip(cards, "EF", strict=True))


def test_the_alternatives_price_building_less():
    stages = next(table for table in of_kind(Table, blocks_of(two_tails())) if table.columns[0].header == "Option")
    assert stages.rows == [
        ("Build nothing", "0 EUR", "4", "0%"),
        ("Build only the first link", "1,000 EUR", "1", "75%"),
        ("Build the whole plan", "~1,900 EUR", "0", "100%"),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_the_guarded_failure_splits_the_network_only_without_the_link(seed):
    tree, choose = nx.random_labeled_tree(9, seed=seed), random.Random(seed)
    offers = [(str(a), str(b), choose.randint(1, 9)) for a, b in nx.non_edges(tree)]
    plan = solve(Network.from_rows([(str(a), str(b)) for a, b in tree.edges], offers))
    for row, link in zip(plan.rows.tolist(), plan.chosen, strict=True):
        rest = nx.Graph([*tree.edges, *((int(a), int(b)) for _, a, b, _ in {*plan.chosen} - {link})])
        sizes = [min(map(len, nx.connected_components(nx.restricted_view(rest, [], [e])))) for e in nx.bridges(rest)]
        guard = why_built(plan, row)
        assert (len(guard.cut.cut_off), guard.others) == (max(sizes), len(sizes) - 1)


def test_strips_keep_together_and_a_table_repeats_its_header():
    header = Strip(1, "header", keeps_with_next=True)
    rows = [Strip(3, row, header=header) for row in range(4)]
    pages = paginated([Strip(6, "text"), Strip(1, "heading", 1, keeps_with_next=True), header, *rows], room=10)
    assert pages == [
        [(0, "text")],
        [(0, "heading"), (1, "header"), (2, 0), (5, 1)],
        [(0, "header"), (1, 2), (4, 3)],
    ]


@pytest.mark.usefixtures("qapp")  # or the export would make one in which no later test could open a window
def test_the_pdf_is_the_whole_report_in_pages(tmp_path):
    leaves = [f"leaf {number}" for number in range(24)]
    network = Network.from_rows([("hub", leaf) for leaf in leaves], [("hub", leaf, 1) for leaf in leaves])
    save(network, tmp_path / "r.pdf", solve(network, Target("edge", 2)), report={"title": "Star"})
    content = (tmp_path / "r.pdf").read_bytes()
    assert len(re.findall(rb"/Type /Page\b", content)) > len(leaves) / 4
    assert b">Star<" in content
    with pytest.raises(PlannerError, match=r'no "subtitle"\. Choose from title, author, date, basis'):
        save(network, tmp_path / "r.pdf", report={"subtitle": "x"})


def test_a_saved_heading_opens():
    project = read_project(Path(__file__).parents[1] / "project/saved/version-1-report.netplan")
    assert project.report == ReportHeading("North ring", "Planning", "May 2026", "Without VAT")


def words_of(blocks):
    return " ".join(text.text for text in of_kind(Text, blocks))


def test_the_first_page_says_what_the_target_leaves_open():
    network = Network.from_rows(["AB", "BH", "HA", "HC", "CD"], [("D", "H", 1)])
    network = replace(network, links=network.links.replace(risk_groups=["duct", "duct", "", "", ""]))
    blocks = blocks_of(network)
    assert "does not cover the loss of a site: losing H would still cut off 2 sites." in words_of(blocks)
    assert "does not cover the loss of a risk group: losing duct would still cut off 1 site." in words_of(blocks)
    assert of_kind(Tiles, blocks)[0].tiles[1].meaning == "links that are single points of failure"
    blocked = blocks_of(network, Target(risk_groups=True))
    assert Text("Build 1 link for 1. The target is not met.", "headline") in blocked
    assert any(table.rows[0][:2] == ("Risk group duct", "B") for table in of_kind(Table, blocked))


def test_the_target_names_the_sites_that_ask_for_something_else():
    network = two_tails()
    blocks = blocks_of(replace(network, sites=network.sites.replace(k=[-1, -1, -1, 1, 1, 0])))
    assert dict(blocks[1].pairs)["Target"].endswith("but it asks for none for F; 1 path for D and E")


def test_a_branch_point_is_not_among_the_sites_that_are_out_for_longest():
    network = Network.from_rows(["AB"], sites=["A", "B", "J1"])
    marks = {BRANCH_POINT: [None, None, "yes"]}
    sites = network.sites.replace(x=[0, 1, 2], y=[0, 0, 0], k=[-1, -1, 0], supply=[1, 0, 0], attributes=marks)
    blocks = report_of(Project(replace(network, sites=sites), failures=FailureModel(2, 12))).blocks
    (worst,) = (table.columns[0] for table in of_kind(Table, blocks) if table.columns[0].header == "Site")
    assert worst.cells == ["B", "A"]


def test_a_new_network_is_not_shown_as_safer_than_its_plan():
    blocks = blocks_of(Network.from_rows([], [("A", "B", 1), ("B", "C", 1)]), Target(k=1))
    figures, *others = of_kind(Table, blocks)
    assert ("Separate pieces", "3", "1") in figures.rows
    assert ("Links that are single points of failure", "", "2") in figures.rows
    assert not [column for table in others for column in table.columns if "today" in column.header]
