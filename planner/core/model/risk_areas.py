"""An area such as a flood plain, as the risk group of all that touches it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from planner.core.arrays import Column, Floats, Ints, Mask, ints, mask_of
from planner.core.model.geometry import conformal, courses, unwrapped
from planner.core.model.network import Network
from planner.core.model.shapes import Shapes
from planner.core.model.tables import Links, split_groups


def touching(area: Shapes, points: Floats, owner: Ints, lines: int, geographic: bool) -> Mask:
    """Of the lines that have these points."""
    import shapely

    def flat(points: Floats, owner: Ints) -> Floats:
        return conformal(unwrapped(points, owner, float(area.points[0, 0])) if geographic else points, geographic)

    if not len(points):
        return mask_of(lines, [])
    of_area = ints(np.repeat(np.arange(len(area.start) - 1), np.diff(area.start)))
    rows, line = np.unique(owner, return_inverse=True)
    polygons = shapely.make_valid(shapely.polygons(shapely.linearrings(flat(area.points, of_area), indices=of_area)))
    tree = shapely.STRtree(shapely.linestrings(flat(points, owner), indices=line))
    return mask_of(lines, rows[tree.query(polygons, "intersects")[1]])


def regrouped(groups: Column, members: dict[str, Mask], gone: Collection[str] = ()) -> Column:
    """With just these rows in each of these groups, and none in those that are gone."""
    cells, names = groups.copy(), {*members, *gone}
    for row in np.flatnonzero(np.logical_or.reduce([groups != "", *members.values()])).tolist():
        before = split_groups(groups[row])
        after = [name for name in before if name not in names] + [name for name in members if members[name][row]]
        if {*after} != {*before}:
            cells[row] = ";".join(after)
    return cells


def in_areas(network: Network, table: Links, gone: Collection[str] = ()) -> Column:
    """The table's risk groups, brought into line with the network's areas."""
    if not network.risk_areas and not gone:
        return table.risk_groups
    lines = courses(network, table)
    members = {area.name: touching(area, *lines, len(table), network.geographic) for area in network.risk_areas}
    return regrouped(table.risk_groups, members, gone)


def with_areas(network: Network, added: Sequence[Shapes] = ()) -> Network:
    """An area takes the place of one with the same name."""
    areas = {area.name: area for area in network.risk_areas}
    for area in added:
        name = " ".join(area.name.replace(";", ",").split())
        if name in network.risk_groups and name not in areas:
            name += " (area)"
        areas[name] = replace(area, name=name)
    network = replace(network, risk_areas=tuple(areas.values()))
    links, candidates = (
        each.replace(risk_groups=in_areas(network, each)) for each in (network.links, network.candidates)
    )
    return replace(network, links=links, candidates=candidates)
