"""GNPy's workbook: a sheet of nodes, and one with a row for both directions of each link."""

import math
from collections import Counter
from collections.abc import Iterator

from planner.formats.cells import Grids, text, texts
from planner.formats.read_context import Reading
from planner.formats.readers.models.model import Link, Model, Site, number
from planner.formats.sheet import Record, Sheet

TITLES = ("Nodes", "Links", "Eqpt", "Roadms", "Service")
_HEADER_ROW = 4
"""GNPy looks for both sheets' headers in the fifth row."""


def is_workbook(grids: Grids) -> bool:
    nodes, links = (texts(next(iter(grids.get(title, [])[_HEADER_ROW:]), [])) for title in ("Nodes", "Links"))
    return nodes[:1] == ["City"] and links[:2] == ["Node A", "Node Z"]


def sheets_from(name: str, grids: Grids, reading: Reading) -> list[Sheet]:
    model = Model(name, reading)
    for place, cells in _rows(name, grids, "Nodes"):
        city, x, y = text(cells.pop("City")), cells.pop("Longitude", ""), cells.pop("Latitude", "")
        model.add_site(city, Site(text(cells.pop("Type", "")) or "node", place, cells))
        if text(x) and text(y):
            model.points[city] = number(x, place, "longitude"), number(y, place, "latitude")
    drop_default_positions(model)
    links = list(_rows(name, grids, "Links"))
    uses = Counter(cable for _, cells in links for cable in _cables(cells))
    for at, (place, cells) in enumerate(links, start=1):
        ends = text(cells.pop("Node A")), text(cells.pop("Node Z"))
        km = number(cells.get("Distance (km)"), place, "distance", blank=math.nan)
        shared = ";".join(f"cable {cable}" for cable in _cables(cells) if uses[cable] > 1)
        model.add_link(Link("fibre", place, f"l{at}", *ends, cells, km, shared))
    if any(link.risk_groups for link in model.links.values()):
        reading.warn(
            f"{name}: links with the same cable id were put in a risk group. Plan for those to allow for that."
        )
    return model.sheets("degrees")


def drop_default_positions(model: Model) -> None:
    """GNPy puts a site with no position at 0, 0. One site there may be the corner of a sketch."""
    unplaced = [site for site, point in model.points.items() if point == (0, 0)]
    for site in unplaced if len(unplaced) > 1 else ():
        del model.points[site]


def _cables(cells: Record) -> list[str]:
    return list(dict.fromkeys(filter(None, texts([cells.get("Cable id"), cells.get("west Cable id")]))))


def _rows(name: str, grids: Grids, title: str) -> Iterator[tuple[str, Record]]:
    """The columns for the way back repeat the headers of the way there."""
    written = texts(grids[title][_HEADER_ROW])
    headers = ["west " * (header in written[:at]) + header for at, header in enumerate(written)]
    for row_number, row in enumerate(grids[title][_HEADER_ROW + 1 :], start=_HEADER_ROW + 2):
        if text(row[0]) or (title == "Links" and text(row[1])):
            cells = {header: cell for header, cell, known in zip(headers, row, written, strict=False) if known}
            yield f"{name}, sheet {title}, row {row_number}", cells
