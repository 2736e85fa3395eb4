"""Lengths: kilometres on the WGS 84 ellipsoid for a map, plain distance otherwise."""

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.core.network import Network
from planner.core.tables import Links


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


def lengths(network: Network, table: Links, rows: Ints | None = None) -> Floats:
    """Along each link's route if it has one, else straight between its ends."""
    table, points = table if rows is None else table.take(rows), points_of(network)
    length = distances(points[table.source], points[table.target], network.geographic)
    if routed := table.routed_rows:
        routes = table.route[routed]
        along = np.concatenate(routes)
        steps = np.append(distances(along[:-1], along[1:], network.geographic), 0)
        ends = np.cumsum([len(route) for route in routes])
        steps[ends - 1] = 0
        length[routed] = np.add.reduceat(steps, np.append(0, ends[:-1]))
    return length


def on_unit_sphere(points: Floats) -> Floats:
    """Longitudes and latitudes as points in space, where near means near across the antimeridian and poles too."""
    longitude, latitude = np.radians(points).T
    return np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )


def looks_like_degrees(x: Floats, y: Floats) -> bool:
    return not ((np.abs(x) > 180).any() or (np.abs(y) > 90).any())
