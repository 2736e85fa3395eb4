"""Splits a link at a site, so that other links can tap it there; and joins it again where a plan no longer does."""

from dataclasses import replace

import numpy as np

from planner.core.arrays import Floats, Ints, ints, objects, where
from planner.core.model.edits import Change, Insert, Remove, Steps
from planner.core.model.geometry import distances, points_of
from planner.core.model.network import Network
from planner.core.model.plane import Plane, nearest_on
from planner.core.model.project import Project
from planner.core.model.runs import BRANCH_POINT, METRES_OF, TAP
from planner.core.model.stated_figures import grows_with_length
from planner.core.model.tables import Links

PART_OF = "part of"
"""The attribute of a link that was split off another. That one keeps the id which it gives."""


def splitting(network: Network, row: int, site: int, first: Floats, second: Floats) -> Change:
    """The two halves take these courses, and keep all that the link had. What goes by length is shared by length."""
    link, courses = network.links.take([row, row]), (first, second)
    length = np.array([distances(each[:-1], each[1:], network.geographic).sum() for each in courses])
    share = length[0] / length.sum() if length.sum() > 0 else 0.5

    def shared(whole: object) -> list[object]:
        try:
            return [part := round(float(str(whole)) * share, 6), round(float(str(whole)) - part, 6)]
        except ValueError:
            return [None, None]  # half of what cannot be read is not known

    attributes = {
        header: shared(cells[0]) if _goes_by_length(header) else cells for header, cells in link.attributes.items()
    }
    whole = link.attribute(PART_OF)[0]
    attributes[PART_OF] = [whole, whole or link.ids[0]]
    halves = link.replace(
        ids=[link.ids[0], network.fresh_link_ids("links", 1)[0]],
        source=[link.source[0], site],
        target=[site, link.target[0]],
        cost=shared(link.cost[0]),
        route=[each if link.route[0] is not None else None for each in courses],
        attributes=attributes,
    )
    return Steps((Remove("links", ints([row])), Insert("links", halves, ints([row, len(network.links)]))))


def split_at_taps(network: Network, links: Ints, sites: Ints) -> Network:
    """Each of these routed links at that site. A link's taps come in order, from its source on."""
    rest: dict[int, int] = {}
    for link, site in zip(links.tolist(), sites.tolist(), strict=True):
        row, rest[link], point = rest.get(link, link), len(network.links), points_of(network)[[site]]
        route = network.links.route[row]
        spots = Plane.around(route, network.geographic, network.km_per_unit).forward(np.vstack([route, point]))
        at = int(nearest_on(spots[-1], spots[:-2], spots[1:-1])[1].argmin()) + 1
        halves = np.vstack([route[:at], point]), np.vstack([point, route[at:]])
        network = splitting(network, row, site, *halves).apply(Project(network))[0].network
    return network


def without_idle_taps(network: Network) -> Network:
    """Undoes `split_at_taps` wherever nothing but the two halves meets. The taps stay, with no links."""
    links, offers = network.links, network.candidates
    is_idle = (network.sites.attribute(BRANCH_POINT) == TAP) & ~network.own_sites
    is_idle[np.append(offers.source, offers.target)] = False
    for tap in where(is_idle).tolist():
        first, second = where(links.target == tap), where(links.source == tap)
        if len(first) == len(second) == 1 and links.source[first[0]] != links.target[second[0]]:
            links = _joined(links, int(first[0]), int(second[0]))
    return replace(network, links=links)


def _joined(links: Links, first: int, second: int) -> Links:
    one, other = links.take([first]), links.take([second])
    if one.route[0] is None or other.route[0] is None or one.risk_groups[0] != other.risk_groups[0]:
        return links  # the planner has told them apart since

    def total(mine: object, theirs: object) -> object:
        return round(mine + theirs, 6) if isinstance(mine, float) and isinstance(theirs, float) else mine

    whole = one.replace(
        target=other.target,
        cost=[total(one.cost[0], other.cost[0])],
        route=objects([np.vstack([one.route[0][:-1], other.route[0][1:]])]),
        attributes={
            header: [total(cells[0], other.attribute(header)[0])] if _goes_by_length(header) else cells
            for header, cells in one.attributes.items()
        },
    )
    return links.without([first]).inserted(ints([first]), whole).without([second])


def _goes_by_length(header: str) -> bool:
    return grows_with_length(header) or header.startswith(METRES_OF)
