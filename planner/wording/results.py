"""A plan, and a running search."""

import math

import numpy as np

from planner.core.arrays import mask_of
from planner.core.model.network import Network
from planner.core.model.plan import Plan, Progress
from planner.core.model.tables import TARGETS_K, Rule
from planner.core.numerals import amount, fixed
from planner.core.phrases import count, money
from planner.wording import budgets, prices, street_doubts, streets, weights
from planner.wording.cuts import shortfall_text
from planner.wording.targets import promise, unfailing_text


def progress_text(report: Progress, network: Network) -> str:
    currency = prices.unit_of_cost(network)
    if report.cost is None:
        return f"{report.phase}."
    if report.exposure is not None:
        spent, left = money(report.cost, currency), amount(report.exposure)
        least = f"; no plan within the budget gets below {amount(report.exposure_bound)}" * bool(report.exposure_bound)
        return f"{report.phase}. Best so far: for {spent}, single failures cut off {left} in all{least}."
    best, least = money(report.cost, currency), money(report.lower_bound, currency)
    return f"{report.phase}. Best so far {best}; no plan costs less than {least}."


def headline(plan: Plan) -> str:
    if len(plan.rows) and plan.network.is_priced_by_length:
        if not plan.network.has_km:  # "59 units of new links" would read as 59 links
            return f"Build {count(len(plan.rows), 'link')}, of length {prices.length_text(plan.cost)}."
        return f"Build {prices.spend_text(plan.network, plan.cost, has_estimates=True)} of new links."
    if len(plan.rows):
        currency = plan.network.currency
        cost = (
            f"about {money(prices.rough(plan.cost), currency)}" if plan.estimated_cost else money(plan.cost, currency)
        )
        dug = streets.length_built(plan)
        return f"Build {count(len(plan.rows), 'link')}{f', {streets.metres_text(dug)},' * bool(dug)} for {cost}."
    if plan.target_met:
        return "Nothing needs building."
    if plan.target.budget is not None:
        return budgets.nothing_bought(plan)
    return "No candidate gives a site another path to a supply." if plan.target.to_supply else "No candidate helps."


def certainty(plan: Plan) -> str:
    ending = {"finished": "", "time-limit": " The time limit ended the search.", "stopped": " The search was stopped."}
    if plan.budget_needed is not None:
        return "" if plan.least_budget is not None else ending[plan.ended].strip()
    if not len(plan.rows) and (plan.status == "optimal" or plan.target_met):
        return ""
    if plan.status == "optimal":
        # A budget protects sites that ask for one path too, so its plan may cost more than the target takes.
        is_cheapest = plan.target.budget is None or (
            plan.target_met and not np.isin(plan.network.sites.k[plan.network.own_sites], (0, 1)).any()
        )
        best = (
            "shortest" + " at these guessed positions" * bool(prices.guess_text(plan))
            if plan.network.is_priced_by_length
            else "cheapest" + " at these estimates" * bool(plan.estimated_cost)
        )
        return f"Proven {best}." if is_cheapest else "Proven best for the budget."
    if plan.target.budget is not None:
        found = "Best found for the budget, not proven." if len(plan.rows) else "That is not proven."
        return f"{found}{budgets.room_text(plan)}{ending[plan.ended]}"
    if not plan.lower_bound:
        return f"There is no bound yet, so a much cheaper plan may exist.{ending[plan.ended]}"
    # Rounded up, so that a gap never reads as none.
    gap = math.ceil(1000 * (1 - plan.lower_bound / plan.cost)) / 10
    bound = prices.rough(plan.lower_bound, math.floor) if plan.estimated_cost else plan.lower_bound
    least = money(bound, prices.unit_of_cost(plan.network))
    return f"No plan costs less than {least} ({fixed(gap, 1)}% less).{ending[plan.ended]}"


def caption(plan: Plan) -> str:
    """For a picture, which may be seen with nothing beside it."""
    return f"{headline(plan)} {certainty(plan)}".strip() + " It falls short of the target." * (not plan.target_met)


def doubt_text(network: Network) -> str:
    warnings = count(len(network.warnings), "warning")
    return f"Reading the files gave {warnings} that could change this answer." if network.warnings else ""


def _own_k_text(plan: Plan) -> str:
    if plan.target.to_supply:
        return "Every site has the paths to a supply that it asks for."
    if (capped := plan.capped) is None:
        return "Every two sites have the paths that both ask for."
    site, most = plan.network.sites.label(capped.site), f"more than {capped.planned}" if capped.planned else "any"
    return (
        f"{site} asks for {count(capped.asked, 'path')} but is planned for {capped.planned}, since no other site "
        f"asks for {most}. Give k={capped.asked} to the sites that it must reach as well. "
        "The others have what they ask for."
    )


def outcome(plan: Plan) -> str:
    network, target = plan.network, plan.target
    if len(network.sites) < 2:
        return "With fewer than two sites there is nothing to connect."
    groups = " It survives the loss of any one risk group." * (target.risk_groups and bool(network.risk_groups))
    if not plan.target_met:
        if not plan.measured and target.budget is None:
            return (
                "Every site gets as many paths as the candidates allow. There was no time to check if that is enough."
            )
        if target.budget is not None and (len(network.candidates) or network.streets):
            return budgets.short_of_target(plan)
        if network.streets is not None:
            return streets.outcome(plan)
        if not len(network.candidates):
            return "The target is out of reach: there are no candidates."
        return "The target is out of reach. Every site gets as many paths as the candidates allow."
    if (network.sites.k[network.own_sites] != TARGETS_K).any():
        return _own_k_text(plan) + groups
    if target.k == 1:
        return ("Every site has a path to a supply." if target.to_supply else "Every site is connected.") + groups
    return f"The network {'then' if len(plan.rows) else 'already'} {promise(target).lower()}.{groups}"


def obstacles(plan: Plan, most: int = 3) -> list[str]:
    """Why the target is out of reach."""
    network, target = plan.network, plan.target
    if (
        plan.target_met
        or not plan.measured
        or (target.budget is not None and (len(network.candidates) or network.streets))
    ):
        return []
    found = [shortfall_text(network, target, cut) for cut in plan.shortfalls[:most]]
    if target.vertex and len(network.sites) <= target.k and not target.to_supply:
        found.insert(0, f"Vertex k={target.k} takes at least {target.k + 1} sites, and there are {len(network.sites)}.")
    if others := [f'"{cut.group}"' for cut in plan.shortfalls[most:] if cut.group]:
        found.append(f"Nor can it survive {', '.join(others)}.")
    if len(plan.shortfalls) > most + len(others):
        more = f"There are {amount(len(plan.shortfalls))} single trenches in all."
        found.append(more if streets.dead_ends_text(plan) else "Other cuts fall short too.")
    if not found and plan.cuts_complete:
        found.append("No cut is to blame: two sites that are linked directly have too few other paths between them.")
    return found + _behind_a_feeder(plan)


def _behind_a_feeder(plan: Plan) -> list[str]:
    """How to have the network protected beyond a single way in, where candidates could do that."""
    network, table = plan.network, plan.network.candidates
    is_left = (table.rule != Rule.NEVER) & ~mask_of(len(table), plan.rows)
    for cut in plan.shortfalls if plan.target.to_supply else ():
        behind = mask_of(len(network.sites), np.append(cut.cut_off, cut.sites))
        if cut.size == 1 and not cut.group and (is_left & behind[table.source] & behind[table.target]).any():
            ends = [end[row] for links, row in map(network.numbered, cut.links) for end in (links.source, links.target)]
            if (way_in := next((site for site in (*cut.sites, *ends) if behind[site]), None)) is None:
                continue  # it is a junction, such as the mouth of a dead end
            first = network.sites.label(way_in)
            return [
                f"Beyond {first} no site can have a second path to a supply, so no ring is planned there. "
                f"To protect that part against its own failures, mark {first} as a supply or set a budget."
            ]
    return []


def assurance(plan: Plan) -> list[str]:
    """How sure the plan is, and what it achieves."""
    return list(filter(None, [certainty(plan), outcome(plan), unfailing_text(plan.network, plan.target)]))


def price_doubts(plan: Plan) -> list[str]:
    return list(filter(None, [prices.estimates_text(plan), prices.free_text(plan), prices.guess_text(plan)]))


def other_doubts(plan: Plan, how_to_weigh: str = "") -> list[str]:
    unweighted = "" if plan.target.budget is None else weights.unused_text(plan.network, how_to_weigh)
    return list(filter(None, [unweighted, *street_doubts.doubts(plan), doubt_text(plan.network)]))


def summary(plan: Plan) -> list[str]:
    return [headline(plan), *assurance(plan), *price_doubts(plan), *obstacles(plan), *other_doubts(plan)]
