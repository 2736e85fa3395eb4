"""Reads a map's layers that are no part of the network: backdrops, and the areas of risks."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.core.model.geometry import points_of
from planner.core.model.network import Network
from planner.core.model.placement import require_positions
from planner.core.model.shapes import ShapeKind, Shapes
from planner.core.numerals import amount
from planner.formats.assembly.meaning.headers import plain
from planner.formats.assembly.positions import require_same_kind
from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.read_file import read_sheets
from planner.formats.sheet import Sheet

_MOST_POINTS = 3_000_000
_NAMES = ("name", "naam", "nom", "nombre", "title", "label", "zone")
# What is kept lies within this share of the network's size around it, or this many degrees if that is more.
_MARGIN_SHARE, _LEAST_MARGIN = 1.0, 0.18


class _Drawn(NamedTuple):
    sheet: Sheet
    row: int
    kind: ShapeKind
    shape: Floats


def backdrops_in(path: Path, network: Network, reading: Reading) -> list[Shapes]:
    """One for each layer and kind of shape."""
    found = defaultdict[tuple[str, ShapeKind], list[Floats]](list)
    for sheet, _, kind, shape in _shapes_around(path, network, reading):
        found[sheet.title or path.stem, kind].append(shape)
    return [Shapes.of(name, kind, each) for (name, kind), each in found.items()]


def areas_in(path: Path, network: Network, reading: Reading) -> list[Shapes]:
    """One for each name. Areas with no name are each a risk of their own."""
    found = defaultdict[str, list[Floats]](list)
    for sheet, row, kind, shape in _shapes_around(path, network, reading):
        if kind == "areas" or (len(shape) > 3 and (shape[0] == shape[-1]).all()):
            cells = (sheet.columns[header][row] for header in sheet.columns if plain(header) in _NAMES)
            found[next(filter(None, map(text, cells)), f"{path.stem} {sheet.numbers[row]}")].append(shape)
        else:
            reading.note(f"{path.name}: its points and open lines are no areas, and were left out.")
    for name in (name for name, each in found.items() if len(each) > 1):
        reading.note(f'{path.name}: {len(found[name])} areas are called "{name}", and are taken to fail together.')
    if not found:
        raise PlannerError(f"{path.name} has no areas around the network, only points or open lines.")
    return [Shapes.of(name, "areas", each) for name, each in found.items()]


def _shapes_around(path: Path, network: Network, reading: Reading) -> list[_Drawn]:
    require_positions(network)
    low, high = _surroundings(network)
    if network.geographic and np.isfinite(low).all() and low[0] > -180 and high[0] < 180:
        reading.area = float(low[0]), max(float(low[1]), -90), float(high[0]), min(float(high[1]), 90)
    reading.step(f"Reading {path.name}")
    sheets = [sheet for sheet in read_sheets(path, reading) if sheet.shapes is not None]
    require_same_kind(path.name, sheets, network.geographic)
    found = [
        _Drawn(sheet, row, "points" if len(shape) == 1 else "areas" if sheet.layer == "areas" else "lines", shape)
        for sheet in sheets
        for row, shape in enumerate(sheet.shapes or ())
        if shape is not None
        and np.isfinite(shape).all()
        and (shape.max(axis=0) >= low).all()
        and (shape.min(axis=0) <= high).all()
    ]
    if not found:
        raise PlannerError(f"{path.name} has no shapes around the network. Is it a map, and of the same place?")
    if (points := sum(len(each.shape) for each in found)) > _MOST_POINTS:
        raise PlannerError(f"{path.name} has {amount(points)} points here, and {amount(_MOST_POINTS)} are the most.")
    return found


def _surroundings(network: Network) -> tuple[Floats, Floats]:
    places = points_of(network)[~np.isnan(network.sites.x)]
    if len(places) < 2 or not network.geographic:
        return np.full(2, -np.inf), np.full(2, np.inf)
    margin = max(_MARGIN_SHARE * np.ptp(places, axis=0).max(), _LEAST_MARGIN)
    return places.min(axis=0) - margin, places.max(axis=0) + margin
