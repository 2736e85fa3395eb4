"""The search for the least exposure within a budget."""

from collections.abc import Hashable, Set

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, ints, mask_of, where
from planner.core.graph.groups import HaltedError, heed
from planner.core.model.cost_units import CostUnits
from planner.core.search.budget_incumbent import BudgetIncumbent
from planner.core.search.cores import search_cores
from planner.core.search.exposure_model import ExposureModel
from planner.core.search.filling import offer_filled
from planner.core.search.linear_program import LinearProgram
from planner.core.search.parity import parity_rows
from planner.core.search.primal_dual import complete_greedily
from planner.core.search.problem import Problem, shrink
from planner.core.search.rows import Rows
from planner.core.search.selection import deepest
from planner.core.search.soft_rows import PartsAfterSites, rows_at_bridges, rows_at_supplied_sites

_MOST_PARITY_ROUNDS, _MOST_FAILURE_ROUNDS = 20, 5
_ERROR = 1e-10


class ExposureSearch:
    """Solves the model, adds the rows that its answer shows to be missing, and solves again."""

    def __init__(self, incumbent: BudgetIncumbent, essential: Ints) -> None:
        self._incumbent, self._instance = incumbent, (instance := incumbent.instance)
        self._model = ExposureModel(instance.units, incumbent.budget, halt := incumbent.ending)
        self._count, self._random = len(instance.options), np.random.default_rng(0)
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
        self._add_failures(self._essential, set())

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
        program, halt = self._relaxed(lowers_cost), self._incumbent.ending
        whole = (self._instance.units if lowers_cost else self._weights).whole
        allowed, is_final = self._model.spending <= self._incumbent.budget, False
        for found in search_cores(program, allowed, whole, lambda: self._ceiling(lowers_cost), halt):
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

    def _relaxed(self, lowers_cost: bool) -> LinearProgram:
        """The model's LP, solved, after some rounds of rows for the failures that its solution leaves open."""
        program = self._tightened(self._best() | self._essential, lowers_cost)
        for _ in range(_MOST_FAILURE_ROUNDS if self._parts else 0):
            used = program.values > 1e-6
            if not self._add_failures(used[: self._count], self._model.exposed_in(program.values)):
                break
            program = self._tightened(used[: self._count] | self._best() | self._essential, lowers_cost)
        return program

    def _tightened(self, first: Mask, lowers_cost: bool) -> LinearProgram:
        """The model's LP with parity rows, solved. It starts from the `first` options."""
        model, incumbent = self._model, self._incumbent
        limits, allowed = model.limits(incumbent.exposure if lowers_cost else None), model.spending <= incumbent.budget
        cost = allowed * (model.spending if lowers_cost else model.exposing)
        first = np.pad(first, (0, len(cost) - len(first)), constant_values=True)
        program = LinearProgram(cost, False, first, incumbent.ending)
        program.limit(np.zeros_like(allowed), allowed)
        program.add(limits.plus(model.rows))
        self._solve(program, lowers_cost)
        for _ in range(_MOST_PARITY_ROUNDS):
            whole_rows = program.rows.take(ints(np.arange(len(limits), len(program.rows))))
            found = deepest(parity_rows(whole_rows, program.values, self._random, incumbent.ending), program.values)
            if not len(found) or program.bound > self._ceiling(lowers_cost):
                break
            program.add(found)
            model.add(found)
            self._solve(program, lowers_cost)
        return program

    def _solve(self, program: LinearProgram, lowers_cost: bool) -> None:
        program.solve()
        while program.take_in_columns():
            program.solve()
        if program.bound == np.inf:  # the best plan meets every row, so this is rounding and proves nothing
            raise HaltedError
        if not lowers_cost:
            self._raise_bound(program.bound)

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
        self._add_failures(mended, set())
        return True

    def _add_failures(self, plan: Mask, exposed: Set[Hashable]) -> bool:
        if self._parts is not None:
            return self._model.add_soft(self._parts.rows(plan, exposed))
        rows_at = rows_at_supplied_sites if self._instance.vertex else rows_at_bridges
        return self._model.add_soft(rows_at(self._instance, plan, self._incumbent.ending))
