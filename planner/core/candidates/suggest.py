"""Makes candidates from the sites' positions."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.spatial import Delaunay, KDTree, QhullError

from planner.core.analysis.built import Built
from planner.core.analysis.losses import cut_off, parts_after
from planner.core.analysis.residual_cuts import CutFinder
from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.candidates.new_links import new_links
from planner.core.candidates.pair_rule import Kind, PairRule
from planner.core.demands.attainable import has_paths
from planner.core.demands.graphs import graph_of
from planner.core.demands.instance import Instance
from planner.core.demands.wiring import Wiring
from planner.core.graph.multigraph import Graph
from planner.core.model.estimates import GUESSED, model_in_force, repriced
from planner.core.model.geometry import EARTH_RADIUS_KM, lengths, on_unit_sphere
from planner.core.model.limits import check_counts
from planner.core.model.network import Network
from planner.core.model.placement import positions
from planner.core.model.plan import Cut
from planner.core.model.price_model import PriceModel
from planner.core.model.supplies import is_to_supply, most_paths_asked
from planner.core.model.tables import Links, Rule
from planner.core.model.target import Target
from planner.core.numerals import amount
from planner.core.phrases import count

_CUTS_A_ROUND = 200
_CHOICES_A_CUT = 2


def suggest(
    network: Network,
    target: Target | None = None,
    kind: Kind = "nearby",
    *,
    neighbours: int = 6,
    distance: float | None = None,
    fixed: float | None = None,
    rate: float | None = None,
    detour: float | None = None,
    sites: Iterable[str] | None = None,
) -> Network:
    """The network with more candidates, each estimated at fixed + rate × detour × length.

    With none of the three, the model is the network's own, or one fitted to its quotes.
    `nearby` for all sites makes the target reachable whenever the sites allow it.
    With `sites`, only candidates at those sites are made; for `all`, only those between them.
    """
    chosen = None if sites is None else ints([network.site_named(site) for site in sites])
    network = _with_model(network, fixed, rate, detour)
    suggester = Suggester(network)
    added = suggester.candidates(PairRule(kind, neighbours, distance), target or Target(), chosen)
    sentences = [f"Suggested {count(len(added), 'candidate')}.", caution(added)]
    if network.pricing.fitted_to:
        sentences.append(f"Their costs are estimates, fitted to {count(network.pricing.fitted_to, 'quote')}.")
    notes = (*network.notes, " ".join(filter(None, sentences)))
    return replace(network, candidates=network.candidates.plus(added), notes=notes).validated()


def _with_model(network: Network, fixed: float | None, rate: float | None, detour: float | None) -> Network:
    """Candidates that were estimated under another model keep their costs, as quotes."""
    amounts = {name: a for name, a in (("fixed", fixed), ("rate", rate), ("detour", detour)) if a is not None}
    model = model_in_force(network) if fixed is None and rate is None else PriceModel()
    if not amounts:
        return network if model == network.pricing else repriced(network, model)
    model, earlier = model.given(**amounts), int(network.candidates.estimated.sum())
    if not earlier or model == network.pricing.given():
        return replace(network, pricing=model)
    note = f"The new price applies to new candidates only: {count(earlier, 'earlier estimate')} now count as quotes."
    frozen = network.candidates.replace(estimated=None)
    return replace(network, pricing=model, candidates=frozen, notes=(*network.notes, note))


def caution(candidates: Links) -> str:
    guessed = sum(cell is not None for cell in candidates.attributes.get(GUESSED, ()))
    return f"{amount(guessed)} of them end at a guessed position, so their prices are guesses." if guessed else ""


class Suggester:
    def __init__(self, network: Network, points: Floats | None = None) -> None:
        self._network, self._size = network, len(network.sites)
        self._points = positions(network) if points is None else points
        self._space = on_unit_sphere(self._points) if network.geographic else self._points
        self._offered = graph_of(network, network.candidates)
        self._known = self._offered.plus(graph_of(network, network.links))

    def candidates(self, rule: PairRule, target: Target, sites: Ints | None = None) -> Links:
        picked = np.ones(self._size, dtype=np.bool_) if sites is None else mask_of(self._size, sites)
        if self._size < 2:
            return Links()
        if rule.kind == "second":
            return self._second_cables(picked)
        if rule.kind == "all":
            self._check_room(int(picked.sum()) * (int(picked.sum()) - 1) // 2)
            pairs = self._pairs(*(where(picked)[side] for side in np.triu_indices(int(picked.sum()), 1)))
        elif rule.kind == "within":
            pairs = self._within(rule.distance or 0)
        else:
            pairs = self._nearest(rule.neighbours).plus(self._delaunay())
        pairs = pairs.take(pairs.touching(picked)).simple()
        pairs = pairs.take(~np.isin(pairs.pair_keys(), self._known.pair_keys()))
        if rule.kind == "nearby" and sites is None:
            pairs = self._made_reachable(pairs, target)
        return self._priced(pairs)

    def across(self, cuts: Iterable[Cut], target: Target) -> Links:
        """The shortest new candidates across each cut: as many as it lacks, and a few to choose from."""
        return self._priced(self._crossing(cuts, self._known, target))

    def _priced(self, pairs: Graph) -> Links:
        self._check_room(len(pairs))
        return new_links(self._network, "candidates", pairs.source, pairs.target, self._points)

    def _check_room(self, pairs: int) -> None:
        check_counts(self._size, len(self._known) + pairs)

    def _pairs(self, source: Ints, target: Ints) -> Graph:
        pairs = Graph(self._size, ints(source), ints(target))
        return pairs.take(pairs.source != pairs.target)

    def _nearest(self, neighbours: int) -> Graph:
        most = min(neighbours + 1, self._size)
        self._check_room(self._size * most // 2)
        nearest = KDTree(self._space).query(self._space, list(range(1, most + 1)))[1]
        return self._pairs(ints(np.repeat(np.arange(self._size), most)), nearest.ravel())

    def _delaunay(self) -> Graph:
        flat = self._space - self._space.mean(axis=0)
        if self._network.geographic:  # a stereographic projection keeps circles, and so the triangulation
            centre, *sideways = np.linalg.svd(self._space.mean(axis=0)[None])[2]
            centre *= np.sign(centre @ self._space.mean(axis=0)) or 1
            flat = self._space @ np.transpose(sideways) / (1 + self._space @ centre).clip(min=1e-9)[:, None]
        try:
            corners = Delaunay(flat).simplices
        except QhullError:  # the sites are too few, or all on one line
            return self._pairs(ints([]), ints([]))
        return self._pairs(corners.ravel(), np.roll(corners, 1, axis=1).ravel())

    def _within(self, distance: float) -> Graph:
        tree, reach = KDTree(self._space), distance / self._network.scale * (1 + 1e-9)
        if self._network.geographic:  # a little wide, since the Earth is no sphere
            reach = 2.02 * np.sin(min(distance / EARTH_RADIUS_KM, np.pi) / 2)
        self._check_room((tree.count_neighbors(tree, reach) - self._size) // 2)
        pairs = self._pairs(*tree.query_pairs(reach, output_type="ndarray").T)
        pairs = pairs.take(ints(np.argsort(pairs.pair_keys())))
        straight = Links(np.full(len(pairs), ""), source=pairs.source, target=pairs.target)
        return pairs.take(lengths(self._network, straight, points=self._points) <= distance)

    def _second_cables(self, picked: Mask) -> Links:
        network, links = self._network, graph_of(self._network, self._network.links)
        is_new = ~np.isin(links.pair_keys(), self._offered.pair_keys())
        first = network.links.take(where(links.touching(picked) & is_new & (links.parallel_rank() == 0)))
        self._check_room(len(first))
        added = new_links(network, "candidates", first.source, first.target, self._points, first.route)
        return added.replace(risk_groups=first.risk_groups)  # it lies in the same ducts

    def _made_reachable(self, pairs: Graph, target: Target) -> Graph:
        network = self._network
        if is_to_supply(network, target):  # a site that reaches every supply k times reaches the supplies so
            own_k = np.where(network.sites.supply, most_paths_asked(network, target), network.sites.k)
            network = replace(network, sites=network.sites.replace(k=own_k))
        wiring = Wiring.plain(network, target)
        instance = Instance.as_asked(wiring)
        while True:
            graph = instance.everything.plus(pairs)
            cuts: list[Cut] = []
            if not has_paths(instance.needs, graph):
                built = Built(wiring, graph, ints(np.arange(len(graph))))
                cuts += CutFinder(built, built.connectivity(target.vertex)).blocking(_CUTS_A_ROUND)
            for loss in instance.needs.losses:
                part = parts_after(graph, loss.edges, ints([]))
                lost_parts = np.unique(part[cut_off(graph, part, ints([]))])
                cuts += [Cut(cut_off=where(part == lost), missing=1) for lost in lost_parts]
            more = self._crossing(cuts, self._known.plus(pairs), target)
            if not len(more):
                return pairs
            pairs = pairs.plus(more)

    def _crossing(self, cuts: Iterable[Cut], known: Graph, target: Target) -> Graph:
        found, known_keys = self._pairs(ints([]), ints([])), known.pair_keys()
        barred = self._offered.pair_keys()[self._network.candidates.rule == Rule.NEVER]
        for cut in cuts:
            inside, failed = mask_of(self._size, cut.cut_off), mask_of(self._size, cut.sites)
            missing, beyond = cut.missing - int(_crosses(found, inside, failed).sum()), where(~inside & ~failed)
            if missing <= 0:
                continue
            self._check_room(len(found) + missing)
            is_known_across = _crosses(known, inside, failed)
            wanted, taken = missing + _CHOICES_A_CUT, np.append(known_keys[is_known_across], found.pair_keys())
            most = min(wanted + int(is_known_across.sum()), len(beyond))
            gap, nearest = KDTree(self._space[beyond]).query(self._space[cut.cut_off], list(range(1, most + 1)))
            shortest = np.argsort(gap.ravel(), kind="stable")
            pairs = self._pairs(cut.cut_off[shortest // most], beyond[nearest.ravel()[shortest]])
            new = where(~np.isin(pairs.pair_keys(), taken))[:wanted]
            allowed = where(~np.isin(pairs.pair_keys(), barred))
            if len(new) < missing and not target.vertex and len(allowed):  # only further cables are left
                new = np.concatenate([new, np.resize(allowed, missing - len(new))])
            found = found.plus(pairs.take(new))
        return found


def _crosses(graph: Graph, inside: Mask, failed: Mask) -> Mask:
    return (inside[graph.source] != inside[graph.target]) & ~graph.touching(failed)
