"""pandapower's networks. External grids and slack generators are the supplies, and a switch's state does not count."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from planner.core.errors import PlannerError
from planner.core.phrases import count
from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.models.model import Link, Model, Point, Site, number
from planner.formats.readers.models.pandapower_tables import Tables, tables_in_json
from planner.formats.sheet import Record, Sheet

_ENDS = {
    "line": [("from_bus", "to_bus")],
    "trafo": [("hv_bus", "lv_bus")],
    "trafo3w": [("hv_bus", "mv_bus"), ("hv_bus", "lv_bus")],
    "impedance": [("from_bus", "to_bus")],
    "tcsc": [("from_bus", "to_bus")],
    "dcline": [("from_bus", "to_bus")],
    "line_dc": [("from_bus_dc", "to_bus_dc")],
    "vsc": [("bus", "bus_dc")],
    "vsc_stacked": [("bus", "bus_dc_plus"), ("bus", "bus_dc_minus")],
    "vsc_bipolar": [("bus", "bus_dc_plus"), ("bus", "bus_dc_minus")],
    "switch": [("bus", "element")],
}
_LOADS: dict[str, dict[str, float]] = {
    "load": {"p_mw": 1, "p_kw": 0.001},
    "asymmetric_load": {"p_a_mw": 1, "p_b_mw": 1, "p_c_mw": 1},
    "motor": {"pn_mech_mw": 1},
    "ward": {"ps_mw": 1, "pz_mw": 1},
    "xward": {"ps_mw": 1, "pz_mw": 1},
    "load_dc": {"p_dc_mw": 1},
}


class _Row(NamedTuple):
    key: str
    place: str
    cells: Record

    @property
    def in_service(self) -> bool:
        return not _is_no(self.cells.get("in_service"))

    def bus(self, column: str) -> str:
        return "dc " * ("_dc" in column) + text(self.cells.get(column))

    def attributes(self, *spent: str) -> Record:
        return {column: cell for column, cell in self.cells.items() if column not in ("geo", "in_service", *spent)}


def _is_no(cell: Any) -> bool:
    return text(cell).casefold() in ("false", "0")


def _rows(name: str, tables: Tables, table: str) -> Iterator[_Row]:
    return (_Row(index, f"{name}, {table} {index}", cells) for index, cells in tables.get(table, {}).items())


def sheets_from(name: str, tables: Tables, reading: Reading) -> list[Sheet]:
    model = Model(name, reading)
    for table, prefix in (("bus", ""), ("bus_dc", "dc ")):
        for row in _rows(name, tables, table):
            site = Site(table, row.place, row.attributes("name"), text(row.cells.get("name")))
            if site.name.isdigit():  # and another number than the index, which would only confuse
                site = site._replace(name="", attributes=row.attributes())
            model.add_site(prefix + row.key, site, row.in_service)
            if points := _points(row, tables.get(f"{table}_geodata", {}).get(row.key, {})):
                model.points[prefix + row.key] = points[0]
    _add_links(model, tables)
    _add_loads_and_supplies(model, tables)
    _tell(model, tables, reading)
    return model.sheets("unknown", "active load, in MW")


def _add_links(model: Model, tables: Tables) -> None:
    for table, pairs in _ENDS.items():
        for row in _rows(model.name, tables, table):
            if table == "switch" and row.cells.get("et") != "b":
                continue
            km = number(row.cells.get("length_km"), row.place, "length", blank=math.nan) if "line" in table else 0.0
            facts = row.attributes(*(end for pair in pairs for end in pair)) | {"length_km": km}
            own_id, is_shared = f"{table} {row.key}", len(pairs) > 1
            for one, other in pairs:
                link_id = f"{own_id} {other}" if is_shared else own_id
                link = Link(table, row.place, link_id, row.bus(one), row.bus(other), facts, km, own_id * is_shared)
                route = _points(row, tables.get(f"{table}_geodata", {}).get(row.key, {}))
                start = model.points.get(link.source)
                is_reversed = start and route and math.dist(route[-1], start) < math.dist(route[0], start)
                model.bends[model.add_link(link, row.in_service)] = route[::-1] if is_reversed else route


def _add_loads_and_supplies(model: Model, tables: Tables) -> None:
    for table, columns in _LOADS.items():
        for row in (row for row in _rows(model.name, tables, table) if row.in_service):
            load = sum(
                number(row.cells.get(column), row.place, column, blank=0) * unit for column, unit in columns.items()
            )
            scaling = number(row.cells.get("scaling"), row.place, "scaling", blank=1)
            model.add_load(row.bus("bus_dc" if table == "load_dc" else "bus"), row.place, load * scaling)
    for table, column in (("ext_grid", "bus"), ("gen", "bus"), ("source_dc", "bus_dc")):
        for row in _rows(model.name, tables, table):
            if row.in_service and not (table == "gen" and _is_no(row.cells.get("slack") or False)):
                model.add_supply(row.bus(column), row.place)


def _points(row: _Row, geodata: Record) -> list[Point]:
    """From GeoJSON, which a workbook wraps in a second pair of quotes, or from the tables that came before that."""
    shape = row.cells.get("geo")
    try:
        while isinstance(shape, str) and shape.strip() not in ("", "nan", "None"):
            shape = json.loads(shape)
        if isinstance(shape, dict):
            points = [shape["coordinates"]] if shape.get("type") == "Point" else shape["coordinates"]
        elif text(geodata.get("x")):
            points = [(geodata["x"], geodata["y"])]
        else:
            steps = [key[1:] for key, cell in geodata.items() if re.fullmatch(r"x\d+", key) and text(cell)]
            points = geodata.get("coords") or [(geodata[f"x{step}"], geodata[f"y{step}"]) for step in steps]
        found = [(float(point[0]), float(point[1])) for point in points if None not in point[:2]]
    except (KeyError, IndexError, TypeError, ValueError, RecursionError):
        raise PlannerError(f"{row.place}: its position or route is damaged.") from None
    return [point for point in found if math.isfinite(sum(point))]


def _tell(model: Model, tables: Tables, reading: Reading) -> None:
    name, links = model.name, model.links.values()
    if opened := sum(_is_no(switch.get("closed")) for switch in tables.get("switch", {}).values()):
        reading.note(
            f"{name}: {opened} of its switches {'is' if opened == 1 else 'are'} open. "
            "What lies behind them counts, as it could be put to use."
        )
    if bundles := sum(text(link.attributes.get("parallel")) not in ("", "1") for link in links):
        reading.warn(f"{name}: {count(bundles, 'link')} with parallel systems, each counted as one path.")
    if devices := len({link.risk_groups for link in links} - {""}):
        reading.warn(
            f"{name}: {count(devices, 'device')} with three ends, each read as two links in a risk group. "
            "Plan for risk groups to allow for their failing together."
        )


def _recognises(file: InputFile) -> bool:
    if re.match(r'\{[^\[]*"pandapowerNet"', file.head) or file.json_keys >= {"bus", "line", "ext_grid"}:
        return True
    return "_class" in file.json_keys and file.json["_class"] == "pandapowerNet"


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    return sheets_from(file.name, tables_in_json(file.name, file.json), reading)


FORMAT = Format("pandapower network", (".json",), _recognises, read)
