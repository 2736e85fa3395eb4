"""The plan within a budget that leaves the least exposure. Proven in edge mode, and in vertex mode where it can be."""

from planner.core.methods.junction_methods import has_loose_junctions
from planner.core.methods.quick import first_plan
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.exact import ExactSearch
from planner.core.search.filling import offer_filled
from planner.core.search.incumbent import Incumbent
from planner.core.search.least_exposure import ExposureSearch


def within_budget(incumbent: BudgetIncumbent, searches: bool) -> None:
    """Without `searches`, the greedy plan only."""
    instance, essential = incumbent.instance, incumbent.essential
    if has_loose_junctions(instance):
        from planner.core.methods.budget_with_junctions import within_budget_through_junctions

        within_budget_through_junctions(incumbent, searches)
        return
    start = first_plan(essential)
    if essential.best is not None:
        offer_filled(incumbent, essential.best.chosen)
    # In edge mode the search for exposure chooses the essentials too, and needs only some that are affordable.
    if searches and start is not None and not essential.proven and (instance.vertex or incumbent.best is None):
        ExactSearch(start.problem, start.plan, essential).run()
        assert essential.best is not None
        offer_filled(incumbent, essential.best.chosen)
    if essential.best is None or not incumbent.affords_essentials:
        return
    # Where every failure matters and every site asks to survive it, the least exposure takes a complete plan.
    # So one within the budget is the answer.
    if instance.uniform and instance.k >= 2 and (incumbent.weight > 0).all():
        incumbent.enter("Finding a complete plan")
        complete = incumbent.for_part(instance)
        try:
            _find_cheapest(complete, searches, incumbent.budget)
        finally:
            if complete.best is not None:
                incumbent.accept(complete.best.chosen)
        is_affordable = complete.best is not None and complete.best.cost <= incumbent.budget
        if complete.proven and is_affordable and (not instance.vertex or complete.connectivity_shown >= instance.k):
            incumbent.settle()
    if searches and not incumbent.proven:
        ExposureSearch(incumbent, essential.best.chosen).run()


def _find_cheapest(own: Incumbent, searches: bool, ceiling: float) -> None:
    """The ordinary search, which is pointless if its bound is above the ceiling."""
    start = first_plan(own)
    if searches and start is not None and not own.proven and own.bound <= ceiling:
        ExactSearch(start.problem, start.plan, own).run()
