"""GML. networkx refuses most of the Topology Zoo, for its repeated labels and parallel links."""

import html
import re
from collections import defaultdict
from typing import Any

from planner.core.errors import PlannerError
from planner.formats.file_bytes import check_depth
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.graphs.records import edge_sheet, node_sheet, record, typed, with_drawn_position
from planner.formats.readers.shapes.wkt_column import with_shapes
from planner.formats.sheet import ENDS, Record, Sheet

Pairs = list[tuple[str, Any]]
_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#[^\r\n]*|[^\s\[\]"]+')
_LIST_START = "_networkx_list_start"
_STARTS = re.compile(r"(?m)^\s{0,9}graph\s*\[")
_IDS = ("id", "source", "target", "label")


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    path, document = file.path, _parse(file.name, file.text, reading)
    graphs = _lists(document, "graph")
    if len(graphs) != 1:
        raise PlannerError(f"{path.name}: it holds {len(graphs)} graphs, and must hold one.")
    edges = [_attributes(edge) for edge in _lists(graphs[0], "edge")]
    linked = {edge.get(end) for edge in edges for end in ENDS}
    nodes = []
    for node in _lists(graphs[0], "node"):
        attributes, drawn = _attributes(node), dict(next(iter(_lists(node, "graphics")), []))
        if attributes.get("isGroup") and attributes.get("id") not in linked:
            reading.note(f"{path.name}: groups are not sites, and were left out.")
        else:
            y = drawn.get("y")
            attributes = with_drawn_position(attributes, drawn.get("x"), -y if isinstance(y, int | float) else None)
            nodes.append(record(attributes, id=attributes.get("id")))
    labels = {node.get("id"): node.get("label") for node in nodes}
    creator = dict(document + graphs[0]).get("Creator")
    if creator is None and len(set(labels.values()) - {None, ""}) == len(nodes):  # networkx's ids are mere positions
        for labelled in nodes:
            labelled["id"] = labelled.pop("label")
        for edge in edges:
            edge.update({end: labels.get(edge[end], edge[end]) for end in ENDS if end in edge})
    directed = dict(graphs[0]).get("directed") == 1
    return [node_sheet(path, nodes), *with_shapes(edge_sheet(path, edges, directed, creator=str(creator)), reading)]


def _lists(pairs: Pairs, key: str) -> list[Pairs]:
    return [value for name, value in pairs if name.lower() == key and isinstance(value, list)]


def _attributes(pairs: Pairs) -> Record:
    """A key that is repeated holds a list."""
    values = defaultdict[str, list[Any]](list)
    for name, value in pairs:
        is_nested = isinstance(value, list)
        if not (is_nested and (name in _IDS or name.lower().endswith("graphics"))):
            values[name].append(_attributes(value) if is_nested else value)
    return {name: found[0] if name in _IDS else _one_or_list(found) for name, found in values.items()}


def _one_or_list(values: list[Any]) -> Any:
    if values[0] == _LIST_START:
        return values[1:]
    return values if len(values) > 1 else values[0]


def _parse(name: str, text: str, reading: Reading) -> Pairs:
    open_lists: list[Pairs] = [[]]
    key = None

    def damaged(at: int, cause: str) -> PlannerError:
        return PlannerError(f"{name}, line {text.count(chr(10), 0, at) + 1}: the GML is damaged: {cause}.")

    for number, match in enumerate(_TOKEN.finditer(text)):
        token = match[0]
        if number % 200_000 == 0:
            reading.step(f"Reading {name}, {100 * match.start() // len(text)}%")
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]" or (token[0] == '"' and token.count('"') == 1):
            raise damaged(match.start(), f"{token[:20]} is out of place")
        elif token == "[":
            open_lists.append([])
            open_lists[-2].append((key, open_lists[-1]))
            check_depth(name, len(open_lists) - 1)
            key = None
        else:
            number_kind = "" if key in _IDS else "int" if token.lstrip("+-").isdigit() else "float"
            open_lists[-1].append((key, html.unescape(token[1:-1]) if token[0] == '"' else typed(token, number_kind)))
            key = None
    if key is not None or len(open_lists) > 1:
        raise damaged(len(text), "it ends too soon")
    return open_lists[0]


FORMAT = Format("GML", (".gml",), lambda file: _STARTS.search(file.head[:4000]), read)
