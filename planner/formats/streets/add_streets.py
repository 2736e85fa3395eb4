"""Gives a network the streets around it."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from planner.core.arrays import Floats, Ints, Mask, mask_of, objects, where
from planner.core.errors import PlannerError
from planner.core.model.adoption import without_runs
from planner.core.model.estimates import model_in_force
from planner.core.model.geometry import points_of
from planner.core.model.network import Network
from planner.core.model.plane import Plane
from planner.core.model.streets import CLOSED_AT_FIRST, LONGEST_DROP, Streets, Stretches
from planner.core.numerals import amount
from planner.core.phrases import count
from planner.core.streets.edge_of_area import with_a_way_beyond
from planner.core.streets.trenches import lying_in_streets
from planner.formats.read_context import Reading
from planner.formats.read_options import ReadOptions
from planner.formats.streets.joining import stretches_of
from planner.formats.streets.line_layers import layer_ways
from planner.formats.streets.osm import is_extract, osm_ways
from planner.formats.streets.ways import OSM_CREDIT, Ways
from planner.wording.names import link_names, site_names
from planner.wording.streets import metres_text

# A route may leave the sites' own area: by this many metres, or by this share of its size if that is more.
_MARGIN, _MARGIN_SHARE = 2000, 0.25
_USUAL_SNAP = 2.0
_MOST_STRETCHES = 1_000_000
_USUAL_SHARE_OF_THE_MAIN_PIECE = 0.8


def add_streets(
    network: Network, path: str | PathLike[str], *, dig: Mapping[str, bool] | None = None, snap: float | None = None
) -> Network:
    """The network with the streets around it, from an OpenStreetMap extract or any map of lines. `solve` follows them.

    `dig` says which kinds of way may be dug, as in `{"motorway": True, "steps": False}`. Loose ends within `snap`
    metres of a street are joined to it.
    """
    return digging(with_streets(network, Path(path), Reading(ReadOptions(snap=snap))), dig or {})


def digging(network: Network, kinds: Mapping[str, bool]) -> Network:
    if (streets := network.streets) is None:
        raise PlannerError("there are no streets to dig. Add some first.")
    if unknown := kinds.keys() - {*streets.kinds, *CLOSED_AT_FIRST}:
        raise PlannerError(f'the streets have no kind "{min(unknown)}". They have {", ".join(streets.kinds)}.')
    closed = {kind for kind in (*streets.closed, *kinds) if not kinds.get(kind, False)}
    return replace(network, streets=replace(streets, closed=tuple(sorted(closed))))


def with_streets(network: Network, path: Path, reading: Reading) -> Network:
    """They take the place of any that it had. What was ruled out stays so, where the stretch is the same."""
    network = without_runs(network)
    places = points_of(network)[~np.isnan(network.sites.x)]
    if not len(places):
        raise PlannerError("streets are loaded around the sites, and no site has a position yet.")
    if not network.has_km:
        raise PlannerError("streets take a network on the map, or a grid with a scale. Say how long one unit is.")
    plane = Plane.around(places, network.geographic, network.km_per_unit)
    spots = plane.forward(places)
    margin = max(_MARGIN, _MARGIN_SHARE * np.ptp(spots, axis=0).max())
    corners = np.array([spots.min(axis=0) - margin, spots.max(axis=0) + margin])
    ways, is_around = _ways_around(path, corners, plane, reading)
    reading.step("Joining the streets")
    snap = _USUAL_SNAP if reading.options.snap is None else reading.options.snap
    stretches, snapped = stretches_of(ways, is_around, plane, snap)
    if not len(stretches):
        raise _elsewhere(path, network, places)
    if len(stretches) > _MOST_STRETCHES:
        raise PlannerError(
            f"the sites' area has {amount(len(stretches))} stretches of street. Plan a district at a time."
        )
    streets = Streets(stretches, mask_of(len(stretches), []), credit=OSM_CREDIT if ways.is_osm else "")
    if network.streets is not None:
        streets = _ruled_like(network.streets, streets, path, reading)
    if snapped:
        reading.note(f"{path.name}: joined {count(snapped, 'loose end')} to a street close by.")
    if not ways.is_osm:
        reading.note(f"{path.name}: lines that cross are joined there, unless a column marks a bridge or a tunnel.")
    lines = shapely.STRtree(shapely.linestrings(plane.forward(stretches.points), indices=stretches.owner))
    _tell_of_pieces(path, streets, shapely.length(lines.geometries), reading)
    _tell_of_far_sites(path, network, lines, plane, reading)
    if not is_around.all() and len(cut_short := with_a_way_beyond(network, streets, plane, corners)):
        reading.warn(
            f"{path.name}: only the streets within {metres_text(margin)} of the sites were loaded, and another way to "
            f"{site_names(network, cut_short)} may lie beyond. To load more, add a site out there with own k 0."
        )
    network = _with_straight_routes(network, lying_in_streets(network, lines, plane), reading)
    notes, warnings = network.notes + reading.notes, network.warnings + reading.warnings
    return replace(network, streets=streets, pricing=model_in_force(network), notes=notes, warnings=warnings)


def _ways_around(path: Path, corners: Floats, plane: Plane, reading: Reading) -> tuple[Ways, Mask]:
    """And which of their points lie between these corners, or end a segment that passes there."""
    (low, high), (west, south, east, north) = corners, plane.back(corners).ravel().tolist()
    reading.step(f"Reading {path.name}")
    if is_extract(path) and not plane.geographic:
        raise PlannerError(f"{path.name} is on the map, and the network's positions are plain x and y.")
    box = (west, south, east, north) if west >= -180 and east <= 180 else (-180, south, 180, north)
    reading.area = box if plane.geographic else None
    ways = osm_ways(path, box, reading) if is_extract(path) else layer_ways(path, plane.geographic, reading)
    on_plane = plane.forward(ways.points)
    is_inside, one, other = ((on_plane >= low) & (on_plane <= high)).all(axis=1), on_plane[:-1], on_plane[1:]
    passes = ((np.maximum(one, other) >= low) & (np.minimum(one, other) <= high)).all(axis=1)
    passes &= (ways.owner[1:] == ways.owner[:-1]) & ~is_inside[1:] & ~is_inside[:-1]
    return ways, is_inside | np.append(passes, False)[: len(is_inside)] | np.append(False, passes)[: len(is_inside)]


def _with_straight_routes(network: Network, rows: Ints, reading: Reading) -> Network:
    """A straight line is otherwise no route, and would leave its street free for the second path."""
    if not len(rows):
        return network
    links, points, route = network.links, points_of(network), network.links.route.copy()
    route[rows] = objects([points[[links.source[row], links.target[row]]] for row in rows])
    reading.note(f"Straight along a street, and so taken to lie in it: {link_names(network, rows)}.")
    return replace(network, links=links.replace(route=route))


def _ruled_like(old: Streets, new: Streets, path: Path, reading: Reading) -> Streets:
    barred, keys = _keys(old.stretches)[old.never], _keys(new.stretches)
    if lost := int((~np.isin(barred, keys)).sum()):
        reading.warn(f"{path.name} lacks {amount(lost)} of the stretches that were marked Never Build.")
    return replace(new, never=np.isin(keys, barred), closed=old.closed)


def _keys(stretches: Stretches) -> np.ndarray:
    """A number that only the same stretch is likely to have."""
    return np.add.reduceat(stretches.points[:, 0] + 1j * stretches.points[:, 1], stretches.start[:-1])


def _elsewhere(path: Path, network: Network, places: Floats) -> PlannerError:
    x, y = (f"{middle:.3f}" for middle in np.median(places, axis=0))
    place = f"latitude {y}, longitude {x}" if network.geographic else f"x {x}, y {y}"
    return PlannerError(f"{path.name} has no streets near the sites, which lie around {place}. Is it of another place?")


def _tell_of_pieces(path: Path, streets: Streets, length: Floats, reading: Reading) -> None:
    crossings, first, last = streets.stretches.ends
    joined = (np.ones(streets.is_open.sum()), (first[streets.is_open], last[streets.is_open]))
    piece = connected_components(sparse.coo_array(joined, shape=(len(crossings),) * 2), directed=False)[1]
    metres = np.bincount(piece[first], length * streets.is_open)
    if (pieces := int((metres > 0).sum())) > 1:
        share = metres.max() / metres.sum()
        is_broken_up = share < _USUAL_SHARE_OF_THE_MAIN_PIECE
        advice = " If they should meet, snap them over a longer distance." if is_broken_up else ""
        reading.note(
            f"{path.name}: the streets are in {amount(pieces)} pieces. The largest has {int(100 * share)}% of their "
            f"length.{advice}"
        )


def _tell_of_far_sites(path: Path, network: Network, lines: shapely.STRtree, plane: Plane, reading: Reading) -> None:
    rows = where(~np.isnan(network.sites.x))
    dots = shapely.points(plane.forward(points_of(network)[rows]))
    far = np.delete(rows, lines.query_nearest(dots, max_distance=LONGEST_DROP)[0])
    if len(far) == len(rows):
        raise _elsewhere(path, network, points_of(network)[rows])
    if len(far):
        reading.note(f"More than {amount(LONGEST_DROP)} m from any street, and so on none: {site_names(network, far)}.")
    if len(unplaced := where(np.isnan(network.sites.x))):
        reading.note(f"With no position, and so on no street: {site_names(network, unplaced)}.")
