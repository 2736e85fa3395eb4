"""Warns of links that are probably one link read twice, and would count as two paths."""

from collections.abc import Sequence

import numpy as np

from planner.core.arrays import where
from planner.core.model.limits import MOST_SITES
from planner.core.model.network import Network
from planner.core.model.tables import Links
from planner.core.parallels import pair_keys
from planner.core.phrases import count
from planner.formats.assembly.links.link_rows import LinkRows
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.read_context import Reading

_CHECK = "Each counts as a second path, so check that they are truly doubled."


def warn_of_repeats(parts: Sequence[Understood], found: Sequence[LinkRows], base: Network, reading: Reading) -> None:
    tables = [base.links, *(rows.table.take(where(~rows.is_candidate)) for rows in found)]
    keys = np.concatenate([pair_keys(table.source, table.target, MOST_SITES) for table in tables])
    _, first, pair, uses = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    starts = np.cumsum([0, *map(len, tables)]).tolist()
    routes: set[bytes] = set()
    for part, table, start in zip(parts, tables[1:], starts[1:], strict=False):
        own = pair[start : start + len(table)]
        if part.sheet.is_ours and not start:
            continue
        name, parallel = part.sheet.name, table.take(where(uses[own] > 1))
        if part.sheet.layer:
            again, what = _lines_again(parallel, routes), "with the same ends and line as another"
        elif again := int((first[own] < start).sum()):
            what = "between sites that were linked already"
        else:
            again, what = _rows_again(part, parallel, len(table)), "between the same two sites as another row"
        if again:
            reading.warn(f"{name}: {count(again, 'link')} {what}. {_CHECK}")


def _rows_again(part: Understood, parallel: Links, size: int) -> int:
    """A graph's parallel edges are meant, and so are a table's few that have ids of their own."""
    if not part.sheet.is_a_table:
        return 0
    keys = pair_keys(parallel.source, parallel.target, MOST_SITES).tolist()
    is_the_rule = 2 * len(parallel) > size and len(set(keys)) > 1  # as with a row for each fibre of a cable
    return len(keys) - len(set(keys if is_the_rule else zip(keys, parallel.ids.tolist(), strict=True)))


def _lines_again(parallel: Links, routes: set[bytes]) -> int:
    known, keys = len(routes), pair_keys(parallel.source, parallel.target, MOST_SITES)
    for key, route, is_reversed in zip(keys, parallel.route, parallel.source > parallel.target, strict=True):
        routes.add(key.tobytes() + (b"" if route is None else route[:: -1 if is_reversed else 1].tobytes()))
    return len(parallel) - (len(routes) - known)
