"""Sites that go by codes, such as AMS1, often have their town in a column of its own."""

from dataclasses import replace

from planner.atlas.towns import folded
from planner.core.model.network import Network
from planner.core.model.tables import Sites

_TOWN_HEADERS = "city town municipality locality place stadt ort ville commune ciudad municipio citta comune plaats"
_REGION_HEADERS = "country state st province prov land pays pais"


def town_column(sites: Sites) -> str | None:
    return next(iter(_headed(sites, _TOWN_HEADERS)), None)


def named_by(network: Network, header: str | None) -> Network:
    """With names to look up, such as "London, Canada". A site whose cell is blank goes by its own name."""
    if header is None:
        return network
    sites = network.sites
    columns = [
        [str(cell or "").strip() for cell in sites.attributes[each].tolist()]
        for each in (header, *_headed(sites, _REGION_HEADERS))
    ]
    names = [
        ", ".join(filter(None, [town or label, *regions]))
        for label, town, *regions in zip(sites.labels().tolist(), *columns, strict=True)
    ]
    return replace(network, sites=sites.replace(name=names))


def _headed(sites: Sites, headers: str) -> list[str]:
    """Such as City, City name or State/Province."""
    wanted = headers.split()
    words = {header: {*folded(header).split()} - {"name", "code", "site", "pop", "or"} for header in sites.attributes}
    found = (header for header, own in words.items() if own <= {*wanted, "region", "territory"} and own & {*wanted})
    return sorted(found, key=lambda header: min(map(wanted.index, words[header] & {*wanted})))
