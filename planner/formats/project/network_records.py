"""A network to and from its records."""

import math
from typing import Any, TypeVar

import msgspec
import numpy as np

from planner.core.arrays import Column
from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.price_model import PriceModel
from planner.core.model.shapes import Shapes
from planner.core.model.tables import TARGETS_K, Links, Rule, Sites, Table
from planner.formats.project import schema
from planner.formats.project.street_records import streets_of, streets_record

_Record = TypeVar("_Record", bound=schema.Record)
_RULES = {None: Rule.OPEN, "must": Rule.MUST, "never": Rule.NEVER}
_RULE_NAMES = {int(rule): name for name, rule in _RULES.items()}


def with_blanks(values: Column, blank: float = math.nan) -> list[Any]:
    """None for NaN, and for the value that a record may leave out."""
    return np.ma.masked_array(values, np.isnan(values) | (values == blank)).tolist()


def _attribute_records(table: Table) -> list[dict[str, Any] | None]:
    names = sorted(table.attributes)
    rows = zip(*(table.attributes[name].tolist() for name in names), strict=True)
    records = [{name: cell for name, cell in zip(names, row, strict=True) if cell is not None} or None for row in rows]
    return records or [None] * len(table)


def pricing_record(network: Network) -> schema.PricingRecord:
    return schema.PricingRecord(**vars(network.pricing))


def network_record(network: Network, current: Network | None = None) -> schema.NetworkRecord:
    """For a plan's earlier network, `current` is the project's."""
    site_ids, known_streets = network.sites.ids.astype(object), current.streets if current else None
    return schema.NetworkRecord(
        geographic=network.geographic,
        currency=network.currency,
        sites=_site_records(network.sites),
        links=_link_records(network.links, site_ids),
        candidates=_link_records(network.candidates, site_ids),
        warnings=list(network.warnings),
        pricing=None if current is None else pricing_record(network),
        km_per_unit=network.km_per_unit or None,
        streets=None if network.streets is None else streets_record(network.streets, known_streets),
        risk_areas=list(map(_shapes_record, network.risk_areas)),
        backdrops=list(map(_shapes_record, network.backdrops if current is None else ())),
    )


def _records(kind: type[_Record], **columns: list[Any]) -> list[_Record]:
    """One for each row of the columns, which are named for its fields."""
    return list(map(kind, *(columns[name] for name in kind.__struct_fields__)))


def _site_records(sites: Sites) -> list[schema.SiteRecord]:
    return _records(
        schema.SiteRecord,
        id=sites.ids.tolist(),
        name=sites.name.tolist(),
        x=with_blanks(sites.x),
        y=with_blanks(sites.y),
        weight=with_blanks(sites.weight, 1),
        k=with_blanks(sites.k, TARGETS_K),
        attributes=_attribute_records(sites),
        supply=sites.supply.tolist(),
    )


def _link_records(table: Links, site_ids: Column) -> list[schema.LinkRecord]:
    return _records(
        schema.LinkRecord,
        id=table.ids.tolist(),
        source=site_ids[table.source].tolist(),
        target=site_ids[table.target].tolist(),
        cost=with_blanks(table.cost),
        rule=[_RULE_NAMES[rule] for rule in table.rule.tolist()],
        risk_groups=table.risk_groups.tolist(),
        route=table.route.tolist(),
        attributes=_attribute_records(table),
        estimated=table.estimated.tolist(),
    )


def _shapes_record(shapes: Shapes) -> schema.ShapesRecord:
    return schema.ShapesRecord(shapes.name, shapes.kind, [each.tolist() for each in shapes.each])


def _shapes_of(records: list[schema.ShapesRecord]) -> tuple[Shapes, ...]:
    if any(len(each) < 3 for record in records if record.kind == "areas" for each in record.shapes):
        raise PlannerError("an area has fewer than three corners.")
    return tuple(Shapes.of(record.name, record.kind, list(map(np.array, record.shapes))) for record in records)


def _attribute_columns(records: list[schema.SiteRecord] | list[schema.LinkRecord]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for record in records for name in record.attributes or ())
    return {name: [record.attributes and record.attributes.get(name) for record in records] for name in names}


def network_of(record: schema.NetworkRecord, pricing: schema.PricingRecord, current: Network | None = None) -> Network:
    sites = record.sites
    row_of = {site.id: row for row, site in enumerate(sites)}

    def table(links: list[schema.LinkRecord]) -> Links:
        return Links(
            [link.id for link in links],
            _attribute_columns(links),
            source=[row_of[link.source] for link in links],
            target=[row_of[link.target] for link in links],
            cost=[link.cost for link in links],
            estimated=[link.estimated for link in links],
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
        supply=[site.supply for site in sites],
    )
    return Network(
        sites=site_table,
        links=table(record.links),
        candidates=table(record.candidates),
        geographic=record.geographic,
        currency=record.currency,
        pricing=PriceModel(**msgspec.structs.asdict(record.pricing or pricing)),
        km_per_unit=record.km_per_unit or 0.0,
        streets=None if record.streets is None else streets_of(record.streets, current.streets if current else None),
        risk_areas=_shapes_of(record.risk_areas),
        backdrops=_shapes_of(record.backdrops),
        notes=tuple(record.warnings),
        warnings=tuple(record.warnings),
    ).validated()
