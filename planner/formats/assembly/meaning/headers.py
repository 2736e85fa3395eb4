"""The headers that we know."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from planner.core.model.status_words import words

_PLACES = """site node bus station substation city town location pop vertex point junction knoten standort device
    router exchange manhole mh cabinet""".split()  # noqa: SIM905
_NOUNS = ["", "id", "name", *(place + suffix for place in _PLACES for suffix in ("", "id", "name", "code"))]
_SIDES = [*_NOUNS[3:], "end", "endpoint", "side", *("end" + noun for noun in _NOUNS[1:])]
# In order of preference. Start and end come last, since they may be dates.
_END_PAIRS = [
    *((one + noun, other + noun) for one, other in (("source", "target"), ("from", "to")) for noun in _NOUNS),
    *(
        (shape.format(side, one), shape.format(side, other))
        for side in _SIDES
        for one, other in (("a", "z"), ("a", "b"), ("0", "1"), ("1", "2"), ("from", "to"), ("hv", "lv"), ("tx", "rx"))
        for shape in ("{0}{1}", "{1}{0}")
    ),
    *(
        (one + noun, other + noun)
        for one, other in (
            *(("origin", "destination"), ("source", "destination"), ("source", "dest"), ("upstream", "downstream")),
            *(("src", "dst"), ("src", "dest"), ("src", "tgt"), ("von", "nach"), ("start", "end")),
        )
        for noun in _NOUNS
    ),
    *(("a", "z"), ("u", "v"), ("fnode", "tnode"), ("fbus", "tbus"), ("van", "naar"), ("origen", "destino")),
    *(("sendingend", "receivingend"), ("anfangsknoten", "endknoten"), ("depart", "arrivee"), ("da", "a")),
    *(("hostname", "neighbor"), ("hostname", "neighbour"), ("localdevice", "remotedevice")),
]
_SECOND_ENDS: dict[str, list[tuple[int, str]]] = {}
for _rank, (_one, _other) in enumerate(_END_PAIRS):
    _SECOND_ENDS.setdefault(_one, []).append((_rank, _other))
_OPPOSITES = [("from", "to"), ("start", "end"), ("begin", "end"), ("source", "target"), ("src", "dst"), ("a", "z")]
_OPPOSITES += [
    ("a", "b"),
    ("0", "1"),
    ("1", "2"),
    ("i", "j"),
    ("us", "ds"),
    ("upstream", "downstream"),
    ("local", "remote"),
]
_OPPOSITES += [("near", "far"), ("head", "tail"), ("parent", "child"), ("de", "a"), ("von", "bis"), ("von", "nach")]

# For each field, its headers in order of preference, as `plain` writes them. Those with none have rules of their own.
SITE_FIELDS: Mapping[str, tuple[str, ...]] = {
    "id": ("id", "siteid", "nodeid", "busid", "site", "node", "bus", "sitecode", "code", "station", "stationid"),
    "name": ("name", "sitename", "nodename", "label", "busname", "stationname"),
    "longitude": ("longitude", "lon", "long", "lng", "longitudedeg", "londeg"),
    "latitude": ("latitude", "lat", "latitudedeg", "latdeg"),
    "x": ("x", "easting", "xcoord", "xcoordinate", "posx"),
    "y": ("y", "northing", "ycoord", "ycoordinate", "posy"),
    "weight": ("weight", "customers"),
    "k": ("k",),
    "supply": ("supply", "issupply"),
}
LINK_FIELDS: Mapping[str, tuple[str, ...]] = {
    "source": (),
    "target": (),
    "id": ("id", "linkid", "lineid", "edgeid", "candidateid", "spanid"),
    "cost": (),
    "status": ("status", "linkstatus", "linestatus", "buildstatus", "statut"),
    "rule": ("rule",),
    "risk_groups": ("riskgroups", "riskgroup", "srlg", "srlgs", "sharedriskgroups"),
    "in_plan": ("inplan",),
}
GEOMETRY_HEADER = re.compile(r"(the)?geom(etry)?|wkt\w*")
# Several sites may share a city, so these say less than a name does.
_PLACE_HEADERS = [
    place + suffix
    for suffix in ("id", "code", "", "name")
    for place in dict.fromkeys(["pop", *(place for place in _PLACES if place not in ("city", "town")), "city", "town"])
]
_KEY_HEADER = re.compile(r"\b(id|code|key|no|nr|number|uuid)$")

_UNIT = re.compile(r"\s*[(\[]((?:[^()\[\]]|[(\[][^()\[\]]*[)\]])*)[)\]]")
_COST = re.compile(r"\b(costs?|price|capex|\w*kosten|preis|prijs|prix|cout|cost[eo]|custo|\w+cost)\b")
_CHARGE = re.compile(r"\b([mny]rcs?|otc|tcv|tco|charges?|rental|contract value)\b")
_TOTAL = re.compile(r"total|\b(tcv|tco|contract value)\b")
_OFFER = re.compile(r"\b(quot(es?|ed|ation)|offer|bid|tender|estimate|angebot|offerte|devis)\b")
_ABOUT_AN_OFFER = re.compile(r"\b(id|no|nr|number|ref\w*|date|status|by|from|valid\w*|expir\w*|name|year)\b|#")
_NO_COST = re.compile(
    r"(/|\bper\b) *(km|m|mi|ft|mile|met[er]+|unit)\b|\b(guessed|original|cent[er]+|code|type|marginal)\b"
    r"|\b(price|cost) (date|valid\w*|expir\w*|basis|status|notes?|currency)\b"
)
_MONEY = re.compile(r"\b(amount|budget|invest\w*|spend|expense|fee|betrag|montant|bedrag|k?(eur|usd|gbp|chf))\b|[€$£¥]")
_RECURRING = re.compile(r"\b(month|annual|year|opex|maint|operat|(?<!non )recurr|unit|[my]rc|rental)")
_CURRENCY = re.compile(r"(?i)[\s_]([km]?(?:eur|usd|gbp|chf|[€$£¥])(?:[\s_][km])?|(?-i:[A-Z]{3}))$")
_LONGEST = 200


@lru_cache(maxsize=4096)
def plain(header: str) -> str:
    """The header without case, accents, units, spaces or signs."""
    return "".join(filter(str.isalnum, words(_UNIT.sub("", header[:_LONGEST]))))


def currency_in(header: str) -> str:
    found = _UNIT.search(header[:_LONGEST]) or _CURRENCY.search(header)
    unit = found[1].strip() if found else ""
    if re.search(r"(?i)month|annual|one.?off|total|est", unit) and not re.match(r"[A-Z]{3}\b|[€$£¥]", unit):
        return ""
    return unit.upper() if re.fullmatch("[a-z]{3}", unit) else unit


def cost_headers(headers: Iterable[str], of_offers: bool = False) -> list[str]:
    """Those that could be what a link costs to build, likeliest first. A rate per km is none.

    A carrier's charges count only in a sheet `of_offers`, since its live circuits have them too.
    """
    ranks = {}
    for header in headers:
        said = words(header[:_LONGEST])
        is_offer = _OFFER.search(said) and not _ABOUT_AN_OFFER.search(said)
        is_cost = _COST.search(said) or (of_offers and _CHARGE.search(said) and not _ABOUT_AN_OFFER.search(said))
        if (is_cost or is_offer) and not _NO_COST.search(said):
            is_named = _COST.search(said) or (is_cost and is_a_total(header))
            ranks[header] = recurs(header), not is_named, plain(header) != "cost", not is_a_total(header)
    return sorted(ranks, key=ranks.__getitem__)


def recurs(header: str) -> bool:
    return bool(_RECURRING.search(words(header[:_LONGEST])))


def is_a_total(header: str) -> bool:
    return bool(_TOTAL.search(words(header[:_LONGEST])))


def speaks_of_money(header: str) -> bool:
    said = words(header[:_LONGEST])
    return bool(_MONEY.search(said) or _COST.search(said) or _CHARGE.search(said))


def end_headers(headers: Iterable[str]) -> list[tuple[str, str]]:
    """Each two that we know as a link's ends, likeliest first."""
    by_plain = _by_plain(headers)
    ranked = (
        (rank, (header, by_plain[other]))
        for name, header in by_plain.items()
        for rank, other in _SECOND_ENDS.get(name, ())
        if other in by_plain
    )
    return list(dict.fromkeys(pair for _, pair in sorted(ranked)))


def opposite_headers(headers: Iterable[str]) -> list[tuple[str, str]]:
    """Each two that differ only in a word for a side, like "From pole" and "To pole"."""
    by_words = {tuple(re.findall(r"[^\W\d]+|\d+", words(header[:_LONGEST]))): header for header in headers}
    return [
        (header, by_words[twin])
        for one, other in _OPPOSITES
        for said, header in by_words.items()
        if one in said and (twin := tuple(other if word == one else word for word in said)) in by_words
    ]


def stand_in_ids(headers: Iterable[str]) -> list[str]:
    """Those that may tell sites apart where no column is called id, likeliest first."""
    headers = list(headers)
    by_plain = _by_plain(headers)
    known = [by_plain[name] for name in (*SITE_FIELDS["name"], *_PLACE_HEADERS) if name in by_plain]
    return list(dict.fromkeys([*known, *(header for header in headers if _KEY_HEADER.search(words(header)))]))


def is_a_name(header: str) -> bool:
    """Whether its values are fit to show in place of an id."""
    return plain(header) in (*SITE_FIELDS["name"], *_PLACE_HEADERS) and not _KEY_HEADER.search(words(header))


def headers_for(field: str, known: Mapping[str, tuple[str, ...]], headers: Iterable[str]) -> list[str]:
    """Those that we know for this one of the `SITE_FIELDS` or `LINK_FIELDS`, likeliest first."""
    if field == "cost":
        return cost_headers(headers)
    by_plain = _by_plain(headers)
    return [by_plain[name] for name in known[field] if name in by_plain]


def as_written(given: Mapping[str, str], headers: Iterable[str]) -> dict[str, str]:
    """The given headers as the sheet spells them, without those that it lacks."""
    headers = list(headers)
    by_plain = _by_plain(headers) if given else {}
    found = {key: name if name in headers or not name else by_plain.get(plain(name)) for key, name in given.items()}
    return {key: header for key, header in found.items() if header is not None}


def recognise(headers: Iterable[str], given: Mapping[str, str]) -> dict[str, str]:
    """The header of each field, going by the headers alone. For telling a row of them from other rows."""
    headers = list(headers)
    found = dict(zip(("source", "target"), next(iter(end_headers(headers)), ()), strict=False))
    found |= as_written(given, headers)
    known = LINK_FIELDS if found.get("source") and found.get("target") else SITE_FIELDS
    found = {key: header for key, header in found.items() if key in known}
    for key in known:
        for header in headers_for(key, known, headers):
            if header not in found.values():
                found.setdefault(key, header)
    if known is SITE_FIELDS and "id" not in found:
        places = (header for header in headers if plain(header) in _PLACE_HEADERS)
        found["id"] = found.pop("name", "") or next(places, "")
    return {key: header for key, header in found.items() if header}


def is_usable(fields: Mapping[str, str]) -> bool:
    return any(needed <= fields.keys() for needed in ({"source", "target"}, {"id"}, {"longitude", "latitude"}))


def taken_as(header: str, field: str) -> str:
    """A sentence to end an error with, where the column's header is not the field's own name."""
    is_obvious = plain(header) == plain(field) or header.startswith("\0")
    return "" if is_obvious else f' The column "{header}" was taken as the {field.replace("_", " ")}.'


def _by_plain(headers: Iterable[str]) -> dict[str, str]:
    return {plain(header): header for header in reversed(list(headers))}
