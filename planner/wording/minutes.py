"""Outage minutes."""

import math
from typing import TYPE_CHECKING

import numpy as np

from planner.core.arrays import Floats
from planner.core.model.failure_model import MINUTES_A_YEAR, PRESETS, FailureModel, Preset
from planner.core.model.stated_figures import FAILURES, REPAIR_HOURS
from planner.core.numerals import amount, exact, fixed
from planner.core.phrases import count, listed, money
from planner.wording import weights

if TYPE_CHECKING:  # the window imports this before the engine is loaded
    from planner.core.analysis.outages.minutes import Between, Minutes, Outages

MEAN = "Outage minutes a year"
_DECIMALS, _PERCENT_DECIMALS = 2, 5


def between_text(bounds: "Between") -> str:
    """One number if both bounds round to it, and else the two, rounded outwards."""
    low, high = bounds
    if 0 < high < 0.005:
        return f"under {fixed(0.01, 2)}"
    decimals = 0 if high >= 100 or not high else 1 if high >= 1 else 2
    if fixed(low, decimals) == fixed(high, decimals):
        return fixed(high, decimals)
    unit = 10**decimals
    return f"{fixed(math.floor(low * unit) / unit, decimals)}–{fixed(math.ceil(high * unit) / unit, decimals)}"


def summary(found: "Outages") -> str:
    today, served = found.today, found.today.network.own_sites & ~found.today.network.sites.supply
    mean = "On average" + " by weight" * bool(served.any() and np.ptp(today.weight[served]))
    text = f"{mean}, a site has no supply for {between_text(today.mean)} minutes a year"
    unfed = f"includes {count(today.unsupplied, 'site')} with no supply at all"
    if found.plan is None or (planned := found.with_plan) is None or not len(found.plan.rows):
        return f"{text}." + f" That {unfed}." * bool(today.unsupplied)
    left = f", and the plan's {amount(planned.unsupplied)}" * bool(planned.unsupplied)
    unfed = f" Today's figure {unfed}{left}." * bool(today.unsupplied)
    return f"{text} today, and for {between_text(planned.mean)} with the plan.{unfed} {_price_text(found)}".strip()


def _price_text(found: "Outages") -> str:
    network, price = found.today.network, found.cost_a_minute
    if price is None or network.is_priced_by_length:
        return ""
    low, high = (float(f"{bound:.3g}") for bound in price)
    cost = money(high, network.currency) if low == high else f"{amount(low)} to {money(high, network.currency)}"
    unit = (
        "weighted minute"
        if (found.today.weight[network.own_sites & ~network.sites.supply] != 1).any()
        else "minute at one site"
    )
    about = "about " * bool(found.plan and found.plan.estimated_cost)
    return f"It costs {about}{cost} for each {unit} that it saves a year."


def assumptions(found: "Outages", how_to_weigh: str = "") -> str:
    basis, model = (found.with_plan or found.today).basis, found.model
    own = f"{count(basis.own_links, 'link')} with a rate of their own" * bool(basis.own_links)
    others = [count(basis.failing_sites, "site")] * bool(basis.failing_sites)
    others += [count(basis.failing_groups, "risk group")] * bool(basis.failing_groups)
    columns = listed([f'"{header}"' for header in basis.length_columns])
    unread = listed([f'"{header}"' for header in basis.unread_columns])
    sentences = [
        _model_text(model) + f", apart from {own}" * bool(own and model.rate is not None) + ".",
        f"Also failing: {listed(others)}." if others else "",
        "Sites never fail." * (not basis.failing_sites),
        "Risk groups have no failure rate." * bool(found.today.network.risk_groups and not basis.failing_groups),
        f"Never failing, for want of a length or a rate: {count(basis.sound_links, 'link')}." * bool(basis.sound_links),
        f"Lengths are from {columns}, where given." * bool(columns),
        f"Not used, for want of a unit: {unread}. Call a column length_km, {FAILURES} or {REPAIR_HOURS}."
        * bool(unread),
        f"A unit of the grid is taken as {amount(basis.km_per_unit)} km." * bool(basis.km_per_unit),
        "Failures are independent, and switching to another path is instant.",
        weights.unused_text(found.today.network, how_to_weigh),
    ]
    return " ".join(filter(None, sentences))


def _model_text(model: FailureModel) -> str:
    rate = (
        "at their own rates"
        if model.rate is None
        else f"{exact(model.rate, grouped=True)} times a year per {amount(1000)} km"
    )
    repair = "" if model.repair_hours is None else f" and take {exact(model.repair_hours, grouped=True)} h to repair"
    return f"Links fail {rate}{repair}"


def preset_of(model: FailureModel) -> Preset | None:
    return next((each for each in PRESETS if (each.rate, each.repair_hours) == (model.rate, model.repair_hours)), None)


def source_of(model: FailureModel) -> str:
    """If its figures are a preset's."""
    return "" if (preset := preset_of(model)) is None else preset.source


def site_figures(found: "Outages") -> dict[str, tuple[Floats, int]]:
    """Columns with a row for each site, and their decimals. A figure gets two if its bounds differ in any row."""
    columns = _columns("today", found.today)
    if found.with_plan is None or found.with_plan is found.today:
        return columns
    both = columns | _columns("with the plan", found.with_plan)
    return dict(sorted(both.items(), key=lambda column: column[0].startswith("%")))


def _columns(when: str, minutes: "Minutes") -> dict[str, tuple[Floats, int]]:
    low, high, unit = minutes.low, minutes.high, 10**_DECIMALS
    available = 100 * (1 - high / MINUTES_A_YEAR)
    # Rounded down, so that no site that can fail reads as 100%.
    percent = np.floor(available * 10**_PERCENT_DECIMALS + 1e-7) / 10**_PERCENT_DECIMALS, _PERCENT_DECIMALS
    if (high - low < 0.5 / unit).all():
        return {f"Minutes {when}": (high.round(_DECIMALS), _DECIMALS), f"% available {when}": percent}
    return {
        f"Minutes {when}, at least": (np.floor(low * unit) / unit, _DECIMALS),
        f"Minutes {when}, at most": (np.ceil(high * unit) / unit, _DECIMALS),
        f"% available {when}, at least": percent,
    }
