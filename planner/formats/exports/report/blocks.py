"""The parts that a report is made of. All text is plain."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from planner.core.numerals import aligned, amount
from planner.formats.exports.columns import Columns

Style = Literal["title", "headline", "section", "heading", "plain", "strong", "faint", "warning"]


@dataclass(frozen=True)
class Text:
    text: str
    style: Style = "plain"


@dataclass(frozen=True)
class Facts:
    """Names, each with its value."""

    pairs: list[tuple[str, str]]


class Tile(NamedTuple):
    figure: str
    meaning: str


@dataclass(frozen=True)
class Tiles:
    """The few figures to remember, side by side."""

    tiles: list[Tile]


@dataclass(frozen=True)
class Figure:
    svg: str
    width: int
    height: int


@dataclass(frozen=True)
class Card:
    figure: Figure
    texts: list[Text]


class Column(NamedTuple):
    header: str
    cells: list[str]
    is_number: bool = False

    @classmethod
    def of_numbers(cls, header: str, cells: list[str]) -> "Column":
        return cls(header, cells, is_number=True)


@dataclass(frozen=True)
class Table:
    columns: list[Column]

    @classmethod
    def of(cls, columns: Columns, most_rows: int | None = None) -> "Table":
        return cls([_column(header, cells[:most_rows]) for header, cells in columns.items()])

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))


Block = Text | Facts | Tiles | Figure | Card | Table


@dataclass(frozen=True)
class Report:
    title: str
    author: str
    blocks: list[Block]


def shown(cell: object) -> str:
    return amount(cell) if isinstance(cell, int | float) else "" if cell is None else str(cell)


def _column(header: str, cells: list[object]) -> Column:
    if all(cell is None or isinstance(cell, int | float) for cell in cells):
        return Column.of_numbers(header, aligned(np.array(cells, dtype=np.float64)))
    return Column(header, list(map(shown, cells)))
