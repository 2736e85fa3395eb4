"""Brings coordinates to longitude and latitude, or decides that they are plain."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.core.arrays import Floats
from planner.core.errors import PlannerError
from planner.core.model.geometry import looks_like_degrees
from planner.formats.read_context import Reading
from planner.formats.sheet import Record, Sheet

PLAIN = "plain"
"""In place of a coordinate system: the file says that it has none."""
_DEGREES = ("EPSG:4326", "OGC:CRS84")
# A PROJ string or a grid's name could point at any file, so only codes and plain WKT are taken.
_CODE = re.compile(r"(?i)(EPSG|ESRI|OGC)[:/]+(?:[\d.]*[:/])?(\d+|CRS84)$")
_WKT = re.compile(r"(?is)\s*[A-Z_]+\[(?!.*(?:PARAMETERFILE|nadgrids|geoidgrids|PROJ4_GRIDS|\+init|\+file))")


def guess_geographic(name: str, nodes: Sequence[Record], reading: Reading) -> bool:
    """For a format whose x and y are degrees in some files and not in others."""
    try:
        x, y = (np.array([node.get(axis) or np.nan for node in nodes], dtype=np.float64) for axis in "xy")
    except ValueError:
        return False
    return _could_be_degrees(name, x, y, reading)


def _could_be_degrees(name: str, x: Floats, y: Floats, reading: Reading) -> bool:
    could_be = looks_like_degrees(x, y) and reading.options.assume.get("axes") != "plain"
    if could_be and np.isfinite(x).any():
        reading.answer("axes")
        reading.note(f"{name}: its positions were taken as longitude and latitude. If not, use --assume axes=plain.")
    return could_be


def require_same_kind(name: str, sheets: Sequence[Sheet], geographic: bool) -> None:
    """For layers that are to lie under a network, which is `geographic` or not."""
    if any(bool(sheet.geographic) != geographic for sheet in sheets):
        kinds = {True: "on the map", False: "plain x and y"}
        raise PlannerError(
            f"the network's positions are {kinds[geographic]}, and those in {name} are {kinds[not geographic]}."
        )


def located(sheet: Sheet, system: str | None, reading: Reading) -> Sheet:
    """The sheet with its shapes in degrees if its coordinate system allows, and `geographic` set."""
    shapes = [shape for shape in sheet.shapes or () if shape is not None]
    if sheet.shapes is None or not shapes:
        return sheet
    points = np.concatenate(shapes)
    if not np.isfinite(points).all():
        row = next(row for row, shape in enumerate(sheet.shapes) if shape is not None and not np.isfinite(shape).all())
        raise sheet.error(row, "a coordinate is not a finite number.")
    if system is None:
        return replace(sheet, geographic=_could_be_degrees(sheet.name, points[:, 0], points[:, 1], reading))
    if system == PLAIN or reading.options.assume.get("axes") == "plain":
        return replace(sheet, geographic=False)
    degrees = _in_degrees(sheet.name, points, system)
    if degrees is None or not (np.abs(degrees) <= (360, 90)).all():
        reading.warn(
            f"{sheet.name}: its coordinates do not lie on Earth in the system it declares, and are shown as plain."
        )
        return replace(sheet, geographic=False)
    parts = iter(np.split(degrees, np.cumsum([len(shape) for shape in shapes])[:-1]))
    return replace(sheet, shapes=[None if shape is None else next(parts) for shape in sheet.shapes], geographic=True)


def _in_degrees(name: str, points: Floats, system: str) -> Floats | None:
    code = _CODE.search(system[-100:])
    system = f"{code[1]}:{code[2]}".upper() if code else system
    if system in _DEGREES:
        return points
    from pyproj import CRS, Transformer, exceptions, network

    network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        if not code and not _WKT.match(system):
            raise exceptions.CRSError(system)
        source = CRS(system)
        if source.is_engineering:
            return None
        x, y = Transformer.from_crs(source, _DEGREES[0], always_xy=True).transform(*points.T.tolist())
    except exceptions.ProjError:
        raise PlannerError(
            f'{name}: the coordinate system "{system[:60]}" is not known. Save the layer in WGS 84.'
        ) from None
    return np.column_stack([x, y])
