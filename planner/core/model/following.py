"""What follows from moving things: a route keeps to its sites, and an area's risk group to what touches it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.core.arrays import Floats, objects, where
from planner.core.model.edits import Change, SetCells, Steps
from planner.core.model.geometry import points_of
from planner.core.model.network import LINK_TABLES, Network
from planner.core.model.placement import PLACED_AT, is_placed_by_name
from planner.core.model.project import Project
from planner.core.model.risk_areas import in_areas
from planner.core.model.runs import is_undecided_run
from planner.core.model.tables import same_cells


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
    if len(
        settled := where(
            has_moved & is_placed_by_name(new) & (new.sites.attribute(PLACED_AT) == old.sites.attribute(PLACED_AT))
        )
    ):
        yield SetCells("sites", PLACED_AT, settled, None, is_attribute=True)
    for name in LINK_TABLES:
        table, earlier = new.link_table(name), old.link_table(name)
        is_laid_anew = is_undecided_run(table) & (name == "candidates")
        at_them = where((has_moved[table.source] | has_moved[table.target]) & ~is_laid_anew).tolist()
        rows = [
            r for r in at_them if r < len(earlier) and table.route[r] is earlier.route[r] and table.route[r] is not None
        ]
        ends = ([table.source[row], table.target[row]] for row in rows)
        routes = [_between(table.route[row], before[pair], after[pair]) for row, pair in zip(rows, ends, strict=True)]
        if rows:
            yield SetCells(name, "route", np.array(rows, dtype=np.int32), objects(routes))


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
