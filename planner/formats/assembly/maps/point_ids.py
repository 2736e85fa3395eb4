"""Gives each of a map's points the id of its site: one for a point listed twice, and its own for a namesake."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats
from planner.core.model.geometry import points_of
from planner.core.model.network import Network
from planner.core.phrases import count, listed
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.id_columns import ends_named
from planner.formats.assembly.values import field_texts
from planner.formats.cells import end_texts, texts
from planner.formats.read_context import Reading
from planner.formats.sheet import ENDS

_ID = "\0id"
_DEGREE_DIGITS, _PLAIN_DIGITS = 7, 6
"""A centimetre, on a map."""
Spot = tuple[float, float]


class _Point(NamedTuple):
    site: str
    spot: Spot | None
    network: str
    label: str = ""


def with_point_ids(parts: list[Understood], base: Network, reading: Reading) -> list[Understood]:
    if not any(_is_points(part) for part in parts):
        return parts
    is_joined_by_place = any(part.holds_links and part.sheet.layer and not part.has_ends for part in parts)
    points = _Points(base, ends_named(parts), is_joined_by_place)
    parts = [_with_ids(part, points, reading) if _is_points(part) else part for part in parts]
    return [_with_own_ends(part, points, reading) if part.holds_links and part.has_ends else part for part in parts]


def _is_points(part: Understood) -> bool:
    return part.sheet.layer == "points" and part.role == "sites"


class _Points:
    def __init__(self, base: Network, named: set[str], is_joined_by_place: bool) -> None:
        self._named, self._is_joined_by_place = named, is_joined_by_place
        self.namesakes = defaultdict[str, list[_Point]](list)
        """The sites that a written id may mean."""
        self.in_network = defaultdict[tuple[str, str], list[_Point]](list)
        self._by_id_and_spot: dict[tuple[str, Spot | None], _Point] = {}
        self._at = defaultdict[Spot, list[_Point]](list)
        self._taken, self._copies = set[str](), Counter[str]()
        for row, (site, point) in enumerate(zip(base.site_rows, points_of(base), strict=True)):
            self._keep(site, _Point(site, _spot(point, base.geographic), "", base.sites.label(row)))

    def site_for(self, written: str, label: str, spot: Spot | None, network: str) -> str:
        same = self._by_id_and_spot.get((written, spot)) if written and spot else None
        same = same or self._unplaced_twin(written, spot, network) or self._twin_at(written, label or written, spot)
        if same is not None:
            if all(known.site != same.site for known in self.in_network[written, network]):
                self.in_network[written, network].append(same)
            return same.site
        site = written
        while not site or site in self._taken:
            self._copies[written] += 1
            site = f"{written} ({self._copies[written] + 1})" if written else f"P{self._copies[written]}"
        self._keep(written, _Point(site, spot, network, label or written))
        return site

    def _unplaced_twin(self, written: str, spot: Spot | None, network: str) -> _Point | None:
        """Without two positions to compare, an id means the open project's site, and no other network's."""
        first = self.namesakes[written][0] if self.namesakes.get(written) else None
        return first if first and not first.network and (spot is None or first.spot is None) else None

    def _twin_at(self, written: str, label: str, spot: Spot | None) -> _Point | None:
        """A point under another key, or none. Where links name their ends, two sites may well share a building."""
        if spot is None or written in self._named or (written and not self._is_joined_by_place):
            return None
        return next((point for point in self._at.get(spot, ()) if not label or point.label == label), None)

    def _keep(self, written: str, point: _Point) -> None:
        self._taken.add(point.site)
        self.namesakes[written].append(point)
        self.in_network[written, point.network].append(point)
        self._by_id_and_spot[written, point.spot] = point
        if point.spot:
            self._at[point.spot].append(point)


def _spot(point: Floats | None, geographic: bool | None) -> Spot | None:
    if point is None or math.isnan(point[0]):
        return None
    digits = _DEGREE_DIGITS if geographic else _PLAIN_DIGITS
    return round(float(point[0]), digits), round(float(point[1]), digits)


def _with_ids(part: Understood, points: _Points, reading: Reading) -> Understood:
    sheet, blank = part.sheet, [""] * len(part.sheet)
    written = field_texts(part, "id") if "id" in part.fields else blank
    labels = texts(part.cells("name")) if "name" in part.fields else blank
    spots = [_spot(None if shape is None else shape[0], sheet.geographic) for shape in sheet.shapes or ()]
    ids = blank.copy()
    for row in sorted(range(len(sheet)), key=lambda row: not written[row]):  # a nameless twin yields to a named one
        ids[row] = points.site_for(written[row], labels[row], spots[row], sheet.network)
    if renamed := sum(site != name for site, name in zip(ids, written, strict=True)):
        reading.note(f"{sheet.name}: {count(renamed, 'point')} had no name or a repeated one, and got another id.")
    columns = {header: cells for header, cells in sheet.columns.items() if header != part.fields.get("id")}
    fields = {
        field: header for field, header in part.fields.items() if field not in ("x", "y", "longitude", "latitude")
    }
    return replace(part, sheet=replace(sheet, columns={**columns, _ID: ids}), fields=fields | {"id": _ID})


def _with_own_ends(part: Understood, points: _Points, reading: Reading) -> Understood:
    """Of several sites with one id, a link means its own network's, else the one at which its line ends."""
    sheet, unsure = part.sheet, dict[str, None]()
    columns = [end_texts(part.cells(end)) for end in ENDS]
    for row, pair in enumerate(zip(*columns, strict=True)):
        if not any(name and len(points.namesakes.get(name, ())) > 1 for name in pair):
            continue
        choices = [points.in_network.get((name, sheet.network)) or points.namesakes.get(name, []) for name in pair]
        shape = None if sheet.shapes is None else sheet.shapes[row]
        if shape is None:
            unsure |= {name: None for name, found in zip(pair, choices, strict=True) if len(found) > 1}
            chosen = [found[0] if found else None for found in choices]
        else:
            ways = (
                [_nearest(*end) for end in zip(choices, tips, strict=True)] for tips in (shape[[0, -1]], shape[[-1, 0]])
            )
            chosen = [point for _, point in min(ways, key=lambda way: sum(gap for gap, _ in way))]
        for column, name, point in zip(columns, pair, chosen, strict=True):
            column[row] = point.site if point and name else name
    if unsure:
        reading.warn(
            f"{sheet.name} names {listed(list(unsure))}, which several points are called. The first was taken."
        )
    ends = {part.fields[end]: column for end, column in zip(ENDS, columns, strict=True)}
    return replace(part, sheet=replace(sheet, columns={**sheet.columns, **ends}))


def _nearest(choices: list[_Point], tip: Floats) -> tuple[float, _Point | None]:
    placed = [point for point in choices if point.spot]
    if not placed:
        return 0, choices[0] if choices else None
    gaps = np.hypot(*(np.array([point.spot for point in placed]) - tip).T)
    return float(gaps.min()), placed[int(gaps.argmin())]
