"""A network and a target as the methods see them, with the one definition of a complete plan."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, Mask, ints, mask_of, where
from planner.core.demands.attainable import Demand, attainable, counted, has_paths
from planner.core.demands.needs import Needs
from planner.core.demands.reach import within_reach
from planner.core.demands.survival import Survival
from planner.core.demands.wiring import Wiring
from planner.core.graph.flow import flow_network
from planner.core.graph.groups import connected_groups
from planner.core.graph.multigraph import Graph
from planner.core.graph.short_cuts import short_cuts
from planner.core.model.cost_units import CostUnits
from planner.core.model.network import Network
from planner.core.model.tables import Rule
from planner.core.model.target import Target


class Unmet(NamedTuple):
    """A site that falls short, and the edges and sites of its cut."""

    inside: int
    edges: Ints
    sites: Ints
    loss: str = ""
    """Its name, if the edges are those of a loss."""


@dataclass(frozen=True, eq=False)
class Instance:
    """`built` is the links and the must-build candidates; `options` is the candidates left to decide.

    Methods choose options by position, and count cost in `units`.
    """

    built: Graph
    options: Graph
    units: CostUnits
    needs: Needs
    """On the edges of `everything`."""
    option_rows: Ints
    must_rows: Ints
    falls_short: bool = False
    """Whether the needs are less than the target asks."""
    exposure_beyond_help: float = 0.0
    """Of the sites that no plan can supply, whose weight is left out of the needs."""
    _demands: list[Demand] = field(default_factory=list, init=False)

    @classmethod
    def of(cls, network: Network, target: Target) -> "Instance":
        wiring = Wiring.of(network, target)
        return cls.as_asked(wiring).within_reach(wiring, None)

    @classmethod
    def as_asked(cls, wiring: Wiring) -> "Instance":
        """A plan that is complete for this is so for `within_reach` too, though it may cost more than it need."""
        candidates = wiring.network.candidates
        must, rows = where(candidates.rule == Rule.MUST), where(candidates.rule == Rule.OPEN)
        built, numbers = wiring.built(must)
        needs = wiring.needs.on(ints(np.concatenate([rows + len(wiring.links), numbers])))
        options, units = wiring.candidates.take(rows), CostUnits.of(candidates.cost[rows])
        return cls(built, options, units, needs, option_rows=rows, must_rows=must)

    def within_reach(self, wiring: Wiring, halt: Halt | None) -> "Instance":
        """Paths between sites need no lowering: the methods themselves stop at what everything gives."""
        needs = self.needs if wiring.root is None else within_reach(self.needs, self.everything, wiring.anchors, halt)
        if needs is self.needs:
            return self
        is_fed = wiring.fed(self.everything)
        falls_short = (needs.site_k != self.needs.site_k).any() or self.survival.splitting()
        beyond_help = wiring.unfed_exposure(self.everything)
        lowered = replace(self, needs=needs, falls_short=bool(falls_short), exposure_beyond_help=beyond_help)
        return lowered.only(where(is_fed[self.options.source]))

    @property
    def cost(self) -> Floats:
        return self.units.counts

    @property
    def vertex(self) -> bool:
        return self.needs.vertex

    @property
    def k(self) -> int:
        return self.needs.k

    @property
    def uniform(self) -> bool:
        return self.needs.uniform

    @cached_property
    def everything(self) -> Graph:
        """The options, then what is built."""
        return self.options.plus(self.built)

    def demands(self, halt: Halt) -> list[Demand]:
        if not self._demands:
            self._demands.extend(attainable(self.needs, counted(self.needs, self.everything), halt))
        return self._demands

    @cached_property
    def survival(self) -> Survival:
        return Survival(self.everything, self.needs.losses)

    def only(self, chosen: Ints) -> "Instance":
        """With no options but these."""
        edges = ints(np.concatenate([chosen, np.arange(len(self.options), len(self.everything))]))
        units = replace(self.units, counts=self.cost[chosen])
        options, needs = self.options.take(chosen), self.needs.on(edges)
        return replace(self, options=options, units=units, needs=needs, option_rows=self.option_rows[chosen])

    def candidate_rows(self, chosen: Ints) -> Ints:
        return ints(np.sort(np.concatenate([self.must_rows, self.option_rows[chosen]])))

    def present(self, chosen: Ints) -> Mask:
        """Which edges of `everything` the plan has."""
        return np.concatenate([mask_of(len(self.options), chosen), np.ones(len(self.built), dtype=np.bool_)])

    def is_within_reach(self, halt: Halt) -> bool:
        return not self.falls_short and has_paths(self.needs, self.everything, halt) and not self.survival.splitting()

    def is_complete(self, chosen: Ints, halt: Halt) -> bool:
        """Whether building the other options too would give no two sites a path that they ask for."""
        return self.check(chosen, halt) is not None

    def check(self, chosen: Ints, halt: Halt) -> int | None:
        """None if the plan is incomplete. Otherwise the connectivity that checking it has shown it to have."""
        if mask_of(len(self.options), chosen).sum() < len(chosen):
            return None  # a candidate can be built only once
        if not self.uniform:
            return 0 if self.first_unmet(self.present(chosen), halt) is None else None
        graph = counted(self.needs, self.built.plus(self.options.take(chosen)))
        groups = connected_groups(graph, self.vertex, self.k, halt=halt)
        if groups.holds_all(graph.size):
            return self.k
        unbuilt = self.options.take(~mask_of(len(self.options), chosen))
        lacking = unbuilt.take(~groups.together(unbuilt))
        is_complete = np.isin(lacking.pair_keys(), graph.pair_keys()).all() if self.vertex else not len(lacking)
        return 0 if is_complete else None

    def first_unmet(self, present: Mask, halt: Halt) -> Unmet | None:
        for demand in self.demands(halt):
            edges = where(present)
            vertex = self.vertex and demand.paths > 1
            if vertex:
                edges = edges[self.everything.take(edges).parallel_rank() == 0]
            flow = flow_network(self.everything.take(edges), vertex)
            cuts = short_cuts(flow, np.ones(2 * len(edges)), demand.groups, demand.paths, 0, halt)
            if len(cuts):
                crossing = edges[cuts.arcs[: cuts.arc_start[1]] // 2]
                return Unmet(int(cuts.inside[0]), crossing, cuts.lost_sites(0))
        if failing := self.survival.failing(present):
            loss = failing[0]
            part = self.everything.take(present & self.survival.spared(loss)).pieces()
            groups = self.survival.survivors(loss)
            is_apart = part[groups.members] != part[groups.members[groups.start[groups.labels]]]
            return Unmet(int(groups.members[is_apart][0]), loss.edges, ints([]), loss.name)
        return None
