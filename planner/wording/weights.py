"""A column that looks like the sites' weights, while every site still counts the same."""

import re

from planner.core.model.network import Network
from planner.core.model.status_words import words

HOW_IN_THE_WINDOW = "To use it, right-click its header in the Sites table."

_LIKE_A_WEIGHT = re.compile(
    r"\b(cust(omer)?s?|sub(scriber)?s|subscriber|consumers?|clients|users|population|inhabitants|residents|people"
    r"|households?|homes|dwellings|premises|properties|pupils|students|demand|load"
    r"|kunden|einwohner\w*|haushalte|abonnes|habitant(e?s)|clientes|klanten|inwoners|huishoudens|abitanti|utenti)\b"
)
_NO_COUNT = re.compile(r"\b(id|ref\w*|code|type|class|name|phone|year|date|factor|density)\b|\b(no|nr|number)\W*$")
_NUMBER = re.compile(r"\d[\d.,'’\s]*")
_ROWS_TRIED = 100


def unused_column(network: Network) -> str | None:
    if network.is_weighted:
        return None
    for header, cells in network.sites.attributes.items():
        if _LIKE_A_WEIGHT.search(said := words(header)) and not _NO_COUNT.search(said):
            filled = [str(cell) for cell in cells.tolist() if cell not in (None, "")][:_ROWS_TRIED]
            if 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in filled) > len(filled):
                return header
    return None


def unused_text(network: Network, advice: str = "") -> str:
    header = unused_column(network)
    if header is None:
        return ""
    return f'Every site counts the same: the column "{header}" is not used as the weight. {advice}'.strip()
