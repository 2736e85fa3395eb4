"""The one shape that every reader gives: named columns of cells."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.core.model.shapes import ShapeKind
from planner.core.numerals import amount
from planner.formats.read_options import Role

Record = dict[str, Any]
ENDS = ("source", "target")
GENERATOR = "Network Planner"
"""The mark in the files that we write."""


@dataclass(frozen=True)
class Sheet:
    """A table, a graph's nodes or edges, or a map layer. A blank cell is None or ""."""

    name: str
    columns: Mapping[str, Sequence[Any]]
    numbers: Sequence[int]
    """Where each row is in its file, for messages."""
    row_word: str = "row"
    title: str = ""
    """The file's, sheet's or layer's own name, which may say what it holds."""
    folder: str = ""
    """The name of the folder that its file is in."""
    said: Role | None = None
    """What the user says that it holds."""
    role: Role | None = None
    """What the format says that it holds."""
    why_left_out: str = ""
    """If the format says to skip it, and the user should hear of that: the reason."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """The headers that the format itself gives a meaning. An empty header rules the field out."""
    shapes: Sequence[Floats | None] | None = None
    """Each row's point, line or outline."""
    geographic: bool | None = None
    layer: ShapeKind | None = None
    """Set for a map's layer, whose rows need no ids or ends, since they have shapes."""
    directed: bool = False
    decimal: str | None = "."
    """The decimal mark to expect, unless the numbers show otherwise."""
    bundle: str = ""
    """The workbook, archive or folder that it came with. It may then be anything, like a page of remarks."""
    network: str = ""
    """Whose ids these are, where another network's sites may have the same ones."""
    vouched_by: str = ""
    """Who says that its links count, whatever their attributes remark."""
    is_ours: bool = False
    """Whether this program wrote it."""
    is_a_model: bool = False
    """Whether its format settles which links exist and what each column means, so that nothing is guessed."""
    km_per_unit: float = 0.0
    """The scale of its plain positions, if that is known."""
    currency: str = ""
    named_sites: Sequence[str] = ()
    """Sites that it names even if no row does, like a matrix's label with no entry."""

    @classmethod
    def of_records(cls, name: str, records: Sequence[Record], row_word: str, **facts: Any) -> "Sheet":
        headers = dict.fromkeys([*filter(None, facts.get("fields", {}).values())])
        headers.update((header, None) for record in records for header in record)
        if len(headers) * len(records) > 200_000_000:
            raise PlannerError(f"{name}: {amount(len(headers))} different attributes are too many for so many rows.")
        columns = {header: [record.get(header) for record in records] for header in headers}
        return cls(name, columns, range(1, len(records) + 1), row_word, **facts)

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def is_a_table(self) -> bool:
        """As opposed to a graph's nodes or edges, a map's features, or a model's parts."""
        return self.row_word == "row"

    @property
    def begins_like_ours(self) -> bool:
        """As every table of links that this program writes."""
        return list(self.columns)[:3] == ["id", *ENDS]

    def is_called(self, name: str) -> bool:
        short = re.sub(r" \((points|lines|areas|nodes|edges)\)$", "", self.name)
        return name.casefold() in (each.casefold() for each in (self.title, short, short.rpartition(", sheet ")[2]))

    def place(self, row: int) -> str:
        return f"{self.name}, {self.row_word} {self.numbers[row]}"

    def error(self, row: int, cause: str) -> PlannerError:
        return PlannerError(f"{self.place(row)}: {cause}")

    def of_ours(self) -> "Sheet":
        """For a sheet that this program wrote, in which only the exact headers are ends, statuses and costs."""
        fields = {header: header for header in ("id", *ENDS, "status") if header in self.columns}
        cost = next((header for header in self.columns if header.startswith("cost (") and header.endswith(")")), "")
        if cost and "cost" not in self.columns:
            return replace(self, fields=fields | {"cost": cost}, currency=cost[len("cost (") : -1], is_ours=True)
        return replace(self, fields=fields, is_ours=True)

    def take(self, rows: Iterable[int]) -> "Sheet":
        kept = list(rows)
        return replace(
            self,
            columns={header: [cells[row] for row in kept] for header, cells in self.columns.items()},
            numbers=[self.numbers[row] for row in kept],
            shapes=None if self.shapes is None else [self.shapes[row] for row in kept],
        )
