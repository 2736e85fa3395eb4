"""Gathers the licences of all that is bundled."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from scripts.download.places import HERE, ROOT, SYSTEM

# Qt's and GDAL's wheels name the libraries inside them, with their licences, in SPDX files.
_LICENCE = re.compile(r"(?i)(licen[cs]e|copying|notice|copyright)(?!.*\.pyc?$)|6-essentials.*\.spdx$|vcpkg\.spdx")
_PREFACE = """\
Network Planner is under the MIT licence. It comes with the parts below, each under its own licence, whose text is in
the folder of that name. The credit for its maps, towns, fonts and examples is in network-planner/README.md.

Qt, PySide6 and Shiboken are used under the GNU Lesser General Public License 3, and GEOS under its version 2.1.
They are separate libraries, which you may replace. Their source is at https://download.qt.io/official_releases/
and https://libgeos.org/.

"""


class Part(NamedTuple):
    name: str
    version: str
    texts: dict[str, Path]


def write_licences(folder: Path, bundled: set[Path]) -> None:
    parts = [_ours(), _python(), *_packages(bundled), *_system_libraries(bundled)]
    for part in parts:
        if not part.texts:
            raise SystemExit(f"{part.name} is bundled, and its licence was not found.")
        for name, source in part.texts.items():
            (folder / part.name / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, folder / part.name / name)
    listing = "".join(f"{part.name} {part.version}\n" for part in parts[1:])
    (folder / "README.txt").write_text(_PREFACE + listing, encoding="utf-8")


def _ours() -> Part:
    assets = [ROOT / "assets/README.md", *(ROOT / "assets").rglob("LICENSE*")]
    texts = {file.relative_to(ROOT / "assets").as_posix(): file for file in assets}
    return Part("network-planner", "", texts | {"LICENSE": ROOT / "LICENSE"})


def _python() -> Part:
    places = (Path(home, "LICENSE.txt") for home in (sysconfig.get_path("stdlib"), sys.base_prefix))
    return Part("Python", sys.version.split()[0], {file.name: file for file in places if file.is_file()})


def _packages(bundled: set[Path]) -> Iterator[Part]:
    """PyInstaller is among them for its launcher."""
    for package in sorted(metadata.distributions(), key=lambda each: each.name.lower()):
        files = {file: Path(str(file.locate())).resolve() for file in package.files or ()}
        is_bundled = package.name == "pyinstaller" or not bundled.isdisjoint(files.values())
        if is_bundled and package.name != "network-planner":
            texts = {_short(file): path for file, path in files.items() if _LICENCE.search(file.name)}
            if package.name.lower().startswith(("pyside6", "shiboken6")):  # whose wheels lack the texts
                texts |= {file.name: file for file in (HERE / "licences").iterdir()}
            yield Part(package.name, package.version, texts)


def _short(file: metadata.PackagePath) -> str:
    return re.sub(r"^[^/]*-info/(licenses/)?", "", file.as_posix())


def _system_libraries(bundled: set[Path]) -> Iterator[Part]:
    """On Windows and macOS they are those that come with Python."""
    homes = [Path(home).resolve() for home in (sys.prefix, sys.base_prefix, ROOT) if home != "/usr"]
    libraries = [file for file in bundled if ".so" in file.suffixes and not any(map(file.is_relative_to, homes))]
    if SYSTEM != "linux" or not libraries:
        return
    if not shutil.which("dpkg-query"):
        raise SystemExit("Build on Debian or Ubuntu, where the licences of the system's libraries can be looked up.")
    owners = _dpkg("--search", *(f"*/{file.parent.name}/{file.name}" for file in libraries))
    for name in sorted({line.partition(":")[0] for line in owners.splitlines()}):
        version = _dpkg("--show", name).split()[1]
        notice = Path("/usr/share/doc", name, "copyright")
        named = re.findall(r"/usr/share/common-licenses/[\w.+-]*\w", notice.read_text(encoding="utf-8"))
        yield Part(name, version, {file.name: file for file in (notice, *map(Path, named)) if file.is_file()})


def _dpkg(*arguments: str) -> str:
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True, check=True).stdout
