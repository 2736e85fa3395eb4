"""Painting for the formats that need Qt, though no display."""

from functools import cache

from PySide6.QtCore import QByteArray, QRectF
from PySide6.QtGui import QFontDatabase, QGuiApplication, QPainter
from PySide6.QtSvg import QSvgRenderer, QtSvg

from planner.installation import ASSETS


@cache
def application() -> object:
    """Qt needs one for its fonts. With no display it finds none of Windows' own, so ours are added."""
    app = QGuiApplication.instance() or QGuiApplication(["planner", "-platform", "offscreen"])
    for font in sorted((ASSETS / "fonts").glob("*.ttf")):
        QFontDatabase.addApplicationFont(str(font))
    return app


def paint_svg(painter: QPainter, svg: str, frame: QRectF) -> None:
    renderer = QSvgRenderer()
    renderer.setOptions(QtSvg.Option.AssumeTrustedSource)  # else Qt drops a path of over 32,767 points
    renderer.load(QByteArray(svg.encode()))
    painter.save()
    painter.setClipRect(frame)
    renderer.render(painter, frame)
    painter.restore()
