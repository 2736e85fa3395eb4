"""The lines of an EPANET input file, by section."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from planner.formats.readers.models.drawing_scale import KM_A_FOOT

_WORD = re.compile(r'"([^"]*)"|(\S+)')
END = re.compile(r"(?im)^[ \t]*\[END")
LINE_END = re.compile(r"\r\n|\r|\n")
SI_FLOWS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")
US_FLOWS = ("GPM", "CFS", "MGD", "IMGD", "AFD")


class Measures(NamedTuple):
    """The attributes under which a pipe's sizes are kept."""

    length: str
    diameter: str
    km: float
    """To a unit of length."""


METRIC = Measures("length (m)", "diameter (mm)", 0.001)
US_CUSTOMARY = Measures("length (ft)", "diameter (in)", KM_A_FOOT)


class Line(NamedTuple):
    place: str
    words: list[str]
    comment: str
    number: int

    def word(self, at: int) -> str:
        return self.words[at] if at < len(self.words) else ""


Sections = Mapping[str, list[Line]]


def sections_of(name: str, text: str) -> defaultdict[str, list[Line]]:
    """By the first four letters of each heading. A section may come more than once, and nothing after [END] counts."""
    sections, section = defaultdict[str, list[Line]](list), ""
    for number, line in enumerate(LINE_END.split(text), start=1):
        data, _, comment = line.partition(";")
        words = [quoted or bare for quoted, bare in _WORD.findall(data)] if '"' in data else data.split()
        if words and words[0].startswith("["):
            section = words[0][1:5].upper().rstrip("]")
            sections.setdefault(section, [])
            if section == "END":
                break
        elif words:
            sections[section].append(Line(f"{name}, line {number}", words, comment.strip(), number))
    return sections


def setting(lines: list[Line], keyword: str) -> Line | None:
    return next((line for line in reversed(lines) if line.words[0].upper().startswith(keyword)), None)
