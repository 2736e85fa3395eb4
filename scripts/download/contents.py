"""What goes into the download beyond what PyInstaller finds, and what it finds that is left out."""

import re
import subprocess
import sys
from pathlib import Path, PurePath

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from scripts.download.places import KERNELS, ROOT, SYSTEM

Entry = tuple[str, str, str]
"""PyInstaller's: a file's place in the download, its source and its kind."""

UNUSED_MODULES = [
    *("tkinter", "readline", "curses", "setuptools", "pkg_resources", "pip"),
    *("numba.cuda", "numba.pycc", "numba.testing", "numba.tests", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    *(f"scipy.{part}" for part in ("stats", "signal", "ndimage", "integrate", "interpolate", "io", "datasets")),
    *(f"PySide6.Qt{part}" for part in ("Test", "UiTools", "DBus", "PrintSupport", "SvgWidgets", "Qml", "Quick")),
]

# Qt loads plugins by name, so no import shows which are used. These are for windows, typing, pictures and map tiles.
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)|wayland-shell-integration/libxdg|wayland-decoration"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdg"
    r"|iconengines/|imageformats/(lib)?q(svg|jpeg|webp)|tls/"
)
# Of GDAL's tables, the readers that we offer use those of DXF and OpenStreetMap. pyogrio looks for header.dxf.
_UNUSED_DATA = re.compile(
    r"pyogrio/gdal_data/(?!header\.dxf|trailer\.dxf|osmconf\.ini|.*\.wkt$)|PySide6/(Qt/)?translations/"
    r"|pyqtgraph/(colors/maps|icons/peegee)/|.*opengl32sw\.dll|.*\.dist-info/(RECORD|sboms/)"
)
# Every Linux desktop has these, and its drivers, fonts and themes may need newer ones than the builder has.
_OF_THE_DESKTOP = re.compile(
    r"lib(stdc\+\+|gcc_s|z|X11|X11-xcb|Xau|Xdmcp|xcb|E?GL\w*|OpenGL|fontconfig|freetype|dbus-1|wayland-\w+"
    r"|g(lib|thread|object|io|module)-2\.0|gssapi_krb5)\.so"
)


def data() -> list[tuple[str, str]]:
    ours = {ROOT / "assets": "planner/assets", ROOT / "docs": "planner/docs", KERNELS: "planner/kernels"}
    gdals = collect_data_files("pyogrio", includes=["gdal_data", "proj_data"])
    return [*((str(source), place) for source, place in ours.items()), *gdals]


def unseen_imports() -> list[str]:
    """We import some of our modules by name, and pyogrio and numba some of theirs from C."""
    ours = (file.relative_to(ROOT).with_suffix("").parts for file in (ROOT / "planner").rglob("*.py"))
    pyogrios = collect_submodules("pyogrio", lambda name: "tests" not in name)
    names = [".".join(parts).removesuffix(".__init__") for parts in ours]
    return [*names, *pyogrios, "numba._devicearray", "scripts.download.self_check"]


def pruned(libraries: list[Entry], files: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    libraries, files = ([entry for entry in entries if _is_wanted(entry)] for entries in (libraries, files))
    by_name = {PurePath(entry[0]).name.lower(): entry for entry in libraries if entry[2] != "SYMLINK"}
    waiting = [entry for entry in libraries if entry[2] != "SYMLINK" and not _may_be_spare(entry)]
    kept = set(waiting)
    while waiting:
        names = {PurePath(name).name.lower() for name in _linked_by(waiting.pop()[1])}
        needed = {by_name[name] for name in names & by_name.keys()} - kept
        kept |= needed
        waiting += needed
    real = [entry for entry in files if entry[2] != "SYMLINK"]
    gone = {PurePath(entry[0]).name for entry in libraries if entry[2] != "SYMLINK" and entry not in kept}
    links = [entry for entry in [*libraries, *files] if entry[2] == "SYMLINK" and PurePath(entry[0]).name not in gone]
    return sorted(kept), real + links


def _is_wanted(entry: Entry) -> bool:
    place = PurePath(entry[0]).as_posix()
    if place.startswith("PySide6/") and "/plugins/" in place:
        return bool(_QT_PLUGINS.match(place.partition("/plugins/")[2]))
    return not _UNUSED_DATA.match(place) and not _OF_THE_DESKTOP.match(place)


def _may_be_spare(entry: Entry) -> bool:
    """Qt's libraries and the system's are kept only if something that is kept links to them."""
    place, source, kind = entry
    is_qts = re.match(r"(lib)?Qt6", PurePath(place).name) is not None
    is_systems = SYSTEM == "linux" and not Path(source).is_relative_to(sys.prefix) and "python" not in place
    return kind == "BINARY" and (is_qts or is_systems)


def _linked_by(library: str) -> list[str]:
    if SYSTEM != "linux":
        return [name for name, _ in get_imports(library)]
    # There PyInstaller also gives what these link to in turn, such as all that the desktop's own libraries need.
    headers = subprocess.run(["objdump", "-p", library], capture_output=True, text=True, check=True).stdout
    return re.findall(r"NEEDED\s+(\S+)", headers)
