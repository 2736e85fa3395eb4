"""Builds the download for this system in dist/, tries it, and packs it."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from planner.installation import ASSETS
from scripts.download.icons import write_icons
from scripts.download.licences import write_licences
from scripts.download.places import (
    ARCHIVE,
    BUNDLED,
    DIST,
    FOLDER,
    HERE,
    ICONS,
    KERNELS,
    NAME,
    ROOT,
    SYSTEM,
    TITLE,
    WORK,
)
from scripts.download.smoke_test import smoke_test


def compile_kernels() -> None:
    """For any processor of this architecture, as launcher.py asks."""
    cache = WORK / "cache"
    shutil.rmtree(cache, ignore_errors=True)
    settings = {"NUMBA_CACHE_DIR": str(cache), "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    subprocess.run([sys.executable, "-m", "planner.core.warm_up"], env=os.environ | settings, check=True)
    shutil.rmtree(KERNELS, ignore_errors=True)
    (cache / NAME).rename(KERNELS)


def freeze() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    places = ["--distpath", str(DIST), "--workpath", str(WORK / "pyinstaller")]
    options = ["--noconfirm", "--clean", "--log-level", "WARN", *places]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "planner.spec"], cwd=ROOT, check=True)
    if SYSTEM == "macos":  # the application has all that the folder has
        shutil.rmtree(FOLDER)
        FOLDER.mkdir()
        (DIST / f"{TITLE}.app").rename(FOLDER / f"{TITLE}.app")


def finish_for_linux() -> None:
    shutil.copytree(HERE / "linux", FOLDER, dirs_exist_ok=True)
    shutil.copyfile(ASSETS / "icon.svg", FOLDER / f"{NAME}.svg")
    # strip is known to damage the OpenBLAS of numpy's and scipy's wheels.
    libraries = (file for file in FOLDER.rglob("*.so*") if file.is_file() and not file.is_symlink())
    own = [file for file in libraries if file.parent.name not in ("numpy.libs", "scipy.libs")]
    subprocess.run(["strip", "--strip-unneeded", *own], check=True)


def megabytes(path: Path) -> str:
    files = [path] if path.is_file() else [file for file in path.rglob("*") if not file.is_dir()]
    return f"{sum(file.lstat().st_size for file in files) / 1e6:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser("scripts/build", description=__doc__)
    parser.add_argument("--no-archive", action="store_true", help="leave the folder unpacked")
    options = parser.parse_args()
    print("Compiling the kernels", flush=True)
    compile_kernels()
    print("Gathering the program", flush=True)
    write_icons(ICONS)
    freeze()
    if SYSTEM == "linux":
        finish_for_linux()
    bundled = {Path(line).resolve() for line in BUNDLED.read_text(encoding="utf-8").splitlines()}
    write_licences(FOLDER / "licences", bundled)
    smoke_test()
    print(f"{FOLDER}: {megabytes(FOLDER)}", flush=True)
    if not options.no_archive:
        # Only a tar file keeps links, and the right to run a file.
        archive = shutil.make_archive(str(ARCHIVE), "zip" if SYSTEM == "windows" else "xztar", DIST, NAME)
        print(f"{archive}: {megabytes(Path(archive))}")


if __name__ == "__main__":
    main()
