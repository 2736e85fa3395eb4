"""What a budget bought, or why it bought nothing."""

import math

from planner.core.model.plan import Plan
from planner.core.numerals import amount, fixed
from planner.core.phrases import listed, money
from planner.wording.exposure import change_text


def nothing_bought(plan: Plan) -> str:
    """Only a bound may say that a budget is too small, and only a proof that nothing fits."""
    if plan.least_budget is not None:
        return "The budget is too small."
    return "Nothing useful fits the budget." if plan.status == "optimal" else "No plan was found within the budget."


def room_text(plan: Plan) -> str:
    """How much better a plan within the budget could be. Rounded up, so that a gap never reads as none."""
    if not plan.exposure_bound:
        return ""
    if plan.exposure_bound >= plan.exposure_after:
        return " No plan within the budget protects more, but one may cost less." * bool(len(plan.rows))
    gap = fixed(math.ceil(1000 * (1 - plan.exposure_bound / plan.exposure_after)) / 10, 1)
    return f" With another, failures would cut off at most {gap}% less ({amount(plan.exposure_bound)} in all)."


def short_of_target(plan: Plan) -> str:
    if plan.budget_needed is None:
        change = change_text(plan.network, plan.target, plan.exposure_before, plan.exposure_after)
        joined = " That counts within each piece, so joining them raises it." * (
            plan.exposure_after > plan.exposure_before
        )
        beyond = "No budget would meet the target: it is out of reach with these candidates."
        return f"{change}{joined} {beyond if plan.beyond_any_budget else 'The plan stops short of the target.'}"
    low, high = (money(cost, plan.network.currency) for cost in plan.budget_needed)
    has_more = ["sites' own k"] * bool((plan.network.sites.k > 1).any()) + ["risk groups"] * plan.target.risk_groups
    join, joining = (
        ("supply every site", "supplying every site")
        if plan.target.to_supply
        else ("join the pieces", "joining the pieces")
    )
    first = listed([joining] * (not plan.connectivity_before or not has_more) + has_more)
    if plan.least_budget is None:
        return (
            f"What comes first, {first}, costs between {low} and {high}, so the budget may be enough. "
            f"Let the auto method run for longer, or raise it to {high}."
        )
    advice = f"Raise it to {high}" if low == high else f"That takes {low} or more. {high} is enough, so raise it"
    if has_more:
        return f"The budget cannot pay for what comes first: {first}. {advice}, or ask for less."
    return f"The budget cannot {join}, which comes first. {advice}."
