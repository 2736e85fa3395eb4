"""Routes that cross the 180th meridian, which GeoJSON has in parts."""

import numpy as np

from planner.core.arrays import Floats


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
