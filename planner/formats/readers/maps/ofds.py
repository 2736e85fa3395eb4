"""The Open Fibre Data Standard: its JSON, and the tables into which that is flattened."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.json_lists import objects_in
from planner.formats.readers.shapes.layers import Feature, layer_sheets
from planner.formats.readers.shapes.wkt import geometry_of
from planner.formats.sheet import Record, Sheet

_SHAPES = {"nodes": "location", "spans": "route"}
_POINTER = re.compile(r"(?:networks/0/)?(nodes|spans|phases|organisations|contracts|links)/0/(.+)")
_OF_A_NETWORK = re.compile(r"(networks/0/)?(publisher/.+|publicationDate|collectionDate|crs/.+)")


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    sheets, document = [], file.json
    networks = objects_in(file.name, document, "networks") if "networks" in document else [document]
    for at, network in enumerate(networks, start=1):
        name = f"{file.name}, network {at}" if len(networks) > 1 else file.name
        for key, shape in _SHAPES.items():
            features = []
            for number, item in enumerate(objects_in(name, network, key), start=1):
                feature = Feature({header: cell for header, cell in item.items() if header != shape})
                features.append(feature.add_geometry(f"{name}, {key[:-1]} {number}", item.get(shape)))
            sheets += _sheets(name, file.path.stem, features, f"{file.path.resolve()} {at}", reading)
    return sheets


def unflattened(sheet: Sheet, reading: Reading) -> list[Sheet] | None:
    """None unless this is one of the standard's tables, whose column `id` is the network and not the row."""
    pointers = {header: found for header in sheet.columns if (found := _POINTER.fullmatch(header))}
    if not pointers and not ("id" in sheet.columns and any(map(_OF_A_NETWORK.fullmatch, sheet.columns))):
        return None
    key = next((found[1] for found in pointers.values()), "")
    own = {found[2]: sheet.columns[header] for header, found in pointers.items() if "/0/" not in found[2]}
    if key not in _SHAPES or (len(own) < len(pointers) and len(own) < 2):
        reading.note(f"{sheet.name} is one of Open Fibre's tables that hold no nodes or spans, and was left out.")
        return [replace(sheet, role="skip")]
    shape, networks = _SHAPES[key], defaultdict[str, list[Feature]](list)
    network_ids = sheet.columns.get("networks/0/id") or sheet.columns.get("id") or [""] * len(sheet)
    for row, network in enumerate(network_ids):
        record = {name: cells[row] for name, cells in own.items() if text(cells[row])}
        geometry = _flat_geometry(record, shape)
        properties = {name: cell for name, cell in record.items() if name.partition("/")[0] != shape}
        feature = Feature(properties, number=sheet.numbers[row])
        networks[text(network)].append(feature.add_geometry(sheet.place(row), geometry))
    sheets = []
    for network, features in networks.items():
        name = f"{sheet.name}, network {network}" if len(networks) > 1 else sheet.name
        sheets += _sheets(name, sheet.title, features, f"Open Fibre {network}", reading)
    return [replace(each, bundle=sheet.bundle, row_word=sheet.row_word) for each in sheets]


def _flat_geometry(record: Record, shape: str) -> Any:
    """Well-known text; or, in the standard's first version, x;y for a point and x,y;x,y for a line."""
    if shape in record:
        return geometry_of(text(record[shape])) or {"type": "Point"}  # which is refused as damaged
    written = text(record.get(f"{shape}/coordinates"))
    if not written:
        return None
    if shape == "location":
        return {"type": "Point", "coordinates": re.split("[;,]", written)}
    return {"type": "LineString", "coordinates": [position.split(",") for position in written.split(";")]}


def _sheets(name: str, title: str, features: list[Feature], network: str, reading: Reading) -> list[Sheet]:
    return [replace(sheet, network=network) for sheet in layer_sheets(name, title, features, "EPSG:4326", reading)]


FORMAT = Format("Open Fibre Data Standard", (".json",), lambda file: file.json_keys & {"networks", "spans"}, read)
