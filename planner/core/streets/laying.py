"""Turns the stretches that a search chose into runs, each from one site or branch point to the next."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of
from planner.core.demands.graphs import graph_of
from planner.core.model.cost_units import total_cost
from planner.core.model.estimates import estimating
from planner.core.model.geometry import points_of
from planner.core.model.network import Network
from planner.core.model.plan import Progress
from planner.core.model.risk_areas import in_areas
from planner.core.model.runs import ALONG, BRANCH_POINT, CREDIT, METRES_OF, TAP, UNNAMED
from planner.core.model.splitting import split_at_taps
from planner.core.model.streets import DROP
from planner.core.model.tables import Links, Sites, fresh_ids
from planner.core.streets.street_network import StreetNetwork
from planner.core.streets.taps import Taps, through_taps
from planner.core.streets.walks import Walk, walks_of, without_parallels

_ROUNDING = 1e-9
_NOUNS = {kind: f"{kind} road" for kind in ("residential", "service", "primary", "secondary", "tertiary", "trunk")}
_NOUNS |= {DROP: "drop", "unclassified": "minor road", "pedestrian": "pedestrian street", "steps": "flight of steps"}


def on_the_way(streets: StreetNetwork, state: Progress) -> Progress:
    """A report of the search, in the asked network's terms."""
    uncertain = streets.cost_of_drops(~streets.is_drop_certain)
    return replace(
        state,
        rows=state.rows[state.rows < len(streets.asked.candidates)],
        lower_bound=max(state.lower_bound - uncertain, 0),
        along=streets.attached.parts.segments(streets.parts_in(state.rows)),
    )


def laid(streets: StreetNetwork, state: Progress, vertex: bool) -> tuple[Network, Progress]:
    """The asked network with the plan's runs and branch points, and the search's last state in its terms."""
    asked, own = streets.asked, state.rows[state.rows < len(streets.asked.candidates)]
    walks = list(walks_of(streets, streets.parts_in(state.rows)))
    is_tapped = np.isin(streets.taps.node, [node for walk in walks for node in walk.ends])
    taps = Taps(streets.taps.link[is_tapped], streets.taps.node[is_tapped])
    if vertex:
        _, links = through_taps(asked, taps)
        walks = list(without_parallels(walks, links.plus(graph_of(asked, asked.candidates).take(own))))
    is_owed = (streets.drops > 0) & ~streets.dropped_by(asked.candidates.take(own))
    network = _with_runs(streets, walks, taps, is_owed)
    rows = ints(np.append(own, np.arange(len(asked.candidates), len(network.candidates))))
    cost = total_cost(network.candidates.cost[rows])
    is_reached = mask_of(len(asked.sites), [node for walk in walks for node in walk.ends if node < len(asked.sites)])
    bound = max(round(state.lower_bound - streets.cost_of_drops(~(streets.is_drop_certain & is_reached)), 6), 0)
    return network, replace(state, rows=rows, cost=cost, lower_bound=cost if bound >= cost * (1 - _ROUNDING) else bound)


def _with_runs(streets: StreetNetwork, walks: list[Walk], taps: Taps, is_owed: Mask) -> Network:
    """A run for each walk. The first to reach a site that `is_owed` a drop takes that in."""
    asked, first_fork = streets.asked, len(streets.asked.sites)
    ends = ints([walk.ends for walk in walks]).reshape(-1, 2)
    forks = ints(np.unique(ends[ends >= first_fork]))

    def site_at(nodes: Ints) -> Ints:
        return ints(np.where(nodes < first_fork, nodes, first_fork + np.searchsorted(forks, nodes)))

    records, routes = [], []
    for walk in walks:
        drops = [node for node in walk.ends if node < first_fork and is_owed[node]]
        is_owed[drops] = False
        records.append(_record(streets, walk, drops))
        routes.append(_route(streets, walk, drops))
    headers = sorted({header for record in records for header in record})
    runs = Links(
        fresh_ids("r", len(walks), asked.links.ids, asked.candidates.ids),
        {header: [record.get(header) for record in records] for header in headers},
        source=site_at(ends[:, 0]),
        target=site_at(ends[:, 1]),
        route=routes,
    )
    network = replace(asked, sites=asked.sites.plus(_branch_points(streets, walks, forks)))
    network = split_at_taps(network, taps.link, site_at(taps.node))
    runs = estimating(network, runs, asked.pricing)
    return replace(network, candidates=asked.candidates.plus(runs.replace(risk_groups=in_areas(network, runs))))


def _names(streets: StreetNetwork, parts: list[int]) -> list[str]:
    """In order. Ways with no name are mentioned only if none has one."""
    every = streets.attached.parts
    named = [name for name, _ in groupby(filter(None, every.name[parts].tolist()))]
    return named or [
        f"{UNNAMED} {_NOUNS.get(kind, kind.replace('_', ' '))}" for kind in dict.fromkeys(every.kind[parts].tolist())
    ]


def _record(streets: StreetNetwork, walk: Walk, drops: list[int]) -> dict[str, Any]:
    metres = Counter({DROP: int(streets.drops[drops].sum())})
    for part in walk.parts:
        metres[streets.attached.parts.priced_as[part]] += int(streets.metres[part])
    record = {ALONG: "; ".join(_names(streets, walk.parts)), CREDIT: streets.streets.credit or None}
    return record | {METRES_OF + kind: length for kind, length in metres.items() if length}


def _route(streets: StreetNetwork, walk: Walk, drops: list[int]) -> Floats:
    parts, source = streets.attached.parts, streets.attached.graph.source
    steps = zip(walk.parts, walk.nodes[:-1], strict=True)
    along = [parts.route(part)[:: 1 if source[part] == node else -1] for part, node in steps]
    first, last = (points_of(streets.asked)[[end] if end in drops else []] for end in walk.ends)
    route = np.vstack([first, *along, last])
    is_new = np.append(True, (route[1:] != route[:-1]).any(axis=1))
    return route[is_new] if is_new.sum() > 1 else route[:2]


def _branch_points(streets: StreetNetwork, walks: list[Walk], forks: Ints) -> Sites:
    """Each is named for the streets that meet at it."""
    at, ids = defaultdict[int, list[int]](list), fresh_ids("J", len(forks), streets.asked.sites.ids)
    for walk in walks:
        at[walk.nodes[0]].append(walk.parts[0])
        at[walk.nodes[-1]].append(walk.parts[-1])
    met = (sorted(set(streets.attached.parts.name[at[fork]].tolist()) - {""})[:2] for fork in forks.tolist())
    names = [f"{own} {' / '.join(each)}".strip() for own, each in zip(ids.tolist(), met, strict=True)]
    (x, y), zeros = streets.attached.feet[forks].T, np.zeros(len(forks))
    kinds = np.where(np.isin(forks, streets.taps.node), TAP, "yes").tolist()
    return Sites(ids, {BRANCH_POINT: kinds}, name=names, x=x, y=y, weight=zeros, k=zeros)
