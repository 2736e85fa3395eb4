"""What the formats that GDAL reads for us share."""

import math
import re
import shutil
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from planner.core.errors import PlannerError
from planner.core.model.limits import check_counts
from planner.formats.file_bytes import check_size
from planner.formats.read_context import Box, Reading
from planner.formats.readers.decoding import encoding_of
from planner.formats.readers.file_format import InputFile
from planner.formats.readers.shapes.layers import Feature, layer_sheets
from planner.formats.readers.shapes.wkt_column import with_shapes
from planner.formats.scratch import scratch_folder
from planner.formats.sheet import Sheet

_COMPANIONS = {
    ".shp": (".dbf", ".shx", ".prj", ".cpg", ".qpj", ".sbn", ".sbx", ".qix", ".qmd", ".qml", ".shp.xml"),
    ".tab": (".dat", ".dbf", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gpkg": (".gpkg-wal", ".gpkg-shm"),
}
# GDAL goes by content, and these contents make it open other files or addresses.
_POINTS_ELSEWHERE = re.compile(r"(?i)<(OGR|(wfs:)?WFS)|gdal_streamed_alg")
ADDRESS_SIGNS = re.compile(r"[!;?\t\n]")
"""pyogrio takes a path that has one of these for an address with parts."""
_LARGEST_EXACT_FLOAT = 2**53
BYTES_AS_THEY_ARE = "ISO-8859-1"
"""Read in this encoding, text can be turned back into its bytes."""


@dataclass(frozen=True)
class Layer:
    name: str
    title: str
    columns: dict[str, list[Any]]
    size: int
    shapes: Any
    """An array of shapely's geometries, or None for a plain table."""
    system: str | None

    def features(self) -> Iterator[Feature]:
        import shapely

        for row, shape in enumerate(self.shapes):
            geometry = None if shape is None else shapely.geometry.mapping(shape)
            properties = {header: column[row] for header, column in self.columns.items()}
            yield Feature(properties).add_geometry(f"{self.name}, feature {row + 1}", geometry)

    def recoded(self, encoding: str) -> "Layer":
        """Of a layer that was read in `BYTES_AS_THEY_ARE`."""

        def text(cell: Any) -> Any:
            return cell.encode(BYTES_AS_THEY_ARE).decode(encoding, "replace") if isinstance(cell, str) else cell

        return replace(self, columns={text(header): list(map(text, cells)) for header, cells in self.columns.items()})

    def text_bytes(self) -> bytes:
        cells = (cell for header, column in self.columns.items() for cell in (header, *column))
        return "\n".join(cell for cell in cells if isinstance(cell, str)).encode(BYTES_AS_THEY_ARE)


def beside(path: Path, suffix: str) -> Path | None:
    return next(
        (other for each in (suffix, suffix.upper()) if (other := path.with_name(path.stem + each)).is_file()), None
    )


def is_companion(path: Path) -> bool:
    """Whether the file is read along with another."""
    return any(
        path.name.lower().endswith(suffix) and beside(path.with_name(path.name[: -len(suffix)] + "._"), main)
        for main, suffixes in _COMPANIONS.items()
        for suffix in suffixes
    )


def reader(kind: str, recognises: Callable[[InputFile], object]) -> Callable[[InputFile, Reading], list[Sheet]]:
    """For a format that needs nothing but GDAL."""

    def read(file: InputFile, reading: Reading) -> list[Sheet]:
        require(file, kind, recognises)
        return sheets_of(file, read_layers(file.path, reading), reading)

    return read


def require(file: InputFile, kind: str, recognises: Callable[[InputFile], object]) -> None:
    if not recognises(file) or _POINTS_ELSEWHERE.search(file.head[:4000]):
        raise PlannerError(f"{file.name}: it is damaged, or not a {kind} file at all.")


def sheets_of(file: InputFile, layers: list[Layer], reading: Reading) -> list[Sheet]:
    sheets = []
    for layer in layers:
        if layer.shapes is not None:
            sheets += layer_sheets(layer.name, layer.title, layer.features(), layer.system, reading)
        elif layer.title != "layer_styles":  # QGIS's own
            sheets += with_shapes(
                Sheet(layer.name, layer.columns, range(1, layer.size + 1), title=layer.title), reading
            )
    return [replace(sheet, bundle=file.name) for sheet in sheets] if len(layers) > 1 else sheets


def sheets_in_unknown_encoding(file: InputFile, reading: Reading) -> list[Sheet]:
    """The encoding is the one that the user gives, or else is told from each layer's text."""
    layers = read_layers(file.path, reading, BYTES_AS_THEY_ARE)
    recoded = [layer.recoded(encoding_of(file.name, layer.text_bytes(), reading)) for layer in layers]
    return sheets_of(file, recoded, reading)


def read_layers(path: Path, reading: Reading, encoding: str | None = None) -> list[Layer]:
    import pyogrio

    try:
        with _plain_path(path, reading) as source, warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always")
            titles = pyogrio.list_layers(source)[:, 0].tolist()
            names = [f"{path.name}, {title}" if len(titles) > 1 else path.name for title in titles]
            layers = [_layer(source, *each, encoding, reading) for each in zip(names, titles, strict=True)]
    except PlannerError:
        raise
    except (RuntimeError, ValueError, LookupError, OSError) as failure:
        raise PlannerError(f"{path.name}: it is damaged, or cannot be read: {failure}") from failure
    for complaint in complaints[:5]:
        reading.note(f"{path.name}: {complaint.message}")
    return layers


@contextmanager
def _plain_path(path: Path, reading: Reading) -> Iterator[Path]:
    """The file, or a copy of it where pyogrio would take the path for an address with parts."""
    path = path.resolve()
    files = [file for file in path.iterdir() if file.is_file()] if path.is_dir() else [path]
    files += filter(None, (beside(path, suffix) for suffix in _COMPANIONS.get(path.suffix.lower(), ())))
    if reading.area is None:
        check_size(path.name, sum(file.stat().st_size for file in files))
    if not ADDRESS_SIGNS.search(str(path)):
        yield path
        return
    with scratch_folder(path.name) as scratch:
        copy = Path(scratch, ADDRESS_SIGNS.sub("_", path.name))
        if path.is_dir():
            copy.mkdir()
        for file in files:
            shutil.copyfile(file, (copy if path.is_dir() else copy.parent) / ADDRESS_SIGNS.sub("_", file.name))
        yield copy


def _layer(source: Path, name: str, title: str, encoding: str | None, reading: Reading) -> Layer:
    import pyogrio
    import shapely

    reading.step(f"Reading {name}")
    info = pyogrio.read_info(source, layer=title, encoding=encoding)
    box = None if reading.area is None or not info["crs"] else _box_in(info["crs"], reading.area)
    check_counts(0, info["features"] if box is None else 0)
    facts, keys, shapes, cells = pyogrio.raw.read(
        source, title, encoding, force_2d=True, datetime_as_string=True, return_fids=True, bbox=box
    )
    columns = {}
    for header, declared, column in zip(facts["fields"].tolist(), facts["dtypes"], cells, strict=True):
        values = [cell.tolist() if hasattr(cell, "tolist") else cell for cell in column.tolist()]
        if column.dtype.kind == "f" and str(declared).startswith(("int", "bool")):  # a blank has made them floats
            values = [None if cell != cell else (bool if declared == "bool" else int)(cell) for cell in values]
            if (abs(column) >= _LARGEST_EXACT_FLOAT).any():
                values = list(map(_exact_integers(source, title, header).get, keys.tolist()))
        columns[header] = values
    if info["fid_column"] and info["fid_column"] not in columns:
        columns[info["fid_column"]] = keys.tolist()
    geometries = None if shapes is None else shapely.from_wkb(shapes, on_invalid="ignore")
    return Layer(name, title, columns, len(keys), geometries, facts["crs"])


def _box_in(system: str, area: Box) -> Box | None:
    from pyproj import Transformer

    box = Transformer.from_crs("EPSG:4326", system, always_xy=True).transform_bounds(*area)
    return box if all(map(math.isfinite, box)) else None


def _exact_integers(source: Path, title: str, header: str) -> dict[int, int]:
    import pyogrio

    filled = '"' + header.replace('"', '""') + '" IS NOT NULL'
    _, keys, _, (column,) = pyogrio.raw.read(
        source, title, columns=[header], read_geometry=False, where=filled, return_fids=True
    )
    return dict(zip(keys.tolist(), column.tolist(), strict=True))
