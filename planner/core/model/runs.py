"""Runs, which are candidates that a plan has laid along streets, and the branch points where they meet.

Each plan lays its own. A run that the planner has quoted, ruled on or put in a risk group stays as any candidate does.
"""

from contextlib import suppress

import numpy as np

from planner.core.arrays import Floats, Mask
from planner.core.model.tables import Links, Rule, Sites, is_marked

ALONG, METRES_OF, CREDIT = "along streets", "metres of ", "street data"
"""The attributes of a run: its streets' names, its length on each kind of way, and whose the streets are."""
UNNAMED = "an unnamed"
BRANCH_POINT, TAP = "branch point", "tap"
"""The attribute of one, and its value where a plan has split an existing link."""


def is_run(table: Links) -> Mask:
    return is_marked(table, ALONG)


def is_undecided_run(candidates: Links) -> Mask:
    """The runs that the planner has neither quoted nor ruled on."""
    return is_run(candidates) & candidates.estimated & (candidates.rule == Rule.OPEN)


def is_branch_point(sites: Sites) -> Mask:
    return is_marked(sites, BRANCH_POINT) & (sites.k == 0) & ~sites.supply


def metres_by_kind(table: Links) -> dict[str, Floats]:
    """Of each row; 0 for one that is no run."""
    headers = (header for header in table.attributes if header.startswith(METRES_OF) and ALONG in table.attributes)
    return {h.removeprefix(METRES_OF): np.array(list(map(_metres, table.attributes[h]))) for h in sorted(headers)}


def _metres(cell: object) -> float:
    with suppress(ValueError):
        return value if 0 < (value := float(str(cell))) < np.inf else 0.0
    return 0.0
