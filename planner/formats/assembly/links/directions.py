"""Tells a link that is listed in both directions from two parallel links."""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from planner.core.arrays import Floats, Ints, ints
from planner.core.parallels import pair_keys
from planner.core.phrases import count
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.headers import plain
from planner.formats.cells import text
from planner.formats.read_context import Reading

Twins = list[tuple[int, int]]
_DIRECTION_HEADERS = ("direction", "dir", "richtung", "sens", "way")


def twin_rows(part: Understood, rows: Ints, ends: Ints, cost: Floats, noun: str, reading: Reading) -> Twins:
    """Among these rows, each two that are one link, the cheaper first."""
    sheet, groups = part.sheet, list(_both_ways(rows, ends, cost))
    if not groups or sheet.is_ours or sheet.is_a_model:
        return []
    paired = [twins for forward, back in groups for twins in _paired_by_file(part, forward, back)]
    others = [twins for forward, back in groups for twins in zip(forward, back, strict=False)]
    is_all = 2 * (len(paired) + len(others)) == len(rows)
    # One row each way is as likely a second cable, and an undirected format has no directions to list.
    is_listing = is_all and (sheet.directed or (sheet.is_a_table and len(groups) > 1))
    answer = reading.answer("directions", "fold" if is_listing or not others else "keep")
    if reading.options.answer_to("directions") == "keep":
        reading.note(f"{sheet.name}: each direction was kept as a {noun} of its own.")
        return []
    if paired:
        reading.note(f"{sheet.name} pairs the two directions of {count(len(paired), noun)}, which were folded.")
    if others and answer == "fold":
        listed = f"every {noun}" if is_all else f"some {noun}s"
        outcome = f"the pairs were folded into {count(len(others), noun)}."
        reading.tell("directions", f"{sheet.name} lists {listed} in both directions; {outcome}", sheet.directed)
    elif others:
        but = "" if is_all else ", but not all"
        listed = f"{sheet.name} lists {count(len(others), noun)} in both directions{but}."
        outcome = f"Each row was kept as a {noun}, so check that those are truly doubled."
        reading.tell("directions", f"{listed} {outcome}", is_safe=noun == "candidate")
    twins = paired + others if answer == "fold" else paired
    return [(late, early) if cost[late] < cost[early] else (early, late) for early, late in map(sorted, twins)]


def _both_ways(rows: Ints, ends: Ints, cost: Floats) -> Iterator[tuple[list[int], list[int]]]:
    """For each two sites with rows either way: those one way and those the other, cheapest first."""
    keys = pair_keys(ends[rows, 0], ends[rows, 1], int(ends.max(initial=0)) + 1)
    is_forward = ends[rows, 0] < ends[rows, 1]
    at = ints(np.flatnonzero(np.isin(keys, np.intersect1d(keys[is_forward], keys[~is_forward]))))
    at = at[np.argsort(cost[rows[at]], kind="stable")]
    groups = defaultdict[int, tuple[list[int], list[int]]](lambda: ([], []))
    for key, row, goes_forward in zip(keys[at].tolist(), rows[at].tolist(), is_forward[at].tolist(), strict=True):
        groups[key][not goes_forward].append(row)
    return iter(groups.values())


def _paired_by_file(part: Understood, forward: list[int], back: list[int]) -> Twins:
    """Takes out the rows that share an id, name each other's id, or differ in a column for the direction."""
    columns = part.sheet.columns

    def cell(header: str) -> Callable[[int], str]:
        return lambda row: text(columns[header][row])

    twins = []
    if "id" in part.fields:
        own = cell(part.fields["id"])
        for header in (part.fields["id"], *part.spare_headers()):
            named = cell(header)
            waiting = {(named(row), own(row)): row for row in back if own(row) and named(row)}
            found = [
                (row, other) for row in forward if (other := waiting.pop((own(row), named(row)), None)) is not None
            ]
            twins += _taken_out(found, forward, back)
    for way in (cell(header) for header in columns if plain(header) in _DIRECTION_HEADERS):
        pairs = zip(forward, back, strict=False)
        twins += _taken_out([(a, b) for a, b in pairs if way(a) and way(b) and way(a) != way(b)], forward, back)
    return twins


def _taken_out(twins: Twins, forward: list[int], back: list[int]) -> Twins:
    gone = {row for two in twins for row in two}
    for rows in (forward, back) if twins else ():
        rows[:] = [row for row in rows if row not in gone]
    return twins
