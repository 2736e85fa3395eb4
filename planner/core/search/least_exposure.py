"""The search for the least exposure within a budget."""

from collections.abc import Hashable, Mapping

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.graph.groups import heed
from planner.core.model.cost_units import CostUnits
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.cores import search_cores
from planner.core.search.exposure_model import ExposureModel
from planner.core.search.exposure_relaxation import ExposureRelaxation
from planner.core.search.filling import filled, offer_filled
from planner.core.search.linear_program import LinearProgram
from planner.core.search.primal_dual import complete_greedily
from planner.core.search.problem import Problem, shrink
from planner.core.search.rows import Rows
from planner.core.search.soft_rows import PartsAfterSites, rows_at_bridges, rows_at_supplied_sites

_ERROR = 1e-10


class ExposureSearch:
    """Solves the model, adds the rows that its answer shows to be missing, and solves again."""

    def __init__(self, incumbent: BudgetIncumbent, essential: Ints) -> None:
        self._incumbent, self._instance = incumbent, (instance := incumbent.instance)
        self._model = ExposureModel(instance.units, incumbent.budget, halt := incumbent.ending)
        self._count = len(instance.options)
        self._essential, self._weights = mask_of(self._count, essential), CostUnits.of(incumbent.weight)
        self._parts: PartsAfterSites | None = None
        self._problem: Problem | None = None
        """The essentials, where the search chooses them too."""
        self._is_exact = True
        is_whole = not len(essential) or not instance.built.pieces().any()
        if not instance.vertex:
            self._problem = Problem.unshrunk(incumbent.essentials, incumbent.essentials.demands(halt))
        elif not is_whole and instance.needs.root is None:
            # No rows are known for parts that depend on how the pieces are joined, so the essentials stay as they are.
            self._model.add(Rows.counting(list(essential[:, None]), [1.0] * len(essential), self._count))
            joined = instance.built.plus(instance.options.take(essential))
            self._parts, self._is_exact = PartsAfterSites(joined, instance.options, incumbent.weight, halt), False
        else:
            if is_whole:
                self._parts = PartsAfterSites(instance.built, instance.options, incumbent.weight, halt)
            if len(essential):
                self._problem = shrink(incumbent.essentials, halt, fixes_forced=False)
        self._relaxation = ExposureRelaxation(self._model, self._parts, halt)
        self._add_failures(self._essential & (self._parts is None), {})

    def run(self) -> None:
        incumbent = self._incumbent
        incumbent.enter("Seeking more protection")
        while self._count and not self._step(lowers_cost=False):
            pass
        if self._is_exact:
            incumbent.exposure_bound = incumbent.exposure
        incumbent.enter("Lowering the cost")
        has_start = self._problem is not None or (self._best() >= self._essential).all()
        while self._count and has_start and not self._step(lowers_cost=True):
            pass
        if self._is_exact:
            incumbent.settle()

    def _best(self) -> Mask:
        assert self._incumbent.best is not None
        return mask_of(self._count, self._incumbent.best.chosen)

    def _step(self, lowers_cost: bool) -> bool:
        """Says whether this stage is done. If not, the model has new rows."""
        incumbent, halt, is_final = self._incumbent, self._incumbent.ending, False
        start, most_exposure = self._best() | self._essential, incumbent.exposure if lowers_cost else None
        program = self._relaxation.solved(start, most_exposure, lambda program: self._gap(program, lowers_cost))
        whole = (self._instance.units if lowers_cost else self._weights).whole
        for found in search_cores(program, self._model.allowed, whole, lambda: self._ceiling(lowers_cost), halt):
            is_final = found.is_final
            if not lowers_cost:
                self._raise_bound(found.bound)
            if found.values is not None and halt[0]:
                self._keep(found.values[: self._count] > 0.5)
            elif found.values is not None and self._learns_from(found.values, lowers_cost):
                return False
        heed(halt)
        self._is_exact &= is_final
        return True

    def _ceiling(self, lowers_cost: bool) -> float:
        """The most that a plan may cost, or expose, to be better than the best."""
        best, units = self._incumbent.best, self._instance.units
        assert best is not None
        figure, unit = (best.cost, float(units.whole)) if lowers_cost else (self._incumbent.exposure, self._unit_weight)
        return figure * (1 + _ERROR) - unit * (1 - 1e-3) + 1e-9

    @property
    def _unit_weight(self) -> float:
        return self._weights.money(1) * self._weights.whole

    def _raise_bound(self, bound: float) -> None:
        incumbent, unit = self._incumbent, self._unit_weight
        bound = min(bound * (1 - _ERROR), incumbent.exposure)
        if self._is_exact:
            bound = self._weights.money(self._weights.rounded_up(bound / unit)) if unit else bound
            incumbent.exposure_bound = max(incumbent.exposure_bound, min(bound, incumbent.exposure))

    def _gap(self, program: LinearProgram, lowers_cost: bool) -> float:
        """Between the LP and the best plan, once both have gained what they can from its solution."""
        if not lowers_cost:
            self._raise_bound(program.bound)
        self._offer_rounded(program.values[: self._count])
        return self._ceiling(lowers_cost) - program.bound

    def _offer_rounded(self, values: Floats) -> None:
        """The options that the LP nearly builds, and then the best of those that it builds in part."""
        incumbent, chosen = self._incumbent, where(values > 0.9)
        if self._instance.cost[chosen].sum() > incumbent.budget:
            return
        if incumbent.essentials.is_complete(chosen, incumbent.ending):
            offer_filled(incumbent, filled(incumbent, chosen, incumbent.ending, among=where(values > 0.2)))

    def _learns_from(self, values: Floats, lowers_cost: bool) -> bool:
        """Offers the model's answer, and says whether it showed rows to be missing."""
        incumbent, trial = self._incumbent, values[: self._count] > 0.5
        if self._problem is not None and self._mends(self._problem, trial):
            return True
        offer_filled(incumbent, chosen := where(trial))
        if self._add_failures(trial, self._model.exposed_in(values)):
            return True
        is_over = self._instance.cost[chosen].sum() > incumbent.budget
        if is_over or (lowers_cost and not incumbent.is_no_worse(incumbent.exposure_of(chosen))):
            self._model.rule_out(trial)
            return True
        return False

    def _keep(self, trial: Mask) -> None:
        """The answer that an ended solver had reached, if it will do as it is."""
        incumbent, chosen = self._incumbent, where(trial)
        if incumbent.essentials.is_complete(chosen, incumbent.abandoned):
            incumbent.accept(chosen)
            offer_filled(incumbent, chosen)

    def _mends(self, problem: Problem, trial: Mask) -> bool:
        """If the trial lacks some of the essentials, adds their rows and offers it with them."""
        halt = self._incumbent.abandoned
        if not len(broken := problem.broken_rows(trial[problem.options], halt)):
            return False
        built = self._instance.built.plus(self._instance.options.take(trial))
        between = self._instance.options.relabelled(built.pieces())
        joining = between.spanning_forest(ints(np.argsort(self._instance.cost, kind="stable")))
        partition = Rows.counting([where(between.source != between.target)], [len(joining)], self._count)
        self._model.add(broken.widened(problem.options, self._count).plus(partition))
        mended = trial | mask_of(self._count, joining)
        mended[problem.options] = complete_greedily(problem, mended[problem.options], problem.cost, halt)[0]
        offer_filled(self._incumbent, where(mended))
        self._add_failures(mended, {})
        return True

    def _add_failures(self, plan: Mask, exposed: Mapping[Hashable, float]) -> bool:
        if self._parts is not None:
            return self._model.add_soft(self._parts.rows(plan, exposed))
        rows_at = rows_at_supplied_sites if self._instance.vertex else rows_at_bridges
        return self._model.add_soft(rows_at(self._instance, plan, self._incumbent.ending))
