"""The answer: which candidates to build, how sure that is, and what can still fail."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints, ints
from planner.core.model.cost_units import CostUnits, total_cost
from planner.core.model.network import Network
from planner.core.model.target import Method, Target

Status = Literal["optimal", "feasible"]
Ending = Literal["finished", "time-limit", "stopped"]


def _no_rows() -> Ints:
    return ints([])


@dataclass(frozen=True, eq=False)
class Cut:
    """What fails together and whom that cuts off, as rows. Links are numbers for `Network.numbered`."""

    links: Ints = field(default_factory=_no_rows)
    sites: Ints = field(default_factory=_no_rows)
    cut_off: Ints = field(default_factory=_no_rows)
    missing: int = 0
    """How many more links must cross the cut to meet the target."""
    chain: Ints = field(default_factory=_no_rows)
    """If the cut stands for a whole chain: its links, or in vertex mode its sites."""
    group: str = ""
    """The risk group, if that is what fails."""

    @property
    def size(self) -> int:
        return len(self.links) + len(self.sites)


class Link(NamedTuple):
    """A link or a candidate. Its ends are site ids, or the nodes of the graph that the network came from."""

    id: str
    source: Hashable
    target: Hashable
    cost: float | None


class Capped(NamedTuple):
    site: int
    asked: int
    planned: int


class ResidualCut(NamedTuple):
    links: tuple[Link, ...]
    sites: tuple[Hashable, ...]
    cut_off: tuple[Hashable, ...]


@dataclass(frozen=True, eq=False)
class Progress:
    """The state of a running search. The cost is None until there is a plan."""

    seconds: float
    phase: str
    cost: float | None
    lower_bound: float
    rows: Ints
    exposure: float | None = None
    """Of the best plan, when there is a budget."""
    along: Floats | None = None
    """With streets: the segments that the best plan digs, as rows of (x1, y1, x2, y2). They are in no `rows` yet."""
    exposure_bound: float = 0.0
    """No plan within the budget leaves less exposure."""


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """The candidates to build in `network` for `target`."""

    network: Network
    target: Target
    method: Method
    rows: Ints
    """The chosen candidates' rows, ascending."""
    cost: float
    lower_bound: float
    status: Status
    target_met: bool
    connectivity_before: int
    connectivity_after: int
    seconds: float
    ended: Ending = "finished"
    cuts: tuple[Cut, ...] = ()
    cuts_complete: bool = True
    """False if the search for cuts was cut short, so that worse ones may be missing."""
    weak_spots: tuple[Cut, ...] = ()
    """The cuts again, with one entry for all those of a chain."""
    shortfalls: tuple[Cut, ...] = ()
    """The cuts, and the risk groups, that block the target."""
    link_exposure: tuple[float, float] = (0.0, 0.0)
    """Before and after, over the failures of links."""
    site_exposure: tuple[float, float] = (0.0, 0.0)
    order: Ints = field(default_factory=_no_rows)
    """The rows again, in the order in which to build them."""
    exposure_steps: Floats = field(default_factory=lambda: np.zeros(0))
    """The exposure after each of those; NaN where it was not worked out."""
    supplying_steps: int = 0
    """How many of the first bring a supply to sites that had none."""
    exposure_bound: float | None = None
    """With a budget: no plan within it leaves less exposure."""
    budget_needed: tuple[float, float] | None = None
    """If what must come first was not got within the budget: the least that it can cost, and a sum that is enough."""
    beyond_any_budget: bool = False
    """With a budget: building every candidate would not meet the target either."""
    measured: bool = True
    """False if the run was ended so early that the connectivities are only lower bounds, and the target may be met."""
    disowned: bool = False
    """Read from a file that was changed after the plan was made, so that it answers no network."""

    @property
    def least_budget(self) -> float | None:
        """A budget that is enough, if this one is proven too small."""
        if self.budget_needed is None or self.target.budget is None:
            return None
        low, high = self.budget_needed
        return high if low > self.target.budget or low == high else None

    @property
    def estimated_cost(self) -> float:
        """The part of the cost that is not quoted."""
        table = self.network.candidates
        return total_cost(table.cost[self.rows[table.estimated[self.rows]]])

    @property
    def capped(self) -> Capped | None:
        """Paths have two ends, so a site that asks for more than any other gets only what the next one asks for."""
        asked = self.network.sites.paths_asked(self.target.k)
        if self.target.to_supply or len(asked) < 2 or (second := int(np.partition(asked, -2)[-2])) == asked.max():
            return None
        return Capped(int(asked.argmax()), int(asked.max()), second)

    @property
    def exposure_before(self) -> float:
        return (self.site_exposure if self.target.vertex else self.link_exposure)[0]

    @property
    def exposure_after(self) -> float:
        return (self.site_exposure if self.target.vertex else self.link_exposure)[1]

    @cached_property
    def spend_steps(self) -> Floats:
        """What has been spent after each link of the build order."""
        units = CostUnits.of(self.network.candidates.cost[self.order])
        return np.array([units.money(spent) for spent in np.cumsum(units.counts).tolist()])

    @cached_property
    def build_order(self) -> tuple[Link, ...]:
        """The chosen links, most protection for the money first."""
        return tuple(self._link(len(self.network.links) + row) for row in self.order.tolist())

    @cached_property
    def chosen(self) -> tuple[Link, ...]:
        return tuple(self._link(len(self.network.links) + row) for row in self.rows.tolist())

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The chosen links' ends, ready for networkx's `add_edges_from`."""
        return [(link.source, link.target) for link in self.chosen]

    @cached_property
    def residual_cuts(self) -> tuple[ResidualCut, ...]:
        node = self.network.node
        return tuple(
            ResidualCut(
                tuple(map(self._link, cut.links.tolist())),
                tuple(map(node, cut.sites.tolist())),
                tuple(map(node, cut.cut_off.tolist())),
            )
            for cut in self.cuts
        )

    def is_for(self, network: Network) -> bool:
        return not self.disowned and self.network.same_problem(network)

    def answers(self, network: Network, target: Target) -> bool:
        return target == self.target and self.is_for(network)

    def is_like(self, other: "Plan") -> bool:
        return self.answers(other.network, other.target) and np.array_equal(self.rows, other.rows)

    def carried_to(self, network: Network) -> "Plan":
        """The plan under the network's present names and positions, if nothing else about it has changed."""
        if network is self.network or not self.network.same_problem(network):
            return self
        return replace(self, network=network)

    def _link(self, number: int) -> Link:
        table, row = self.network.numbered(number)
        cost = None if math.isnan(table.cost[row]) else float(table.cost[row])
        return Link(table.ids[row], self.network.node(table.source[row]), self.network.node(table.target[row]), cost)

    def __repr__(self) -> str:
        return f"<Plan: {len(self.rows)} links for {self.cost:g}, {self.status}>"
