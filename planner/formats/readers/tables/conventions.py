"""Tables whose headers show which program or standard wrote them."""

from dataclasses import replace

from planner.formats.read_context import Reading
from planner.formats.readers.maps.ofds import unflattened
from planner.formats.readers.shapes.wkt_column import with_shapes
from planner.formats.sheet import Sheet

_PYPSA_EUR = {"bus0", "bus1", "length", "underground", "under_construction", "tags", "geometry"}
_PYPSA_BRANCH = {"name", "bus0", "bus1", "capital_cost"}
"""Its capital cost is what more capacity would cost, and no sign that the line is yet to be built."""
_PYPSA_CAPACITIES = {"s_nom", "p_nom", "s_nom_extendable", "p_nom_extendable"}


def by_convention(sheet: Sheet, reading: Reading) -> list[Sheet]:
    """What a table means, if it keeps to a convention, and with any shapes that it holds as text."""
    if (layers := unflattened(sheet, reading)) is not None:
        return layers
    if sheet.columns.keys() >= _PYPSA_EUR:
        sheet = replace(sheet, vouched_by="PyPSA-Eur, whose model has them")
    if sheet.columns.keys() >= _PYPSA_BRANCH and sheet.columns.keys() & _PYPSA_CAPACITIES:
        sheet = replace(sheet, role="links", fields={"cost": ""})
    return with_shapes(sheet, reading)
