"""A plan as the JSON object that `solve --json` prints."""

import math
from typing import TYPE_CHECKING, Any

from planner.core.arrays import where
from planner.core.model.network import Network
from planner.core.model.plan import Cut, Plan
from planner.core.model.runs import ALONG, is_run, metres_by_kind
from planner.core.model.supplies import supplies_may_fail
from planner.wording.minutes import assumptions

if TYPE_CHECKING:
    from planner.core.analysis.outages.minutes import Minutes, Outages


def number(value: float) -> float | int:
    """82 and not 82.0, where that loses nothing."""
    return int(value) if float(value).is_integer() and abs(value) < 2**53 else float(value)


def number_or_none(value: float | None) -> float | int | None:
    return None if value is None or math.isnan(value) else number(value)


def link_json(network: Network, link: int) -> dict[str, Any]:
    (table, row), ids = network.numbered(link), network.sites.ids
    return {"id": table.ids[row], "source": ids[table.source[row]], "target": ids[table.target[row]]}


def cut_json(network: Network, cut: Cut) -> dict[str, Any]:
    return {
        "links": [link_json(network, link) for link in cut.links.tolist()],
        "sites": network.sites.ids[cut.sites].tolist(),
        "cut_off": network.sites.ids[cut.cut_off].tolist(),
    }


def plan_json(plan: Plan) -> dict[str, Any]:
    network, target = plan.network, plan.target
    return {
        "status": plan.status,
        "target_met": plan.target_met,
        "mode": target.mode,
        "k": target.k,
        "to_supply": target.to_supply,
        "supplies_may_fail": (target.vertex and supplies_may_fail(network, target)) if target.to_supply else None,
        "method": plan.method,
        "ended": plan.ended,
        "cost": number(plan.cost),
        "estimated_cost": number(plan.estimated_cost),
        "lower_bound": number(plan.lower_bound),
        "chosen": [
            {**link_json(network, len(network.links) + row), "cost": number(network.candidates.cost[row])}
            for row in plan.rows.tolist()
        ],
        "connectivity_before": plan.connectivity_before,
        "connectivity_after": plan.connectivity_after,
        "connectivity_measured": plan.measured,
        "residual_cuts": [cut_json(network, cut) for cut in plan.cuts],
        "residual_cuts_complete": plan.cuts_complete,
        "shortfalls": [{**cut_json(network, cut), "missing_links": cut.missing} for cut in plan.shortfalls],
        "failed_risk_groups": [cut.group for cut in plan.shortfalls if cut.group],
        "exposure_before": number(plan.exposure_before),
        "exposure_after": number(plan.exposure_after),
        "exposure_lower_bound": number_or_none(plan.exposure_bound),
        "least_budget": number_or_none(plan.least_budget),
        "budget_needed": plan.budget_needed and list(map(number, plan.budget_needed)),
        "capped_k": plan.capped and {**plan.capped._asdict(), "site": network.sites.ids[plan.capped.site]},
        "build_order": [
            {"id": name, "spent": number(spent), "exposure": number_or_none(left)}
            for name, spent, left in zip(
                network.candidates.ids[plan.order], plan.spend_steps, plan.exposure_steps, strict=True
            )
        ],
        **_streets_json(plan),
        "seconds": round(plan.seconds, 4),
        "notes": list(network.notes),
        "warnings": list(network.warnings),
    }


def _streets_json(plan: Plan) -> dict[str, Any]:
    network, table = plan.network, plan.network.candidates
    if network.streets is None:
        return {}
    metres, forks = metres_by_kind(table), network.sites.take(where(~network.own_sites))
    runs = [
        {
            "id": table.ids[row],
            "streets": str(table.attributes[ALONG][row]).split("; "),
            "metres": {kind: number(each[row]) for kind, each in metres.items() if each[row]},
        }
        for row in plan.rows[is_run(table)[plan.rows]].tolist()
    ]
    places = zip(forks.ids.tolist(), forks.x.tolist(), forks.y.tolist(), strict=True)
    return {
        "runs": runs,
        "branch_points": [{"id": name, "x": number_or_none(x), "y": number_or_none(y)} for name, x, y in places],
        "street_data": network.streets.credit,
    }


def outages_json(found: "Outages | None") -> dict[str, Any]:
    if found is None:
        return {}

    def bounds(minutes: "Minutes | None") -> list[Any]:
        if minutes is None:
            return [None] * len(found.today.low)
        return list(zip(minutes.low.tolist(), minutes.high.tolist(), strict=True))

    sites = zip(found.today.network.sites.ids.tolist(), bounds(found.today), bounds(found.with_plan), strict=True)
    return {
        "outage_minutes": [{"id": site, "today": today, "with_plan": then} for site, today, then in sites],
        "mean_outage_minutes": {"today": found.today.mean, "with_plan": found.mean_with_plan},
        "cost_per_minute_saved": found.cost_a_minute,
        "outage_assumptions": assumptions(found),
    }
