"""The new pipes as EPANET's input: in a copy of the model, or as sections to add to it."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from planner.core.arrays import where
from planner.core.errors import PlannerError
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.formats.exports.additions import CAVEAT, Additions, additions, figures, neighbour
from planner.formats.file_bytes import read_bytes
from planner.formats.read_context import Reading
from planner.formats.readers.decoding import encoding_of
from planner.formats.readers.models.inp_text import END, METRIC, US_CUSTOMARY, sections_of

_LONGEST_ID = 31


def inp_bytes(project: Project, model: Path | None) -> bytes:
    new = additions(project)
    lines = _sections(project.network, new)
    if model is None:
        return "\r\n".join(["; Add these sections to the model's .inp file, just above [END].", *lines, ""]).encode()
    content = read_bytes(model)
    encoding = encoding_of(model.name, content, Reading())
    text = content.decode(encoding, errors="surrogateescape")
    _check_fits(project.network, new, model.name, text)
    end = found.start() if (found := END.search(text)) else len(text)
    added = ("\r\n" if "\r\n" in text else "\n").join(["", *lines, "", ""])
    try:
        return (text[:end] + added + (text[end:] or "[END]")).encode(encoding, errors="surrogateescape")
    except UnicodeEncodeError as fault:
        raise PlannerError(f'{model.name} is in {encoding}, which has no "{fault.object[fault.start]}".') from None


def _sections(network: Network, new: Additions) -> list[str]:
    sites = network.sites
    is_supply, head = sites.supply[new.sites], figures(sites, "head").max(initial=0)
    junctions, reservoirs = sites.ids[new.sites[~is_supply]], sites.ids[new.sites[is_supply]]
    placed = new.sites[~np.isnan(sites.x[new.sites])]
    routed = [(new.links.ids[row], new.links.route[row]) for row in new.links.routed_rows]
    parts = {
        "JUNCTIONS": [f" {_label(name)}\t0\t0\t;its elevation is not known" for name in junctions],
        "RESERVOIRS": [f" {_label(name)}\t{head:g}\t;its head is a guess" for name in reservoirs],
        "PIPES": list(_pipes(network, new)),
        "COORDINATES": [f" {_label(sites.ids[row])}\t{sites.x[row]}\t{sites.y[row]}" for row in placed],
        "VERTICES": [f" {_label(name)}\t{x}\t{y}" for name, route in routed for x, y in route[1:-1].tolist()],
    }
    sections = (line for heading, rows in parts.items() if rows for line in (f"[{heading}]", *rows))
    marked = sites.ids[sites.supply & (sites.attribute("kind") == "junction")].tolist()
    remarks = [CAVEAT, "Each new pipe has the diameter and roughness of a neighbour."]
    remarks += [f"The plan takes the junction {_label(name)} as a supply." for name in marked]
    return [*(f"; {remark}" for remark in remarks), *sections]


def _pipes(network: Network, new: Additions) -> Iterator[str]:
    old = network.links
    measures = METRIC if METRIC.length in old.attributes else US_CUSTOMARY
    diameter, roughness = figures(old, measures.diameter), figures(old, "roughness")
    for row, ends in enumerate(zip(new.links.source.tolist(), new.links.target.tolist(), strict=True)):
        like = neighbour(old, where(roughness > 0), ends, diameter)
        names = [new.links.ids[row], *network.sites.ids[list(ends)]]
        sizes = f"{max(new.km[row] / measures.km, 0.01):.2f}\t{diameter[like]:g}\t{roughness[like]:g}\t0\tOpen"
        yield " " + "\t".join([*map(_label, names), sizes, f";sized like {_label(old.ids[like])}"])


def _label(name: str) -> str:
    if len(name) > _LONGEST_ID or re.search(r'[;"\r\n]|^\[', name):
        raise PlannerError(f'EPANET cannot take the id "{name}". It allows {_LONGEST_ID} letters, and no ; or quotes.')
    return f'"{name}"' if re.search(r"\s", name) else name


def _check_fits(network: Network, new: Additions, name: str, text: str) -> None:
    sections = sections_of(name, text.lstrip("\ufeff"))
    nodes, links = (
        {line.words[0] for section in kinds for line in sections[section]}
        for kinds in (("JUNC", "RESE", "TANK"), ("PIPE", "PUMP", "VALV"))
    )
    nodes_needed = set(network.sites.ids[np.setdiff1d([new.links.source, new.links.target], new.sites)].tolist())
    if lacking := nodes_needed - nodes:
        raise PlannerError(f'{name} has no node "{min(lacking)}". Is it the model that this project came from?')
    if taken := (links & {*new.links.ids.tolist()}) | (nodes & {*network.sites.ids[new.sites].tolist()}):
        raise PlannerError(f'{name} has a "{min(taken)}" already. Choose the model as it was before the plan.')
