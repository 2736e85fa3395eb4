"""The new lines as PyPSA's CSV files, zipped: in a copy of the network's folder, or on their own."""

import csv
import io
import zipfile
from pathlib import Path

from planner.core.arrays import objects, where
from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.core.model.splitting import PART_OF
from planner.core.model.stated_figures import kilometres
from planner.core.model.tables import Links
from planner.formats.exports.additions import CAVEAT, Additions, additions, figures, neighbour
from planner.formats.file_bytes import archive_members, read_bytes
from planner.formats.sheet import Record

_KINDS = ("bus", "line", "link", "transformer", "process")
_REMARK = f"""{CAVEAT}
A new line has the type, capacity and impedance per km of a neighbour at its voltage. Between buses of different
voltage or carrier, or where no line can be copied, it is a link that works both ways. No generator is added, so give
one to each bus that you marked as a supply.
"""


def zip_bytes(project: Project, model: Path | None) -> bytes:
    files, buffer = {} if model is None else _files_of(model), io.BytesIO()
    network, new = project.network, additions(project, _KINDS, None if model is None else _link_ids(project, files))
    tables = _new_rows(network, new)
    if model is not None:
        _check_fits(model.name, files, tables)
    tables["lines"] += [_part(network, row) for row in new.shortened.tolist()]
    for table, rows in tables.items():
        if rows:
            files[f"{table}.csv"] = _extended(files.get(f"{table}.csv", b""), rows)
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {**files, "README.txt": _REMARK.encode()}.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _files_of(model: Path) -> dict[str, bytes]:
    if model.name == "buses.csv":  # a file dialog cannot offer both folders and zips
        model = model.parent
    if model.is_dir():
        return {path.name: read_bytes(path) for path in sorted(model.iterdir()) if path.suffix in (".csv", ".json")}
    members = archive_members(model, read_bytes(model), lambda name: name.endswith((".csv", ".json")))
    return {name.rpartition("/")[2]: content for name, content in members if "__MACOSX" not in name}


def _link_ids(project: Project, files: dict[str, bytes]) -> set[str]:
    """Reading may have changed the ids of the other branches, so those are taken at their word."""
    links, lines = project.network.links, {row[0] for row in _rows_in(files.get("lines.csv", b""))[1:]}
    return lines | set(links.ids[links.attribute("kind") != "line"].tolist())


def _new_rows(network: Network, new: Additions) -> dict[str, list[Record]]:
    sites, old = network.sites, network.links
    voltage, written = sites.attribute("v_nom").copy(), sites.attribute("carrier").copy()
    pairs = list(zip(new.links.source.tolist(), new.links.target.tolist(), strict=True))
    for one, other in (*pairs, *(pair[::-1] for pair in pairs)):  # a new bus is like one that it is linked to
        if one in new.sites and voltage[one] is None:
            voltage[one], written[one] = voltage[other], written[other]
    carrier = objects([cell or "AC" for cell in written])
    tables: dict[str, list[Record]] = {"lines": [], "links": []}
    tables["buses"] = [
        {"name": sites.ids[row], "v_nom": voltage[row], "carrier": written[row], "x": sites.x[row], "y": sites.y[row]}
        for row in new.sites.tolist()
    ]
    capacity = figures(old, "s_nom") + figures(old, "p_nom")
    for row, (one, other) in enumerate(pairs):
        own = {
            "name": new.links.ids[row],
            "bus0": sites.ids[one],
            "bus1": sites.ids[other],
            "length": round(new.km[row], 3),
        }
        is_alike = (
            (old.attribute("kind") == "line")
            & (voltage[old.source] == voltage[one])
            & (carrier[old.source] == carrier[one])
        )
        if new.links.attribute(PART_OF)[row] and new.links.attribute("kind")[row] == "line":
            tables["lines"].append(_part(network, int(where(old.ids == own["name"])[0])))
        elif is_alike.any() and (voltage[one], carrier[one]) == (voltage[other], carrier[other]):
            tables["lines"].append(
                own | _like(network, old, neighbour(old, where(is_alike), (one, other), capacity), new.km[row])
            )
        else:
            size = capacity[neighbour(old, where(capacity >= 0), (one, other), capacity)]
            tables["links"].append(own | {"p_nom": size, "p_min_pu": -1})
    return tables


def _part(network: Network, row: int) -> Record:
    """Of a line that was split."""
    old, ids = network.links, network.sites.ids
    km = float(kilometres(network, old.take([row]))[0])
    own = {"name": old.ids[row], "bus0": ids[old.source[row]], "bus1": ids[old.target[row]], "length": round(km, 3)}
    return own | _like(network, old, row, km)


def _like(network: Network, old: Links, row: int, km: float) -> Record:
    """Each part of a line that was split still has the whole line's impedance."""
    facts = old.attributes_of(row)
    whole = facts.get(PART_OF, old.ids[row])
    its_km = kilometres(network, old.take(where((old.ids == whole) | (old.attribute(PART_OF) == whole)))).sum()
    share = km / its_km if its_km > 0 else 1.0
    copied = {name: facts[name] for name in ("type", "s_nom", "carrier", "num_parallel") if name in facts}
    return copied | {
        name: float(f"{facts[name] * share:.6g}") for name in ("r", "x", "g", "b") if isinstance(facts.get(name), float)
    }


def _rows_in(content: bytes) -> list[list[str]]:
    return list(filter(None, csv.reader(io.StringIO(content.decode("utf-8-sig", "surrogateescape"), newline=None))))


def _check_fits(name: str, files: dict[str, bytes], tables: dict[str, list[Record]]) -> None:
    known = {table: {row[0] for row in _rows_in(files.get(f"{table}.csv", b""))[1:]} for table in tables}
    buses = known["buses"] | {bus["name"] for bus in tables["buses"]}
    for table, rows in tables.items():
        for row in rows:
            if row["name"] in known[table]:
                raise PlannerError(
                    f'{name} has a "{row["name"]}" already. Choose the network as it was before the plan.'
                )
            if lacking := {row[end] for end in ("bus0", "bus1") if end in row} - buses:
                raise PlannerError(
                    f'{name} has no bus "{min(lacking)}". Is it the network that this project came from?'
                )


def _extended(content: bytes, records: list[Record]) -> bytes:
    """A record changes the row with its name, or adds one. A blank cell takes PyPSA's default."""
    header, *rows = _rows_in(content) or [["name"]]
    columns = list(dict.fromkeys(["name", *header[1:], *(column for record in records for column in record)]))
    by_name: dict[str, Record] = {row[0]: dict(zip(columns, row, strict=False)) for row in rows}
    for record in records:
        by_name.setdefault(record["name"], {}).update(record)
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(by_name.values())
    return text.getvalue().encode("utf-8", "surrogateescape")
