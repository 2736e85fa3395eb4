"""EPANET's .inp files. Reservoirs and tanks are the supplies, and pipes, pumps and valves the links."""

import re

from planner.core.errors import PlannerError
from planner.core.phrases import count, listed
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import Format, InputFile
from planner.formats.readers.models.drawing_scale import Units
from planner.formats.readers.models.inp_text import (
    METRIC,
    SI_FLOWS,
    US_CUSTOMARY,
    US_FLOWS,
    Line,
    Measures,
    Sections,
    sections_of,
    setting,
)
from planner.formats.readers.models.model import Link, Model, Point, Site, as_value, number
from planner.formats.sheet import Record, Sheet

_HEADING = re.compile(r"(?im)^[ \t]*\[(JUNCTIONS|PIPES|RESERVOIRS)\]")
_NODES = {
    "JUNC": ("junction", ["elevation", "base demand", "pattern"]),
    "RESE": ("reservoir", ["head", "pattern"]),
    "TANK": ("tank", ["elevation", "initial level", "lowest level", "highest level", "tank diameter"]),
}
_MAP_UNITS: dict[str, Units] = {"FEET": "feet", "METERS": "metres", "DEGREES": "degrees"}
_PIPE_STATES = ("OPEN", "CLOSED", "CV")


def read(file: InputFile, reading: Reading) -> list[Sheet]:
    sections, model = sections_of(file.name, file.text), Model(file.name, reading)
    if "COND" in sections:
        raise PlannerError(f"{file.name} cannot be opened: it is an SWMM model. Export its conduits as a GIS file.")
    if "END" not in sections:
        _check_whole(file, sections, reading)
    flows = _flow_units(sections)
    _add_nodes(model, sections)
    _add_links(model, sections, METRIC if flows in SI_FLOWS else US_CUSTOMARY)
    for line in sections["COOR"]:
        model.points[line.words[0]] = _point(line)
    for line in sections["VERT"]:
        model.bends.setdefault(line.words[0], []).append(_point(line))
    _add_states_and_tags(model, sections)
    if closed := sum(link.attributes.get("initial state") == "closed" for link in model.links.values()):
        reading.note(f"{file.name}: {count(closed, 'closed link')} counted, since what is closed could be opened.")
    if tanks := [line.words[0] for line in sections["TANK"]]:
        which = f"{count(len(tanks), 'tank')} ({listed(tanks)})"
        reading.note(f"{file.name}: {which} counted as a supply, though a tank lasts only until it is empty.")
    drawn_in = setting(sections["BACK"], "UNIT")
    units = _MAP_UNITS.get(drawn_in.word(1).upper() if drawn_in else "", "unknown")
    return model.sheets(units, f"base demand, in {flows}")


def _check_whole(file: InputFile, sections: Sections, reading: Reading) -> None:
    """EPANET always writes [END], but reads a file that was typed without it."""
    nodes = sum(len(sections[section]) for section in _NODES)
    seems_whole = file.text[-1:].isspace() and sections["OPTI"] and len(sections["COOR"]) >= nodes
    if not seems_whole:
        reading.ask("unended", f"{file.name}: it has no [END], and seems to be cut off.")
    is_vouched_for = bool(reading.options.answer_to("unended"))
    reading.note(f"{file.name} has no [END]. Check that it is whole.", is_warning=not is_vouched_for)


def _flow_units(sections: Sections) -> str:
    """They settle the units of length too."""
    line = setting(sections["OPTI"], "UNIT")
    if line is not None and line.word(1).upper() not in SI_FLOWS + US_FLOWS:
        raise PlannerError(f'{line.place}: "{line.word(1)}" is none of EPANET\'s units of flow.')
    return "GPM" if line is None else line.word(1).upper()


def _attributes(names: list[str], words: list[str], line: Line) -> Record:
    named = {name: word if name == "pattern" else as_value(word) for name, word in zip(names, words, strict=False)}
    return named | ({"description": line.comment} if line.comment else {})


def _add_nodes(model: Model, sections: Sections) -> None:
    for section, (kind, names) in _NODES.items():
        for line in sections[section]:
            model.add_site(line.words[0], Site(kind, line.place, _attributes(names, line.words[1:], line)))
            if kind != "junction":
                model.add_supply(line.words[0], line.place)
    demands = [
        line
        for line in sections["DEMA"]
        if not line.words[0].upper().startswith("MULT") or line.words[0] in model.sites
    ]
    replaced = {line.words[0] for line in demands}
    for line in sections["JUNC"]:
        if line.words[0] not in replaced:
            model.add_load(line.words[0], line.place, number(line.word(2), line.place, "demand", blank=0))
    for line in demands:
        model.add_load(line.words[0], line.place, number(line.word(1), line.place, "demand"))


def _add_links(model: Model, sections: Sections, measures: Measures) -> None:
    length, diameter, km = measures
    for section, kind in (("PIPE", "pipe"), ("PUMP", "pump"), ("VALV", "valve")):
        for line in sections[section]:
            if len(line.words) < 3:
                raise PlannerError(f"{line.place}: a {kind} takes an id and two nodes. Is the file whole?")
            link_id, source, target, *rest = line.words
            stated = number(line.word(3), line.place, "length") if kind == "pipe" else 0.0
            if kind == "pipe":
                state = rest.pop().lower() if rest[-1].upper() in _PIPE_STATES else "open"
                facts = _attributes([length, diameter, "roughness", "minor loss"], rest, line)
                facts["initial state"] = state
            elif kind == "pump":
                facts = _attributes(["parameters"], [" ".join(rest)], line)
            else:
                facts = _attributes([diameter, "valve type", "setting", "minor loss"], rest, line)
            model.add_link(Link(kind, line.place, link_id, source, target, facts | {length: stated}, stated * km))


def _add_states_and_tags(model: Model, sections: Sections) -> None:
    for line in sections["STAT"]:
        if line.words[0] in model.links and line.word(1).upper() in _PIPE_STATES:
            model.links[line.words[0]].attributes["initial state"] = line.words[1].lower()
    for line in sections["TAGS"]:
        tagged = (model.sites if line.words[0].upper() == "NODE" else model.links).get(line.word(1))
        if tagged is not None:
            tagged.attributes["tag"] = line.word(2)


def _point(line: Line) -> Point:
    return number(line.word(1), line.place, "x"), number(line.word(2), line.place, "y")


FORMAT = Format("EPANET model", (".inp",), lambda file: not file.is_named_a_table and _HEADING.search(file.head), read)
