"""The definitions, checked the slow way and with none of the engine's code."""

import math
import random
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import pytest

from planner.core.model.network import Network
from planner.core.model.tables import TARGETS_K, Rule
from planner.core.model.target import Target

COST_KINDS = [
    lambda rng: rng.randint(1, 20),
    lambda rng: rng.randint(0, 2),
    lambda rng: rng.randint(1, 300) / 100,
    lambda rng: rng.choice([0.01, 0.02, 0.05, 1e9, 1e9 + 0.01, 3e9]),
    lambda rng: rng.random(),
    lambda rng: 10**12 * rng.randint(1, 2) // 4 + rng.randint(0, 3),
]


def random_network(seed, sites=(2, 6), links=(0, 8), candidates=(0, 9), connected=False):
    """A small multigraph, with costs that are whole, free, in cents, in billions, irrational or all but equal."""
    rng = random.Random(seed)
    names = [f"s{i}" for i in range(rng.randint(*sites))]
    pairs = [tuple(rng.sample(names, 2)) for _ in range(rng.randint(*links))]
    if connected:
        rng.shuffle(names)
        pairs += [(name, rng.choice(names[:i])) for i, name in enumerate(names) if i]
    price = rng.choice(COST_KINDS)
    offers = [(*rng.sample(names, 2), price(rng)) for _ in range(rng.randint(*candidates))]
    return Network.from_rows(pairs, offers, sorted(names))


def varied(seed, own_k=(), groups=False, supplies=0, **sizes):
    rng, network = random.Random(seed), random_network(seed, **sizes)
    size = len(network.sites)
    weights = rng.choice([[1], [0, 1, 2, 7], [0.1, 0.25, 3.3]])
    sites = network.sites.replace(weight=rng.choices(weights, k=size), k=rng.choices(own_k or [-1], k=size))
    sites = sites.replace(supply=random.Random(seed).sample([at < supplies for at in range(size)], size))

    def grouped(table):
        return table.replace(risk_groups=rng.choices(["", "", "a", "b", "a;b", "c"] if groups else [""], k=len(table)))

    return Network(sites, grouped(network.links), grouped(network.candidates))


def ends(table, rows=None):
    pairs = list(zip(table.source.tolist(), table.target.tolist(), strict=True))
    return pairs if rows is None else [pairs[row] for row in rows]


def built(network, rows):
    return ends(network.links) + ends(network.candidates, rows)


def paths(links, one, other, mode, enough=math.inf):
    """The most disjoint paths between two sites, or `enough` if there are that many."""
    return _paths(tuple(map(tuple, links)), one, other, mode, enough)


@lru_cache(maxsize=20_000)  # each plan for a network is judged by the same questions
def _paths(links, one, other, mode, enough):
    room = defaultdict(lambda: defaultdict(int))
    if mode == "vertex":  # each site is a way in and a way out, with room for one path between them
        source, sink = (one, "out"), (other, "in")
        for a, b in links:
            for tail, head in ((a, b), (b, a)):
                room[tail, "out"][head, "in"] = room[head, "in"][head, "out"] = 1
    else:
        source, sink = one, other
        for a, b in links:
            room[a][b] += 1
            room[b][a] += 1
    count = 0
    while count < enough and send_one(room, source, sink):
        count += 1
    return count


def send_one(room, source, sink):
    """Takes the room for one more path, and says whether there was any."""
    came_from, queue = {source: None}, [source]
    for here in queue:
        for there, left in room[here].items():
            if left and there not in came_from:
                came_from[there] = here
                queue.append(there)
        if sink in came_from:
            there = sink
            while (here := came_from[there]) is not None:
                room[here][there] -= 1
                room[there][here] += 1
                there = here
            return True
    return False


def supplies_may_fail(network, target):
    own_k = network.sites.k[~network.sites.supply].tolist()
    return len(network.sites) - len(own_k) >= max((target.k if k == TARGETS_K else k for k in own_k), default=1)


def failures_of(network, target, links):
    """Each single thing that may fail, as (link, site). The links at a supply that cannot fail stand in for it."""
    supply, sites = network.sites.supply.tolist(), range(len(network.sites))
    if target.mode == "edge":
        return [(at, None) for at in range(len(links))]
    if supplies_may_fail(network, target):
        return [(None, site) for site in sites]
    at_a_supply = [(at, None) for at, (a, b) in enumerate(links) if supply[a] != supply[b]]
    return at_a_supply + [(None, site) for site in sites if not supply[site]]


def unsupplied(network, links, failures=()):
    lost_links, lost_sites = {link for link, _ in failures}, {site for _, site in failures}
    left = [link for at, link in enumerate(links) if at not in lost_links]
    parts = pieces(set(range(len(network.sites))) - lost_sites, left)
    supply = network.sites.supply.tolist()
    return {site for part in parts if not any(supply[each] for each in part) for site in part}


def paths_to_supply(network, target, links, site, enough=math.inf):
    supply = network.sites.supply.tolist()
    is_direct = target.mode == "edge" or not supplies_may_fail(network, target)
    edges = [(row, "supply") for row in range(len(supply)) if supply[row]]
    for at, (a, b) in enumerate(links):
        if is_direct and supply[a] != supply[b]:
            edges += [(b if supply[a] else a, f"link {at}"), (f"link {at}", "supply")]
        else:
            edges.append((a, b))
    return paths(edges, site, "supply", target.mode, enough)


def pieces(sites, links):
    piece_of = {site: {site} for site in sites}
    for a, b in links:
        if a in piece_of and b in piece_of and piece_of[a] is not piece_of[b]:
            joined = piece_of[a] | piece_of[b]
            for site in joined:
                piece_of[site] = joined
    return [piece for site, piece in piece_of.items() if site == min(piece)]


def connectivity(size, links, mode):
    return min((paths(links, a, b, mode) for a, b in combinations(range(size), 2)), default=0)


class Definition:
    """What a target asks of a network, pair by pair."""

    def __init__(self, network, target):
        self.network, self.target = network, target
        self._links, self._offers = ends(network.links), ends(network.candidates)
        self._lost = {name: [set(rows.tolist()) for rows in both] for name, both in network.risk_groups.items()}
        self._costs, self._last_unmet = network.candidates.cost.tolist(), None
        rule = network.candidates.rule
        self.must = [row for row in range(len(rule)) if rule[row] == Rule.MUST]
        self.open = [row for row in range(len(rule)) if rule[row] == Rule.OPEN]
        k = [target.k if own == TARGETS_K else own for own in network.sites.k]
        groups = network.risk_groups if target.risk_groups else {}
        asked = {(a, b, None): min(k[a], k[b]) for a, b in combinations(range(len(k)), 2)}
        if target.to_supply:
            asked = {(a, "supply", None): k[a] for a in range(len(k)) if not network.sites.supply[a]}
        asked |= {(a, b, group): min(need, 1) for (a, b, _), need in asked.items() for group in groups}
        self.needs = {key: self._paths(self.must + self.open, *key, need) for key, need in asked.items()}
        self.reachable = self.needs == asked

    def _paths(self, rows, one, other, group, enough=math.inf):
        lost_links, lost_rows = self._lost[group] if group else ((), ())
        links = [link for row, link in enumerate(self._links) if row not in lost_links]
        links += [self._offers[row] for row in rows if row not in lost_rows]
        if other == "supply":
            return paths_to_supply(self.network, self.target, links, one, enough)
        return paths(links, one, other, self.target.mode, enough)

    def connectivity(self, rows):
        return min(self._paths(rows, *key) for key in self.needs if key[2] is None) if self.needs else 0

    def is_complete(self, rows):
        # What one choice lacks, the next is likely to lack too, so that is tried first.
        for key in [self._last_unmet, *self.needs]:
            if (need := self.needs.get(key)) and self._paths(rows, *key, need) < need:
                self._last_unmet = key
                return False
        return True

    def cost(self, rows):
        return sum(self._costs[row] for row in rows)

    def choices(self):
        sizes = range(len(self.open) + 1)
        return [[*self.must, *extra] for size in sizes for extra in combinations(self.open, size)]

    def optimum(self):
        return next(self.cost(rows) for rows in sorted(self.choices(), key=self.cost) if self.is_complete(rows))

    def spare(self, rows):
        return [row for row in rows if row in self.open and self.is_complete([r for r in rows if r != row])]


def slack(cost):
    return 1e-9 + 1e-14 * cost


def judge(plan, factor=None, minimal=False):
    """Asserts all that holds for any plan, and that it is within `factor` of the optimum."""
    network, rows = plan.network, plan.rows.tolist()
    definition = Definition(network, plan.target)
    optimum = definition.optimum()
    assert set(definition.must) <= set(rows) <= {*definition.must, *definition.open}
    assert definition.is_complete(rows)
    assert abs(plan.cost - definition.cost(rows)) <= slack(plan.cost)
    assert plan.lower_bound <= optimum + slack(optimum)
    assert plan.status != "optimal" or plan.cost <= optimum + slack(optimum)
    assert factor is None or plan.cost <= factor * optimum + slack(optimum)
    assert not minimal or not definition.spare(rows)
    assert plan.target_met == definition.reachable
    assert plan.connectivity_before == definition.connectivity([])
    assert plan.connectivity_after == definition.connectivity(rows)


def cuts_of_size(size, sites, links, mode):
    """Each set of that many links (by position) or sites that splits the network, with how many it cuts off."""
    found = {}
    for failed in combinations(range(len(links) if mode == "edge" else sites), size):
        if mode == "edge":
            parts = pieces(range(sites), [link for at, link in enumerate(links) if at not in failed])
        else:
            parts = pieces(set(range(sites)) - set(failed), links)
        if len(parts) > 1:
            found[failed] = sum(map(len, parts)) - max(map(len, parts))
    return found


def cut_off_weight(network, links, failed_link=None, failed_site=None):
    sites, weight = set(range(len(network.sites))), network.sites.weight.tolist()
    left = [link for at, link in enumerate(links) if at != failed_link]
    total = 0
    for piece in pieces(sites, links):
        parts = [sum(weight[site] for site in part) for part in pieces(piece - {failed_site}, left)]
        total += sum(parts) - max(parts, default=0)
    return total


def loose_junctions(network, target):
    """The optional sites that no links join to a site that asks for a path, or to a supply."""
    is_held = (network.sites.k != 0) | (network.sites.supply & target.to_supply)
    parts = pieces(range(len(network.sites)), ends(network.links))
    return [site for part in parts if not is_held[list(part)].any() for site in part]


def exposure(network, rows, target):
    return exposures(network, [rows], target)[0]


def exposures(network, choices, target):
    weight = network.sites.weight.copy()
    weight[loose_junctions(network, target)] = 0
    network = replace(network, sites=network.sites.replace(weight=weight))
    return [exposure_of_links(network, built(network, rows), target) for rows in choices]


def exposure_of_links(network, links, target):
    weight = network.sites.weight.tolist()
    if target.to_supply:
        already = unsupplied(network, links)
        lost = (unsupplied(network, links, [failure]) - already for failure in failures_of(network, target, links))
        by_failures = sum(weight[site] for sites in lost for site in sites)
        return by_failures + sum(weight[site] for site in already) * (len(weight) - 1)
    if target.mode == "edge":
        return sum(cut_off_weight(network, links, failed_link=at) for at in range(len(links)))
    return sum(cut_off_weight(network, links, failed_site=site) for site in range(len(network.sites)))


def judge_budget(plan, is_exact=False):
    """Asserts that a plan within a budget claims only what holds; with `is_exact`, also all that can be proven."""
    network, mode, budget, rows = plan.network, plan.target.mode, plan.target.budget, plan.rows.tolist()
    first_k, loose = network.sites.k.clip(min=1), loose_junctions(network, plan.target)
    first_k[loose] = 0
    first = replace(network, sites=network.sites.replace(k=first_k))
    essentials, whole = Definition(first, Target(mode, 1)), Definition(network, plan.target)
    if plan.target.to_supply:
        essentials = Definition(network, plan.target)
        essentials.needs = {
            key: min(first.sites.k[key[0]], essentials._paths(whole.must + whole.open, *key)) for key in whole.needs
        }
    essentials.needs |= {key: need for key, need in whole.needs.items() if key[2]}
    affordable = (rows for rows in essentials.choices() if essentials.cost(rows) <= budget + slack(budget))
    allowed = list(filter(essentials.is_complete, affordable))
    exposed = exposures(network, allowed, plan.target)
    scores = [(round(left, 6), essentials.cost(choice)) for left, choice in zip(exposed, allowed, strict=True)]
    assert plan.cost <= budget
    assert set(whole.must) <= set(rows) <= {*whole.must, *whole.open}
    assert plan.exposure_before == pytest.approx(exposure(network, [], plan.target))
    assert plan.exposure_after == pytest.approx(exposure(network, rows, plan.target))
    assert plan.target_met == (whole.reachable and whole.is_complete(rows))
    assert ("too small" in str(plan) or "The budget cannot" in str(plan)) == (plan.least_budget is not None)
    if plan.budget_needed is not None:
        (low, high), optimum = plan.budget_needed, essentials.optimum()
        assert low - slack(low) <= optimum <= high + slack(high)
        assert not (scores and plan.least_budget is not None)
        assert not is_exact or (plan.least_budget, scores) == (pytest.approx(optimum), [])
        return
    assert essentials.is_complete(rows)
    assert plan.exposure_bound <= min(scores)[0] + 1e-6
    is_whole = all(paths(built(network, whole.must), 0, site, "edge", 1) for site in range(1, len(network.sites)))
    must_join = mode == "vertex" and not plan.target.to_supply and not is_whole
    assert plan.status == "optimal" or must_join or not is_exact or loose
    assert plan.status == "optimal" or "Nothing useful fits" not in str(plan)
    if plan.status == "optimal":
        assert plan.exposure_after == pytest.approx(min(scores)[0])
        assert plan.cost == pytest.approx(min(scores)[1], rel=1e-13)
    if "Proven cheapest" in str(plan):
        assert plan.cost <= whole.optimum() + slack(plan.cost)
