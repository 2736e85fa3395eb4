"""The new pipes as EPANET's input: in a copy of the model, or as sections to add to it."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from planner.core.arrays import where
from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.core.model.splitting import PART_OF
from planner.core.model.stated_figures import kilometres
from planner.formats.exports.additions import CAVEAT, Additions, additions, figures, neighbour
from planner.formats.file_bytes import read_bytes
from planner.formats.read_context import Reading
from planner.formats.readers.decoding import encoding_of
from planner.formats.readers.models.inp_text import END, LINE_END, METRIC, US_CUSTOMARY, Measures, Sections, sections_of

_LONGEST_ID = 31
_KINDS = ("junction", "reservoir", "tank", "pipe", "pump", "valve")
_NODE_SECTIONS, _LINK_SECTIONS = ("JUNC", "RESE", "TANK"), ("PIPE", "PUMP", "VALV")
_PIPES = re.compile(r"(?im)^[ \t]*\[PIPE")


def inp_bytes(project: Project, model: Path | None) -> bytes:
    network = project.network
    if model is None:
        new = additions(project, _KINDS, None)
        heading = "; Add these sections to the model's .inp file, just above [END]."
        return "\r\n".join([heading, *_remarks(network), *_nodes(network, new), *_links(network, new), ""]).encode()
    content = read_bytes(model)
    encoding = encoding_of(model.name, content, Reading())
    text = content.decode(encoding, errors="surrogateescape")
    sections = sections_of(model.name, text.lstrip("\ufeff"))
    new = additions(project, _KINDS, _ids(sections, _LINK_SECTIONS))
    _check_fits(network, new, model.name, sections)
    newline = "\r\n" if "\r\n" in text else "\n"
    text = newline.join(_shortened(network, new, LINE_END.split(text), sections))
    end = found.start() if (found := END.search(text)) else len(text)
    # EPANET must have read a node before any pipe that ends at it.
    pipes = found.start() if (found := _PIPES.search(text, 0, end)) else end
    nodes, links = (
        newline.join(["", *lines, "", ""]) if lines else ""
        for lines in (_nodes(network, new), [*_remarks(network), *_links(network, new)])
    )
    text = text[:pipes] + nodes + text[pipes:end] + links + (text[end:] or "[END]")
    try:
        return text.encode(encoding, errors="surrogateescape")
    except UnicodeEncodeError as fault:
        raise PlannerError(f'{model.name} is in {encoding}, which has no "{fault.object[fault.start]}".') from None


def _remarks(network: Network) -> list[str]:
    sites = network.sites
    marked = sites.ids[sites.supply & (sites.attribute("kind") == "junction")].tolist()
    remarks = [CAVEAT, "Each new pipe has the diameter and roughness of a neighbour."]
    remarks += [f"The plan takes the junction {_label(name)} as a supply." for name in marked]
    return [f"; {remark}" for remark in remarks]


def _nodes(network: Network, new: Additions) -> list[str]:
    sites = network.sites
    is_supply, head = sites.supply[new.sites], figures(sites, "head").max(initial=0)
    junctions, reservoirs = sites.ids[new.sites[~is_supply]], sites.ids[new.sites[is_supply]]
    return _headed(
        JUNCTIONS=[f" {_label(name)}\t0\t0\t;its elevation is not known" for name in junctions],
        RESERVOIRS=[f" {_label(name)}\t{head:g}\t;its head is a guess" for name in reservoirs],
    )


def _links(network: Network, new: Additions) -> list[str]:
    sites, drawn = network.sites, new.links.plus(network.links.take(new.shortened))
    placed = new.sites[~np.isnan(sites.x[new.sites])]
    routed = [(drawn.ids[row], drawn.route[row]) for row in drawn.routed_rows]
    return _headed(
        PIPES=list(_pipes(network, new)),
        COORDINATES=[f" {_label(sites.ids[row])}\t{sites.x[row]}\t{sites.y[row]}" for row in placed],
        VERTICES=[f" {_label(name)}\t{x}\t{y}" for name, route in routed for x, y in route[1:-1].tolist()],
    )


def _headed(**sections: list[str]) -> list[str]:
    return [line for heading, rows in sections.items() if rows for line in (f"[{heading}]", *rows)]


def _pipes(network: Network, new: Additions) -> Iterator[str]:
    old = network.links
    diameter, roughness = figures(old, _measures(network).diameter), figures(old, "roughness")
    for row, ends in enumerate(zip(new.links.source.tolist(), new.links.target.tolist(), strict=True)):
        itself = where((old.ids == new.links.ids[row]) & (roughness > 0))
        like = int(itself[0]) if len(itself) else neighbour(old, where(roughness > 0), ends, diameter)
        names = [new.links.ids[row], *network.sites.ids[list(ends)]]
        sizes = f"{_length(network, new.km[row])}\t{diameter[like]:g}\t{roughness[like]:g}\t0\tOpen"
        model = old.attribute(PART_OF)[like] or old.ids[like]
        yield " " + "\t".join([*map(_label, names), sizes, f";sized like {_label(str(model))}"])


def _shortened(network: Network, new: Additions, lines: list[str], sections: Sections) -> list[str]:
    """The model's lines, with each pipe that was split cut back. Its bends are written anew, with the new pipes'."""
    pipes = network.links.take(new.shortened)
    row_of, km = {name: row for row, name in enumerate(pipes.ids.tolist())}, kilometres(network, pipes)
    changed = {line.number: "" for line in sections["VERT"] if line.words[0] in row_of}
    for line in sections["PIPE"]:
        if (row := row_of.get(line.words[0])) is not None:
            names = map(_label, [line.words[0], *network.sites.ids[[pipes.source[row], pipes.target[row]]]])
            words = [*names, _length(network, km[row]), *line.words[4:], f";{line.comment}"]
            changed[line.number] = " " + "\t".join(words)
    return [changed.get(number, line) for number, line in enumerate(lines, start=1)]


def _measures(network: Network) -> Measures:
    return METRIC if METRIC.length in network.links.attributes else US_CUSTOMARY


def _length(network: Network, km: float) -> str:
    return f"{max(km / _measures(network).km, 0.01):.2f}"


def _label(name: str) -> str:
    if len(name) > _LONGEST_ID or re.search(r'[;"\r\n]|^\[', name):
        raise PlannerError(f'EPANET cannot take the id "{name}". It allows {_LONGEST_ID} letters, and no ; or quotes.')
    return f'"{name}"' if re.search(r"\s", name) else name


def _ids(sections: Sections, headings: tuple[str, ...]) -> set[str]:
    return {line.words[0] for heading in headings for line in sections[heading]}


def _check_fits(network: Network, new: Additions, name: str, sections: Sections) -> None:
    nodes, links = _ids(sections, _NODE_SECTIONS), _ids(sections, _LINK_SECTIONS)
    nodes_needed = set(network.sites.ids[np.setdiff1d([new.links.source, new.links.target], new.sites)].tolist())
    if lacking := nodes_needed - nodes:
        raise PlannerError(f'{name} has no node "{min(lacking)}". Is it the model that this project came from?')
    if taken := (links & {*new.links.ids.tolist()}) | (nodes & {*network.sites.ids[new.sites].tolist()}):
        raise PlannerError(f'{name} has a "{min(taken)}" already. Choose the model as it was before the plan.')
