"""Gives a map's lines their ends: those that they name, else the sites and lines at which they end."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.core.arrays import TEXT, Floats, ints, mask_of
from planner.core.errors import PlannerError
from planner.core.model.tables import fresh_ids
from planner.core.phrases import count, listed
from planner.formats.assembly.meaning.evidence import Understood
from planner.formats.assembly.meaning.numbers import Numbers
from planner.formats.assembly.sites.site_list import SiteList
from planner.formats.cells import end_texts
from planner.formats.read_context import Reading
from planner.formats.sheet import ENDS, Sheet

_DEFAULT_SNAP = 1.0
_WIDER_SNAPS = (10.0, 100.0, 1000.0)
_MOST_LINES_TRIED_WIDER = 5_000
_SOURCE, _TARGET = "\0source", "\0target"


class DrawnRow(NamedTuple):
    part: int
    """Its sheet's place among all."""
    row: int
    shape: Floats


class _Piece(NamedTuple):
    source: str
    target: str
    route: Floats | None
    metres: float


def snap_of(reading: Reading) -> float:
    return _DEFAULT_SNAP if reading.options.snap is None else reading.options.snap


def named_ends(part: Understood, reading: Reading) -> list[tuple[str, str]]:
    """Blank where a line does not name both."""
    if not part.has_ends or reading.options.answer_to("ends") == "geometry":
        return [("", "")] * len(part.sheet)
    pairs = zip(*(end_texts(part.cells(end)) for end in ENDS), strict=True)
    return [(one, other) if one and other else ("", "") for one, other in pairs]


def with_line_ends(parts: list[Understood], sites: SiteList, reading: Reading) -> list[Understood]:
    """Lines keep the ends that they name. The others are joined by where they lie, and split where they meet."""
    ends, loose = dict[int, list[tuple[str, str]]](), list[DrawnRow]()
    for at, part in enumerate(parts):
        if part.sheet.layer == "lines" and part.holds_links:
            ends[at] = _checked_ends(part, reading)
            _admit(part, ends[at], sites, reading)
            loose += [
                DrawnRow(at, row, np.repeat(shape, 2, axis=0) if len(shape) == 1 else shape)
                for row, shape in enumerate(part.sheet.shapes or ())
                if shape is not None and not ends[at][row][0]
            ]
    pieces = _joined(loose, sites, reading) if loose else {}
    return [
        _rebuilt(part, ends[at], pieces.get(at, {}), reading) if at in ends else part for at, part in enumerate(parts)
    ]


def _admit(part: Understood, ends: list[tuple[str, str]], sites: SiteList, reading: Reading) -> None:
    """Makes a site, where its line ends, of each named end that is none yet."""
    sheet, known = part.sheet, len(sites.ids)
    if sheet.geographic is not None:
        sites.set_geographic(sheet, sheet.geographic)
    named = [row for row, (one, _) in enumerate(ends) if one]
    if not named:
        return
    rows = sites.find(part, list(zip(*ends, strict=True)), mask_of(len(sheet), named), may_add=True)
    if new := sites.ids[known:]:
        made = f"{count(len(new), 'site')} made from the ends that its lines name: {listed(new)}."
        reading.note(f"{sheet.name}: {made}", is_warning=sites.is_listed)
    drawn = {row: shape for row in named if sheet.shapes is not None and (shape := sheet.shapes[row]) is not None}
    if drawn:
        sites.place(sheet, rows[list(drawn)], np.array([shape[[0, -1]] for shape in drawn.values()]))


def _checked_ends(part: Understood, reading: Reading) -> list[tuple[str, str]]:
    """Columns called start and end may hold dates. Ids are believed if lines that share one also meet."""
    ends, first_tips, agree, disagree = named_ends(part, reading), dict[str, Floats](), 0, 0
    for pair, shape in list(zip(ends, part.sheet.shapes or (), strict=True))[:2000]:
        for end in set(pair) if pair[0] and shape is not None else ():
            assert shape is not None
            tips = shape[[0, -1]] @ [1, 1j]
            if (seen := first_tips.setdefault(end, tips)) is not tips:
                is_near = np.abs(tips[:, None] - seen).min() <= max(abs(np.diff(tips)[0]), abs(np.diff(seen)[0])) / 2
                agree, disagree = agree + is_near, disagree + (not is_near)
    if first_tips and not (part.sheet.is_ours or reading.options.answer_to("ends")):
        names = f'"{part.fields["source"]}" and "{part.fields["target"]}"'
        if disagree > agree:
            reading.ask("ends", f"{part.sheet.name}: {names} look like end ids, but lines that share one do not meet.")
        elif not agree and len(first_tips) > 2:
            reading.answer("ends", "ids")
            reading.tell("ends", f"{part.sheet.name}: {names} were taken as end ids, yet no two lines share one.")
    return ends


def _joined(loose: list[DrawnRow], sites: SiteList, reading: Reading) -> dict[int, dict[int, list[_Piece]]]:
    from planner.formats.assembly.maps.junctions import Junctions

    points, lines, snap = sites.points(), [line.shape for line in loose], snap_of(reading)

    def joined_within(metres: float) -> Junctions:
        return Junctions(lines, points, bool(sites.geographic), metres, reading.step)

    junctions = joined_within(snap)
    stretches, reading.snap_used = list(junctions.stretches()), snap
    made = list(dict.fromkeys(node for stretch in stretches for node in stretch.ends if node >= len(points)))
    made_ids = fresh_ids("J", len(made), np.array(sites.ids, dtype=TEXT)).tolist()
    ids = dict(enumerate(sites.ids)) | dict(zip(made, made_ids, strict=True))
    sites.add_points(made_ids, junctions.points[ints(made)])
    reading.note(
        f"Joined {count(len(lines), 'line')} within {snap:g} m into {count(len(stretches), 'link')}, "
        f"with {count(len(made), 'site')} made at ends and junctions and {count(junctions.gaps_closed, 'gap')} closed."
    )
    if reading.options.snap is None and len(lines) <= _MOST_LINES_TRIED_WIDER and (now := junctions.pieces()) > 1:
        fewest, wider = min((joined_within(wider).pieces(), wider) for wider in _WIDER_SNAPS)
        if fewest < now:
            reading.snap_advised = wider
            reading.warn(
                f"The lines make {now} pieces; joined within {wider:g} m they make {fewest}. "
                f"For that, use --snap {wider:g}."
            )
    found: dict[int, dict[int, list[_Piece]]] = {}
    for stretch in stretches:
        at, row, _ = loose[stretch.line]
        found.setdefault(at, {}).setdefault(row, []).append(
            _Piece(ids[stretch.ends[0]], ids[stretch.ends[1]], stretch.route, stretch.metres)
        )
    return found


def _rebuilt(
    part: Understood, ends: list[tuple[str, str]], pieces: dict[int, list[_Piece]], reading: Reading
) -> Understood:
    old, fields = part.sheet, dict(part.fields)
    rows = [
        (row, piece)
        for row, shape in enumerate(old.shapes or ())
        for piece in pieces.get(row, [_Piece(*ends[row], shape, 0.0)])
    ]
    sheet = old.take(row for row, _ in rows)
    sources, targets, routes, extents = zip(*(piece for _, piece in rows), strict=True)
    used = {fields.get("source"), fields.get("target")} if any(one for one, _ in ends) else set()
    columns = {header: cells for header, cells in sheet.columns.items() if header not in used}
    sheet = replace(sheet, columns={**columns, _SOURCE: sources, _TARGET: targets}, shapes=routes)
    if "cost" in fields:
        sheet = _with_shared_costs(sheet, fields["cost"], np.array(extents), reading)
    by_place = np.array([row in pieces for row, _ in rows], dtype=np.bool_)
    return replace(
        part, sheet=sheet, fields=fields | {"source": _SOURCE, "target": _TARGET}, is_joined_by_place=by_place
    )


def _with_shared_costs(sheet: Sheet, header: str, metres: Floats, reading: Reading) -> Sheet:
    """Each row has the whole cost of the line that it is a piece of, and gets its share."""
    _, line = np.unique(sheet.numbers, return_inverse=True)
    if line.max() + 1 == len(sheet):
        return sheet
    reader, length = Numbers(sheet, [header], reading), metres + 1e-9
    try:
        cost = reader.column(header, "cost") * length / np.bincount(line, length)[line]
    except PlannerError:  # reading the rows will say what is wrong, if it matters
        return sheet
    reading.note(f"{sheet.name}: where a line became several links, its cost was shared among them by length.")
    columns = {**sheet.columns, header: cost.round(2).tolist()}
    return replace(sheet, columns=columns, currency=sheet.currency or reader.currency)
