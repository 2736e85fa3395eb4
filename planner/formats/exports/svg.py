"""Pictures as SVG."""

import unicodedata
from collections.abc import Iterator, Sequence

from planner.core.arrays import Floats
from planner.drawing.picture import Picture
from planner.drawing.surface import TEXT_HEIGHT, Lettering, Marker, Stroke
from planner.formats.exports.markup import escaped

_MOST_A_PATH = 500
"""Of lines or markers. Qt paints one long path far more slowly than many short ones."""


class SvgSurface:
    """Keeps to SVG Tiny, which Qt can turn into PNG and PDF."""

    def __init__(self) -> None:
        self.elements: list[str] = []

    def document(self, width: float, height: float, title: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
            f'role="img" font-family="DejaVu Sans, Verdana, sans-serif" font-size="12">'
            f"<title>{escaped(title)}</title>\n" + "\n".join(self.elements) + "\n</svg>\n"
        )

    def lines(self, segments: Floats, stroke: Stroke) -> None:
        for batch in _batches(segments):
            self._path("".join(f"M{a:.1f} {b:.1f}L{c:.1f} {d:.1f}" for a, b, c, d in batch), None, stroke)

    def areas(self, rings: Sequence[Floats], fill: str, outline: Stroke | None = None, opacity: float = 1.0) -> None:
        outlines = ("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in ring.tolist()) + "Z" for ring in rings)
        self._path("".join(outlines), fill, outline, opacity, ' fill-rule="evenodd"')

    def markers(self, points: Floats, marker: Marker) -> None:
        r, d = round(marker.radius, 2), round(2 * marker.radius, 2)
        shape = {
            "circle": f"m{-r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 {-d} 0z",
            "square": f"m{-r} {-r}h{d}v{d}h{-d}z",
            "diamond": f"m{-r} 0l{r} {-r}l{r} {r}l{-r} {r}z",
            "cross": f"m{-r} {-r}l{d} {d}m0 {-d}l{-d} {d}",
        }[marker.shape]
        for batch in _batches(points):
            self._path(
                "".join(f"M{x:.1f} {y:.1f}{shape}" for x, y in batch), marker.fill, marker.outline, marker.opacity
            )

    def text(self, x: float, y: float, text: str, lettering: Lettering) -> None:
        width, weight = self.text_width(text, lettering.bold), ' font-weight="bold"' * lettering.bold
        if lettering.backing:
            self.elements.append(
                f'<rect x="{x - 3:.1f}" y="{y - TEXT_HEIGHT / 2:.1f}" width="{width + 6:.1f}" '
                f'height="{TEXT_HEIGHT}" rx="4" fill="{lettering.backing}" fill-opacity="{lettering.backing_opacity}"/>'
            )
        self.elements.append(
            f'<text x="{x:.1f}" y="{y + 4.3:.1f}" fill="{lettering.colour}"{weight}>{escaped(text)}</text>'
        )

    def text_width(self, text: str, bold: bool = False) -> float:
        """An estimate, for the widest of the fonts that a reader is likely to get."""
        return sum(map(_letter_width, text)) * (1.11 if bold else 1)

    def _path(self, data: str, fill: str | None, stroke: Stroke | None, opacity: float = 1.0, more: str = "") -> None:
        if stroke is not None:
            more += f' stroke="{stroke.colour}" stroke-width="{stroke.width:.2f}" stroke-opacity="{stroke.opacity:.2f}"'
            dashes = ",".join(f"{length * stroke.width:.1f}" for length in stroke.dashes or ())
            more += f' stroke-dasharray="{dashes}"' if dashes else ' stroke-linecap="round"'
        if data:
            self.elements.append(f'<path fill="{fill or "none"}" fill-opacity="{opacity:.2f}"{more} d="{data}"/>')


def _batches(rows: Floats) -> Iterator[list[list[float]]]:
    return (rows[start : start + _MOST_A_PATH].tolist() for start in range(0, len(rows), _MOST_A_PATH))


def _letter_width(letter: str) -> float:
    if letter in "mwMW%" or unicodedata.east_asian_width(letter) in "WF":
        return 11.6
    return 3.8 if letter in " .,:;'|!ijlIJ" else 4.8 if letter in "frt-()" else 8.3 if letter.isupper() else 7.5


def svg_text(picture: Picture, description: str = "") -> str:
    surface = SvgSurface()
    picture.paint(surface)
    return surface.document(*picture.size, description or picture.title)


def svg_bytes(picture: Picture) -> bytes:
    return svg_text(picture).encode()
