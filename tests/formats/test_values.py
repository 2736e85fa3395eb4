"""No value changes on its way in or out."""

import io
import json
import re
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
import xlsxwriter
import xlwt

from planner import Network, PlannerError, load, save
from planner.core.model.stated_figures import stated_km, unread_headers
from tests.formats.samples import ods, pairs, xlsx, zipped

OFFER = [["from", "to", "cost"], ["A", "B", 7]]


def rewritten(archive, old, new):
    with zipfile.ZipFile(io.BytesIO(archive)) as members:
        changed = {name: members.read(name).replace(old.encode(), new.encode()) for name in members.namelist()}
    return zipped(changed)


@pytest.mark.parametrize(
    ("cell", "complaint"),
    [
        ('<c r="C2"><f>3+4</f><v>0</v></c>', "a formula that was never calculated"),
        ('<c r="C2"><f>3+4</f><v></v></c>', "a formula that was never calculated"),
        ('<c r="C2"><f t="shared" si="0"/></c>', "a formula that was never calculated"),
        ('<c r="C2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', "the spreadsheet error #DIV/0!"),
    ],
)
def test_a_formula_with_no_result_is_no_cost(read, cell, complaint):
    with pytest.raises(PlannerError, match=f"row 2: the cost is {complaint}"):
        read({"a.xlsx": rewritten(xlsx({"Offers": OFFER}), '<c r="C2"><v>7</v></c>', cell)})


def test_a_formula_that_was_calculated_gives_its_result_even_if_that_is_0(read):
    book = rewritten(xlsx({"Offers": OFFER}), "<v>7</v>", "<f>3+4</f><v>7</v>")
    assert read({"a.xlsx": book}).candidates.cost.tolist() == [7]
    saved_by_excel = rewritten(rewritten(book, "<v>7</v>", "<v>0</v>"), ' fullCalcOnLoad="1"', "")
    assert read({"a.xlsx": saved_by_excel}).candidates.cost.tolist() == [0]


@pytest.mark.parametrize(
    ("cell", "complaint"),
    [
        ('table:formula="of:=3+4"/>', "a formula"),
        (
            'table:formula="of:=NA()" office:value-type="float" office:value="0" calcext:value-type="error">'
            "<text:p>#N/A</text:p></table:table-cell>",
            "the spreadsheet error #N/A",
        ),
    ],
)
def test_nor_is_one_in_opendocument(read, cell, complaint):
    with pytest.raises(PlannerError, match=f"row 2: the cost is {complaint}"):
        read({"a.ods": rewritten(ods({"Offers": OFFER}), 'office:value-type="float" office:value="7"/>', cell)})


@pytest.mark.parametrize("header", ["weight", "k", "latitude"])
def test_an_error_cell_in_an_old_workbook_is_not_blank(read, header):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sites")
    for row, column, value in ((0, 0, "id"), (0, 1, header), (1, 0, "A")):
        sheet.write(row, column, value)
    sheet.row(1).set_cell_error(1, "#REF!")
    book.save(buffer)
    with pytest.raises(PlannerError, match=f"row 2: the {header} is the spreadsheet error #REF!"):
        read({"a.xls": buffer.getvalue()})


def test_a_far_cell_is_refused_and_a_far_blank_is_not(read):
    book = xlsx({"Offers": OFFER})
    with pytest.raises(PlannerError, match="sheet Offers: it reaches to cell CV1000000"):
        read(
            {
                "a.xlsx": rewritten(
                    book, "</sheetData>", '<row r="1000000"><c r="CV1000000"><v>1</v></c></row></sheetData>'
                )
            }
        )
    styled = rewritten(book, "</sheetData>", '<row r="1000000"><c r="XFD1000000" s="0"/></row></sheetData>')
    assert len(read({"a.xlsx": styled}).candidates) == 1
    far = '<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row><table:table-row>'
    far += '<table:table-cell table:number-columns-repeated="900"/>'
    far += '<table:table-cell office:value-type="float" office:value="1"/>'
    with pytest.raises(PlannerError, match="reaches to cell"):
        read({"a.ods": rewritten(ods({"Offers": OFFER}), "</table:table>", far + "</table:table-row></table:table>")})


def test_an_accent_matches_however_it_is_composed(read):
    apart = "Cafe\u0301"
    for name, sites in (
        ("s.xlsx", xlsx({"S": [["id"], [apart], ["B"]]})),
        ("s.json", json.dumps({"nodes": [apart, "B"]})),
    ):
        network = read({name: sites, "a.csv": "source,target\nCafé,B\n"})
        assert (pairs(network), network.site_named(apart)) == ([("Café", "B")], 0)


def test_the_parts_of_a_line_in_well_known_text_are_not_glued(read):
    two = '"MULTILINESTRING((5 52,6 52),(8 50,9 50))"'
    network = read({"a.csv": f"WKT,name\n{two},a\n"})
    assert (len(network.sites), len(network.links)) == (4, 2)
    named = read({"a.csv": f'from,to,shape\nA,B,{two}\nB,C,"MULTILINESTRING((2 1,3 0),(1 0,2 1))"\n'})
    assert (named.links.route[0], len(named.links.route[1])) == (None, 3)
    assert "parts that do not meet" in named.warnings[0]


def test_sites_lie_where_their_lines_meet_whichever_way_those_are_drawn(read):
    network = read({"a.csv": 'from,to,wkt\nA,B,"LINESTRING(1 0,0 0)"\nB,C,"LINESTRING(1 0,2 0)"\n'})
    assert network.sites.x.tolist() == [0, 1, 2]


def test_a_gml_list_keeps_all_its_values(read):
    graph = nx.Graph([("A", "B", {"risk_groups": ["x", "y"], "speeds": [1, 10], "one": [5], "rack": {"row": 2}})])
    links = read({"a.gml": "\n".join(nx.generate_gml(graph))}).links
    assert (links.risk_groups[0], links.attributes_of(0)) == (
        "x;y",
        {"speeds": [1, 10], "one": [5], "rack": {"row": 2}},
    )


@pytest.fixture
def star():
    made = Network.from_rows([("New York", "B"), ("New York", "C")], [("B", "C", 5)], ["New York", "B", "C", "D"])
    return Network(made.sites.replace(x=[1, 2, 3, np.nan], y=[1, 2, 1, np.nan]), made.links, made.candidates, True)


@pytest.mark.parametrize("suffix", [".xlsx", ".graphml", ".geojson", ".kml", ".csv"])
@pytest.mark.parametrize(("one", "other"), [("start", "end"), ("from", "to")])
@pytest.mark.parametrize("currency", ["EUR (2024)", "k€ [real]"])
def test_no_attribute_or_currency_breaks_reading_an_export_back(tmp_path, star, suffix, one, other, currency):
    network = replace(
        star,
        sites=star.sites.replace(attributes={one: ["B", "C", "D", "B"], other: ["C", "D", "B", "C"]}),
        links=star.links.replace(attributes={one: ["B", "C"], other: ["C", "D"]}),
        currency=currency,
    )
    save(network, tmp_path / f"out{suffix}")
    again = load(tmp_path / f"out{suffix}")
    assert (again.links, again.candidates, again.currency) == (network.links, network.candidates, currency)
    assert suffix == ".csv" or (again, again.warnings) == (network, ())


def test_geojson_is_cut_at_the_antimeridian_and_reads_back_whole(tmp_path):
    made = Network.from_rows([("A", "B"), ("B", "A")])
    route = np.array([[-170, 10], [-175, 20], [175, 20], [170, 0]])
    network = Network(
        made.sites.replace(x=[170, -170], y=[0, 10]), made.links.replace(route=[None, route]), geographic=True
    )
    save(network, tmp_path / "out.geojson")
    straight, bent = (each["geometry"] for each in json.loads((tmp_path / "out.geojson").read_text())["features"][2:])
    assert straight == {"type": "MultiLineString", "coordinates": [[[170, 0], [180, 5]], [[-180, 5], [-170, 10]]]}
    assert [part[at] for part, at in zip(bent["coordinates"], (-1, 0), strict=True)] == [[-180, 20], [180, 20]]
    assert load(tmp_path / "out.geojson") == network
    save(replace(network, sites=network.sites.replace(x=[170, 190])), tmp_path / "out.geojson")
    assert load(tmp_path / "out.geojson").sites.x.tolist() == [170, -170]


def test_graphml_has_only_name_tokens_where_its_schema_asks_for_them(tmp_path, star):
    network = replace(
        star, sites=star.sites.replace(ids=["New York", "New_York", "a/b", "Łódź"]), currency="EUR (2024)"
    )
    network = replace(network, links=network.links.replace(ids=["l 1", "l:2"], attributes={"Length (km)": [1, 2**70]}))
    save(network, tmp_path / "out.graphml")
    elements = ElementTree.parse(tmp_path / "out.graphml").iter()
    tokens = [each.get(name) for each in elements for name in ("id", "source", "target", "attr.name") if each.get(name)]
    assert [token for token in tokens if not re.fullmatch(r"[\w.:-]+", token)] == []
    again = load(tmp_path / "out.graphml")
    assert (again.sites, again.links.ids.tolist(), again.currency) == (network.sites, ["l 1", "l:2"], "EUR (2024)")


def test_a_yes_or_no_column_of_uncalculated_formulas_stops_the_reading(read):
    with pytest.raises(PlannerError, match="the status is a formula that was never calculated"):
        read({"a.xlsx": xlsx({"Links": [["from", "to", "In service"], ["A", "B", "=1=2"]]})})


def test_hidden_and_struck_rows_are_a_warning(read):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for title, look in (("Links", None), ("Lines", book.add_format({"font_strikeout": True}))):
            sheet = book.add_worksheet(title)
            sheet.write_row(0, 0, ["from", "to"])
            sheet.write_row(1, 0, ["A", title], look)
            sheet.set_row(1, options={"hidden": look is None})
    hidden, struck = read({"a.xlsx": buffer.getvalue()}).warnings
    assert ("Links has hidden rows." in hidden, "Lines has text that is struck out." in struck) == (True, True)


def test_a_status_merged_downwards_in_opendocument_holds_for_each_row(read):
    book = ods({"Links": [["from", "to", "status"], ["A", "B", "existing"], ["B", "C", "retired"], ["C", "A", None]]})
    merged = rewritten(book, "><text:p>retired", ' table:number-rows-spanned="2"><text:p>retired')
    assert pairs(read({"a.ods": merged})) == [("A", "B")]


@pytest.mark.parametrize(
    ("table", "decimal", "km", "is_doubtful"),
    [
        ("from;to;Length (m)\nA;B;12.500\nB;C;850", "comma", [12.5, 0.85], False),
        ("from;to;Length (m)\nA;B;12.500\nB;C;850,5", None, [12.5, 0.8505], False),
        ("from;to;Length (m)\nA;B;12.500\nB;C;850", None, [0.0125, 0.85], True),
        ('from,to,Length (m)\nA,B,"12,500"\nB,C,850', "point", [12.5, 0.85], False),
        ('from,to,Length (m)\nA,B,"12,500"\nB,C,850', None, [12.5, 0.85], True),
        ("from;to;Länge (km)\nA;B;1,250\nB;C;2", None, [1.25, 2], True),
        ("from,to,Route km\nA,B,1.250\nB,C,2", None, [1.25, 2], False),
        ("from,to,Miles\nA,B,1\nB,C,2", None, [1.609344, 3.218688], False),
    ],
)
def test_lengths_are_read_as_the_file_writes_numbers(read, table, decimal, km, is_doubtful):
    network = read({"links.csv": table}, assume={"decimal": decimal} if decimal else {})
    assert (stated_km(network.links).tolist(), bool(network.warnings)) == (pytest.approx(km), is_doubtful)


def test_figures_with_no_clear_unit_are_named_as_unread(read):
    links = read({"links.csv": "from,to,Fibre km,Fault rate,Wavelength,Faults per year\nA,B,1,1,1,1"}).links
    assert (unread_headers(links), np.isnan(stated_km(links)).all()) == (("Fibre km", "Fault rate"), True)
