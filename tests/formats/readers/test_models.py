import io
import json

import pytest
import xlsxwriter

from planner import PlannerError, load
from planner.core.model.geometry import lengths
from tests.formats import models
from tests.formats.samples import zipped


def workbook(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return content.getvalue()


def links_of(network):
    ids, links = network.sites.ids, network.links
    return {
        link: f"{ids[a]}-{ids[b]}" for link, a, b in zip(links.ids.tolist(), links.source, links.target, strict=True)
    }


def sites_of(network):
    """Each site's weight, or "supply"."""
    sites = network.sites
    return {site: "supply" if sites.supply[row] else sites.weight[row] for row, site in enumerate(sites.ids.tolist())}


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("[PIPES]", " [pipes] ;x").encode(),
    ],
)
def test_epanet(read, saved):
    network = read({"town.inp": saved(models.EPANET)})
    assert sites_of(network) == {"J1": 5, "J2": 3, "J 3": 0, "R": "supply", "T": "supply"}
    assert links_of(network) == {"P1": "J1-J2", "P2": "J2-J 3", "P3": "T-J2", "P9": "R-J1"}
    assert lengths(network, network.links).tolist() == pytest.approx([0.5, 0.4, 0.3, 0.01])
    assert network.links.attribute("initial state").tolist() == ["open", "closed", "cv", None]
    assert (network.sites.attributes_of(0)["description"], network.geographic, network.warnings) == (
        "the school",
        False,
        (),
    )
    assert any("1 closed link counted" in note for note in network.notes)
    assert any("1 tank (T) counted as a supply" in note for note in network.notes)


def test_a_junction_that_feeds_the_model_is_named(read):
    network = read({"town.inp": models.EPANET.replace("[TANKS]", "[JUNCTIONS]\n Well 0 -9\n[TANKS]")})
    assert "1 site with a negative load (Well)" in network.warnings[0]


def test_epanet_in_gallons_is_in_feet_and_a_sketch_is_said_to_be_one(read):
    network = read({"town.inp": models.EPANET.replace("Units LPS", "")})
    assert (network.km_per_unit, network.links.attribute("length (ft)")[0]) == (0.0003048, 500)
    sketch = read({"town.inp": models.EPANET.replace("J1 J2 500", "J1 J2 5000").replace("T J2 300", "T J2 3")})
    assert "not to scale" in sketch.warnings[0]


def test_matpower(read):
    network = read({"town.m": models.MATPOWER})
    assert sites_of(network) == {"1": "supply", "2": 21.5, "3": 4}
    assert links_of(network) == {"branch 1": "1-2", "branch 2": "2-1", "dcline 1": "2-3"}
    assert network.sites.name.tolist() == ["Works 100%", "St John's", "Mill"]
    assert network.warnings == ("town.m: left out what is out of service: bus (1) and branch (2).",)
    changed = read({"town.m": models.MATPOWER + "mpc.branch(1, BR_STATUS) = 0;\n"})
    assert "line 29, which was not run" in changed.warnings[0]


@pytest.mark.parametrize(
    "files",
    [
        {"net.json": models.pandapower_json()},
        {"net.json": models.pandapower_json(by_columns=True)},
        {"net.xlsx": workbook(models.pandapower_sheets())},
    ],
    ids=["json", "older json", "workbook"],
)
def test_pandapower(read, files):
    network = read(files)
    assert sites_of(network) == {"0": "supply", "1": 0, "2": 4, "5": 0, "6": "supply"}
    assert links_of(network) == {"line 0": "1-2", "line 1": "2-5", "trafo 0": "0-1", "switch 1": "5-6"}
    assert network.links.route[0].tolist() == [[7.8, 48.4], [7.801, 48.402], [7.803, 48.407], [7.8, 48.41]]
    assert (network.geographic, network.links.attribute("length_km").tolist()) == (True, [1.2, 2.3, 0, 0])


def test_pypsa_as_a_folder_with_candidates_in_it_and_as_a_zip(read, tmp_path):
    read({"net.zip": zipped({f"net/{name}": text for name, text in models.PYPSA.items()})})
    (folder := tmp_path / "net").mkdir()
    for name, text in {**models.PYPSA, "candidates.csv": "source,target,cost\nA,C,5\n"}.items():
        (folder / name).write_text(text)
    for network, candidates in ((load(tmp_path / "net.zip"), 0), (load(folder), 1)):
        assert sites_of(network) == {"A": "supply", "B": 20, "C": 7, "D": 0}
        assert links_of(network) == {"0": "A-B", "1": "B-C", "link 0": "C-D"}
        assert (network.geographic, len(network.candidates), network.warnings) == (True, candidates, ())
    assert len(load(folder / "lines.csv").links) == 2


def test_gnpy_as_a_workbook_and_as_json(read):
    book, topology = read({"net.xlsx": workbook(models.GNPY_SHEETS)}), read({"net.json": models.gnpy_json()})
    for network, header in ((book, "Distance (km)"), (topology, "length_km")):
        spans = zip(links_of(network).values(), network.links.attribute(header), strict=True)
        assert {frozenset(ends.split("-")): km for ends, km in spans} == {
            frozenset({"A", "Hut"}): 80,
            frozenset({"Hut", "B"}): 85,
            frozenset("AB"): 170,
        }
        assert (len(network.links), sorted(network.sites.x.tolist()), network.geographic) == (3, [2, 3, 4], True)
    assert book.links.risk_groups.tolist() == ["cable F1", "", "cable F1"]


@pytest.mark.parametrize(
    ("name", "whole", "end"),
    [
        ("a.inp", models.EPANET, "[END]"),
        ("a.m", models.MATPOWER, "];\nmpc.dcline"),
        ("a.json", models.pandapower_json(), "}}}"),
        ("a.json", models.gnpy_json(), "}]}"),
    ],
    ids=["EPANET", "MATPOWER", "pandapower", "GNPy"],
)
def test_a_model_that_is_cut_off_anywhere_is_refused(read, name, whole, end):
    last = whole.index("[VERTICES]") - 1 if name == "a.inp" else whole.rindex(end)
    for size in range(whole.index("\n" if "\n" in whole else ":") + 25, last, last // 60):
        with pytest.raises(PlannerError, match=name):
            read({name: whole[:size]})


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({"a.inp": models.EPANET.replace("P1 J1 J2", "P1 J1 J7")}, 'a.inp, line 13: it names "J7"'),
        ({"a.inp": models.EPANET.replace("J2 500", "J2 long")}, 'line 13: the length is "long", which is no number'),
        ({"a.inp": models.EPANET.replace(" T 40", " J1 40")}, 'line 11: the id "J1" is taken, by a.inp, line 5'),
        ({"a.m": models.MATPOWER.replace("\t1 2 0.1", "\t1 8 0.1")}, 'a.m, line 14: it names "8"'),
        (
            {"a.zip": zipped({**models.PYPSA, "lines.csv": models.PYPSA["lines.csv"][:-16]})},
            "lines.csv, row 3: it has 4 cells",
        ),
    ],
)
def test_a_fault_in_a_model_is_placed(read, files, complaint):
    with pytest.raises(PlannerError, match=complaint):
        read(files)


def test_a_supply_column_marks_supplies_unless_it_holds_something_else(read):
    links = {"links.csv": "source,target\nA,B\nB,C\n"}
    assert read({"sites.csv": "id,Supply\nA,X\nB,no\nC,TRUE\n", **links}).sites.supply.tolist() == [True, False, True]
    other = read({"sites.csv": "id,supply\nA,120\nB,1\nC,\n", **links})
    assert (other.sites.supply.any(), other.sites.attribute("supply")[0]) == (False, "120")
    assert "marks no supplies" in other.warnings[0]


@pytest.mark.parametrize(
    ("file", "text", "doubt"),
    [
        ("generators.csv", "name,bus,control,p_nom\nRoof,A,Slack,0.01\nPlant,C,PQ,100\n", '"C" generates far more'),
        ("links.csv", "name,bus0,bus1,build_year\n0,C,D,2999\n", "1 link with a build_year still to come"),
        ("buses.csv", models.PYPSA["buses.csv"] + "E,1,0,0,battery\n", "1 site with a carrier other than AC or DC"),
    ],
)
def test_what_pypsa_may_not_mean_as_read_is_warned_of(read, file, text, doubt):
    assert doubt in " ".join(read({"net.zip": zipped({**models.PYPSA, file: text})}).warnings)


def test_pandapower_is_known_whatever_the_order_of_its_keys(read):
    turned = json.dumps(dict(reversed(json.loads(models.pandapower_json()).items())))
    assert read({"a.json": turned}).sites == read({"b.json": models.pandapower_json()}).sites


@pytest.mark.parametrize(("model", "ends"), [(models.GNPY_SHEETS, ["A", "B"]), (models.pandapower_sheets(), [1, 5])])
def test_a_sheet_of_quotes_in_a_models_workbook_is_read(read, model, ends):
    network = read({"model.xlsx": workbook(model | {"Quotes": [["from", "to", "price"], [*ends, 70]]})})
    assert network.candidates.cost.tolist() == [70]
    assert network.links == read({"model.xlsx": workbook(model)}).links


def test_a_number_that_is_one_buss_index_and_anothers_name_is_warned_of(read):
    model = models.pandapower_json().replace("Village", "5")
    network = read({"net.json": model, "quotes.csv": "from,to,cost\n1,5,9\n"})
    assert '"5" went to the sites with those ids' in network.warnings[-1]
