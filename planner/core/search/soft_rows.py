"""What a plan leaves exposed, as rows that hold for every plan."""

from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from planner.core.analysis.crossings import Crossings
from planner.core.analysis.losses import parts_after, site_losses
from planner.core.arrays import Floats, Halt, Ints, Mask, ints, mask_of, where
from planner.core.demands.instance import Instance
from planner.core.graph.buckets import bucketed
from planner.core.graph.groups import heed
from planner.core.graph.multigraph import Graph
from planner.core.graph.pebbles import tightest_partition

_SMALL = 1e-6


class SoftRow(NamedTuple):
    """The options that are built and the parts that are left exposed must number `need` together."""

    options: Ints
    weight_of_parts: dict[Hashable, float]
    need: int = 1


def rows_at_bridges(instance: Instance, plan: Mask, halt: Halt) -> Iterator[SoftRow]:
    """A cut is exposed when just one link crosses it. A connected network's own bridges are all such cuts."""
    graph = instance.built.plus(instance.options.take(plan))
    crossings = Crossings.of(graph, instance.options, False, instance.needs.weight, halt)
    (start, entries), option = bucketed(crossings.one, graph.size), crossings.option
    loss = crossings.weight.reshape(2, -1).min(axis=0)
    for site in np.flatnonzero(loss > 0).tolist():
        options, bridge = option[entries[start[site] : start[site + 1]]], int(graph.forest.parent_edge[site])
        exists = bridge < len(instance.built)
        # The links across name the cut. A bridge alone does not, since other pieces may be joined to either side of it.
        yield SoftRow(options, {(bridge if exists else -1, options.tobytes()): loss[site]}, 2 - exists)


def rows_at_supplied_sites(instance: Instance, plan: Mask, halt: Halt) -> Iterator[SoftRow]:
    """When a site fails, a piece of what stands today is exposed unless a link leaves each side that holds it."""
    built, options, weight = instance.built, instance.options, instance.needs.weight
    graph = built.plus(options.take(plan))
    for site in np.flatnonzero(site_losses(graph, weight) > 0).tolist():
        heed(halt)
        side, piece = (parts_after(each, ints([]), ints([site])) for each in (graph, built))
        pieces_weight, works = np.bincount(piece, weight), ~options.touching(mask_of(graph.size, [site]))
        for label in set(side[weight > 0].tolist()) - {side[site], side[instance.needs.root]}:
            inside = side == label
            leaving = where(works & (inside[options.source] != inside[options.target]))
            for each in np.unique(piece[inside & (weight > 0)]).tolist():
                yield SoftRow(leaving, {(site, each): pieces_weight[each]})


class PartsAfterSites:
    """The parts that each site's failure leaves of a connected graph. Those that are not exposed must be joined."""

    def __init__(self, joined: Graph, options: Graph, weight: Floats, halt: Halt) -> None:
        self._crossings = crossings = Crossings.of(joined, options, True, weight, halt)
        self._parts, self._option = Graph(len(crossings.weight), crossings.one, crossings.other), crossings.option
        self._halt = halt
        has_majority = 2 * crossings.heaviest >= np.bincount(crossings.failure, crossings.weight)
        self._always_stays = mask_of(len(crossings.weight), self._heaviest(crossings.weight)[has_majority])
        """A part with half of the weight is in the heaviest group whatever is built."""

    def rows(self, plan: Mask, exposed: Mapping[Hashable, float]) -> Iterator[SoftRow]:
        """If the model has them all already, the parts that it does not take as `exposed` are joined by the plan."""
        heed(self._halt)  # with all pairs as candidates there are millions of crossings, so each step takes a while
        return self._rows_between(self._parts.take(plan[self._option]).pieces(), self._shares(exposed))

    def rows_near(self, values: Floats, exposed: Mapping[Hashable, float]) -> Iterator[SoftRow]:
        """Rows that fractions of options may break. A part's exposed share counts as a link to the part that stays."""
        share, used = self._shares(exposed), where(values[self._option] > _SMALL)
        for level in (_SMALL, 0.5, 1 - _SMALL):
            yield from self.rows(values > level, exposed)
        anchor, every = self._anchors(share), ints(np.arange(self._parts.size))
        weighs = self._crossings.weight > 0
        ties = Graph(len(every), every, anchor)
        amounts = np.concatenate([values[self._option[used]], np.where(weighs, share, 1)])
        yield from self._rows_between(tightest_partition(self._parts.take(used).plus(ties), amounts, self._halt), share)

    def _rows_between(self, group: Ints, share: Floats) -> Iterator[SoftRow]:
        weight, between = self._crossings.weight, self._parts.relabelled(group)
        heed(self._halt)
        apart = where(between.source != between.target)
        start, entries = bucketed(np.concatenate([between.source[apart], between.target[apart]]), between.size)
        heed(self._halt)
        leaving, anchor = np.tile(self._option[apart], 2)[entries], self._anchors(share)
        leaders: dict[int, dict[int, int]] = {}
        cut_off = where((group != group[anchor]) & (weight > 0))
        for part in cut_off[np.lexsort((weight[cut_off], -share[cut_off]))].tolist():
            own = group[part]
            leaders.setdefault(int(anchor[part]), {})[own] = part
            yield SoftRow(np.sort(leaving[start[own] : start[own + 1]]), self._weights(part, int(anchor[part])))
        for stays, leader_of in leaders.items():
            if len(leader_of) > 1:  # each link joins two groups at most
                across = np.unique(np.concatenate([leaving[start[own] : start[own + 1]] for own in leader_of]))
                yield SoftRow(across, self._weights(stays, *leader_of.values()), len(leader_of))

    def _shares(self, exposed: Mapping[Hashable, float]) -> Floats:
        share = np.zeros(self._parts.size)
        share[np.fromiter(exposed, np.int32)] = list(exposed.values())
        return share

    def _anchors(self, share: Floats) -> Ints:
        """For each part, the one that stays when its failure happens."""
        crossings = self._crossings
        return self._heaviest(crossings.weight * (self._always_stays | (share <= 0.5)))[crossings.failure]

    def _heaviest(self, weight: Floats) -> Ints:
        """The heaviest part of each failure."""
        failure = self._crossings.failure
        ranking = np.lexsort((-weight, failure))
        return ints(ranking[np.diff(failure[ranking], prepend=-1) != 0])

    def _weights(self, *parts: int) -> dict[Hashable, float]:
        return {part: self._crossings.weight[part] for part in parts if not self._always_stays[part]}
