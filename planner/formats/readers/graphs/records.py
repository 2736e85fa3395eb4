"""What the graph readers share."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from planner.formats.assembly.meaning.headers import plain
from planner.formats.sheet import Record, Sheet

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def record(attributes: Mapping[str, Any], **structure: Any) -> Record:
    """A node's or an edge's row. An attribute that shares a name with its structure is kept under another."""
    own = {name: value for name, value in structure.items() if value is not None}
    kept = {
        f"original {name}" if plain(name) in own else name: value
        for name, value in attributes.items()
        if value != own.get(name)
    }
    return own | kept


def typed(value: str, kind: str) -> Any:
    """The text of an XML attribute as its declared type; as text if it is not one."""
    try:
        if kind in ("int", "long", "integer", "short", "byte"):
            return int(value)
        if kind in ("float", "double"):
            return float(value)
    except ValueError:
        return value
    return _BOOLEANS.get(value.strip().lower(), value) if kind == "boolean" else value


def with_drawn_position(attributes: Record, x: Any, y: Any) -> Record:
    """A drawing's coordinates, or networkx's `pos`, count only where the data has none."""
    if x is None and isinstance(position := attributes.get("pos"), list) and len(position) == 2:
        attributes, (x, y) = {key: value for key, value in attributes.items() if key != "pos"}, position
    has_own = {"x", "longitude", "lon", "lng", "long"} & set(map(plain, attributes))
    return attributes if has_own or x is None or y is None else {**attributes, "x": x, "y": y}


def node_sheet(path: Path, nodes: Sequence[Record], geographic: bool | None = None) -> Sheet:
    return Sheet.of_records(
        f"{path.name} (nodes)", nodes, "node", role="sites", fields={"id": "id"}, geographic=geographic
    )


def edge_sheet(
    path: Path, edges: Sequence[Record], directed: bool, part: str = "edges", creator: str = "", **facts: Any
) -> Sheet:
    if creator.startswith("Topology Zoo"):
        facts["vouched_by"] = "the Topology Zoo, which counts them"
    fields = {"source": "source", "target": "target"}
    return Sheet.of_records(
        f"{path.name} ({part})", edges, "edge", title=path.stem, fields=fields, directed=directed, **facts
    )
