"""What the name of a file, a sheet or a layer says of its contents."""

import re
from typing import Literal

from planner.core.model.status_words import Existence, plain_phrases, words

Kind = Literal["traffic", "equipment", "absent", "copy", "backdrop", "candidates", "links"]

_KINDS: dict[Kind, re.Pattern[str]] = {
    "traffic": re.compile(r"\b(demands?|traffic)\b"),
    "equipment": re.compile(
        r"\b(eqpt|equipment|amplifiers?|requests?|lightpaths?|wavelengths?|lsps?|vpns?|flows?|logical|virtual"
        r"|(?<!in )(?<!of )services?(?! (lines?|pipes?|cables?|areas?)))\b"
    ),
    "absent": plain_phrases(Existence.ABSENT),
    "copy": re.compile(
        r"\b(old|copy|kopie|backup|bak|previous|superseded|obsolete|archived?)\b(?! (town|road|street))"
    ),
    "backdrop": re.compile(
        r"^(\w+ )?(roads?|streets?|highways?|rail(way)?s?|rivers?|waterways?|boundar(y|ies)|borders?|coast(line)?s?"
        r"|contours?|parcels?|buildings?|base ?map|background)$"
    ),
    "candidates": re.compile(
        r"candidate|propos|planned|\b(options?|future|geplant|planung|ausbau|wish ?list)\b"
        r"|\b(quot(e|ation)s?|offers?|tenders?|bids?|rf[qp]s?|angebote?|devis|offertes?)\b"
        r"|to ?(be )?buil|\b(not|non|un) ?(yet )?(built|exist)"
    ),
    "links": re.compile(r"existing|bestand|built|\bcurrent\b|in ?service"),
}
_SEVERAL_KINDS = re.compile(
    r"(existing|built|current|links) (and|with|&|\+) |(and|&|\+) (existing|built|current)|\b(without|excl\w*|incl\w*)\b"
)
_LINKS = re.compile(
    r"\b(links?|edges?|lines?|spans?|cables?|pipes?|mains|branch(es)?|ducts?|fib(re|er)s?|segments?|connections?"
    r"|trafos?|transformers?|pumps?|valves?|topology|leitungen|kabel|kanten|liens|enlaces)\b"
)
_SITES = re.compile(r"\b(sites?|nodes?|bus(es)?|(sub)?stations?|pops?|cit(y|ies)|towns?|vertices|junctions?|knoten)\b")


def kind_named(title: str) -> Kind | None:
    """What it says of its links. An inner folder overrules an outer one."""
    for name in map(words, reversed(title[-500:].split("/"))):
        if _SEVERAL_KINDS.search(name):
            return None
        for kind, pattern in _KINDS.items():
            if pattern.search(name):
                return kind
    return None


def says_new(title: str) -> bool:
    return bool(re.search(r"\bnew (links?|lines?|routes?|cables?|pipes?|spans?|builds?)\b|^new$", words(title)))


def names_links(title: str) -> bool:
    """Of either kind."""
    return bool(_LINKS.search(words(title))) or kind_named(title) == "links"


def names_sites(title: str) -> bool:
    return bool(_SITES.search(words(title))) and not names_links(title)
