"""What a plan leaves exposed, as rows that hold for every plan."""

from collections.abc import Hashable, Iterator, Set
from typing import NamedTuple

import numpy as np

from planner.core.analysis.crossings import Crossings
from planner.core.analysis.losses import parts_after, site_losses
from planner.core.arrays import Floats, Halt, Ints, Mask, ints, mask_of, where
from planner.core.demands.instance import Instance
from planner.core.graph.buckets import bucketed
from planner.core.graph.groups import heed
from planner.core.graph.multigraph import Graph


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
        self._halt = halt
        has_majority = 2 * crossings.heaviest >= np.bincount(crossings.failure, crossings.weight)
        self._always_stays = mask_of(len(crossings.weight), self._heaviest(crossings.weight)[has_majority])
        """A part with half of the weight is in the heaviest group whatever is built."""

    def rows(self, plan: Mask, exposed: Set[Hashable]) -> Iterator[SoftRow]:
        """If the model has them all already, the parts that it does not take as `exposed` are joined by the plan."""
        crossings, halt = self._crossings, self._halt
        heed(halt)  # with all pairs as candidates there are millions of crossings, so each step here takes a while
        option, parts = crossings.option, Graph(len(crossings.weight), crossings.one, crossings.other)
        group = parts.take(plan[option]).pieces()
        between = parts.relabelled(group)
        heed(halt)
        apart = where(between.source != between.target)
        start, entries = bucketed(np.concatenate([between.source[apart], between.target[apart]]), between.size)
        heed(halt)
        leaving = np.tile(option[apart], 2)[entries]
        may_stay = self._always_stays | ~mask_of(parts.size, np.fromiter(exposed, np.int32))
        anchor = self._heaviest(crossings.weight * may_stay)[crossings.failure]
        leaders: dict[int, dict[int, int]] = {}
        cut_off = where((group != group[anchor]) & (crossings.weight > 0))
        for part in cut_off[np.argsort(crossings.weight[cut_off], kind="stable")].tolist():
            own = group[part]
            leaders.setdefault(int(anchor[part]), {})[own] = part
            yield SoftRow(np.sort(leaving[start[own] : start[own + 1]]), self._weights(part, int(anchor[part])))
        for stays, leader_of in leaders.items():
            if len(leader_of) > 1:  # each link joins two groups at most
                across = np.unique(np.concatenate([leaving[start[own] : start[own + 1]] for own in leader_of]))
                yield SoftRow(across, self._weights(stays, *leader_of.values()), len(leader_of))

    def _heaviest(self, weight: Floats) -> Ints:
        """The heaviest part of each failure."""
        failure = self._crossings.failure
        ranking = np.lexsort((-weight, failure))
        return ints(ranking[np.diff(failure[ranking], prepend=-1) != 0])

    def _weights(self, *parts: int) -> dict[Hashable, float]:
        return {part: self._crossings.weight[part] for part in parts if not self._always_stays[part]}
