"""Each site's minutes a year without supply, today and with a plan."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from planner.core.analysis.outages.downtimes import Basis, unreliable
from planner.core.analysis.outages.unavailability import unavailability
from planner.core.arrays import Floats, Halt, Ints, ints, where
from planner.core.errors import PlannerError
from planner.core.model.failure_model import MINUTES_A_YEAR, FailureModel
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.project import Project

# Each step of a build order is a whole calculation, so a long order gets only some, with less effort each.
_MOST_STEPS, _STEP_EFFORT = 24, 0.1


class Between(NamedTuple):
    """True bounds."""

    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Minutes:
    network: Network
    low: Floats
    high: Floats
    basis: Basis

    @property
    def weight(self) -> Floats:
        """Supplies serve the others, and do not count in the mean."""
        sites = self.network.sites
        weight = sites.weight if sites.weight[~sites.supply].any() else self.network.own_sites
        return np.where(sites.supply, 0.0, weight)

    @property
    def worst_first(self) -> Ints:
        rows = where(self.network.own_sites)
        return rows[np.argsort(-self.high[rows], kind="stable")]

    @property
    def total(self) -> Between:
        """Each site's minutes times its weight."""
        return Between(float(self.low @ self.weight), float(self.high @ self.weight))

    @property
    def mean(self) -> Between:
        return Between(*(total / (float(self.weight.sum()) or 1) for total in self.total))

    @property
    def unsupplied(self) -> int:
        return int(((self.low == MINUTES_A_YEAR) & self.network.own_sites).sum())


@dataclass(frozen=True, eq=False)
class Outages:
    model: FailureModel
    today: Minutes
    plan: Plan | None
    with_plan: Minutes | None
    steps: Mapping[int, Between] = field(default_factory=dict)
    """The mean, by how many of the plan's links are built; for a long plan, at some steps only."""
    kept: Mapping[str, Between] = field(default_factory=dict)
    """The mean with each kept plan, as far as its network has the figures."""

    @property
    def mean_with_plan(self) -> Between | None:
        return None if self.with_plan is None else self.with_plan.mean

    @property
    def cost_a_minute(self) -> Between | None:
        """Of the plan, for each weighted minute that it saves in a year. None unless it surely saves any."""
        if self.plan is None or self.with_plan is None:
            return None
        before, after = self.today.total, self.with_plan.total
        least, most = before.low - after.high, before.high - after.low
        return Between(self.plan.cost / most, self.plan.cost / least) if least > 1e-9 * before.high else None


def minutes(network: Network, model: FailureModel, rows: Ints, halt: Halt, effort: float = 1.0) -> Minutes:
    """With these candidates built."""
    parts, basis = unreliable(network, model, rows)
    low, high = unavailability(parts, halt, effort)
    return Minutes(network, low * MINUTES_A_YEAR, high * MINUTES_A_YEAR, basis)


def outages(network: Network, model: FailureModel, plan: Plan | None, halt: Halt) -> Outages:
    today = minutes(network, model, ints([]), halt)
    if plan is None:
        return Outages(model, today, None, None)
    return Outages(model, today, plan, minutes(network, model, plan.rows, halt) if len(plan.rows) else today)


def along_the_order(found: Outages, halt: Halt) -> dict[int, Between]:
    """The mean, by how many of the plan's links are built."""
    if found.plan is None or found.with_plan is None:
        return {}
    order, network = found.plan.order, found.today.network
    steps = np.arange(len(order)) if len(order) <= _MOST_STEPS else np.linspace(0, 1, _MOST_STEPS) ** 2 * len(order)
    means = {0: found.today.mean}
    for step in sorted({*map(round, steps.tolist())} - {0, len(order)}):
        means[step] = minutes(network, found.model, order[:step], halt, _STEP_EFFORT).mean
    return means | {len(order): found.with_plan.mean}


def in_stages(project: Project, halt: Halt) -> Iterator[Outages]:
    """Today and the plan first, then with the build order, and last with the kept plans."""
    assert project.failures is not None
    yield (found := outages(project.network, project.failures, project.current_plan, halt))
    yield (found := replace(found, steps=along_the_order(found, halt)))
    kept = {}
    for name, plan in project.kept:
        with suppress(PlannerError):
            if not plan.disowned:
                kept[name] = minutes(plan.carried_to(project.network).network, found.model, plan.rows, halt).mean
    yield replace(found, kept=kept)
