"""Sorts a map's features into a sheet each of points, lines and areas."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.core.model.shapes import ShapeKind
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.formats.assembly.meaning.headers import recognise
from planner.formats.assembly.positions import located
from planner.formats.read_context import Reading
from planner.formats.readers.shapes.antimeridian import joined_at_antimeridian
from planner.formats.sheet import Record, Sheet


@dataclass
class Feature:
    properties: Record
    points: list[Floats] = field(default_factory=list)
    lines: list[Floats] = field(default_factory=list)
    areas: list[Floats] = field(default_factory=list)
    """Their outlines."""
    number: int | None = None
    """Its place in the file, if that is not its place among the features."""

    def add_geometry(self, place: str, geometry: Any) -> "Feature":
        """Takes in a geometry in GeoJSON's form."""
        try:
            kind = geometry["type"] if geometry else None
            if kind == "GeometryCollection":
                for part in geometry["geometries"]:
                    self.add_geometry(place, part)
            elif kind is not None and len(coordinates := geometry["coordinates"]):
                parts = [part for part in (coordinates if kind.startswith("Multi") else [coordinates]) if len(part)]
                if kind.endswith("Point"):
                    self.points += [_positions([part]) for part in parts]
                elif kind.endswith("Polygon"):
                    self.areas += [_positions(part[0]) for part in parts if len(part[0]) > 2]
                else:
                    self.lines += map(_positions, parts)
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
            raise PlannerError(f"{place}: the geometry is damaged.") from None
        return self


def _positions(positions: Any) -> Floats:
    return np.array([(x, y) for x, y, *_ in positions], dtype=np.float64)


def one_route(name: str, parts: list[Floats], reading: Reading) -> Floats | None:
    """The parts of one link, whatever their order and direction. None if they do not make one line."""
    import shapely

    parts = joined_at_antimeridian(parts)
    if len(parts) == 1:
        return parts[0]
    merged = shapely.line_merge(
        shapely.MultiLineString([part for part in parts if len(part) > 1 and np.isfinite(part).all()])
    )
    if merged.geom_type != "LineString" or merged.is_empty:
        reading.warn(f"{name}: some links are drawn in parts that do not meet. They run straight between their ends.")
        return None
    route = shapely.get_coordinates(merged)
    first, last = (int(np.argmax((route == parts[0][end]).all(axis=1))) for end in (0, -1))
    return route if first <= last else route[::-1]


def layer_sheets(
    name: str, title: str, features: Iterable[Feature], system: str | None, reading: Reading, is_ours: bool = False
) -> list[Sheet]:
    rows: dict[ShapeKind, list[tuple[int, Record, Floats | None]]] = {"points": [], "lines": [], "areas": []}
    shapeless = 0
    for at, feature in enumerate(features, start=1):
        if at % 20_000 == 0:
            reading.step(f"Reading {name}, feature {amount(at)}")
        kind, shapes = _shapes_of(name, feature, is_ours, reading)
        rows[kind] += [(feature.number or at, feature.properties, shape) for shape in shapes]
        shapeless += not shapes
        if feature.lines and feature.points:
            reading.note(f"{name}: points that are part of a line's feature were taken as its label, and left out.")
    if shapeless:
        reading.warn(f"{name}: {count(shapeless, 'feature')} with no shape, id or ends, left out.")
    sheets = []
    for kind, found in rows.items():
        if found:
            numbers, records, outlines = zip(*found, strict=True)
            sheet = Sheet.of_records(f"{name} ({kind})", records, "feature", title=title, shapes=outlines, layer=kind)
            sheet = located(replace(sheet, numbers=numbers), system, reading)
            sheets.append(sheet.of_ours() if is_ours else sheet)
    return sheets


def _shapes_of(name: str, feature: Feature, is_ours: bool, reading: Reading) -> tuple[ShapeKind, list[Floats | None]]:
    """One for each row that the feature gives."""
    if len(feature.lines) == 1:
        return "lines", [*feature.lines]
    if feature.points and not feature.lines:
        return "points", [*feature.points]
    if feature.areas and not feature.lines:
        return "areas", [*feature.areas]
    filled = [key for key, value in feature.properties.items() if value not in (None, "")]
    fields = recognise(filled, reading.options.columns)
    if filled[:3] == ["id", "source", "target"] if is_ours else "source" in fields:
        # One link, whether it is drawn in several parts or none.
        return "lines", [one_route(name, feature.lines, reading) if feature.lines else None]
    return ("lines", [*feature.lines]) if feature.lines else ("points", [None] * (is_ours or "id" in fields))
