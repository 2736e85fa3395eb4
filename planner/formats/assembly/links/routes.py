"""Takes a sheet's lines as the routes of its links."""

import numpy as np

from planner.core.arrays import Floats, Ints, Mask
from planner.core.model.runs import ALONG
from planner.formats.assembly.sites.site_list import SiteList
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet


def routes_of(sheet: Sheet, ends: Ints, kept: Mask, sites: SiteList, reading: Reading) -> list[Floats | None] | None:
    """Each runs from its source to its target. A straight line between those two is no route, but for a run."""
    if sheet.shapes is None:
        return None
    routes = [
        shape if is_kept and shape is not None and len(shape) > 1 else None
        for shape, is_kept in zip(sheet.shapes, kept.tolist(), strict=True)
    ]
    drawn = [row for row, route in enumerate(routes) if route is not None]
    if not drawn:
        return None
    if sites.geographic not in (None, bool(sheet.geographic)):
        reading.warn(f"{sheet.name}: its routes are in other coordinates than the sites, and were left out.")
        return None
    tips = np.array([route[[0, -1]] for route in routes if route is not None])
    sites.place(sheet, ends[drawn], tips)
    points = sites.points(ends[drawn].ravel()).reshape(-1, 2, 2)
    astray, astray_reversed = (np.abs(order - points).sum(axis=(1, 2)) for order in (tips, tips[:, ::-1]))
    is_far = np.minimum(astray, astray_reversed) > np.abs(tips[:, 0] - tips[:, 1]).sum(axis=1) / 2
    if 2 * is_far.sum() > len(drawn) and not sheet.is_ours:
        reading.warn(f"{sheet.name}: most routes end far from the sites that they name. Check which column is the id.")
    streets = sheet.columns.get(ALONG, [None] * len(sheet))
    is_bare = (astray == 0) & np.array([not streets[row] for row in drawn])
    for row, is_reversed, is_straight in zip(drawn, astray_reversed < astray, is_bare, strict=True):
        route = routes[row]
        assert route is not None
        routes[row] = None if is_straight and len(route) == 2 else route[::-1] if is_reversed else route
    return routes
