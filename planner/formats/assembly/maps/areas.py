"""Makes a site of each area in which lines end, like a substation drawn by its fence."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.model.geometry import distances
from planner.core.model.plane import METRES_A_DEGREE
from planner.core.model.shapes import ShapeKind
from planner.core.phrases import count
from planner.formats.assembly.maps.line_ends import DrawnRow, named_ends, snap_of
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.id_columns import ends_named
from planner.formats.cells import texts
from planner.formats.read_context import Reading

_MOST_KM_ACROSS = 5
"""More than any plant. A district or a flood zone taken for one site would hide every weakness inside it."""


def with_areas_as_points(parts: list[Understood], reading: Reading) -> list[Understood]:
    """An area that links name, or in which lines end, becomes a point, and those lines are drawn on to it."""
    areas = _site_shapes(parts, "areas")
    if not areas:
        return parts
    import shapely

    outlines = np.array([shapely.make_valid(shapely.Polygon(area.shape)) for area in areas], dtype=object)
    centres = shapely.get_coordinates(shapely.point_on_surface(outlines))
    lines = _loose_lines(parts, reading)
    points = np.array([point.shape[0] for point in _site_shapes(parts, "points")]).reshape(-1, 2)
    inside, holder = shapely.STRtree(outlines).query(shapely.points(points), predicate="intersects")
    points_in = np.bincount(holder, minlength=len(areas))
    centres[holder] = points[inside]
    geographic = bool(parts[areas[0].part].sheet.geographic)
    # Where an area holds several points, those are the sites.
    ends_in = _areas_at_ends(outlines, points_in < 2, lines, geographic, snap_of(reading))
    if (ends_in >= 0).any():
        if reading.answer("areas", "sites") == "sites":
            made = f"{count(len(np.unique(ends_in[ends_in >= 0])), 'area')} in which lines end, taken as sites."
            reading.tell("areas", made, is_safe=True)
        else:
            ends_in[:] = -1
    is_site = (mask_of(len(areas), ends_in[ends_in >= 0]) & (points_in == 0)) | _are_named(parts, areas)
    changes = defaultdict[int, dict[int, Floats | None]](dict)
    for at, area in enumerate(areas):
        changes[area.part][area.row] = centres[at : at + 1] if is_site[at] else None
    for line, (first, last) in zip(lines, ends_in.tolist(), strict=True):
        if max(first, last) >= 0:
            before, after = (centres[[area] if area >= 0 else []] for area in (first, last))
            changes[line.part][line.row] = None if first == last else np.concatenate([before, line.shape, after])
    return [_changed(part, changes[at], reading) if at in changes else part for at, part in enumerate(parts)]


def _site_shapes(parts: list[Understood], layer: ShapeKind) -> list[DrawnRow]:
    listing = (at for at, part in enumerate(parts) if part.sheet.layer == layer and part.role == "sites")
    return [drawn for at in listing for drawn in _drawn(parts, at)]


def _loose_lines(parts: list[Understood], reading: Reading) -> list[DrawnRow]:
    """Those that do not name their ends."""
    found = []
    for at, part in enumerate(parts):
        if part.sheet.layer == "lines" and part.holds_links:
            ends = named_ends(part, reading)
            found += [line for line in _drawn(parts, at) if len(line.shape) > 1 and not any(ends[line.row])]
    return found


def _drawn(parts: list[Understood], at: int) -> list[DrawnRow]:
    return [DrawnRow(at, row, shape) for row, shape in enumerate(parts[at].sheet.shapes or ()) if shape is not None]


def _areas_at_ends(
    outlines: np.ndarray, may_be_site: Mask, lines: list[DrawnRow], geographic: bool, snap: float
) -> Ints:
    """For each line's first and last point, the area that is a site there, or -1."""
    import shapely

    tips = np.array([line.shape[[0, -1]] for line in lines]).reshape(-1, 2)
    reach = max(snap, 0.01) / (METRES_A_DEGREE if geographic else 1)
    tip, area = shapely.STRtree(outlines).query(shapely.points(tips), predicate="dwithin", distance=reach)
    corners = shapely.bounds(outlines)
    across = distances(corners[:, :2], corners[:, 2:], geographic)
    span = distances(tips[::2], tips[1::2], geographic)
    # A site is small beside some line that leaves it.
    leaves = ~np.isin((tip ^ 1) * len(outlines) + area, tip * len(outlines) + area)
    is_site = mask_of(len(outlines), area[leaves & (span[tip // 2] > across[area])]) & may_be_site
    is_site &= across <= (_MOST_KM_ACROSS if geographic else np.inf)
    order = where(is_site[area])
    order = order[np.argsort(across[area[order]], kind="stable")]
    ends_in = np.full(len(tips), -1)
    ends_in[tip[order]] = area[order]  # the largest comes last and stays: a station, and not one of its bays
    return ints(ends_in.reshape(-1, 2))


def _are_named(parts: list[Understood], areas: list[DrawnRow]) -> Mask:
    """Whether links name each area, where no point has that id."""
    ids = {at: texts(part.cells("id")) for at, part in enumerate(parts) if part.role == "sites" and "id" in part.fields}
    named = ends_named(parts).difference(*(found for at, found in ids.items() if parts[at].sheet.layer != "areas"))
    return np.array([area.part in ids and ids[area.part][area.row] in named for area in areas], dtype=np.bool_)


def _changed(part: Understood, changes: dict[int, Floats | None], reading: Reading) -> Understood:
    """With these rows' shapes replaced, and without the rows for which there is none."""
    sheet, is_areas = part.sheet, part.sheet.layer == "areas"
    shapes = [changes.get(row, shape) for row, shape in enumerate(sheet.shapes or ())]
    kept = [row for row in range(len(sheet)) if row not in changes or changes[row] is not None]
    if dropped := len(sheet) - len(kept):
        what = (
            f"{count(dropped, 'area')} left out" if is_areas else f"{count(dropped, 'line')} within one site left out"
        )
        reading.note(f"{sheet.name}: {what}.")
    sheet = replace(sheet, shapes=shapes, layer="points" if is_areas else sheet.layer).take(kept)
    return replace(part, sheet=sheet, role=part.role if kept else "skip")
