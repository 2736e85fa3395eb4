"""GNPy's topologies. Equipment that no fibre parts is one site, and the two directions of a span are one link."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx

from planner.core.errors import PlannerError
from planner.core.phrases import count
from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.json_lists import objects_in
from planner.formats.readers.models.gnpy_workbook import drop_default_positions
from planner.formats.readers.models.model import Link, Model, Site, number
from planner.formats.sheet import Record, Sheet

_WRAPPER = "gnpy-network-topology:topology"
_FIBRES, _TERMINALS = ("Fiber", "RamanFiber"), ("Roadm", "Transceiver")


class _Span(NamedTuple):
    """One direction, from site to site, past any amplifiers that are none."""

    km: float
    uid: str
    source: str
    target: str
    fibre_type: str


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    name, document = file.name, _part(file.json, _WRAPPER) or file.json
    elements = {text(element.get("uid")): element for element in objects_in(name, document, "elements")}
    graph = nx.DiGraph()
    graph.add_nodes_from(elements)
    for at, connection in enumerate(objects_in(name, document, "connections"), start=1):
        ends = text(connection.get("from_node")), text(connection.get("to_node"))
        for end in ends:
            if end not in elements:
                cause = f'it names "{end}", which is no element'
                raise PlannerError(f"{name}, connection {at}: {cause}. Is the file whole?")
        graph.add_edge(*ends)
    model = Model(name, reading)
    site_of = _add_sites(model, elements, graph)
    drop_default_positions(model)
    directions = defaultdict[tuple[str, str], list[_Span]](list)
    for span in sorted(_spans(name, elements, graph, site_of)):
        directions[span.source, span.target].append(span)
    one_way = 0
    for (source, target), spans in directions.items():
        back = directions.get((target, source), [])
        if (len(spans), target) >= (len(back), source):
            one_way += len(spans) - len(back)
            for span in spans:
                facts = {"length_km": span.km, "fibre type": span.fibre_type}
                model.add_link(Link("fibre", f'{name}, "{span.uid}"', span.uid, source, target, facts, span.km))
    if one_way:
        reading.warn(f"{name}: {count(one_way, 'span')} with no fibre for the way back, each counted as a link.")
    return model.sheets("degrees")


def _part(holder: Any, key: str) -> Record:
    part = holder.get(key) if isinstance(holder, dict) else None
    return part if isinstance(part, dict) else {}


def _location(element: Record) -> Record:
    return _part(_part(element, "metadata"), "location")


def _precedence(element: Record) -> int:
    """A site is named for its ROADM, else for its transceiver."""
    kind = element.get("type")
    return _TERMINALS.index(kind) if kind in _TERMINALS else len(_TERMINALS)


def _add_sites(model: Model, elements: Mapping[str, Record], graph: nx.DiGraph) -> dict[str, str]:
    """A hut is a site if the equipment for both directions names it. Returns the site of each element that has one."""
    equipment = graph.subgraph(uid for uid, element in elements.items() if element.get("type") not in _FIBRES)
    offices, huts = list[list[str]](), defaultdict[str, list[list[str]]](list)
    for group in nx.weakly_connected_components(equipment):
        members = sorted(group, key=lambda uid: (_precedence(elements[uid]), uid))
        if elements[members[0]].get("type") in _TERMINALS:
            offices.append(members)
        else:
            huts[text(_location(elements[members[0]]).get("city"))].append(members)
    offices.sort(key=lambda members: members[0])
    cities = Counter(text(_location(elements[members[0]]).get("city")) for members in offices)
    named = [
        list(chain(*groups)) for city, groups in sorted(huts.items()) if city and city not in cities and len(groups) > 1
    ]
    site_of = dict[str, str]()
    for members in (*offices, *named):
        first, location = elements[members[0]], _location(elements[members[0]])
        city, place = text(location.get("city")), f'{model.name}, "{members[0]}"'
        site = city if city and cities[city] <= 1 else members[0]
        model.add_site(site, Site(text(first.get("type")), place, {"region": location.get("region")}))
        if location.get("longitude") is not None and location.get("latitude") is not None:
            model.points[site] = (
                number(location["longitude"], place, "longitude"),
                number(location["latitude"], place, "latitude"),
            )
        site_of |= dict.fromkeys(members, site)
    return site_of


def _spans(name: str, elements: Mapping[str, Record], graph: nx.DiGraph, site_of: Mapping[str, str]) -> Iterator[_Span]:
    for start, first in graph.edges:
        if start not in site_of or first in site_of:
            continue
        uid, passed = first, dict[str, float]()
        while uid not in site_of:
            following = list(graph.successors(uid))
            if len(following) != 1 or uid in passed:
                raise PlannerError(
                    f'{name}, "{uid}": it must lead on to one element, and so to a site. Is the file whole?'
                )
            passed[uid], uid = _km(name, uid, elements[uid]), following[0]
        yield _Span(
            round(sum(passed.values()), 6),
            first,
            site_of[start],
            site_of[uid],
            text(elements[first].get("type_variety")),
        )


def _km(name: str, uid: str, element: Record) -> float:
    if element.get("type") not in _FIBRES:
        return 0.0
    params = _part(element, "params")
    length = number(params.get("length"), f'{name}, "{uid}"', "length", blank=math.nan)
    return length / 1000 if params.get("length_units") == "m" else length


FORMAT = Format(
    "GNPy topology",
    (".json",),
    lambda file: {"elements", "connections"} <= file.json_keys or _WRAPPER in file.json_keys,
    read,
)
