"""Tries the download as a user would, from another folder, with a new home and no Python on the path."""

import ast
import json
import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely
from pyproj import Transformer

from planner.formats.save import EXPORTS
from planner.installation import ASSETS
from scripts.download.places import FOLDER, PROGRAM, ROOT, SYSTEM

# A chain of three lines, which are written in the Dutch grid, so that reading them takes PROJ's database.
_CORNERS = [(6.0, 52.0), (6.1, 52.0), (6.1, 52.1), (6.0, 52.1)]
_GRID = "EPSG:28992"
_DRIVERS = {
    ".shp": "ESRI Shapefile",
    ".gpkg": "GPKG",
    ".gdb": "OpenFileGDB",
    ".fgb": "FlatGeobuf",
    ".tab": "MapInfo File",
    ".mif": "MapInfo File",
    ".geojson": "GeoJSON",
    ".dxf": "DXF",
}
_STARTS = {".pdf": b"%PDF", ".png": b"\x89PNG", ".xlsx": b"PK"}
# An extract that is this large is read in a process of its own.
_LARGE_EXTRACT = 6_000_000


class Trial:
    def __init__(self, folder: Path) -> None:
        self.folder, self.home = folder, folder / "home"
        self.home.mkdir()
        kept = {name: os.environ[name] for name in ("SYSTEMROOT", "WINDIR", "TEMP", "TMP") if name in os.environ}
        homes = dict.fromkeys(("HOME", "USERPROFILE", "NUMBA_CACHE_DIR"), str(self.home))
        self._environment = kept | homes | {"PATH": "", "QT_QPA_PLATFORM": "offscreen", "LC_ALL": "C.UTF-8"}

    def run(self, *arguments: str | Path, given: str = "") -> str:
        done = subprocess.run(
            [PROGRAM, *arguments], cwd=self.folder, env=self._environment, input=given.encode(), capture_output=True
        )
        complaints = done.stderr.decode(errors="replace")
        if done.returncode or "Traceback" in complaints:
            raise SystemExit(f"planner {' '.join(map(str, arguments))} ended with {done.returncode}:\n{complaints}")
        return done.stdout.decode(errors="replace")

    def plan(self, *arguments: str | Path) -> dict[str, Any]:
        return json.loads(self.run("solve", *arguments, "--json"))


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit(f"The download is faulty. {what}: {found!r}, and not {wanted!r}.")


def its_own_parts(trial: Trial) -> None:
    trees = (ast.parse(file.read_bytes()) for file in (ROOT / "planner").rglob("*.py"))
    nodes = [node for tree in trees for node in ast.walk(tree)]
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module}
    names -= {name for name in names & sys.stdlib_module_names if not find_spec(name)}  # such as fcntl on Windows
    trial.run("-P", "-m", "scripts.download.self_check", given=" ".join(sorted(names)))


def a_plan_and_its_exports(trial: Trial) -> None:
    plan = trial.plan(ASSETS / "examples/regional-fibre.netplan", "-o", "plan.netplan")
    expect("The example's plan", plan["status"], "optimal")
    for suffix in (suffix for suffix, export in EXPORTS.items() if export.kind != "model"):
        trial.run("convert", "plan.netplan", "-o", file := trial.folder / f"plan{suffix}")
        content = file.read_bytes()
        expect(f"A {suffix} file", content.startswith(_STARTS.get(suffix, b"")) and len(content) > 200, True)
    for suffix in (".xlsx", ".kml", ".graphml"):
        found = json.loads(trial.run("analyze", f"plan{suffix}", "--json"))
        expect(f"Pieces of the network in a {suffix} file", found["pieces"], 1)


def a_picture_of_sites_with_no_position(trial: Trial) -> None:
    (trial.folder / "links.csv").write_bytes("source,target\nAssen,Köln\nKöln,Emmen\nEmmen,Ede\n".encode("cp1252"))
    trial.run("convert", "links.csv", "-o", "links.svg")
    expect("A name in a picture", "Köln" in (trial.folder / "links.svg").read_text(encoding="utf-8"), True)


def each_gis_format(trial: Trial) -> None:
    corners = np.column_stack(Transformer.from_crs(4326, _GRID, always_xy=True).transform(*np.transpose(_CORNERS)))
    lines = shapely.to_wkb([shapely.LineString(ends) for ends in pairwise(corners)])
    for suffix, driver in _DRIVERS.items():
        file = trial.folder / f"lines{suffix}"
        # GDAL writes no header for a MIF file with no column, and refuses any column in a DXF file.
        cells, headers = ([], []) if suffix == ".dxf" else ([np.array(["a", "b", "c"], dtype=object)], ["remark"])
        pyogrio.raw.write(file, lines, cells, headers, driver=driver, geometry_type="LineString", crs=_GRID)
        trial.run("convert", file, "-o", "read.netplan")
        found = json.loads(trial.run("analyze", "read.netplan", "--json"))
        expect(f"Sites and links in a {suffix} file", (found["sites"], found["links"]), (4, 3))
        if suffix != ".dxf":  # which has no coordinate system
            trial.run("convert", "read.netplan", "-o", read := trial.folder / "read.geojson")
            places = shapely.get_coordinates(shapely.from_geojson(read.read_bytes())).round(2)
            expect(f"Places in a {suffix} file", set(map(tuple, places.tolist())), set(_CORNERS))


def streets(trial: Trial) -> None:
    number = {spot: count for count, spot in enumerate(product(range(3), repeat=2), 1)}
    parts = [f'<node id="{n}" lon="{6 + x / 1000}" lat="{52 + y / 1000}"/>' for (x, y), n in number.items()]
    ways = [[number[spot] for spot in number if spot[axis] == at] for axis in range(2) for at in range(3)]
    for count, way in enumerate(ways, 1):
        points = "".join(f'<nd ref="{node}"/>' for node in way)
        parts.append(f'<way id="{count}">{points}<tag k="highway" v="residential"/></way>')
    (trial.folder / "sites.csv").write_text("id,longitude,latitude\nA,6.0,52.0\nB,6.002,52.002\n")
    for padding in (0, _LARGE_EXTRACT // 1000):
        text = "\n".join(['<osm version="0.6">', *parts, *[f"<!--{' ' * 1000}-->"] * padding, "</osm>"])
        (trial.folder / "town.osm").write_text(text)
        plan = trial.plan("--sites", "sites.csv", "--streets", "town.osm", "--time-limit", "5")
        expect("Paths along streets", (plan["target_met"], plan["connectivity_after"]), (True, 2))


def the_desktop_entry(trial: Trial) -> None:
    data = trial.home / "share"
    subprocess.run([FOLDER / "add-to-menu"], env=os.environ | {"XDG_DATA_HOME": str(data)}, check=True)
    expect("The menu's entry", str(PROGRAM) in (data / "applications/network-planner.desktop").read_text(), True)


def smoke_test() -> None:
    checks = [its_own_parts, a_plan_and_its_exports, a_picture_of_sites_with_no_position, each_gis_format, streets]
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(Path(folder))
        for check in [*checks, *[the_desktop_entry] * (SYSTEM == "linux")]:
            print(f"Trying {check.__name__.replace('_', ' ')}", flush=True)
            check(trial)
        expect("Kernels that it had to compile", list(trial.home.rglob("*.nbc")), [])
