"""The order in which reading decides what a sheet and its columns hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from planner.core.arrays import Mask
from planner.formats.cells import distinct
from planner.formats.read_options import Role
from planner.formats.sheet import Sheet


class Evidence(IntEnum):
    """A weaker sign never overrules a stronger one. It chooses among equals, and speaks where they do not."""

    NONE = 0
    SHAPE = 1
    """A table has prices, or is square, or two of its columns look like a pair."""
    DATA = 2
    """The links name a column's values, or a column's values are sites or statuses."""
    HEADER = 3
    """A header that we know, or a telling name of a file, a sheet or a layer."""
    FORMAT = 4
    USER = 5


class Remark(NamedTuple):
    text: str
    is_warning: bool = True


@dataclass
class Understood:
    """A sheet, with what has been decided about it and on what evidence."""

    sheet: Sheet
    fields: dict[str, str] = field(default_factory=dict)
    """The header of each field."""
    role: Role | None = None
    """None if that cannot be told."""
    role_evidence: Evidence = Evidence.NONE
    role_remark: Remark | None = None
    remarks: list[Remark] = field(default_factory=list)
    """On its columns."""
    prices_tell: bool = False
    """Whether a row that has a cost, and no status, is a candidate."""
    is_joined_by_place: Mask | np.bool_ = np.False_
    """For a layer of lines: the rows whose ends come from where they lie, and so have no direction."""
    _evidence: dict[str, Evidence] = field(default_factory=dict)

    @property
    def has_ends(self) -> bool:
        return "source" in self.fields and "target" in self.fields

    @property
    def can_link(self) -> bool:
        """Whether its rows have two ends, by name or by shape."""
        return self.has_ends or self.sheet.layer == "lines"

    @property
    def holds_links(self) -> bool:
        return self.role in ("links", "candidates")

    def cells(self, field: str) -> Sequence[Any]:
        return self.sheet.columns[self.fields[field]]

    def values(self, *fields: str) -> set[str]:
        """The texts that occur in those of the fields that it has."""
        return set().union(*(distinct(self.cells(field)) for field in fields if field in self.fields))

    def evidence_for(self, field: str) -> Evidence:
        return self._evidence.get(field, Evidence.NONE)

    def spare_headers(self) -> list[str]:
        used = set(self.fields.values())
        return [header for header in self.sheet.columns if header not in used]

    def take(self, field: str, header: str, evidence: Evidence) -> None:
        """Reads the field from this column, unless a sign as strong has settled either. No header rules it out."""
        holder = next((other for other, held in self.fields.items() if held == header), field)
        if evidence <= max(self.evidence_for(field), self.evidence_for(holder)):
            return
        self.drop(holder)
        self.drop(field)
        self._evidence[field] = evidence
        if header:
            self.fields[field] = header

    def drop(self, field: str) -> None:
        """For a reading that cannot work, like an id column that holds none of the links' ends."""
        self.fields.pop(field, None)
        self._evidence.pop(field, None)

    def hold(self, role: Role, evidence: Evidence, reason: str = "", is_warning: bool = True) -> None:
        """Gives the sheet this role, unless a sign as strong has. The reason follows the sheet's name."""
        if evidence > self.role_evidence:
            self.role, self.role_evidence = role, evidence
            self.role_remark = Remark(f"{self.sheet.name} {reason}", is_warning) if reason else None
