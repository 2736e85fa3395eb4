"""What follows from moving things: a route keeps to its sites, and an area's risk group to what touches it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.core.arrays import Floats, Ints, ints, objects, where
from planner.core.model.edits import Change, SetCells, Steps
from planner.core.model.geometry import points_of
from planner.core.model.network import LINK_TABLES, Network
from planner.core.model.placement import PLACED_AT, is_placed_by_name
from planner.core.model.project import Project
from planner.core.model.risk_areas import in_areas
from planner.core.model.runs import is_undecided_run
from planner.core.model.tables import Links, same_cells


@dataclass(frozen=True)
class WithFollowers:
    change: Change

    def apply(self, project: Project) -> tuple[Project, Change]:
        changed, undoing = self.change.apply(project)
        for followers in (_of_moved_sites, _of_areas):
            changed, restoring = Steps(tuple(followers(project.network, changed.network))).apply(changed)
            undoing = Steps((restoring, undoing))
        return changed, undoing


def _of_moved_sites(old: Network, new: Network) -> Iterator[Change]:
    if (old.sites.x is new.sites.x and old.sites.y is new.sites.y) or not same_cells(old.sites.ids, new.sites.ids):
        return
    before, after = points_of(old), points_of(new)
    has_moved = (before != after).any(axis=1) & ~np.isnan(before + after).any(axis=1)
    keeps_its_town = is_placed_by_name(new) & (new.sites.attribute(PLACED_AT) == old.sites.attribute(PLACED_AT))
    if len(settled := where(has_moved & keeps_its_town)):
        yield SetCells("sites", PLACED_AT, settled, None, is_attribute=True)
    for name in LINK_TABLES:
        table = new.link_table(name)
        follows = has_moved[table.source] | has_moved[table.target]
        if name == "candidates":  # the next plan lays these anew
            follows &= ~is_undecided_run(table)
        if rows := _with_the_same_route(table, old.link_table(name), where(follows)):
            ends = np.column_stack([table.source[rows], table.target[rows]])
            routes = list(map(_between, table.route[rows], before[ends], after[ends]))
            yield SetCells(name, "route", ints(rows), objects(routes))


def _with_the_same_route(table: Links, earlier: Links, rows: Ints) -> list[int]:
    """Those of the rows that have a route, and were not given it by the change itself."""
    routed = (row for row in rows.tolist() if row < len(earlier) and table.route[row] is not None)
    return [row for row in routed if table.route[row] is earlier.route[row]]


def _between(route: Floats, before: Floats, after: Floats) -> Floats:
    """An end that lay at its site goes with it. One that only lay near it gets a last step to the site's new place."""
    for _ in range(2):
        if (before[0] != after[0]).any():
            route = np.vstack([after[0], route[int(np.allclose(route[0], before[0], rtol=0, atol=1e-6)) :]])
        route, before, after = route[::-1], before[::-1], after[::-1]
    return np.ascontiguousarray(route)


def _of_areas(old: Network, new: Network) -> Iterator[Change]:
    if new is old or not (old.risk_areas or new.risk_areas):
        return
    for name in LINK_TABLES:
        table = new.link_table(name)
        groups = in_areas(new, table, gone=[area.name for area in old.risk_areas])
        if len(rows := where(groups != table.risk_groups)):
            yield SetCells(name, "risk_groups", rows, groups[rows])
