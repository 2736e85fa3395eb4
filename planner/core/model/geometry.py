"""Lengths: kilometres on the WGS 84 ellipsoid for a map, plain distance on a grid, in kilometres if it has a scale."""

import numpy as np

from planner.core.arrays import Floats, Ints, ints
from planner.core.model.network import Network
from planner.core.model.tables import Links

EARTH_RADIUS_KM = 6371.0
_MOST_LATITUDE = 85.05


def distances(one: Floats, other: Floats, geographic: bool) -> Floats:
    """Between rows of (x, y) points. NaN where a position is missing."""
    if not geographic or not len(one):
        return np.hypot(*(one - other).T)
    from pyproj import Geod

    # A spare pair keeps pyproj from taking a single row for a scalar.
    ends = np.vstack([np.hstack([one, other]), np.zeros(4)]).T.copy()
    return Geod(ellps="WGS84").inv(*ends)[2][:-1] / 1000


def points_of(network: Network) -> Floats:
    return np.column_stack([network.sites.x, network.sites.y])


def lengths(network: Network, table: Links, rows: Ints | None = None, *, points: Floats | None = None) -> Floats:
    """Along each link's route if it has one, else straight between its ends. `points` stand in for the positions."""
    table = table if rows is None else table.take(rows)
    points = points_of(network) if points is None else points
    length = distances(points[table.source], points[table.target], network.geographic)
    if routed := table.routed_rows:
        routes = table.route[routed]
        along = np.concatenate(routes)
        steps = np.append(distances(along[:-1], along[1:], network.geographic), 0)
        ends = np.cumsum([len(route) for route in routes])
        steps[ends - 1] = 0
        length[routed] = np.add.reduceat(steps, np.append(0, ends[:-1]))
    return length * network.scale


def courses(network: Network, table: Links) -> tuple[Floats, Ints]:
    """The points of each link's route, or else its two ends; and the row of each. A link with no place has none."""
    ends = np.stack([points_of(network)[end] for end in (table.source, table.target)], axis=1)
    is_straight = ~np.isnan(ends.sum(axis=(1, 2)))
    is_straight[table.routed_rows] = False
    routes = table.route[table.routed_rows].tolist()
    rows = np.append(
        np.repeat(np.flatnonzero(is_straight), 2), np.repeat(table.routed_rows, list(map(len, routes)) or 0)
    )
    order = np.argsort(rows, kind="stable")
    return np.vstack([ends[is_straight].reshape(-1, 2), *routes])[order], ints(rows[order])


def conformal(points: Floats, geographic: bool) -> Floats:
    """On a map, Mercator's projection in degrees of longitude, in which straight links are drawn straight."""
    return np.column_stack([points[:, 0], northing(points[:, 1])]) if geographic else points


def northing(latitude: Floats) -> Floats:
    return np.degrees(np.arcsinh(np.tan(np.radians(latitude.clip(-_MOST_LATITUDE, _MOST_LATITUDE)))))


def unwrapped(points: Floats, owner: Ints, around: float) -> Floats:
    """Each line starts within 180° of that longitude, and takes each step the short way round."""
    if not len(points):
        return points
    travelled = np.unwrap(points[:, 0], period=360)
    first = travelled[np.searchsorted(owner, owner)]
    return np.column_stack([travelled - 360 * np.rint((first - around) / 360), points[:, 1]])


def on_unit_sphere(points: Floats) -> Floats:
    """Longitudes and latitudes as points in space, where near means near across the antimeridian and poles too."""
    longitude, latitude = np.radians(points).T
    return np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )


def looks_like_degrees(x: Floats, y: Floats) -> bool:
    return not ((np.abs(x) > 180).any() or (np.abs(y) > 90).any())


def cut_at_antimeridian(route: Floats) -> list[Floats]:
    """The route in parts that keep between -180° and 180°. Each step takes the short way round."""
    x, y = route[:, 0] - 360 * np.sign(route[:, 0]) * (np.abs(route[:, 0]) > 180), route[:, 1]
    points, parts, start, lead = np.column_stack([x, y]), [], 0, np.zeros((0, 2))
    for at in np.flatnonzero(np.abs(np.diff(x)) > 180).tolist():
        edge = 180 * np.sign(x[at])
        crossing = _latitude_at(edge, points[at], points[at + 1])
        parts.append(np.vstack([lead, points[start : at + 1], [edge, crossing]]))
        start, lead = at + 1, np.array([[-edge, crossing]])
    return [*parts, np.vstack([lead, points[start:]])]


def joined_at_antimeridian(parts: list[Floats]) -> list[Floats]:
    """Undoes `cut_at_antimeridian`."""
    joined = parts[:1]
    for part in parts[1:]:
        last = joined[-1]
        (edge, latitude), (other_edge, other_latitude) = last[-1], part[0]
        if abs(edge) != 180 or other_edge != -edge or latitude != other_latitude or min(len(last), len(part)) < 2:
            joined.append(part)
            continue
        is_bend = not np.isclose(_latitude_at(edge, last[-2], part[1]), latitude, rtol=0, atol=1e-9)
        joined[-1] = np.vstack([last if is_bend else last[:-1], part[1:]])
    return joined


def _latitude_at(edge: float, before: Floats, after: Floats) -> float:
    width = after[0] + 2 * edge - before[0]
    return float(before[1] + (after[1] - before[1]) * ((edge - before[0]) / width if width else 0))
