import os
import subprocess
import sys
import zipfile
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from planner import Network, PlannerError, load, save, solve
from planner.drawing.palette import LIGHT
from planner.drawing.surface import Stroke
from planner.formats.exports.qt_painting import paint_svg
from planner.formats.exports.svg import SvgSurface
from tests.formats.samples import pairs

CONVERTS = """
import sys
from planner.cli.main import run
sys.exit(max(run(["convert", sys.argv[1], "-o", output]) for output in sys.argv[2:]))
"""

NASTY = ["=1+1", "<b>x</b>", "007", "'-quoted\", & more"]


@pytest.fixture
def network():
    a, b, c, d = NASTY
    made = Network.from_rows([(a, b), (b, c), (b, c), (c, d)], [(a, d, 1.25), (a, c, 1234.567)], [*NASTY, "alone"])
    sites = made.sites.replace(
        attributes={"owner": ["@us", None, None, None, None]},
        x=[5, 6, 7, 6, np.nan],
        y=[50, 50, 50.5, 51, np.nan],
        name=["", "", "Zürich", "", ""],
        weight=[1, 2.5, 1, 1, 0],
        k=[-1, -1, 2, -1, 0],
    )
    links = made.links.replace(
        route=[np.array([[5, 50], [5.5, 49.5], [6, 50]]), None, None, None], risk_groups=["a;b", "", "", ""]
    )
    return Network(sites, links, made.candidates.replace(rule=[0, 2]), geographic=True, currency="EUR")


@pytest.mark.parametrize("suffix", [".xlsx", ".graphml", ".geojson", ".kml"])
@pytest.mark.parametrize("geographic", [True, False])
def test_an_export_reads_back_the_same(tmp_path, network, suffix, geographic):
    network, path = replace(network, geographic=geographic), tmp_path / f"out{suffix}"
    if suffix == ".kml" and not geographic:
        with pytest.raises(PlannerError, match="longitudes"):
            save(network, path)
        return
    save(network, path, solve(network))
    assert load(path) == network


def test_csv_holds_the_plan_or_else_all_links(tmp_path, network):
    save(network, tmp_path / "plan.csv", solve(network))
    assert ",'=1+1," in (tmp_path / "plan.csv").read_text(encoding="utf-8")
    assert pairs(load(tmp_path / "plan.csv"), "candidates") == [(NASTY[0], NASTY[3])]
    save(network, tmp_path / "all.csv")
    again = load(tmp_path / "all.csv")
    assert (again.links, again.candidates, again.currency) == (network.links, network.candidates, "EUR")


def test_other_tools_see_the_plan_in_graphml(tmp_path, network):
    save(network, tmp_path / "out.graphml", solve(network))
    graph = nx.read_graphml(tmp_path / "out.graphml")
    sites = list(graph)
    assert [(one, other) for one, other, chosen in graph.edges(data="in_plan") if chosen] == [(sites[0], sites[3])]
    assert sites[2] == "007"


def test_a_workbook_has_no_formula(tmp_path, network):
    save(network, tmp_path / "out.xlsx", solve(network))
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        sheets = [book.read(name) for name in book.namelist() if "worksheets/" in name]
    assert any(b"=1+1" in sheet for sheet in sheets)
    assert not any(b"<f>" in sheet for sheet in sheets)


def test_the_report_is_self_contained_and_names_stay_text(tmp_path, network):
    tags, texts = [], []

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)
            assert not {"src", "href"} & dict(attributes).keys()

        def handle_data(self, data):
            texts.append(data)

    save(network, tmp_path / "out.html", solve(network))
    Reader().feed((tmp_path / "out.html").read_text(encoding="utf-8"))
    assert {
        "Build 1 link for 1.25 EUR.",
        "Before and after",
        "Risks that remain",
        "<b>x</b>",
    } <= set(texts)
    assert any(text.startswith("Proven cheapest.") for text in texts)
    assert "svg" in tags
    assert not {"b", "script"} & set(tags)


def test_pictures_need_no_display_and_show_the_plan_with_its_legend(tmp_path, network):
    save(network, tmp_path / "p.netplan", solve(network))
    bare = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-c", CONVERTS, tmp_path / "p.netplan", tmp_path / "out.png", tmp_path / "out.pdf"]
    subprocess.run(command, env=bare, check=True, cwd=Path(__file__).parents[3])
    image = QImage(str(tmp_path / "out.png")).convertToFormat(QImage.Format.Format_RGB32)
    assert (np.frombuffer(image.constBits(), dtype=np.uint32) == QColor(LIGHT.chosen).rgb()).sum() > 3000
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")
    save(network, tmp_path / "out.svg", solve(network))
    assert {"Link to build", "<b>x</b>"} <= set(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())


@pytest.mark.usefixtures("qapp")
def test_a_picture_with_very_many_lines_loses_none():
    surface, image = SvgSurface(), QImage(10, 10, QImage.Format.Format_RGB32)
    surface.lines(np.array([[0, 1, 1, 1]] * 17_000 + [[0, 8, 10, 8]]), Stroke("#ff0000", 2))
    image.fill(0)
    with QPainter(image) as painter:
        paint_svg(painter, surface.document(10, 10, ""), QRectF(image.rect()))
    assert image.pixelColor(5, 8).name() == "#ff0000"
