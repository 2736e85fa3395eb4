"""A network with its streets as ordinary junctions and candidates, on which any method can search."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.core.arrays import TEXT, Column, Floats, Ints, Mask, ints, mask_of, where
from planner.core.demands.dead_ends import with_mouths
from planner.core.demands.graphs import graph_of
from planner.core.demands.instance import Instance
from planner.core.graph.multigraph import Graph
from planner.core.model.adoption import without_runs
from planner.core.model.geometry import distances, points_of
from planner.core.model.network import Network
from planner.core.model.plane import nearest_on
from planner.core.model.risk_areas import regrouped, touching
from planner.core.model.runs import is_run
from planner.core.model.streets import DROP, Streets
from planner.core.model.tables import Links, Rule, Sites
from planner.core.streets.attachment import Attached, attached
from planner.core.streets.taps import Taps, through_taps, with_taps
from planner.core.streets.trenches import shared_with, shared_with_each

# In metres. A route that starts this near a site, and passes this near its foot, has its drop.
_ON_THE_SPOT = 3.0


@dataclass(frozen=True, eq=False)
class StreetNetwork:
    asked: Network
    """With no runs of an earlier plan."""
    streets: Streets
    attached: Attached
    taps: Taps
    followed: dict[int, Ints]
    """The parts in the trench of each routed candidate on which the plan decides."""
    closing: frozenset[int] = frozenset()
    """The `rivals` whose streets are not offered."""
    declined: frozenset[int] = frozenset()
    """Those that are not offered themselves."""

    @classmethod
    def of(cls, network: Network) -> "StreetNetwork":
        asked = without_runs(network)
        assert asked.streets is not None
        is_wanted = (asked.sites.k != 0) | asked.sites.supply | _has_other_ways(asked)
        split = attached(asked, asked.streets, is_wanted)
        split, taps = with_taps(asked, split, _shared_with(asked.links, split))
        return cls(asked, asked.streets, split, taps, _followed(asked.candidates, split))

    @cached_property
    def rule(self) -> Column:
        """Of the asked network's candidates. A run that stays is not built over streets that are ruled out since."""
        table, never = self.asked.candidates, where(self.streets.never[self.attached.stretch])
        rule, runs = table.rule.copy(), is_run(table)
        rule[[row for row, parts in self.followed.items() if runs[row] and np.isin(parts, never).any()]] = Rule.NEVER
        rule[list(self.declined)] = Rule.NEVER
        return rule

    @cached_property
    def rivals(self) -> frozenset[int]:
        """The candidates that compete with their streets. A run does not: its quote is the price of digging them."""
        return frozenset(self.followed) - {*where(is_run(self.asked.candidates)).tolist()}

    def clashes(self, rows: Ints) -> list[int]:
        """The rivals among these rows of the searched network whose streets are dug as well."""
        taken, dug = sorted((self.rivals - self.closing).intersection(rows.tolist())), self.parts_in(rows)
        return [row for row in taken if np.isin(self.followed[row], dug).any()]

    def sharing(self, rows: Ints) -> list[int]:
        """The rivals among these rows in the first trench that has two of them, or one and a link that stands."""
        taken = sorted(self.rivals.intersection(rows.tolist()))
        times = self._is_dug_anyway + np.bincount(
            np.concatenate([ints([]), *(self.followed[row] for row in taken)]), minlength=len(self.metres)
        )
        return [row for part in where(times > 1)[:1] for row in taken if part in self.followed[row]]

    @cached_property
    def _is_dug_anyway(self) -> Mask:
        return _shared_with(_certain(self.asked), self.attached)

    @cached_property
    def links(self) -> Links:
        rows, pieces = through_taps(self.asked, self.taps)
        return self.asked.links.take(rows).replace(source=pieces.source, target=pieces.target)

    @cached_property
    def metres(self) -> Floats:
        """Of each part of a street. Whole, so that sums are exact."""
        parts = self.attached.parts
        km = distances(parts.points[parts.steps], parts.points[parts.steps + 1], self.asked.geographic)
        return np.rint(np.bincount(parts.owner[parts.steps], km * self.asked.scale * 1000, len(parts)))

    @cached_property
    def _costs(self) -> Floats:
        """Of each part."""
        kinds, cost = self.attached.parts.priced_as, np.zeros(len(self.metres))
        for kind in set(kinds.tolist()):
            cost[kinds == kind] = self.asked.pricing.along(kind, self.metres[kinds == kind])
        return cost

    @cached_property
    def _is_allowed(self) -> Mask:
        """Whether the planner lets each part be dug."""
        table, graph, stretch = self.asked.candidates, self.attached.graph, self.attached.stretch
        barred_runs = table.take(where((table.rule == Rule.NEVER) & is_run(table)))
        is_allowed = (graph.source != graph.target) & ~_shared_with(barred_runs, self.attached)
        is_allowed[: len(stretch)] &= (self.streets.is_open & ~self.streets.never)[stretch]
        return is_allowed

    @cached_property
    def offered(self) -> Ints:
        """The parts that may be dug. One in a trench that is spoken for is offered only if there is no other way."""
        asked, graph, is_allowed = self.asked, self.attached.graph, self._is_allowed
        others = where(self.rule != Rule.NEVER)
        closing = asked.candidates.take(ints(np.setdiff1d(others, list(self.rivals - self.closing))))
        is_shared = _shared_with(asked.links.plus(closing), self.attached)
        standing = self.links.plus(asked.candidates.take(others))
        piece = graph.take(is_allowed & ~is_shared).plus(graph_of(asked, standing)).pieces()
        last_resorts = where(is_allowed & is_shared)
        shortest_first = last_resorts[np.argsort(self.metres[last_resorts], kind="stable")]
        joining = graph.relabelled(piece).spanning_forest(shortest_first)
        return where((is_allowed & ~is_shared) | mask_of(len(graph), joining))

    @cached_property
    def drops(self) -> Floats:
        """The metres from each site to its street, if that is yet to be dug."""
        asked = self.asked
        km = distances(points_of(asked), self.attached.feet[: len(asked.sites)], asked.geographic) * asked.scale
        return np.rint(np.nan_to_num(km) * 1000) * ~self.dropped_by(_certain(asked))

    @cached_property
    def is_drop_certain(self) -> Mask:
        """Whether every plan that reaches the site at all must dig its drop."""
        supply = self.asked.sites.supply
        return ~_has_other_ways(self.asked) & ~(supply & ((supply.sum() > 1) | (self.asked.sites.k == 0)))

    @cached_property
    def searched(self) -> Network:
        """The asked network's rows come first. The last candidate stands for all drops, and so must be built."""
        asked, graph, offered = self.asked, self.attached.graph, self.offered
        count = graph.size - len(asked.sites) + 2
        junctions = Sites(np.full(count, ""), k=np.zeros(count), weight=np.zeros(count))
        ends = graph.take(offered).plus(Graph(0, ints([graph.size]), ints([graph.size + 1])))
        stretches = Links(
            np.full(len(ends), ""),
            source=ends.source,
            target=ends.target,
            cost=np.append(self._costs[offered], self.cost_of_drops(self.drops > 0)),
            rule=np.append(np.full(len(offered), Rule.OPEN), Rule.MUST),
            risk_groups=np.append(regrouped(np.full(len(offered), "", dtype=TEXT), self._in_areas()), ""),
        )
        return replace(
            asked,
            sites=asked.sites.plus(junctions),
            links=self.links,
            candidates=asked.candidates.replace(rule=self.rule).plus(stretches),
            streets=None,
        )

    def cost_of_drops(self, sites: Mask) -> float:
        return float(self.asked.pricing.along(DROP, np.array(self.drops[sites].sum())))

    def parts_in(self, rows: Ints) -> Ints:
        """From rows of the searched network's candidates."""
        at = rows - len(self.asked.candidates)
        return self.offered[at[(at >= 0) & (at < len(self.offered))]]

    def dropped_by(self, table: Links) -> Mask:
        """The sites whose drop is part of one of these routes."""
        plane, is_dropped = self.attached.plane, mask_of(len(self.asked.sites), [])
        places, feet = plane.forward(points_of(self.asked)), plane.forward(self.attached.feet[: len(is_dropped)])
        for row in table.routed_rows:
            spots = plane.forward(table.route[row])
            for site, end in ((table.source[row], spots[0]), (table.target[row], spots[-1])):
                passes = nearest_on(feet[site], spots[:-1], spots[1:])[1].min()
                is_dropped[site] |= passes <= _ON_THE_SPOT and np.hypot(*(places[site] - end)) <= _ON_THE_SPOT
        return is_dropped

    def drops_in_areas(self) -> dict[str, Ints]:
        """The sites whose drop touches each risk area."""
        places, feet = points_of(self.asked), self.attached.feet[: len(self.asked.sites)]
        sites = where(~np.isnan(feet[:, 0]) & self.asked.own_sites)
        lines = np.stack([places[sites], feet[sites]], axis=1).reshape(-1, 2), ints(np.repeat(sites, 2))
        areas = self.asked.risk_areas
        return {area.name: where(touching(area, *lines, len(places), self.asked.geographic)) for area in areas}

    def _in_areas(self) -> dict[str, Mask]:
        parts, geographic = self.attached.parts, self.asked.geographic
        return {
            area.name: touching(area, parts.points, parts.owner, len(parts), geographic)[self.offered]
            for area in self.asked.risk_areas
        }


def _shared_with(table: Links, streets: Attached) -> Mask:
    return shared_with(table.route[table.routed_rows].tolist(), streets.parts, streets.plane)


def _followed(candidates: Links, streets: Attached) -> dict[int, Ints]:
    rows = [row for row in candidates.routed_rows if candidates.rule[row] == Rule.OPEN]
    each = shared_with_each(candidates.route[rows].tolist(), streets.parts, streets.plane)
    return {row: parts for row, parts in zip(rows, each, strict=True) if len(parts)}


def _certain(network: Network) -> Links:
    """What every plan has."""
    return network.links.plus(network.candidates.take(where(network.candidates.rule == Rule.MUST)))


def protecting_the_rest(asked: Instance, reachable: Instance) -> Instance:
    """A site on a dead end has two paths from that dead end's mouth on, and so has everyone from a supply's."""
    site_k = ints(asked.needs.site_k * (reachable.needs.site_k > 0))
    site_k = with_mouths(site_k, reachable.everything, reachable.vertex)
    return replace(reachable, needs=replace(reachable.needs, site_k=site_k))


def _has_other_ways(network: Network) -> Mask:
    return graph_of(network, network.links).plus(graph_of(network, network.candidates)).degree > 0
