"""Exposure, in words that need no manual: what single failures cut off, all added up."""

import numpy as np

from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.supplies import is_to_supply, supplies_may_fail
from planner.core.model.target import Target
from planner.core.numerals import amount


def exposed(network: Network) -> str:
    """A title for the figure."""
    return "Weight cut off" if network.is_weighted else "Sites cut off"


def meaning(plan: Plan) -> str:
    """What the figure is, to follow "is"."""
    figure, target = exposed(plan.network).lower(), plan.target
    lacks_a_supply = target.to_supply and plan.connectivity_before == 0
    unfed = " A site with no supply at all counts once for every other site." * lacks_a_supply
    failure = f"{_failing(target)} failure{_also_failing(plan.network, target)}"
    return f"the {figure} by each single {failure}, added up over all of them.{unfed}"


def change_text(network: Network, target: Target, before: float, after: float) -> str:
    change = f"{amount(after)}, as today" if after == before else f"{amount(after)}, from {amount(before)} today"
    failures = f"{_failing(target)} failures{_also_failing(network, target)}"
    return f"{exposed(network)}, added up over all single {failures}: {change}."


def _failing(target: Target) -> str:
    return "site" if target.vertex else "link"


def _also_failing(network: Network, target: Target) -> str:
    """Where a supply is taken not to fail, its links stand in for it."""
    has_sound_supplies = target.vertex and is_to_supply(network, target) and not supplies_may_fail(network, target)
    return " (counting those of links at a supply)" * has_sound_supplies


def purposes(plan: Plan) -> list[str]:
    """What each step of the build order is for. One that lowers the figure no further is still needed."""
    gains = -np.diff(plan.exposure_steps, prepend=plan.exposure_before)
    may_join = (np.cumsum(gains > 0) == 0) & (plan.connectivity_before == 0 and not plan.target.to_supply)
    further = "Adds a path for a shared risk or a second failure" if plan.target.risk_groups else "Adds a further path"
    network = plan.network
    if (network.own_sites & ~network.sites.supply & (network.sites.weight == 0)).any():
        further += ", or guards sites of weight 0"
    others = np.where(may_join, "Joins pieces, or adds a path", np.where(np.isnan(gains), "", further))
    protecting = np.where(gains > 0, "Guards against single failures", others)[plan.supplying_steps :]
    return ["Brings sites a supply"] * plan.supplying_steps + protecting.tolist()
