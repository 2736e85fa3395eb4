"""What a project has that the model which it came from lacks: the plan's links, and whatever was drawn or applied."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints, where
from planner.core.errors import PlannerError
from planner.core.model.project import Project
from planner.core.model.stated_figures import kilometres
from planner.core.model.tables import Links, Table

CAVEAT = "Network Planner plans connectivity, not pressure or power flow. Check and size these in the model."


class Additions(NamedTuple):
    sites: Ints
    links: Links
    km: Floats


def additions(project: Project) -> Additions:
    """Each row of a model has a kind."""
    network, plan = project.network, project.current_plan
    links = network.links.take(where(~network.links.attribute("kind").astype(np.bool_)))
    links = links if plan is None else links.plus(network.candidates.take(plan.order))
    if not len(links):
        raise PlannerError("there are no new links to write. It takes a plan that builds some.")
    km = kilometres(network, links)
    if np.isnan(km).any():
        ends = network.ends_text(links, int(np.isnan(km).argmax()))
        raise PlannerError(f"the new link {ends} has no length. Give a length_km, or positions.")
    return Additions(where(~network.sites.attribute("kind").astype(np.bool_)), links, km)


def neighbour(links: Links, usable: Ints, ends: tuple[int, int], size: Floats) -> int:
    """The row whose figures a new link borrows: the smaller of the largest at either end, or else a middling one."""
    at_ends = (usable[(links.source[usable] == end) | (links.target[usable] == end)] for end in ends)
    largest = [int(rows[size[rows].argmax()]) for rows in at_ends if len(rows)]
    return min(largest, key=lambda row: size[row], default=int(usable[np.argsort(size[usable])[len(usable) // 2]]))


def figures(table: Table, header: str) -> Floats:
    """0 where a row has none."""
    return np.array(
        [cell if isinstance(cell, int | float) else 0 for cell in table.attribute(header)], dtype=np.float64
    )
