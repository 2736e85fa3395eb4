"""The tables of a pandapower network, from its JSON or its workbook."""

from typing import Any

from planner.core.errors import PlannerError
from planner.formats.cells import Grids, text
from planner.formats.file_bytes import parse_json
from planner.formats.sheet import Record

Tables = dict[str, dict[str, Record]]
"""Each table's rows, by their index."""


def _is_wanted(table: str) -> bool:
    return not table.startswith(("res_", "_")) and not table.endswith("std_types")


def tables_in_json(name: str, document: Record) -> Tables:
    net = _unwrapped(name, document) if "_object" in document else document
    if not isinstance(net, dict):
        raise PlannerError(f"{name}: the file is damaged: it holds no tables.")
    tables = {}
    for table, frame in net.items():
        if _is_wanted(table) and isinstance(frame, dict) and frame.get("_class") == "DataFrame":
            try:
                tables[table] = _rows(_unwrapped(f"{name}, table {table}", frame))
            except (AttributeError, KeyError, TypeError, ValueError) as fault:
                cause = fault if isinstance(fault, PlannerError) else f"{name}: the table {table} is damaged."
                raise PlannerError(str(cause)) from None
    return tables


def _unwrapped(name: str, holder: Record) -> Any:
    inner = holder["_object"]
    return parse_json(name, inner.encode()) if isinstance(inner, str) else inner


def _rows(frame: Record) -> dict[str, Record]:
    """pandas writes a table by rows, or in older files by columns."""
    if frame.keys() >= {"columns", "index", "data"}:
        rows = zip(frame["index"], frame["data"], strict=True)
        return {text(index): dict(zip(frame["columns"], row, strict=True)) for index, row in rows}
    indices = dict.fromkeys(index for cells in frame.values() for index in cells)
    return {index: {column: cells.get(index) for column, cells in frame.items()} for index in indices}


def is_table(rows: list[list[Any]]) -> bool:
    """pandas puts the index in a first column with no header."""
    return bool(rows) and rows[0][:1] == [""] and all(text(row[0]) for row in rows[1:2])


def is_workbook(grids: Grids) -> bool:
    return is_table(buses := grids.get("bus", [])) and {"vn_kv", "in_service"} <= set(buses[0])


def tables_in_workbook(grids: Grids) -> Tables:
    return {
        table: {
            text(row[0]): dict(zip(map(text, rows[0][1:]), row[1:], strict=False)) for row in rows[1:] if text(row[0])
        }
        for table, rows in grids.items()
        if _is_wanted(table)
    }
