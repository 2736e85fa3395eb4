"""Decides which column is which and what each sheet holds, strongest evidence first."""

from collections.abc import Sequence

from planner.core.model.network import Network
from planner.formats.assembly.meaning import roles
from planner.formats.assembly.meaning.end_columns import (
    KnownSites,
    take_bare_candidates,
    take_ends_by_data,
    take_known_ends,
)
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.fields import take_link_fields, take_site_fields, take_stated
from planner.formats.assembly.meaning.id_columns import ends_named, take_ids_by_data
from planner.formats.assembly.meaning.parents import links_to_parents
from planner.formats.read_options import ReadOptions
from planner.formats.sheet import ENDS, Sheet


def understand(sheets: Sequence[Sheet], options: ReadOptions, base: Network) -> list[Understood]:
    parts = [roles.as_stated(sheet) for sheet in sheets]
    may_link = [part for part in parts if part.sheet.layer in (None, "lines") and part.role != "sites"]
    for part in may_link:
        take_stated(part, ENDS, options)
    sites = KnownSites(parts, base)
    for part in may_link:
        take_known_ends(part, sites)
    if endless := [part for part in may_link if not part.has_ends and part.role != "skip"]:
        named = ends_named(parts)
        for part in endless:
            take_ends_by_data(part, sites, named)
        named = ends_named(parts)
        for part in endless:
            take_bare_candidates(part, named)
    for part in parts:
        (take_link_fields if part.can_link else take_site_fields)(part, options)
    roles.tell_links(parts)
    take_ids_by_data(parts, base)
    roles.tell_sites(parts)
    has_links = len(base.links) or any(part.role == "links" for part in parts)
    return parts if has_links else parts + links_to_parents(parts, options)
