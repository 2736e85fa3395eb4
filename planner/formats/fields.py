"""Recognises what a column holds from its header, and what a sheet holds from its columns."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from planner.formats.reading import ReadOptions, Role
from planner.formats.sheet import Sheet

_NOUNS = [
    "",
    "site",
    "node",
    "bus",
    "id",
    "name",
    "siteid",
    "nodeid",
    "busid",
    "sitename",
    "nodename",
    "station",
    "city",
]
_END_WORDS = [
    ("source", "target"),
    ("from", "to"),
    ("start", "end"),
    ("origin", "destination"),
    ("source", "destination"),
]
_END_WORDS += [("src", "dst"), ("src", "dest"), ("src", "tgt"), ("source", "dest"), ("upstream", "downstream")]
_END_PAIRS = [(one + noun, other + noun) for one, other in _END_WORDS for noun in _NOUNS]
_END_PAIRS += [
    (shape.format(noun, one), shape.format(noun, other))
    for noun in ("end", "site", "node", "bus", "endpoint", "station", "city", "location", "side", "vertex", "")
    for one, other in (("a", "z"), ("a", "b"), ("0", "1"), ("1", "2"), ("from", "to"))
    for shape in ("{0}{1}", "{1}{0}")
    if noun or other == "z"
]
_END_PAIRS += [
    ("u", "v"),
    ("fnode", "tnode"),
    ("fbus", "tbus"),
    ("von", "nach"),
    ("van", "naar"),
    ("origen", "destino"),
]

# For each field, its headers in order of preference, as `plain` writes them.
SITE_FIELDS: Mapping[str, tuple[str, ...]] = {
    "id": ("id", "siteid", "nodeid", "busid", "site", "node", "bus", "sitecode", "code", "station", "stationid"),
    "name": ("name", "sitename", "nodename", "label", "busname", "stationname"),
    "longitude": ("longitude", "lon", "long", "lng", "longitudedeg", "londeg"),
    "latitude": ("latitude", "lat", "latitudedeg", "latdeg"),
    "x": ("x", "easting", "xcoord", "xcoordinate", "posx"),
    "y": ("y", "northing", "ycoord", "ycoordinate", "posy"),
    "weight": ("weight", "customers"),
    "k": ("k",),
}
LINK_FIELDS: Mapping[str, tuple[str, ...]] = {
    "source": (),
    "target": (),
    "id": ("id", "linkid", "lineid", "edgeid", "candidateid", "spanid"),
    "cost": ("cost", "price", "costs", "buildcost", "totalcost", "capex", "estimatedcost", "kosten", "preis", "prix"),
    "status": ("status",),
    "rule": ("rule",),
    "risk_groups": ("riskgroups", "riskgroup", "srlg", "srlgs", "sharedriskgroups"),
    "in_plan": ("inplan",),
}
_UNIT = re.compile(r"\s*[(\[]([^)\]]*)[)\]]")
_COST_IN = re.compile(r"(?i)^(?:cost|price|capex)s?[\s_/-]+(?:in[\s_]+)?(k?[a-z]{3}|[^\w\s])$")
_NAMES_CANDIDATES = re.compile(r"(?i)candidate|proposed|planned|option|to.?build")
_NAMES_LINKS = re.compile(r"(?i)existing|(?<!un)built|current|in.?service")


@lru_cache(maxsize=4096)
def plain(header: str) -> str:
    """The header without case, accents, units, spaces or signs."""
    if _COST_IN.match(header):
        return "cost"
    unit = _UNIT.search(header)
    # A rate is no cost: "Cost (EUR/km)".
    text = header if unit and re.search(r"/|\bper\b", unit[1]) else _UNIT.sub("", header)
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def currency_in(header: str) -> str:
    found = _COST_IN.match(header) or _UNIT.search(header)
    unit = found[1].strip() if found else ""
    return unit.upper() if len(unit) == 3 and unit.isalpha() else unit


def recognise(headers: Iterable[str], given: Mapping[str, str], as_sites: bool | None = None) -> dict[str, str]:
    """The header of each field. Those that are `given` come first, where the sheet has them."""
    headers = list(headers)
    by_plain: dict[str, str] = {}
    for header in headers:
        by_plain.setdefault(plain(header), header)
    fixed = {key: name if name in headers or not name else by_plain.get(plain(name)) for key, name in given.items()}
    found = {key: header for key, header in fixed.items() if header is not None}
    pair = next((pair for pair in _END_PAIRS if pair[0] in by_plain and pair[1] in by_plain), None)
    for key, name in zip(("source", "target"), pair or (), strict=False):
        found.setdefault(key, by_plain[name])
    if as_sites is None:
        as_sites = not (found.get("source") and found.get("target"))
    known = SITE_FIELDS if as_sites else LINK_FIELDS
    found = {key: header for key, header in found.items() if key in known}
    for key, names in known.items():
        free = [by_plain[name] for name in names if name in by_plain and by_plain[name] not in found.values()]
        if free:
            found.setdefault(key, free[0])
    if as_sites and "id" not in found and found.get("name"):
        found["id"] = found.pop("name")
    if as_sites and found.get("longitude") and found.get("latitude"):
        found.update(x="", y="")
    return {key: header for key, header in found.items() if header}


def is_usable(fields: Mapping[str, str]) -> bool:
    return {"source", "target"} <= fields.keys() or ("id" in fields and not {"source", "target"} & fields.keys())


def fields_of(sheet: Sheet, options: ReadOptions) -> dict[str, str]:
    role = options.roles.get(sheet.name, sheet.role)
    given = {**sheet.fields, **options.columns, **options.sheet_columns.get(sheet.name, {})}
    as_sites = sheet.layer == "points" if sheet.layer else None if role in (None, "skip") else role == "sites"
    fields = recognise(sheet.columns, given, as_sites)
    if role == "candidates" and "cost" not in fields and "cost" not in given:
        fields.update(("cost", header) for header in sheet.columns if plain(header) == "weight")
    return fields


def role_named(title: str) -> Role | None:
    """What a file's, sheet's or layer's name says of its links."""
    is_candidates, is_links = bool(_NAMES_CANDIDATES.search(title)), bool(_NAMES_LINKS.search(title))
    return None if is_candidates == is_links else "candidates" if is_candidates else "links"
