"""MATPOWER's case files. A case is a MATLAB program, of which only the written-out tables are read."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from planner.core.errors import PlannerError
from planner.core.phrases import listed
from planner.formats.cells import text
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.models.model import Link, Model, Site, as_value, number
from planner.formats.sheet import Sheet

_CASE = re.compile(r"(?m)^[ \t]*(function\s+mpc\b|\w+\.bus\s*=\s*\[)")
_COMMENT = re.compile(r"('(?:[^'\n]|'')*')|(?ms:^[ \t]*%\{[ \t]*$.*?^[ \t]*%\}[ \t]*$)|[%#][^\n]*")
_CHANGE = re.compile(r"(?m)^[ \t]*\w+\.(?:bus|branch|dcline)\s*(?:\((?P<part>[^=\n]*)\)\s*=|=(?!\s*\[)).*")
_RESCALING = re.compile(r"\s*:\s*,[\s\[\],]*(?:(?:PD|QD|BR_R|BR_X|BR_B)[\s\[\],]*)+")
_COLUMNS = {
    "bus": "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin",
    "branch": "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax",
    "dcline": "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax",
}
_LEAST_COLUMNS = {"bus": 3, "branch": 11, "dcline": 3}
_REFERENCE, _ISOLATED = 3, 4


class _Row(NamedTuple):
    place: str
    cells: dict[str, str]

    def take(self, column: str) -> float:
        return number(self.cells.pop(column), self.place, column)

    def rest(self) -> dict[str, object]:
        return {column: as_value(cell) for column, cell in self.cells.items()}


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    source = re.sub(r"\r\n?", "\n", file.text)
    code = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), source)
    model, names = Model(file.name, reading), iter(_bus_names(code))
    for row in _table(file.name, code, "bus"):
        bus, kind, load = text(row.take("bus_i")), row.take("type"), row.take("Pd")
        model.add_site(bus, Site("bus", row.place, row.rest(), next(names, "")), in_service=kind != _ISOLATED)
        model.add_load(bus, row.place, load)
        if kind == _REFERENCE:
            model.add_supply(bus, row.place)
    for table in ("branch", "dcline"):
        for at, row in enumerate(_table(file.name, code, table), start=1):
            one, other, in_service = text(row.take("fbus")), text(row.take("tbus")), row.take("status") > 0
            model.add_link(Link(table, row.place, f"{table} {at}", one, other, row.rest(), math.nan), in_service)
    _warn_of_changes(file.name, code, reading)
    return model.sheets("unknown", "active load, as the table of buses gives it")


def _table(name: str, code: str, table: str) -> Iterator[_Row]:
    starts = list(re.finditer(rf"(?m)^[ \t]*(?:\w+\.)?{table}\s*=\s*\[", code))
    if not starts and table == "dcline":
        return
    if not starts:
        raise PlannerError(
            f"{name}: it writes out no {table} table. If the file is whole, save it again with savecase."
        )
    if len(starts) > 1:
        raise PlannerError(f"{name}: it sets its {table} table more than once. Run it, and save it with savecase.")
    start, columns = starts[0].end(), _COLUMNS[table].split()
    first_line, (body, closing, _) = code.count("\n", 0, start) + 1, code[start:].partition("]")
    if not closing or "=" in body:
        raise PlannerError(f"{name}, line {first_line}: the {table} table is never closed. The file is cut off.")
    carried = ""
    for line_number, line in enumerate(body.split("\n"), start=first_line):
        line, continues, _ = (carried + line).partition("...")
        carried = f"{line} " if continues else ""
        for cells in (row.replace(",", " ").split() for row in line.split(";") if row.strip(", \t") and not continues):
            if len(cells) < _LEAST_COLUMNS[table]:
                raise PlannerError(
                    f"{name}, line {line_number}: a {table} takes {_LEAST_COLUMNS[table]} columns or more."
                )
            yield _Row(f"{name}, line {line_number}", dict(zip(columns, cells, strict=False)))


def _bus_names(code: str) -> list[str]:
    found = re.search(r"\.bus_name\s*=\s*\{((?:'[^'\n]*'|[^}'])*+)\}", code)
    return [
        " ".join(name.replace("''", "'").split()) for name in re.findall(r"'((?:[^']|'')*)'", found[1] if found else "")
    ]


def _warn_of_changes(name: str, code: str, reading: Reading) -> None:
    """Many published cases end by converting whole columns to other units, which changes no plan."""
    changes = [found for found in _CHANGE.finditer(code) if not _RESCALING.fullmatch(found["part"] or "")]
    if changes:
        lines = listed([str(code.count("\n", 0, found.start()) + 1) for found in changes[:5]], len(changes))
        reading.warn(f"{name}: the tables are changed in line {lines}, which was not run. To apply that, use savecase.")


FORMAT = Format("MATPOWER case", (".m",), lambda file: not file.is_named_a_table and _CASE.search(file.head), read)
