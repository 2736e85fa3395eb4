"""The icon in the form that each system wants."""

from pathlib import Path

from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from planner.installation import ASSETS

_SIZES = {"icon.png": 256, "icon.ico": 256, "icon.icns": 512}


def write_icons(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, size in _SIZES.items():
        image = QImage(size, size, QImage.Format.Format_ARGB32)
        image.fill(0)
        with QPainter(image) as painter:
            QSvgRenderer(str(ASSETS / "icon.svg")).render(painter)
        if not image.save(str(folder / name)):
            raise SystemExit(f"Qt could not write {folder / name}.")
