"""Plans side by side."""

from typing import Any

from planner.core.model.adoption import is_same_question
from planner.core.model.kept_plans import Named
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.project import Project
from planner.wording.targets import target_text


def standing(plan: Plan, network: Network) -> str:
    if plan.disowned:
        return "out of date: the file was changed after it was made"
    facts = ["proven" if plan.status == "optimal" else "best found", "short of the target" * (not plan.target_met)]
    return ", ".join(filter(None, [*facts, "for an earlier network" * (not is_same_question(plan, network))]))


def side_by_side(network: Network, plans: tuple[Named, ...]) -> dict[str, list[Any]]:
    """Columns with a row for each plan. Both exposures are given, so that plans for either mode compare."""
    estimated = [plan.estimated_cost for _, plan in plans]
    return {
        "Plan": [name for name, _ in plans],
        "Target": [target_text(plan.target, network.currency) for _, plan in plans],
        "Links": [len(plan.rows) for _, plan in plans],
        "Cost": [plan.cost for _, plan in plans],
        **({"Of which estimated": estimated} if any(estimated) else {}),
        "Cut off by links": [plan.link_exposure[1] for _, plan in plans],
        "Cut off by sites": [plan.site_exposure[1] for _, plan in plans],
        "State": [standing(plan, network) for _, plan in plans],
    }


def name_to_keep(project: Project, plan: Plan) -> str:
    """Its target, with a number if a kept plan has that name."""
    usual, taken = target_text(plan.target, project.network.currency), dict(project.kept)
    names = (usual + f" ({number})" * (number > 1) for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)
