"""A target, and how a network stands today."""

from typing import TYPE_CHECKING

import numpy as np

from planner.core.arrays import where
from planner.core.model.network import Network
from planner.core.model.supplies import is_to_supply, most_paths_asked, supplies_may_fail
from planner.core.model.tables import TARGETS_K
from planner.core.model.target import Target
from planner.core.numerals import amount
from planner.core.phrases import count, listed, money
from planner.wording.names import site_names

if TYPE_CHECKING:  # the window imports this before the engine is loaded
    from planner.core.analysis.today import Today


def target_text(target: Target, currency: str) -> str:
    budget = "" if target.budget is None else f", budget {money(target.budget, currency)}"
    return (
        f"{target.mode} k={target.k}{' to a supply' * target.to_supply}{', risk groups' * target.risk_groups}{budget}"
    )


def promise(target: Target) -> str:
    """What meeting the target means."""
    if target.k == 1:
        return "Gives every site a path to a supply" if target.to_supply else "Connects every site"
    kind = "site or link failure" if target.vertex else "link failure"
    return f"{'Keeps every site supplied through' if target.to_supply else 'Survives'} any {count(target.k - 1, kind)}"


def aim(network: Network, target: Target) -> str:
    """The whole target, for a reader who has not seen the manual."""
    groups = ", and the loss of any one risk group" if target.k > 1 else ", even after the loss of any one risk group"
    within = "" if target.budget is None else f", as far as {money(target.budget, network.currency)} allows"
    own = np.where((network.sites.supply & target.to_supply) | ~network.own_sites, TARGETS_K, network.sites.k)
    exceptions = [
        f"{count(k, 'path') if k else 'none'} for {site_names(network, where(own == k))}"
        for k in np.unique(own[(own != TARGETS_K) & (own != target.k)]).tolist()
    ]
    but = f". That takes {count(target.k, 'separate path')}, but it asks for {'; '.join(exceptions)}" * bool(exceptions)
    return promise(target) + groups * target.risk_groups + within + but


def unfailing_text(network: Network, target: Target) -> str:
    if not is_to_supply(network, target) or supplies_may_fail(network, target):
        return ""
    supplies, paths = int(network.sites.supply.sum()), most_paths_asked(network, target)
    if supplies == 1:
        return "There is only one supply, so it is taken not to fail."
    return f"There are only {amount(supplies)} supplies for {count(paths, 'path')}, so they are taken not to fail."


def today_text(network: Network, today: "Today") -> str:
    if len(network.sites) < 2:
        return "There is nothing to connect yet."
    split = f"The network is in {amount(today.pieces)} pieces. " * (today.pieces > 1)
    safe, of_what = "No single failure splits the network.", "of failure"
    if today.to_supply:
        unfed = len(today.apart)
        split = f"{count(unfed, 'site')} {'has' if unfed == 1 else 'have'} no path to a supply. " * bool(unfed)
        safe, of_what = "No single failure cuts a site off from the supplies.", "of failure on the way to a supply"
    weak = {"link": len(today.bridges), "site": len(today.cut_sites)}
    if not any(weak.values()):
        return split.strip() or safe
    named = listed([count(number, noun) for noun, number in weak.items() if number])
    return f"{split}{named} {'is a single point' if sum(weak.values()) == 1 else 'are single points'} {of_what}."
