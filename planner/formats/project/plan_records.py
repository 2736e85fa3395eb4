"""A plan to and from its record."""

from dataclasses import replace

import msgspec
import numpy as np

from planner.core.arrays import Ints, ints
from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.plan import Cut, Plan
from planner.core.model.target import Target
from planner.formats.project import schema
from planner.formats.project.network_records import network_of, network_record, pricing_record, with_blanks
from planner.formats.project.plan_checks import fingerprint, is_refuted

_PLAN_FACTS = ["method", "status", "ended", "cost", "lower_bound", "target_met", "seconds", "cuts_complete"]
_PLAN_FACTS += ["connectivity_before", "connectivity_after", "link_exposure", "site_exposure", "exposure_bound"]
_MATCHES_NOTHING = "out of date"


def plan_record(plan: Plan, current: Network, name: str = "") -> schema.PlanRecord:
    network = plan.carried_to(current).network
    site_ids, link_ids = network.sites.ids, np.concatenate([network.links.ids, network.candidates.ids])

    def cut_records(cuts: tuple[Cut, ...]) -> list[schema.CutRecord]:
        return [
            schema.CutRecord(
                links=link_ids[cut.links].tolist(),
                sites=site_ids[cut.sites].tolist(),
                cut_off=site_ids[cut.cut_off].tolist(),
                missing=cut.missing,
                chain=(site_ids if len(cut.sites) else link_ids)[cut.chain].tolist(),
                group=cut.group,
            )
            for cut in cuts
        ]

    cuts, spots = cut_records(plan.cuts), cut_records(plan.weak_spots)
    return schema.PlanRecord(
        target=schema.TargetRecord(**vars(plan.target)),
        chosen=network.candidates.ids[plan.rows].tolist(),
        cuts=cuts,
        weak_spots=None if spots == cuts else spots,
        shortfalls=cut_records(plan.shortfalls),
        order=list(zip(network.candidates.ids[plan.order].tolist(), with_blanks(plan.exposure_steps), strict=True)),
        supplying_steps=plan.supplying_steps or None,
        budget_needed=plan.budget_needed,
        beyond_any_budget=plan.beyond_any_budget or None,
        measured=None if plan.measured else False,
        fingerprint=_MATCHES_NOTHING if plan.disowned else fingerprint(plan),
        name=name,
        network=None if network is current else network_record(network, current),
        **{fact: getattr(plan, fact) for fact in _PLAN_FACTS},
    )


def plan_of(record: schema.PlanRecord, current: Network, rechecks: bool) -> Plan:
    """Disowned if the file has been changed under it. To tell that with no fingerprint takes `rechecks`."""
    network = current if record.network is None else network_of(record.network, pricing_record(current), current)
    try:
        plan = _as_recorded(record, network)
    except KeyError:  # something that it names is gone
        left = sorted({*record.chosen} & {*network.candidates.ids.tolist()})
        unnamed = {"cuts": [], "weak_spots": None, "shortfalls": [], "order": [(name, None) for name in left]}
        return replace(_as_recorded(msgspec.structs.replace(record, chosen=left, **unnamed), network), disowned=True)
    if record.fingerprint:
        return replace(plan, disowned=record.fingerprint != fingerprint(plan))
    return replace(plan, disowned=rechecks and is_refuted(plan))


def _budget_needed(record: schema.PlanRecord) -> tuple[float, float] | None:
    if record.least_budget is None:
        return record.budget_needed
    is_proven = record.method == "auto" and record.ended == "finished"
    return record.least_budget * is_proven, record.least_budget


def _as_recorded(record: schema.PlanRecord, network: Network) -> Plan:
    candidate_rows = {name: row for row, name in enumerate(network.candidates.ids.tolist())}
    link_rows = {name: row for row, name in enumerate(network.links.ids.tolist())}

    def sites(ids: list[str]) -> Ints:
        return ints([network.site_rows[site] for site in ids])

    def links(ids: list[str]) -> Ints:
        return ints([link_rows[name] if name in link_rows else candidate_rows[name] + len(link_rows) for name in ids])

    def cuts(records: list[schema.CutRecord]) -> tuple[Cut, ...]:
        return tuple(
            Cut(
                links=links(cut.links),
                sites=sites(cut.sites),
                cut_off=sites(cut.cut_off),
                missing=cut.missing,
                chain=(sites if cut.sites else links)(cut.chain),
                group=cut.group,
            )
            for cut in records
        )

    plan = Plan(
        network=network,
        target=Target(**msgspec.structs.asdict(record.target)),
        rows=ints(sorted(candidate_rows[name] for name in record.chosen)),
        cuts=cuts(record.cuts),
        weak_spots=cuts(record.cuts if record.weak_spots is None else record.weak_spots),
        shortfalls=cuts(record.shortfalls),
        order=ints([candidate_rows[name] for name, _ in record.order or ()]),
        exposure_steps=np.array([left for _, left in record.order or ()], dtype=np.float64),
        supplying_steps=record.supplying_steps or 0,
        budget_needed=_budget_needed(record),
        beyond_any_budget=bool(record.beyond_any_budget),
        measured=record.measured is not False,
        **{fact: getattr(record, fact) for fact in _PLAN_FACTS},
    )
    if plan.status != "optimal" and plan.cost <= plan.lower_bound and plan.target.budget is None:
        raise PlannerError("a plan's cost, bound and status disagree.")
    if record.link_exposure and record.site_exposure and np.array_equal(np.sort(plan.order), plan.rows):
        return plan
    from planner.core.assess_plan import with_exposure

    return with_exposure(plan)
