"""PyPSA's folders of CSV files. Every line, link and transformer exists, whatever its cost."""

import csv
import io
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

from planner.core.errors import PlannerError
from planner.core.phrases import count
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import InputFile
from planner.formats.readers.models.drawing_scale import Units
from planner.formats.readers.models.model import Link, Model, Site, as_value, number
from planner.formats.sheet import Sheet

_BRANCHES = {"lines": "line", "links": "link", "transformers": "transformer", "processes": "process"}
_OTHERS = """buses carriers generators loads stores storage_units shunt_impedances line_types transformer_types shapes
    global_constraints sub_networks network snapshots investment_periods scenarios meta crs"""
_OWN_FILE = re.compile(rf"({'|'.join([*_BRANCHES, *_OTHERS.split()])})(-\w+)?\.(csv|json)")
_DWARFS = 10
Row = tuple[str, dict[str, str]]
"""Its place, and its cells."""


def own_files(paths: list[Path], reading: Reading) -> dict[str, Path]:
    """By stem. None unless they are a PyPSA network: a user's own tables may have the same names."""
    files = {path.stem: path for path in paths if _OWN_FILE.fullmatch(path.name)}
    header = InputFile(files["buses"], reading).head.partition("\n")[0].strip().split(",") if "buses" in files else []
    is_pypsa = header[:1] in (["name"], ["Bus"]) and ("network" in files or "v_nom" in header)
    return files if is_pypsa else {}


def rows_of(files: Mapping[str, Path], table: str, reading: Reading) -> Iterator[Row]:
    """The first column is called name."""
    if table not in files:
        return
    file = InputFile(files[table], reading)
    lines = csv.reader(io.StringIO(file.text, newline=None), strict=True)
    try:
        header = ["name", *next(lines, [""])[1:]]
        for cells in filter(None, lines):
            place = f"{file.name}, row {lines.line_num}"
            if len(cells) != len(header):
                raise PlannerError(
                    f"{place}: it has {count(len(cells), 'cell')} for {len(header)} columns. Is the file whole?"
                )
            yield place, dict(zip(header, map(str.strip, cells), strict=True))
    except csv.Error as fault:
        raise PlannerError(f"{file.name}, row {lines.line_num}: the file is damaged or cut off: {fault}.") from None


def read_folder(name: str, files: Mapping[str, Path], reading: Reading) -> list[Sheet]:
    model = Model(name, reading)
    for place, bus in rows_of(files, "buses", reading):
        bus_id = bus.pop("name")
        point = number(bus.pop("x", ""), place, "x", blank=0), number(bus.pop("y", ""), place, "y", blank=0)
        model.add_site(bus_id, Site("bus", place, _attributes(bus)))
        if point != (0, 0):  # PyPSA's default
            model.points[bus_id] = point
        if bus.get("control") == "Slack":
            model.add_supply(bus_id, place)
    for table, kind in _BRANCHES.items():
        for place, branch in rows_of(files, table, reading):
            _add_branch(model, kind, place, branch)
    _add_generators(model, files, reading)
    _add_loads(model, files, reading)
    _warn_of_doubts(model, reading)
    systems = [network.get("srid", "4326") for _, network in rows_of(files, "network", reading)]
    units: Units = "degrees" if systems in ([], ["4326"]) else "unknown"
    return model.sheets(units, "load in MW, or the mean of that over time")


def _attributes(cells: Mapping[str, str]) -> dict[str, object]:
    return {column: as_value(cell) for column, cell in cells.items() if cell}


def _add_branch(model: Model, kind: str, place: str, cells: dict[str, str]) -> None:
    link_id, start = cells.pop("name"), cells.pop("bus0", "")
    ends = [cells.pop(column) for column in list(cells) if re.fullmatch(r"bus\d+", column)]
    ends = [end for at, end in enumerate(ends or [""]) if end or not at]
    km = 0.0 if kind == "transformer" else number(cells.pop("length", ""), place, "length", blank=0) or math.nan
    for at, end in enumerate(ends, start=1):
        own_id, group = (link_id, "") if len(ends) == 1 else (f"{link_id} bus{at}", link_id.replace(";", ","))
        model.add_link(Link(kind, place, own_id, start, end, _attributes(cells) | {"length_km": km}, km, group))


def _add_generators(model: Model, files: Mapping[str, Path], reading: Reading) -> None:
    """PyPSA marks the first generator as the slack by itself, however small that is."""
    capacity = defaultdict[str, float](float)
    for place, generator in rows_of(files, "generators", reading):
        bus = generator.get("bus", "")
        size = as_value(generator.get("p_nom"))
        capacity[bus] += size if isinstance(size, float) else 0
        if generator.get("control") == "Slack":
            model.add_supply(bus, place)
    at_supplies = max((capacity[bus] for bus in model.supplies), default=0)
    if 0 < at_supplies < max(capacity.values(), default=0) / _DWARFS:
        largest = max(capacity, key=capacity.__getitem__)
        reading.warn(f'{model.name}: the slack is taken as the supply, though "{largest}" generates far more.')


def _add_loads(model: Model, files: Mapping[str, Path], reading: Reading) -> None:
    totals, steps = dict[str, float](), 0
    for _, snapshot in rows_of(files, "loads-p_set", reading):
        steps += 1
        for load, cell in snapshot.items():
            if isinstance(value := as_value(cell), float) and load != "name":
                totals[load] = totals.get(load, 0) + value
    for place, cells in rows_of(files, "loads", reading):
        static = number(cells.get("p_set"), place, "p_set", blank=0)
        if cells.get("active") != "False":
            model.add_load(
                cells.get("bus", ""), place, totals[cells["name"]] / steps if cells["name"] in totals else static
            )


def _warn_of_doubts(model: Model, reading: Reading) -> None:
    facts = [link.attributes for link in model.links.values()]
    capacities = ("s_nom", "p_nom")
    doubts = {
        "that the model marks as not active, counted as existing": sum(each.get("active") == "False" for each in facts),
        "with no capacity yet, counted as existing": sum(
            each.get(f"{size}_extendable") == "True" and not each.get(size) for each in facts for size in capacities
        ),
        "with a build_year still to come, counted as existing": sum(
            isinstance(year := each.get("build_year"), float) and year > date.today().year for each in facts
        ),
        "with several circuits, each counted as one path": sum(
            isinstance(circuits := each.get("num_parallel"), float) and circuits >= 2 for each in facts
        ),
    }
    carriers = Counter(str(site.attributes.get("carrier", "AC")) for site in model.sites.values())
    if others := sum(buses for carrier, buses in carriers.items() if carrier not in ("AC", "DC")):
        reading.warn(
            f"{model.name}: {count(others, 'site')} with a carrier other than AC or DC, such as a store, planned "
            "for like any other. An own k of 0 leaves one out."
        )
    for doubt, links in doubts.items():
        if links:
            reading.warn(f"{model.name}: {count(links, 'link')} {doubt}.")
