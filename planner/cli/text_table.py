"""Aligned columns of text. A rich Table takes seconds on a long plan."""

from collections.abc import Sequence
from itertools import zip_longest
from textwrap import wrap

_GAP, _NARROWEST = "  ", 12


def table(header: Sequence[str], rows: Sequence[Sequence[str]], right_aligned: int, width: int | None = None) -> str:
    """The last few columns hold numbers. To fit the `width`, long cells go on over further lines."""
    from rich.cells import cell_len

    lines = [[cell.replace("\n", " ") for cell in row] for row in (header, *rows)]
    if width is not None:
        limits = _narrowed(lines, right_aligned, width)
        lines = [line for row in lines for line in _folded(row, limits)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]

    def padded(column: int, cell: str) -> str:
        space = " " * (widths[column] - cell_len(cell))
        return space + cell if column >= len(widths) - right_aligned else cell + space

    return "\n".join(_GAP + _GAP.join(padded(*cell) for cell in enumerate(line)).rstrip() for line in lines)


def _narrowed(lines: list[list[str]], right_aligned: int, width: int) -> list[int]:
    """Each column's width, with the widest giving way first. A number is never broken, but its header may be."""
    columns = list(zip(*lines, strict=True))
    widths = [max(map(len, column)) for column in columns]
    least = [_NARROWEST] * (len(columns) - right_aligned)
    least += [max(map(len, [*header.split(), *cells])) for header, *cells in columns[len(least) :]]
    for _ in range(sum(widths) + len(_GAP) * len(widths) - width):
        if roomy := [at for at, each in enumerate(widths) if each > least[at]]:
            widths[max(roomy, key=widths.__getitem__)] -= 1
    return widths


def _folded(row: list[str], widths: list[int]) -> list[list[str]]:
    cells = [[cell] if len(cell) <= width else wrap(cell, width) for cell, width in zip(row, widths, strict=True)]
    return [list(line) for line in zip_longest(*cells, fillvalue="")]
