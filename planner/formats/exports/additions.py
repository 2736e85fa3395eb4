"""What a project has that the model which it came from lacks: the plan's links, and whatever was drawn or applied."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Column, Floats, Ints, Mask, where
from planner.core.errors import PlannerError
from planner.core.model.project import Project
from planner.core.model.splitting import PART_OF
from planner.core.model.stated_figures import kilometres
from planner.core.model.tables import Links, Table

CAVEAT = "Network Planner plans connectivity, not pressure or power flow. Check and size these in the model."


class Additions(NamedTuple):
    sites: Ints
    links: Links
    km: Floats
    shortened: Ints
    """The rows of the model's own links that were split. Their other parts are among the new ones."""


def additions(project: Project, kinds: Collection[str], link_ids: Collection[str] | None) -> Additions:
    """Each row of a model has one of its `kinds`. So may the planner's own, which the model's `link_ids` tell apart."""
    network, plan = project.network, project.current_plan
    old, whole = network.links, network.links.attribute(PART_OF)
    is_models = _is_among(old.attribute("kind"), kinds) & ~whole.astype(np.bool_)
    if link_ids is not None:
        is_models &= _is_among(old.ids, link_ids)
    links = old.take(where(~is_models))
    links = links if plan is None else links.plus(network.candidates.take(plan.order))
    if not len(links):
        raise PlannerError("there are no new links to write. It takes a plan that builds some.")
    km = kilometres(network, links)
    if np.isnan(km).any():
        ends = network.ends_text(links, int(np.isnan(km).argmax()))
        raise PlannerError(f"the new link {ends} has no length. Give a length_km, or positions.")
    shortened = where(is_models & _is_among(old.ids, set(map(str, whole[whole.astype(np.bool_)]))))
    for row in shortened.tolist():
        if (kind := old.attribute("kind")[row]) not in ("pipe", "line"):
            raise PlannerError(f'the {kind} "{old.ids[row]}" was split, and only a pipe or a line can be.')
        if link_ids is None:
            raise PlannerError(f'the {kind} "{old.ids[row]}" was split, so the export needs the model to change it in.')
    return Additions(where(~_is_among(network.sites.attribute("kind"), kinds)), links, km, shortened)


def _is_among(cells: Column, texts: Collection[str]) -> Mask:
    return np.array([str(cell) in texts for cell in cells.tolist()], dtype=np.bool_)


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
