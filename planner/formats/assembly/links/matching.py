"""Finds which of the project's links or candidates a file's rows are about."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import NamedTuple

from planner.core.arrays import Ints, ints
from planner.core.model.limits import MOST_SITES
from planner.core.model.status_words import words
from planner.core.model.tables import Links
from planner.core.parallels import pair_keys
from planner.formats.cells import texts

_SUPPLIER = re.compile(r"(supplier|vendor|carrier|provider|contractor|bidder|lieferant|anbieter|fournisseur)( name)?")
_REFERENCE = re.compile(r"(\w+ )?ref(erence)?( (no|nr|number))?|(quot\w+|offer|bid|tender) (id|no|nr|number)")
_LEGAL_FORM = re.compile(r" (ltd|limited|plc|inc|llc|gmbh|ag|b ?v|n ?v|s ?a|ab|a ?s)$")


class Matches(NamedTuple):
    new: Ints
    old: Ints
    by_order: int = 0
    """How many only their order tells."""
    under_another_reference: int = 0
    rivals: int = 0
    """How many of the other new rows have the ends of an old one, and another supplier."""


class _Row(NamedTuple):
    ends: int
    id: str
    supplier: str
    reference: str


_Key = Callable[[_Row], Hashable | None]
"""What two rows must share. None keeps a row out."""


def matches(old: Links, new: Links, by_ends: bool, keeps_reference: bool = False) -> Matches:
    """Rows with the same id and ends; and then, if `by_ends`, with the same ends and no other supplier."""
    pairing = _Pairing(_rows(old), _rows(new))
    # An id counts only between the same ends, since another file may number its rows in the same way.
    pairing.pair(lambda row: (row.ends, row.id))
    if by_ends:
        if pairing.pairs:  # the file uses our ids, so another id is another row
            pairing.new = {at: row for at, row in pairing.new.items() if not row.id}
        pairing.pair(lambda row: (row.ends, row.supplier, row.reference) if row.reference else None)
        pairing.pair(
            lambda row: (row.ends, row.reference) if row.reference and not row.supplier else None,
            of_old=lambda row: (row.ends, row.reference),
        )
        if keeps_reference and any(row.reference for row in pairing.old.values()):
            pairing.new = {at: row for at, row in pairing.new.items() if not row.reference}
        pairing.pair(lambda row: (row.ends, row.supplier) if row.supplier else None)
        pairing.pair(lambda row: row.ends, of_old=lambda row: None if row.supplier else row.ends)
        pairing.pair(lambda row: None if row.supplier else row.ends, of_old=lambda row: row.ends)
    return pairing.outcome()


class _Pairing:
    def __init__(self, old: list[_Row], new: list[_Row]) -> None:
        self.old, self.new = dict(enumerate(old)), dict(enumerate(new))
        """The rows that are still free."""
        self.pairs: dict[int, int] = {}
        self._by_order = self._under_another_reference = 0

    def pair(self, key: _Key, of_old: _Key | None = None) -> None:
        free = _grouped(self.old, of_old or key)
        for shared, rows in _grouped(self.new, key).items():
            others = free.get(shared, [])
            self._by_order += min(len(rows), len(others)) * (max(len(rows), len(others)) > 1)
            for row, other in zip(rows, others, strict=False):
                references = {self.new.pop(row).reference, self.old.pop(other).reference} - {""}
                self._under_another_reference += len(references) > 1
                self.pairs[row] = other

    def outcome(self) -> Matches:
        quoted = {row.ends for row in self.old.values() if row.supplier}
        rivals = sum(bool(row.supplier) and row.ends in quoted for row in self.new.values())
        new, old = ints(list(self.pairs)), ints(list(self.pairs.values()))
        return Matches(new, old, self._by_order, self._under_another_reference, rivals)


def _grouped(rows: dict[int, _Row], key: _Key) -> dict[Hashable, list[int]]:
    groups = defaultdict[Hashable, list[int]](list)
    for at, row in rows.items():
        if (shared := key(row)) is not None:
            groups[shared].append(at)
    return groups


def _rows(table: Links) -> list[_Row]:
    ends = pair_keys(table.source, table.target, MOST_SITES).tolist()
    suppliers = [name and _LEGAL_FORM.sub("", name) for name in _said(table, _SUPPLIER)]
    return list(map(_Row, ends, table.ids.tolist(), suppliers, _said(table, _REFERENCE)))


def _said(table: Links, headed: re.Pattern[str]) -> list[str]:
    """By each row, in the first such column that it fills. Rows from several files have several."""
    said = [""] * len(table)
    for header, cells in table.attributes.items():
        if headed.fullmatch(_bare(header)):
            said = [earlier or _bare(cell) for earlier, cell in zip(said, texts(cells), strict=True)]
    return said


def _bare(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", words(text)))
