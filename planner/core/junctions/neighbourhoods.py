"""Improves a large plan one neighbourhood at a time, each a small instance in which the rest counts as built."""

from collections.abc import Iterator

import numpy as np

from planner.core.arrays import Halt, Ints, Mask, ints, mask_of, where
from planner.core.demands.instance import Instance
from planner.core.graph.shortest_paths import Arcs
from planner.core.junctions.rerouting import rerouted
from planner.core.junctions.thinning import thinned
from planner.core.search.problem import shrink


def neighbourhoods(instance: Instance, sites: int, seed: int) -> Iterator[Mask]:
    """The options around that many sites, for enough centres that every site lies well inside one."""
    arcs, asking = Arcs.of(instance.everything), where(instance.needs.site_k > 0)
    if len(asking) <= 1.75 * sites:
        yield np.ones(len(instance.options), dtype=np.bool_)
        return
    # An existing link is free, but what it leads to is no nearer for that.
    usual = float(np.median(instance.cost)) or 1.0
    length, radius = np.repeat(np.append(instance.cost + usual / 100, np.full(len(instance.built), usual)), 2), usual
    is_covered = np.zeros(instance.built.size, dtype=np.bool_)
    for centre in np.random.default_rng(seed).permutation(asking).tolist():
        if is_covered[centre]:
            continue
        distance = arcs.reach(length, ints([centre]), radius).distance
        while np.isfinite(distance[asking]).sum() <= sites and radius < length.sum():
            distance = arcs.reach(length, ints([centre]), radius := radius * 2).distance
        nearest = np.sort(distance[asking])
        is_covered |= distance <= nearest[sites // 2] if np.isfinite(nearest[sites // 2]) else np.isfinite(distance)
        radius = 1.2 * nearest[sites] if np.isfinite(nearest[sites]) else usual
        is_near = np.isfinite(distance) & (distance <= nearest[sites])
        yield is_near[instance.options.source] & is_near[instance.options.target]


def improved_within(instance: Instance, chosen: Ints, near: Mask, work: int, seed: int, halt: Halt) -> Ints:
    plan = mask_of(len(near), chosen)
    the_rest = plan & ~_reaching(instance, plan, near)
    part = thinned(instance, options=near | plan, built=the_rest)
    problem = shrink(part.instance, halt, fixes_forced=False)
    before = problem.columns_like(part.condensed(chosen))
    after = rerouted(problem, before, work, seed, halt)
    if problem.cost[after].sum() >= problem.cost[before].sum():
        return chosen
    return ints(np.union1d(where(the_rest), part.expanded(problem.chosen_options(after))))


def _reaching(instance: Instance, plan: Mask, near: Mask) -> Mask:
    """The plan's key paths that touch the neighbourhood, whole."""
    options = instance.options
    is_inner = (options.take(plan).plus(instance.built).degree == 2) & (instance.needs.site_k == 0)
    piece = options.take(plan & is_inner[options.source] & is_inner[options.target]).pieces()
    inner_end = np.where(is_inner[options.source], options.source, options.target)
    is_touched = mask_of(options.size, piece[inner_end[plan & near & is_inner[inner_end]]])
    return plan & (near | (is_inner[inner_end] & is_touched[piece[inner_end]]))
