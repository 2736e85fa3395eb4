"""KML, with a layer for each folder."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from planner.core.errors import PlannerError
from planner.core.numerals import amount
from planner.formats.assembly.meaning.titles import kind_named
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.shapes.layers import Feature, layer_sheets
from planner.formats.sheet import GENERATOR, Record, Sheet

_ROOTS = ("kml", "Document", "Folder")
_MOST_LAYERS = 200
_TABLE_ROW = re.compile(r"(?i)<tr[^<>]*>\s*<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>\s*</tr>")
_TITLES = {"absent": "out of service", "candidates": "planned", "links": "existing"}


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    name, root = file.name, file.xml
    if root.tag not in _ROOTS:
        raise PlannerError(f"{name}: XML that starts with <{root.tag}> is not KML.")
    if root.find(".//NetworkLink") is not None:
        reading.warn(f"{name} links to other files, which were not followed.")
    folders = defaultdict[str, list[Feature]](list)
    for number, (folder, placemark) in enumerate(_placemarks(root, ""), start=1):
        folders[folder].append(_feature(f"{name}, placemark {number}", placemark, number))
    if len(folders) > _MOST_LAYERS:
        reading.note(
            f'{name}: its {amount(len(folders))} folders were read together, and each feature has its "folder".'
        )
        folders = _gathered(folders)
    is_ours = root.findtext("Document/ExtendedData/Data[@name='generator']/value") == GENERATOR
    sheets = []
    for folder, features in folders.items():
        layer = f"{name}, {folder}" if folder and len(folders) > 1 else name
        sheets += layer_sheets(layer, folder, features, "EPSG:4326", reading, is_ours)
    return sheets


def _gathered(folders: dict[str, list[Feature]]) -> defaultdict[str, list[Feature]]:
    """Some exports give each feature a folder. Only what a folder's name says of its links keeps it apart."""
    gathered = defaultdict[str, list[Feature]](list)
    for folder, features in folders.items():
        for feature in features:
            feature.properties.setdefault("folder", folder)
        gathered[_TITLES.get(kind_named(folder) or "", "")] += features
    return gathered


def _placemarks(container: Element, folder: str) -> Iterator[tuple[str, Element]]:
    for child in container:
        if child.tag == "Placemark":
            yield folder, child
        elif child.tag in ("Folder", "Document"):
            own = child.findtext("name", "").strip() if child.tag == "Folder" else ""
            yield from _placemarks(child, "/".join(filter(None, [folder, own])))


def _feature(place: str, placemark: Element, number: int) -> Feature:
    data: Record = {item.get("name", ""): item.findtext("value") for item in placemark.iter("Data")}
    data |= {item.get("name", ""): item.text for item in placemark.iter("SimpleData")}
    shown = {tag: text for tag in ("name", "description") if (text := placemark.findtext(tag))}
    if table := _TABLE_ROW.findall(shown.get("description", "")):  # where ArcGIS puts the attributes
        data = {html.unescape(key).strip(): html.unescape(value).replace("<Null>", "") for key, value in table} | data
        shown["description"] = " ".join(re.sub(r"<[^<>]*>", " ", _TABLE_ROW.sub("", shown["description"])).split())
    if "id" in data and (shown.get("name") == data["id"] or "source" in data):
        shown.pop("name", None)  # only a caption, in a file that has ids
    feature = Feature(data | {tag: text for tag, text in shown.items() if tag not in data}, number=number)
    for point in placemark.iter("Point"):
        feature.add_geometry(place, {"type": "Point", "coordinates": next(iter(_positions(point)), [])})
    for line in (*placemark.iter("LineString"), *placemark.findall("LinearRing")):
        feature.add_geometry(place, {"type": "LineString", "coordinates": _positions(line)})
    for track in placemark.iter("Track"):
        positions = [(each.text or "").split() for each in track.iter("coord")]
        feature.add_geometry(place, {"type": "LineString", "coordinates": positions})
    for outline in placemark.findall(".//Polygon/outerBoundaryIs/LinearRing"):
        feature.add_geometry(place, {"type": "Polygon", "coordinates": [_positions(outline)]})
    return feature


def _positions(geometry: Element) -> list[list[str]]:
    tuples = re.sub(r" ?, ?", ",", " ".join(geometry.findtext("coordinates", "").split())).split()
    return [each.split(",") for each in tuples]


FORMAT = Format("KML", (".kml", ".xml"), lambda file: file.xml_tag in _ROOTS, read)
