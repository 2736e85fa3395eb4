"""Warns of ends that are one site's id and another's name, as when buses count from 0 and are named from 1."""

from planner.core.model.tables import Sites
from planner.core.phrases import listed
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.cells import texts
from planner.formats.read_context import Reading
from planner.formats.sheet import ENDS


def warn_of_two_meanings(parts: list[Understood], sites: Sites, reading: Reading) -> None:
    """Only of tables, since people type those, and a graph's or a model's own links go by its ids."""
    typed = [part for part in parts if part.sheet.is_a_table and not part.sheet.is_ours]
    doubtful = _names_that_are_other_ids(sites) if typed else set()
    for part in typed if doubtful else ():
        if ends := sorted(part.values(*ENDS) & doubtful):
            which = listed([f'"{end}"' for end in ends])
            reading.warn(f"{part.sheet.name}: {which} went to the sites with those ids, not to the others so named.")


def _names_that_are_other_ids(sites: Sites) -> set[str]:
    """A model's name that is only a number is kept as an attribute."""
    ids, found = sites.ids.tolist(), set[str]()
    for names in (sites.name.tolist(), texts(sites.attributes.get("original name", ()))):
        found |= {name for name, site in zip(names, ids, strict=False) if name != site}
    return found.intersection(ids)
