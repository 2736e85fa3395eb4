"""Reads and writes `.netplan` files."""

import codecs
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from planner.core.arrays import Column, Ints, ints
from planner.core.errors import PlannerError
from planner.core.network import Network
from planner.core.plan import Cut, Plan
from planner.core.pricing import Pricing
from planner.core.project import Project
from planner.core.tables import TARGETS_K, Links, Rule, Sites, Table
from planner.core.target import Target
from planner.formats import project_schema as schema
from planner.formats.atomic import write_atomically
from planner.formats.source import parse_json, read_bytes

SUFFIX = ".netplan"
_RULES = {None: Rule.OPEN, "must": Rule.MUST, "never": Rule.NEVER}
_RULE_NAMES = {int(rule): name for name, rule in _RULES.items()}
_PLAN_FACTS = ["method", "status", "ended", "cost", "lower_bound", "target_met", "seconds", "cuts_complete"]
_PLAN_FACTS += [
    "connectivity_before",
    "connectivity_after",
    "link_exposure",
    "site_exposure",
    "exposure_bound",
    "least_budget",
]
_ENCODER = msgspec.json.Encoder(enc_hook=lambda value: value.tolist() if hasattr(value, "tolist") else str(value))


def read_project(path: Path) -> Project:
    return parse_project(path.name, read_bytes(path))


def parse_project(name: str, content: bytes) -> Project:
    content = content.removeprefix(codecs.BOM_UTF8)
    _check_heading(name, content)
    record = parse_json(name, content, schema.ProjectRecord)
    try:
        network = _network(record.network)
        plan = None if record.plan is None else _plan(record.plan, network)
        kept = tuple((kept.name, _plan(kept, network)) for kept in record.kept_plans)
        pricing = Pricing(**msgspec.structs.asdict(record.pricing))
        return Project(network, Target(**msgspec.structs.asdict(record.target)), plan, kept, pricing)
    except KeyError as missing:
        raise PlannerError(f'{name}: the file is damaged: it refers to "{missing.args[0]}", which it lacks.') from None
    except PlannerError as fault:
        raise PlannerError(f"{name}: the file is damaged: {fault}") from None


def write_project(project: Project, path: Path, overwrite_unreadable: bool = False) -> None:
    if not overwrite_unreadable and path.is_file() and path.stat().st_size:
        try:
            read_project(path)
        except PlannerError as fault:
            raise PlannerError(f"{fault} It was not overwritten: remove it, or choose another name.") from None
    write_atomically(path, project_bytes(project))


def project_bytes(project: Project) -> bytes:
    network = project.network
    record = schema.ProjectRecord(
        schema.FORMAT,
        schema.VERSION,
        schema.TargetRecord(**vars(project.target)),
        schema.PricingRecord(**vars(project.pricing)),
        _network_record(network),
        None if project.plan is None else _plan_record(project.plan, network),
        [_plan_record(plan, network, name) for name, plan in project.kept],
    )
    return b"".join(_laid_out(record, b"\n")) + b"\n"


def _check_heading(name: str, content: bytes) -> None:
    heading = parse_json(name, content, schema.Heading)
    if heading.format != schema.FORMAT or heading.version < 1:
        raise PlannerError(f"{name}: this is not a Network Planner project.")
    if heading.version > schema.VERSION:
        raise PlannerError(
            f"{name}: saved by a newer Network Planner (format {heading.version}; this one reads up to "
            f"{schema.VERSION}). Update the program to open it."
        )


def _laid_out(value: Any, indent: bytes) -> Iterator[bytes]:
    """JSON with a line for each site, link and cut, so that a change to one is a change to one line."""
    deeper = indent + b" "
    if isinstance(value, schema.ProjectRecord | schema.NetworkRecord | schema.PlanRecord):
        fields = [(f.name, getattr(value, f.name), f.required) for f in msgspec.structs.fields(value)]
        written = [(name, item) for name, item, required in fields if required or item not in (None, "", [])]
        for at, (name, item) in enumerate(written):
            yield (b"," if at else b"{") + deeper + b'"' + name.encode() + b'": '
            yield from _laid_out(item, deeper)
        yield indent + b"}"
    elif isinstance(value, list) and value:
        is_nested = isinstance(value[0], schema.PlanRecord)
        items = (b"".join(_laid_out(item, deeper)) for item in value) if is_nested else map(_ENCODER.encode, value)
        yield b"[" + deeper + (b"," + deeper).join(items) + indent + b"]"
    else:
        yield _ENCODER.encode(value)


def _optional(values: Column, blank: float = math.nan) -> list[Any]:
    return np.ma.masked_array(values, np.isnan(values) | (values == blank)).tolist()


def _attribute_records(table: Table) -> list[dict[str, Any] | None]:
    names = sorted(table.attributes)
    rows = zip(*(table.attributes[name].tolist() for name in names), strict=True)
    records = [{name: cell for name, cell in zip(names, row, strict=True) if cell is not None} or None for row in rows]
    return records or [None] * len(table)


def _network_record(network: Network) -> schema.NetworkRecord:
    sites, site_ids = network.sites, network.sites.ids.astype(object)

    def link_records(table: Links) -> list[schema.LinkRecord]:
        columns = [table.ids.tolist(), site_ids[table.source].tolist(), site_ids[table.target].tolist()]
        columns += [_optional(table.cost), [_RULE_NAMES[rule] for rule in table.rule.tolist()]]
        columns += [table.risk_groups.tolist(), table.route.tolist(), _attribute_records(table)]
        return list(map(schema.LinkRecord, *columns))

    columns = [site_ids.tolist(), sites.name.tolist(), _optional(sites.x), _optional(sites.y)]
    columns += [_optional(sites.weight, 1), _optional(sites.k, TARGETS_K), _attribute_records(sites)]
    site_records = list(map(schema.SiteRecord, *columns))
    return schema.NetworkRecord(
        network.geographic,
        network.currency,
        site_records,
        link_records(network.links),
        link_records(network.candidates),
    )


def _attribute_columns(records: list[schema.SiteRecord] | list[schema.LinkRecord]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for record in records for name in record.attributes or ())
    return {name: [record.attributes and record.attributes.get(name) for record in records] for name in names}


def _network(record: schema.NetworkRecord) -> Network:
    sites = record.sites
    row_of = {site.id: row for row, site in enumerate(sites)}

    def table(links: list[schema.LinkRecord]) -> Links:
        return Links(
            [link.id for link in links],
            _attribute_columns(links),
            source=[row_of[link.source] for link in links],
            target=[row_of[link.target] for link in links],
            cost=[link.cost for link in links],
            rule=[_RULES[link.rule] for link in links],
            risk_groups=[link.risk_groups for link in links],
            route=[link.route and np.array(link.route) for link in links],
        )

    site_table = Sites(
        [site.id for site in sites],
        _attribute_columns(sites),
        name=[site.name for site in sites],
        x=[site.x for site in sites],
        y=[site.y for site in sites],
        weight=[1 if site.weight is None else site.weight for site in sites],
        k=[TARGETS_K if site.k is None else site.k for site in sites],
    )
    return Network(
        site_table, table(record.links), table(record.candidates), record.geographic, record.currency
    ).validated()


def _plan_record(plan: Plan, current: Network, name: str = "") -> schema.PlanRecord:
    network = plan.carried_to(current).network
    site_ids, link_ids = network.sites.ids, np.concatenate([network.links.ids, network.candidates.ids])

    def cut_records(cuts: tuple[Cut, ...]) -> list[schema.CutRecord]:
        return [
            schema.CutRecord(
                link_ids[cut.links].tolist(),
                site_ids[cut.sites].tolist(),
                site_ids[cut.cut_off].tolist(),
                cut.missing,
                (site_ids if len(cut.sites) else link_ids)[cut.chain].tolist(),
                cut.group,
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
        order=list(zip(network.candidates.ids[plan.order].tolist(), _optional(plan.exposure_steps), strict=True)),
        name=name,
        network=None if network is current else _network_record(network),
        **{fact: getattr(plan, fact) for fact in _PLAN_FACTS},
    )


def _plan(record: schema.PlanRecord, current: Network) -> Plan:
    network = current if record.network is None else _network(record.network)
    candidate_rows = {name: row for row, name in enumerate(network.candidates.ids.tolist())}
    link_rows = {name: row for row, name in enumerate(network.links.ids.tolist())}

    def sites(ids: list[str]) -> Ints:
        return ints([network.site_rows[site] for site in ids])

    def links(ids: list[str]) -> Ints:
        return ints([link_rows[name] if name in link_rows else candidate_rows[name] + len(link_rows) for name in ids])

    def cuts(records: list[schema.CutRecord]) -> tuple[Cut, ...]:
        return tuple(
            Cut(
                links(r.links),
                sites(r.sites),
                sites(r.cut_off),
                r.missing,
                (sites if r.sites else links)(r.chain),
                r.group,
            )
            for r in records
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
        **{fact: getattr(record, fact) for fact in _PLAN_FACTS},
    )
    if plan.status != "optimal" and plan.cost <= plan.lower_bound and plan.target.budget is None:
        raise PlannerError("a plan's cost, bound and status disagree.")
    if record.link_exposure and record.site_exposure and np.array_equal(np.sort(plan.order), plan.rows):
        return plan
    from planner.core.assess_plan import with_exposure

    return with_exposure(plan)
