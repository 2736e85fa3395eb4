"""What a plan along streets does not cover, to be said beside its answer."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from planner.core.arrays import ints, where
from planner.core.corridors import Corridor, corridors
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.runs import BRANCH_POINT, TAP, is_run, metres_by_kind
from planner.core.model.streets import DROP
from planner.core.model.tables import Rule
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.wording.names import link_names, site_names
from planner.wording.streets import metres_text

# In metres. A longer drop is said beside the answer, since it has no second path.
_LONG_DROP = 100
# In metres too: so are routes that run this close together, for this long.
_BESIDE, _LEAST_BESIDE = 15, 100


@lru_cache(maxsize=1)
def doubts(plan: Plan) -> tuple[str, ...]:
    if plan.network.streets is None:
        return ()
    return (*_of_new_links(plan), *_side_by_side(plan), *_of_the_question(plan))


def _of_new_links(plan: Plan) -> Iterator[str]:
    network, built = plan.network, plan.network.candidates.take(plan.rows)
    if not len(built):
        return
    drops = metres_by_kind(built).get(DROP, np.zeros(len(built)))
    if drops.max() > _LONG_DROP:
        yield f"The drops from the street to the sites are taken not to fail. They come to {metres_text(drops.sum())}."
    ends = np.union1d(built.source, built.target)
    if taps := int((network.sites.attribute(BRANCH_POINT)[ends] == TAP).sum()):
        yield f"The plan taps existing links at {count(taps, 'point')}, and takes that to be possible and free."
    if unrouted := len(network.links) - len(network.links.routed_rows):
        yield f"With no route given, {count(unrouted, 'existing link')} may share a trench with the new ones."
    if straight := len(built) - len(built.routed_rows):
        yield f"With no route given, {amount(straight)} of the links to build may share a trench unseen."


def _side_by_side(plan: Plan) -> Iterator[str]:
    """The map may draw two halves of one road as ways of their own, and existing links may lie in one trench."""
    if plan.target.k < 2 or np.isnan(plan.network.sites.x).all():
        return
    network = replace(plan.network, candidates=plan.network.candidates.take(plan.rows))
    is_routed = [route is not None for route in (*network.links.route, *network.candidates.route)]
    found = corridors(network, _BESIDE, _LEAST_BESIDE / 1000, approach=1)
    found = [each for each in found if any(is_routed[link] for link in each.links)]
    if new := [each for each in found if each.links[-1] >= len(network.links)]:
        yield f"{_close_text(network, new, 'routes')} Never Build on one of the ways keeps them apart."
    groups = [{*network.group_links(name).tolist()} for name in network.risk_groups] * plan.target.risk_groups
    old = (each for each in found if each.links[-1] < len(network.links))
    if unheeded := [each for each in old if not any({*each.links} <= group for group in groups)]:
        yield f"{_close_text(network, unheeded, 'existing links')} They count as separate until they are a risk group."


def _close_text(network: Network, found: list[Corridor], what: str) -> str:
    longest = f"{link_names(network, ints(found[0].links))}, for {metres_text(1000 * found[0].km)} or more"
    return (
        f"In {count(len(found), 'place')}, two {what} run within {_BESIDE} m of each other, where one dig could "
        f"hit both. The longest is {longest}."
    )


def _of_the_question(plan: Plan) -> Iterator[str]:
    network, table = plan.network, plan.network.candidates
    if len(quoted := np.intersect1d(plan.rows, where(is_run(table) & ~table.estimated & (table.rule == Rule.OPEN)))):
        names = link_names(network, ints(quoted + len(network.links)))
        yield f"A quoted run is taken whole or not at all, and a part of its streets might cost less: {names}."
    if not (plan.target.risk_groups and network.risk_areas):
        return
    from planner.core.streets.street_network import StreetNetwork

    streets = StreetNetwork.of(network)
    for area, sites in streets.drops_in_areas().items():
        if len(sites):
            names = site_names(streets.asked, sites)
            yield f'The risk area "{area}" touches the drop to {names}. Sites and drops are taken to survive it.'
