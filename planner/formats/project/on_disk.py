"""What a project file holds already, so that writing over it loses nothing."""

import hashlib
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np

from planner.core.arrays import ints
from planner.core.errors import PlannerError
from planner.core.model.adoption import without_runs
from planner.core.model.estimates import without_estimates
from planner.core.model.network import TABLES, Network
from planner.core.model.project import Project
from planner.core.phrases import listed
from planner.formats.atomic_write import write_atomically
from planner.formats.file_bytes import read_bytes
from planner.formats.project.file import existing_project, write_project


def content_stamp(path: Path) -> str | None:
    """Changes when the file's content does. None if there is no such file."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() if path.is_file() else None
    except OSError:
        return None


def write_keeping(project: Project, path: Path, renewed: str | None = None) -> list[str]:
    """Writes with no one to ask: the file's kept plans and settings stay, and what cannot is backed up.

    Returns what was done. Of two kept plans with one name the file's own stays, unless that is the name just `renewed`.
    """
    old, notes = existing_project(path, rechecks=True), []
    if old is None:
        write_project(project, path)
        return []
    if _is_related(old.network, project.network):
        kept = dict(old.kept)
        kept |= {name: plan for name, plan in project.kept if name not in kept or name == renewed}
        heading = old.report.given({name: text for name, text in vars(project.report).items() if text})
        project = replace(project, kept=tuple(kept.items()), report=heading, failures=project.failures or old.failures)
    if lost := _lost(old, project):
        notes.append(f"{path.name} held {listed(lost)}. That file is now {_back_up(path).name}.")
    write_project(project, path, overwrite_unreadable=True)
    return notes


def _lost(old: Project, new: Project) -> list[str]:
    """What the old project has that the new one lacks, in words."""
    before, after = old.network, new.network
    is_lost = {
        "a different network": not _holds(without_runs(after), without_runs(before)),
        "other streets": before.streets not in (None, after.streets),
        f"the currency {before.currency}": before.currency and not after.currency,
        "backdrops or areas": _shape_names(before) - _shape_names(after),
        "a plan": old.plan is not None and new.plan is None,
        "kept plans": old.kept and not _is_related(before, after),
    }
    return [what for what in is_lost if is_lost[what]]


def _is_related(old: Network, new: Network) -> bool:
    return bool(2 * np.isin(old.sites.ids, new.sites.ids).sum() >= len(old.sites))


def _shape_names(network: Network) -> set[str]:
    return {each.name for each in (*network.backdrops, *network.risk_areas)}


def _holds(new: Network, old: Network) -> bool:
    """Whether the new network is the old one, perhaps with more rows or other estimates."""
    new, old = (replace(each, candidates=without_estimates(each.candidates)) for each in (new, old))

    def starts_with_old(name: str) -> bool:
        longer, table = getattr(new, name), getattr(old, name)
        if len(longer) < len(table):
            return False
        first = longer.take(ints(np.arange(len(table))))
        shared = {key: cells for key, cells in first.attributes.items() if key in table.attributes}
        return bool(first.replace(attributes=shared) == table)

    return new.geographic == old.geographic and all(map(starts_with_old, TABLES))


def _back_up(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.backup{f'-{number}' * (number > 1)}") for number in count(1))
    backup = next(name for name in names if not name.exists())
    try:
        write_atomically(backup, read_bytes(path, is_limited=False))
    except PlannerError as fault:
        raise PlannerError(f"{path.name} was not replaced, since no backup could be made: {fault}") from None
    return backup
