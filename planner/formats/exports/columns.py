"""Sites and links as the columns that exports share, under headers that read back as the same fields."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from planner.core.arrays import Floats, mask_of
from planner.core.model.network import LinkTableName, Network
from planner.core.model.plan import Plan
from planner.core.model.tables import TARGETS_K, Links, Rule, Table
from planner.formats.answer_json import number_or_none
from planner.formats.assembly.meaning.headers import plain
from planner.formats.readers.shapes.wkt import route_text

Columns = dict[str, list[Any]]
"""None is a blank cell."""
GEOMETRY = "geometry"


def site_columns(network: Network) -> Columns:
    sites = network.sites
    axes = ("longitude", "latitude") if network.geographic else ("x", "y")
    optional: Columns = {
        "name": [name or None for name in sites.name.tolist()],
        axes[0]: numbers_or_blank(sites.x),
        axes[1]: numbers_or_blank(sites.y),
        "weight": numbers_or_blank(sites.weight) if (sites.weight != 1).any() else [],
        "k": [None if k == TARGETS_K else k for k in sites.k.tolist()],
        "supply": ["yes" if is_supply else None for is_supply in sites.supply.tolist()],
    }
    return _with_attributes({"id": sites.ids.tolist()}, optional, sites)


def link_columns(network: Network, plan: Plan | None, *names: LinkTableName) -> Columns:
    """The rows of these tables, one after the other."""
    first, *rest = (network.link_table(name) for name in names)
    table, ids = first.plus(*rest) if rest else first, network.sites.ids
    status, in_plan = list[str](), list[str | None]()
    for name in names:
        size, is_candidate = len(network.link_table(name)), name == "candidates"
        status += ["candidate" if is_candidate else "existing"] * size
        in_plan += ["yes" if built else None for built in mask_of(size, plan.rows if plan and is_candidate else [])]
    columns = {"id": table.ids.tolist(), "source": ids[table.source].tolist(), "target": ids[table.target].tolist()}
    optional: Columns = {
        f"cost ({network.currency})" if network.currency else "cost": numbers_or_blank(table.cost),
        "basis": cost_bases(table),
        "status": status,
        "in_plan": in_plan,
        "rule": [None if rule == Rule.OPEN else Rule(rule).name.lower() for rule in table.rule.tolist()],
        "risk_groups": [groups or None for groups in table.risk_groups.tolist()],
        GEOMETRY: [None if route is None else route_text(route, network.geographic) for route in table.route],
    }
    return _with_attributes(columns, optional, table)


def cost_bases(table: Links) -> list[str | None]:
    """All blank unless some cost is an estimate."""
    bases = np.full(len(table), None)
    if table.estimated.any():
        bases[~np.isnan(table.cost)], bases[table.estimated] = "quote", "estimate"
    return bases.tolist()


def records(columns: Columns) -> Iterator[dict[str, Any]]:
    for cells in zip(*columns.values(), strict=True):
        yield {header: cell for header, cell in zip(columns, cells, strict=True) if cell is not None}


def as_cell(value: Any) -> Any:
    """For formats that hold no lists or objects."""
    is_simple = value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_simple else json.dumps(value, default=str, ensure_ascii=False)


def rows_where(columns: Columns, keep: list[int]) -> Columns:
    return {header: [cells[row] for row in keep] for header, cells in columns.items()}


def numbers_or_blank(values: Floats) -> list[Any]:
    return list(map(number_or_none, values.tolist()))


def _with_attributes(columns: Columns, optional: Columns, table: Table) -> Columns:
    columns |= {header: cells for header, cells in optional.items() if any(cell is not None for cell in cells)}
    taken = set(map(plain, columns)) | {"geometry"}
    for name, cells in table.attributes.items():
        columns[f"original {name}" if plain(name) in taken else name] = cells.tolist()
    return columns
