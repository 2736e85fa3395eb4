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
