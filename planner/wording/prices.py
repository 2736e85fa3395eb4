"""Quotes and estimates."""

import math
from collections.abc import Callable

from planner.core.model.estimates import GUESSED
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.price_model import PriceModel
from planner.core.numerals import amount, exact
from planner.core.phrases import ABOUT, count, listed, money


def rough(estimate: float, rounding: Callable[[float], int] = round) -> float:
    """To three figures, if it is large enough for more to look exact. Tables and files keep every digit."""
    if estimate < 1000:
        return estimate
    unit = 10 ** (len(str(int(estimate))) - 3)
    return float(rounding(estimate / unit) * unit)


def unit_of_cost(network: Network) -> str:
    return "km" if network.is_priced_by_length and network.has_km else network.currency


def cost_text(network: Network, row: int) -> str:
    """One candidate's."""
    table = network.candidates
    return ABOUT * bool(table.estimated[row]) + money(float(table.cost[row]), network.currency)


def model_text(model: PriceModel, network: Network) -> str:
    if model.is_length:
        return "No prices are set, so a candidate's length stands in for its cost."
    unit = "km" if network.has_km else "unit of length"
    parts = [money(model.fixed, network.currency)] * bool(model.fixed or not model.rate)
    parts += [f"{money(model.rate, network.currency)} per {unit}"] * bool(model.rate)
    detour = f", with a detour of {exact(model.detour)}" * (model.detour != 1)
    if network.streets is not None:
        kinds = [f"{kind.replace('_', ' ')} {amount(rate)}" for kind, rate in model.kind_rates]
        parts = [f"{money(model.rate, network.currency)} per km" + f" ({', '.join(kinds)})" * bool(kinds)]
        detour = ", with no fixed amount or detour along streets" * bool(model.fixed or detour)
    source = f", fitted to {count(model.fitted_to, 'quote')}" * bool(model.fitted_to)
    return f"Estimates are {' plus '.join(parts)}{detour}{source}."


def estimates_text(plan: Plan) -> str:
    """How far the plan rests on estimates."""
    network, estimated = plan.network, plan.network.candidates.estimated
    chosen = int(estimated[plan.rows].sum())
    if not estimated.any() or not len(plan.rows):
        return ""
    if network.is_priced_by_length:
        return model_text(network.pricing, network)
    if not chosen:
        return f"All of it is quoted, but it was weighed against {count(int(estimated.sum()), 'estimate')}."
    if chosen == len(plan.rows):
        share = "All of the cost is estimated, not quoted."
    else:
        share = f"Of the cost, {money(plan.estimated_cost, network.currency)} for {count(chosen, 'link')} is estimated."
    return f"{share} {model_text(network.pricing, network)}"


def free_text(plan: Plan) -> str:
    """A 0 may stand for a price that is missing, and a plan takes such links first."""
    table = plan.network.candidates
    free = int(((table.cost == 0) & ~table.estimated)[plan.rows].sum())
    return f"It takes {count(free, 'link')} priced at 0." * bool(free)


def basis_text(plan: Plan) -> str:
    """What the plan's costs are."""
    network = plan.network
    if network.is_priced_by_length:
        return "Lengths, since no prices are set"
    estimates = int(network.candidates.estimated[plan.rows].sum())
    kinds = [count(*kind) for kind in ((len(plan.rows) - estimates, "quote"), (estimates, "estimate")) if kind[0]]
    return listed(kinds) + f", in {network.currency}" * bool(kinds and network.currency)


def guess_text(plan: Plan) -> str:
    marks = plan.network.candidates.attributes.get(GUESSED)
    guessed = 0 if marks is None else sum(mark is not None for mark in marks[plan.rows])
    return f"Guessed positions lie behind the price of {count(guessed, 'link')}." if guessed else ""


def break_even_text(plan: Plan, row: int, low: float, high: float) -> str:
    network, cost = plan.network, float(plan.network.candidates.cost[row])
    name = f"{network.ends_text(network.candidates, row)}, {cost_text(network, row)}."
    if math.isinf(low):
        return f"{name} No plan can do without it, whatever it costs."
    if high <= 0 and row not in plan.rows:
        return f"{name} It would save nothing even if it were free."
    if low != high:
        between = " and ".join(money(max(limit, 0), network.currency) for limit in (low, high))
        return f"{name} It is worth building below a cost between {between}. The search could not narrow that in time."
    limit, room = money(high, network.currency), money(abs(high - cost), network.currency)
    if high == cost:
        return f"{name} Plans with and without it cost the same, so any change in its cost decides."
    if row in plan.rows:
        return f"{name} It stays in the plan up to {limit}, which is {room} more."
    return f"{name} It would enter the plan below {limit}, which is {room} less."


def length_text(length: float) -> str:
    return amount(round(length) if length >= 10 else length)


def spend_text(network: Network, cost: float, has_estimates: bool) -> str:
    """A cost in money, or as the length that stands in for it."""
    if network.is_priced_by_length:
        return f"{length_text(cost)} {'km' if network.has_km else 'units'}"
    return ABOUT + money(rough(cost), network.currency) if has_estimates else money(cost, network.currency)
