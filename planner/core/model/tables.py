"""Sites and links as immutable columns."""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from functools import cached_property
from types import MappingProxyType
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from planner.core.arrays import TEXT, Column, Floats, Ints, Mask, ints, mask_of, objects

TARGETS_K = -1
"""In `Sites.k`: the site has no k of its own."""


class Rule(IntEnum):
    """What the planner has already decided about a candidate."""

    OPEN = 0
    MUST = 1
    NEVER = 2


def _frozen(values: Any, dtype: Any) -> Column:
    if (
        isinstance(values, np.ndarray)
        and values.dtype == dtype
        and values.flags.c_contiguous
        and not values.flags.writeable
    ):
        return values  # shared as it is, so that an unchanged column is known at a glance
    is_ragged = dtype is object and isinstance(values, list)
    column = objects(values) if is_ragged else np.ascontiguousarray(values, dtype=dtype).view()
    column.flags.writeable = False
    return column


def same_cells(one: Column, other: Column) -> bool:
    if one is other:
        return True
    if one.dtype == object:
        return all(a is b or np.array_equal(a, b) for a, b in zip(one, other, strict=True))
    return np.array_equal(one, other, equal_nan=one.dtype.kind == "f")


class Table:
    """Rows with text ids, the typed columns of `COLUMNS`, and any extra attributes (None where a row has none)."""

    COLUMNS: ClassVar[Mapping[str, tuple[Any, Any]]]
    """Each column's type and blank value."""

    ids: Column
    attributes: Mapping[str, Column]

    def __init__(self, ids: ArrayLike = (), attributes: Mapping[str, Any] | None = None, **columns: Any) -> None:
        state = vars(self)
        state["ids"] = _frozen(ids, TEXT)
        for name, (dtype, blank) in self.COLUMNS.items():
            values = columns.pop(name, None)
            state[name] = _frozen(np.full(len(self), blank, dtype=dtype) if values is None else values, dtype)
        if columns:
            raise TypeError(f"{type(self).__name__} has no column {next(iter(columns))}")
        extra = {name: _frozen(values, object) for name, values in (attributes or {}).items()}
        filled = {name: values for name, values in extra.items() if any(cell is not None for cell in values)}
        state["attributes"] = MappingProxyType(filled)
        if any(len(values) != len(self) for values in (*self.columns().values(), *extra.values())):
            raise ValueError("the columns differ in length")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __len__(self) -> int:
        return len(self.ids)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, type(self))
            and len(self) == len(other)
            and self.attributes.keys() == other.attributes.keys()
            and all(same_cells(values, getattr(other, name)) for name, values in self.columns().items())
            and all(same_cells(values, other.attributes[name]) for name, values in self.attributes.items())
        )

    def __getstate__(self) -> dict[str, Any]:
        return {**self.columns(), "attributes": dict(self.attributes)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Table.__init__(self, **state)

    def columns(self) -> dict[str, Column]:
        return {name: getattr(self, name) for name in ("ids", *self.COLUMNS)}

    def attribute(self, name: str) -> Column:
        return self.attributes[name] if name in self.attributes else np.full(len(self), None)

    def attributes_of(self, row: int) -> dict[str, Any]:
        return {name: values[row] for name, values in self.attributes.items() if values[row] is not None}

    def replace(self, **changes: Any) -> Self:
        """The table with other columns or attributes. Unchanged columns are shared, not copied."""
        return type(self)(**{**self.columns(), "attributes": self.attributes, **changes})

    def take(self, rows: ArrayLike) -> Self:
        return self._at(ints(rows))

    def without(self, rows: ArrayLike) -> Self:
        return self._at(~mask_of(len(self), rows))  # a mask copies text in runs, several times faster than rows do

    def _at(self, index: Ints | Mask) -> Self:
        attributes = {name: values[index] for name, values in self.attributes.items()}
        return type(self)(attributes=attributes, **{name: values[index] for name, values in self.columns().items()})

    def plus(self, other: Self) -> Self:
        return self.joined([self, other])

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        """Their rows, one table after the other."""
        if len(tables) < 2:
            return tables[0] if tables else cls()
        attributes, start, size = dict[str, Column](), 0, sum(map(len, tables))
        for table in tables:
            for name, values in table.attributes.items():
                if name not in attributes:
                    attributes[name] = np.full(size, None)
                attributes[name][start : start + len(table)] = values
            start += len(table)
        columns = {name: np.concatenate([getattr(table, name) for table in tables]) for name in ("ids", *cls.COLUMNS)}
        return cls(attributes=attributes, **columns)

    def inserted(self, rows: Ints, other: Self) -> Self:
        """The table with the other's rows, which land at `rows`."""
        joined = self.plus(other)
        if np.array_equal(rows, np.arange(len(self), len(joined))):
            return joined
        order = np.empty(len(joined), dtype=np.int32)
        order[~mask_of(len(joined), rows)] = np.arange(len(self))
        order[rows] = np.arange(len(self), len(joined))
        return joined.take(order)


class Sites(Table):
    """The sites. A missing position is NaN; on a map, x is the longitude and y the latitude."""

    COLUMNS = MappingProxyType(
        {
            "name": (TEXT, ""),
            "x": (np.float64, np.nan),
            "y": (np.float64, np.nan),
            "weight": (np.float64, 1.0),
            "k": (np.int32, TARGETS_K),
            "supply": (np.bool_, False),
        }
    )
    name: Column
    x: Floats
    y: Floats
    weight: Floats
    k: Ints
    supply: Mask
    """Whether it feeds the others: a core router, a grid connection, a reservoir."""

    def paths_asked(self, targets_k: int) -> Ints:
        """Each site's own k, or else the target's."""
        return ints(np.where(self.k == TARGETS_K, targets_k, self.k))

    def label(self, row: int) -> str:
        return self.name[row] or self.ids[row]

    def labels(self) -> Column:
        return np.where(self.name == "", self.ids, self.name)


class Links(Table):
    """Links or candidates. Ends are rows of the sites; a route is the (x, y) points from source to target."""

    COLUMNS = MappingProxyType(
        {
            "source": (np.int32, -1),
            "target": (np.int32, -1),
            "cost": (np.float64, np.nan),
            "estimated": (np.bool_, False),
            "rule": (np.int8, Rule.OPEN),
            "risk_groups": (TEXT, ""),
            "route": (object, None),
        }
    )
    source: Ints
    target: Ints
    cost: Floats
    estimated: Mask
    """A cost is a quote unless it follows the price model."""
    rule: Column
    risk_groups: Column
    route: Column

    @cached_property
    def routed_rows(self) -> list[int]:
        return [row for row, route in enumerate(self.route.tolist()) if route is not None]

    def renumbered(self, new_row: Ints) -> Self:
        return self.replace(source=new_row[self.source], target=new_row[self.target])

    def group_members(self) -> Iterator[tuple[str, int]]:
        """Each risk group that a row names, with that row."""
        for row in np.flatnonzero(self.risk_groups != "").tolist():
            for group in split_groups(self.risk_groups[row]):
                yield group, row


def is_marked(table: Table, header: str) -> Mask:
    """The rows that have anything in this attribute."""
    return table.attributes[header].astype(np.bool_) if header in table.attributes else np.zeros(len(table), np.bool_)


def split_groups(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, text.split(";")))))


def fresh_ids(prefix: str, count: int, *taken: Column) -> Column:
    """The next `count` ids of the form prefix + number, above every such id that is taken."""
    highest = 0
    for ids in taken:
        tails = np.strings.slice(ids, len(prefix), None)
        digits = np.strings.str_len(tails)
        is_numbered = np.strings.startswith(ids, prefix) & np.strings.isdecimal(tails) & (digits < 18)
        # Parsing is the slow part, and the last is nearly always the highest, so few others can beat it.
        if len(rows := np.flatnonzero(is_numbered)):
            highest = max(highest, int(tails[rows[-1]]))
            size = len(str(highest))
            may_beat = (digits > size) | ((digits == size) & (tails > str(highest)))
            highest = max([highest, *map(int, tails[is_numbered & may_beat].tolist())])
    return np.strings.add(prefix, np.arange(highest + 1, highest + count + 1).astype(TEXT))
