"""Lines as a file has them, before they are joined and cut into stretches."""

import re
from typing import NamedTuple

import numpy as np

from planner.core.arrays import TEXT, Column, Floats, Ints, ints
from planner.core.model.streets import BRIDGE, TUNNEL

OSM_CREDIT = "© OpenStreetMap contributors"

_TAG = re.compile(r'"(bridge|tunnel|footway|indoor)"=>"([^"]*)"')
# As OSMnx writes the kinds of ways that it has merged.
_A_LIST = re.compile(r"""\[['"]([^'"]*)""")
_MOTORWAYS = "motorways interstate freeway s1100 autobahn autoroute autosnelweg autopista autostrada"
_NO_STREETS = """proposed planned construction abandoned disused razed no raceway platform corridor elevator via_ferrata
    bus_stop rest_area services emergency_bay escape"""


class Ways(NamedTuple):
    points: Floats
    owner: Ints
    """The way of each point, ascending."""
    name: Column
    kind: Column
    structure: Column
    is_osm: bool
    """Then ways meet where they share a point, and nowhere else."""

    @classmethod
    def of(
        cls, points: Floats, owner: Ints, *, names: list[str], kinds: list[str], structures: list[str], is_osm: bool
    ) -> "Ways":
        name, kind, structure = (np.array(each, dtype=TEXT) for each in (names, kinds, structures))
        return cls(points, ints(owner), name, kind, structure, is_osm)


def kind_of(written: str) -> str:
    """Blank for what is no street."""
    first = listed[1] if (listed := _A_LIST.match(written)) else written
    kind = "_".join(first.casefold().split()).removesuffix("_link").partition("_grade")[0]
    if kind in _MOTORWAYS.split():
        return "motorway"
    return "" if kind in _NO_STREETS.split() else kind or "street"


def tags_in(other_tags: str) -> dict[str, str]:
    """Those that matter here, from the one column into which GDAL puts most of OpenStreetMap's."""
    return {key: value for key, value in _TAG.findall(other_tags) if value != "no"}


def structure_of(tags: dict[str, str]) -> str:
    return BRIDGE if BRIDGE in tags else TUNNEL * (tags.get(TUNNEL, "building_passage") != "building_passage")
