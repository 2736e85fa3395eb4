"""Keeps estimates in step with the price model and the routes, and a fitted model with the quotes."""

from dataclasses import dataclass, replace

import numpy as np

from planner.core.arrays import Floats, Ints, Mask, mask_of, where
from planner.core.model.edits import Change, SetCells, SetField, Steps
from planner.core.model.geometry import lengths, points_of
from planner.core.model.network import Network
from planner.core.model.placement import is_placed_by_name, positions
from planner.core.model.price_model import PriceModel
from planner.core.model.project import Project
from planner.core.model.runs import is_run, metres_by_kind
from planner.core.model.stated_figures import length_columns, stated_km
from planner.core.model.tables import Links, Rule, same_cells

GUESSED = "price guessed"
"""The attribute that marks an estimate which rests on a guessed position."""
_MOST_QUOTES_FITTED = 2_000


def quoted_rows(network: Network) -> Ints:
    """The quotes that say something about prices. A free link does not, and neither does one that is ruled out."""
    table = network.candidates
    return where(~table.estimated & (table.cost > 0) & (table.rule != Rule.NEVER))


def fitted_model(network: Network, points: Floats | None = None) -> PriceModel:
    """A length that rests on a guessed position says nothing of the rate. With no other, every link costs the same."""
    rows, table = quoted_rows(network), network.candidates
    is_measured = ~_lacks_a_position(network, table)[rows]
    if not is_measured.any():
        return PriceModel.fitted(np.zeros(len(rows)), table.cost[rows])
    rows = rows[is_measured]
    sample = network.candidates.take(rows[:: len(rows) // _MOST_QUOTES_FITTED + 1])
    drawn, stated = _lengths(network, sample, points), _stated(network, sample, is_fitted=True)
    has_both = (drawn > 0) & (stated > 0)
    detour = max(round(float(np.median(stated[has_both] / drawn[has_both])), 2), 1.0) if has_both.any() else 1.0
    line = PriceModel.fitted(np.where(np.isnan(stated), detour * drawn, stated), sample.cost)
    return replace(line, detour=detour, fitted_to=len(rows))


def model_in_force(network: Network, points: Floats | None = None) -> PriceModel:
    """Among quotes, a length never stands in for money."""
    is_settled = not network.pricing.is_length or not len(quoted_rows(network))
    return network.pricing if is_settled else fitted_model(network, points)


def estimating(network: Network, table: Links, model: PriceModel, points: Floats | None = None) -> Links:
    """The rows with an estimate wherever they had no cost. `points` has every site's position, known or guessed."""
    lacking = np.isnan(table.cost)
    if not lacking.any():
        return table
    cost, marks = table.cost.copy(), table.attribute(GUESSED).copy()
    unpriced = table.take(where(lacking))
    stated = _stated(network, unpriced, bool(model.fitted_to)) / model.detour  # it has its detours in it
    cost[lacking] = model.cost(np.where(np.isnan(stated), _lengths(network, unpriced, points), stated))
    if (runs := lacking & is_run(table)).any():
        parts = [model.along(kind, metres[runs]) for kind, metres in metres_by_kind(table).items()]
        cost[runs] = np.sum(parts, axis=0).round(6)
    by_name = is_placed_by_name(network)
    marks[lacking] = None
    is_drawn = mask_of(len(table), where(lacking)[np.isnan(stated)])
    marks[is_drawn & (by_name[table.source] | by_name[table.target])] = "an end is placed by name"
    marks[is_drawn & _lacks_a_position(network, table)] = "an end has no position"
    attributes = {**table.attributes, GUESSED: marks}
    return table.replace(cost=cost, estimated=table.estimated | lacking, attributes=attributes)


def without_estimates(table: Links) -> Links:
    """With no cost where there was an estimate."""
    return table.replace(cost=np.where(table.estimated, np.nan, table.cost))


def repriced(network: Network, model: PriceModel) -> Network:
    """With this model, and every estimate made anew."""
    return replace(network, pricing=model, candidates=estimating(network, without_estimates(network.candidates), model))


@dataclass(frozen=True)
class WithEstimates:
    """A change, and then what follows from it for the estimates. `drawn` is where the sites were drawn before it."""

    change: Change
    drawn: Floats

    def apply(self, project: Project) -> tuple[Project, Change]:
        changed, undoing = self.change.apply(project)
        changed, restoring = Steps(self._following(project.network, changed.network)).apply(changed)
        return changed, Steps((restoring, undoing))

    def _following(self, old: Network, new: Network) -> tuple[Change, ...]:
        table = new.candidates
        if new is old or not (table.estimated.any() or new.streets):
            return ()
        known = self.drawn if len(old.sites) == len(new.sites) else None
        points = positions(new, known) if np.isnan(new.sites.x).any() else points_of(new)
        model, restated = new.pricing, not _same_stated_lengths(old.candidates, table)
        if model.is_length or (model.fitted_to and (restated or not _same_quotes(old, new) or old.scale != new.scale)):
            model = fitted_model(new, points) if len(quoted_rows(new)) or model.fitted_to else model
        is_all = restated or (model, new.geographic, new.scale) != (old.pricing, old.geographic, old.scale)
        rows = where(table.estimated & (is_all | _touched(old, new)))
        fresh = estimating(new, table.take(rows).replace(cost=None), model, points)
        changes: list[Change] = [SetField("pricing", model)] * (model != new.pricing)
        if not same_cells(fresh.cost, table.cost[rows]):
            changes.append(SetCells("candidates", "cost", rows, fresh.cost))
        if len(rows) and (GUESSED in table.attributes or GUESSED in fresh.attributes):
            changes.append(SetCells("candidates", GUESSED, rows, fresh.attribute(GUESSED), is_attribute=True))
        return tuple(changes)


def _lengths(network: Network, table: Links, points: Floats | None) -> Floats:
    if not len(table):
        return np.zeros(0)
    return lengths(network, table, points=positions(network) if points is None else points)


def _stated(network: Network, table: Links, is_fitted: bool) -> Floats:
    """A fitted rate is for the drawing's unit, which may not be the km."""
    return np.full(len(table), np.nan) if is_fitted and not network.has_km else stated_km(table)


def _lacks_a_position(network: Network, table: Links) -> Mask:
    return np.isnan(network.sites.x[table.source] + network.sites.x[table.target])


def _same_quotes(old: Network, new: Network) -> bool:
    return same_cells(old.candidates.cost[quoted_rows(old)], new.candidates.cost[quoted_rows(new)])


def _same_stated_lengths(before: Links, after: Links) -> bool:
    """Rows that come or go change no other row's."""
    ones, others = length_columns(before), length_columns(after)
    return len(before) != len(after) or (len(ones) == len(others) and all(map(same_cells, ones, others)))


def _touched(old: Network, new: Network) -> Mask:
    """The candidates whose length or kind of cost may have changed. New rows count, whoever priced them."""
    before, after = old.candidates, new.candidates
    touched = np.arange(len(after)) >= len(before)
    if len(after) < len(before) or len(new.sites) < len(old.sites):
        return touched
    for name in ("source", "target", "cost", "estimated"):
        touched[: len(before)] |= getattr(before, name) != getattr(after, name)[: len(before)]
    either = () if before.route is after.route else {*before.routed_rows, *after.routed_rows}
    if routed := [row for row in either if row < len(before)]:
        touched[routed] |= [before.route[row] is not after.route[row] for row in routed]
    moved = np.ones(len(new.sites), dtype=np.bool_)
    here, there = points_of(old), points_of(new)[: len(old.sites)]
    moved[: len(here)] = ~((here == there) | (np.isnan(here) & np.isnan(there))).all(axis=1)
    return touched | moved[after.source] | moved[after.target]
