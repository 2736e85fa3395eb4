"""Makes one network of the sheets of any number of files."""

from collections import Counter
from dataclasses import replace

import numpy as np

from planner.core.arrays import TEXT, Floats, Mask, mask_of, where
from planner.core.errors import PlannerError
from planner.core.model.estimates import model_in_force, repriced
from planner.core.model.geometry import lengths
from planner.core.model.limits import check_counts
from planner.core.model.network import Network
from planner.core.model.price_model import PriceModel
from planner.core.model.stated_figures import stated_lengths
from planner.core.model.tables import Links, fresh_ids
from planner.core.phrases import count
from planner.formats.assembly.links.link_rows import LinkRows, link_rows
from planner.formats.assembly.links.price_terms import warn_of_unlike_periods
from planner.formats.assembly.links.repeats import warn_of_repeats
from planner.formats.assembly.links.revisions import revising
from planner.formats.assembly.maps.areas import with_areas_as_points
from planner.formats.assembly.maps.line_ends import with_line_ends
from planner.formats.assembly.maps.point_ids import with_point_ids
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.understand import understand
from planner.formats.assembly.meaning.verdicts import checked
from planner.formats.assembly.sites.site_list import SiteList
from planner.formats.assembly.sites.two_meanings import warn_of_two_meanings
from planner.formats.read_context import Reading
from planner.formats.sheet import Sheet
from planner.wording.names import site_names


def assemble(sheets: list[Sheet], reading: Reading, base: Network | None = None) -> Network:
    """The sheets as a network, or added to the `base`, whose rows come first."""
    base = base or Network()
    return assemble_parts(understand(sheets, reading.options, base), reading, base)


def assemble_parts(parts: list[Understood], reading: Reading, base: Network) -> Network:
    parts = with_point_ids(with_areas_as_points(checked(parts, reading), reading), base, reading)
    check_counts(0, len(base.links) + len(base.candidates) + sum(len(part.sheet) for part in parts if part.holds_links))
    sites = SiteList(base, reading)
    for part in parts:
        if part.role == "sites":
            reading.step(f"Checking {part.sheet.name}")
            sites.add(part)
    linking = [part for part in with_line_ends(parts, sites, reading) if part.holds_links]
    listed_sites = len(sites.ids)
    base, found = _read_links(linking, sites, base, reading)
    reading.step("Putting the network together")
    warn_of_repeats(linking, found, base, reading)
    table = Links.joined([rows.table for rows in found])
    is_candidate = np.concatenate([np.zeros(0, dtype=np.bool_), *(rows.is_candidate for rows in found)])
    if len(base.sites):
        reading.unknown_rows = int((np.maximum(table.source, table.target) >= listed_sites).sum())
    network = Network(sites.table(), geographic=base.geographic if sites.geographic is None else sites.geographic)
    scales = [base.km_per_unit] if np.isfinite(base.sites.x).any() else [part.sheet.km_per_unit for part in parts]
    network = replace(network, km_per_unit=max(scales, default=0.0))
    table = _with_ids(_priced(network, table, is_candidate, reading), is_candidate, base, reading)
    network = replace(
        network,
        links=base.links.plus(table.take(where(~is_candidate))),
        candidates=base.candidates.plus(table.take(where(is_candidate))),
        currency=base.currency,
        pricing=base.pricing,
        streets=base.streets,
        backdrops=base.backdrops,
        risk_areas=base.risk_areas,
    )
    if network.candidates.estimated.any() and (model := model_in_force(network)) != PriceModel():
        network = repriced(network, model)
    _warn_of_former_estimates(table, is_candidate, reading)
    warn_of_two_meanings(linking, network.sites, reading)
    _warn_of_strangers(network, listed_sites, reading)
    notes, warnings = (tuple(dict.fromkeys(base.warnings + new)) for new in (reading.notes, reading.warnings))
    return replace(network, notes=notes, warnings=warnings).validated()


def _read_links(
    parts: list[Understood], sites: SiteList, base: Network, reading: Reading
) -> tuple[Network, list[LinkRows]]:
    """The base with its rows revised and a currency settled, and each sheet's rows that are new to it."""
    found, currency = list[LinkRows](), base.currency
    for part in parts:
        reading.step(f"Checking {part.sheet.name}")
        base, rows = revising(base, link_rows(part, sites, reading), part, reading)
        found.append(rows)
        if currency and rows.currency not in ("", currency):
            reading.warn(f"{part.sheet.name} is in {rows.currency}, the rest in {currency}. Nothing was converted.")
        currency = currency or rows.currency
    warn_of_unlike_periods([part for part, rows in zip(parts, found, strict=True) if rows.is_candidate.any()], reading)
    return replace(base, currency=currency), found


def _warn_of_former_estimates(table: Links, is_candidate: Mask, reading: Reading) -> None:
    if marked := int((is_candidate & (table.attribute("basis") == "estimate")).sum()):
        reading.warn(f'{count(marked, "cost")} marked "estimate" in the file now count as quotes, and stay fixed.')


def _warn_of_strangers(network: Network, listed_sites: int, reading: Reading) -> None:
    """A site that only a candidate names may be a slip of the pen."""
    linked = mask_of(len(network.sites), np.concatenate([network.links.source, network.links.target]))
    strangers = where(~linked[listed_sites:]) + listed_sites
    if len(strangers) and len(network.links):
        reading.warn(f"{count(len(strangers), 'site')} named by no existing link: {site_names(network, strangers)}.")


def _priced(network: Network, table: Links, is_candidate: Mask, reading: Reading) -> Links:
    unpriced = where(is_candidate & np.isnan(table.cost))
    if not len(unpriced):
        return table
    cost, stated = table.cost.copy(), _stated_km(network, table.take(unpriced), reading)
    cost[unpriced] = np.where(np.isnan(stated), lengths(network, table, unpriced), stated).round(2)
    if len(unmeasured := unpriced[np.isnan(cost[unpriced])]):
        ends = network.ends_text(table, int(unmeasured[0]))
        raise PlannerError(f"the candidate {ends} has no cost, and no length to price it by.")
    return table.replace(cost=cost, estimated=table.estimated | mask_of(len(table), unpriced))


def _stated_km(network: Network, unpriced: Links, reading: Reading) -> Floats:
    try:
        km = stated_lengths(unpriced, wanted=np.ones(len(unpriced), dtype=np.bool_)).km
    except PlannerError:
        reading.warn("The candidates' lengths are not all plain numbers, so estimates go by the drawing.")
        return np.full(len(unpriced), np.nan)
    if not network.has_km and np.isnan(km).any() and not np.isnan(km).all():
        reading.warn("Some estimates go by a length in km, and others by a drawing with no scale. Give it its scale.")
    return km


def _with_ids(table: Links, is_candidate: Mask, base: Network, reading: Reading) -> Links:
    """Keeps the files' ids where they are unique, and numbers the other rows."""
    ids, taken = table.ids.copy(), (base.links.ids, base.candidates.ids)
    given = where(ids != "")
    uses = Counter(np.concatenate([ids[given], *taken]).tolist()) if len(given) else Counter()
    repeated = given[np.array([uses[name] > 1 for name in ids[given].tolist()], dtype=np.bool_)]
    attributes = dict(table.attributes)
    if len(repeated):
        attributes["original id"] = table.attribute("original id").copy()
        attributes["original id"][repeated] = ids[repeated].tolist()
        ids[repeated] = ""
        reading.note(f'{count(len(repeated), "link")} had an id that is used twice, now kept as "original id".')
    for prefix, kind in (("l", ~is_candidate), ("c", is_candidate)):
        blank = kind & (ids == "")
        ids[blank] = fresh_ids(prefix, int(blank.sum()), ids[given], *taken).astype(TEXT)
    return table.replace(ids=ids, attributes=attributes)
