"""Plans side by side."""

from dataclasses import replace
from typing import Any

from planner.core.arrays import Ints, ints
from planner.core.errors import PlannerError
from planner.core.network import Network
from planner.core.plan import Plan
from planner.core.project import Project
from planner.core.sentences import target_text

Named = tuple[str, Plan]


def keeping(project: Project, name: str, plan: Plan) -> Project:
    """The project with the plan kept under this name, in place of any that had it."""
    if not name.strip():
        raise PlannerError("a kept plan needs a name.")
    return replace(project, kept=tuple({**dict(project.kept), name.strip(): plan}.items()))


def side_by_side(network: Network, plans: tuple[Named, ...]) -> dict[str, list[Any]]:
    """Columns with a row for each plan. Both exposures are given, so that plans for either mode compare."""

    def state(plan: Plan) -> str:
        facts = ["proven" if plan.status == "optimal" else "best found", "short of the target" * (not plan.target_met)]
        return ", ".join(filter(None, [*facts, "for an earlier network" * (not plan.network.same_problem(network))]))

    return {
        "Plan": [name for name, _ in plans],
        "Target": [target_text(plan.target, network.currency) for _, plan in plans],
        "Links": [len(plan.rows) for _, plan in plans],
        "Cost": [plan.cost for _, plan in plans],
        "Exposure to links": [plan.link_exposure[1] for _, plan in plans],
        "Exposure to sites": [plan.site_exposure[1] for _, plan in plans],
        "State": [state(plan) for _, plan in plans],
    }


def chosen_in(network: Network, plan: Plan) -> Ints:
    """The plan's links as numbers in this network, which may have changed since; by id if it has."""
    if plan.network.same_problem(network):
        return plan.rows + len(network.links)
    chosen = set(plan.network.candidates.ids[plan.rows].tolist())
    ids = network.links.ids.tolist() + network.candidates.ids.tolist()
    return ints([number for number, name in enumerate(ids) if name in chosen])
