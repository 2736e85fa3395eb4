"""Decides what each sheet holds: sites, links, candidates, or nothing that belongs to the network."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from planner.formats.assembly.meaning.end_columns import likely_ends
from planner.formats.assembly.meaning.evidence import Evidence, Remark, Understood
from planner.formats.assembly.meaning.id_columns import ends_named
from planner.formats.assembly.meaning.titles import kind_named, names_links, names_sites, says_new
from planner.formats.cells import end_texts, is_blank
from planner.formats.sheet import ENDS, Sheet

_KINDS = {"links": "existing links", "candidates": "candidates"}
_LEFT_OUT_BY_NAME = {
    "traffic": "it holds traffic and not links",
    "equipment": "it holds equipment or services and not links",
    "absent": "its links are not in service",
    "copy": "it is an older copy",
    "backdrop": "its lines are the surroundings and not links",
}


def as_stated(sheet: Sheet) -> Understood:
    part = Understood(sheet)
    if sheet.said:
        part.hold(sheet.said, Evidence.USER)
    if sheet.role:
        reason = sheet.why_left_out and _left_out(sheet, sheet.why_left_out)
        part.hold(sheet.role, Evidence.FORMAT, reason)
    if not (sheet.columns or sheet.layer):
        part.role, part.role_evidence = None, Evidence.NONE
        part.hold("skip", Evidence.FORMAT, "" if sheet.bundle else "is empty.", is_warning=False)
    return part


def tell_links(parts: Sequence[Understood]) -> None:
    """Gives a role to each sheet whose rows have two ends."""
    linking = [part for part in parts if part.can_link and part.role != "skip"]
    kinds = Counter(kind_named(part.sheet.title) for part in linking)
    for part in linking:
        _go_by_name(part, has_company=kinds.total() > 1 and bool(kinds.keys() - {"copy", "backdrop", "candidates"}))
    has_candidates = any(part.role == "candidates" for part in parts)
    bundles = defaultdict[str, list[Understood]](list)
    for part in linking:
        _go_by_prices(part, has_candidates)
        if part.role == "links" and part.sheet.bundle:
            bundles[part.sheet.bundle].append(part)
    for together in bundles.values():
        if len(together) > 1:
            _leave_out_lookalikes(together)
    _remark_on_company([part for part in linking if part.role == "links"])
    for part in parts:
        if part.holds_links and not part.can_link:
            part.role = None


def _go_by_name(part: Understood, has_company: bool) -> None:
    sheet, kind = part.sheet, kind_named(part.sheet.title)
    kind = kind or ("candidates" if has_company and says_new(sheet.title) else None)
    # A map's "services" are pipes, and a table's "roads" may be the very network.
    is_misleading = kind in ("traffic", "equipment") if sheet.layer else kind == "backdrop"
    if kind is None or is_misleading or (kind in ("copy", "backdrop") and not has_company):
        return
    if kind in ("links", "candidates"):
        is_plain = "status" in part.fields or (kind == "links") != _is_priced(part)
        reason = "" if is_plain else f"was read as {_KINDS[kind]}, going by its name."
        part.hold(kind, Evidence.HEADER, reason, is_warning=False)
    elif has_company or (sheet.bundle and kind == "traffic"):
        part.hold("skip", Evidence.HEADER, _left_out(sheet, f"its name says that {_LEFT_OUT_BY_NAME[kind]}"))
    elif not sheet.said:
        part.remarks.append(Remark(f"{sheet.name} was read as links, though its name says {_LEFT_OUT_BY_NAME[kind]}."))


def _go_by_prices(part: Understood, has_candidates: bool) -> None:
    sheet = part.sheet
    if part.role is not None or not (_is_priced(part) and sheet.is_a_table):
        part.hold("links", Evidence.SHAPE)
    elif "status" in part.fields:
        part.hold("links", Evidence.SHAPE)
        part.prices_tell = not has_candidates
    elif has_candidates:
        reason = "has costs, but was read as existing links, since other candidates are given."
        advice = f"If it holds candidates too, use {_flag(sheet, 'candidates')}."
        part.hold("links", Evidence.SHAPE, f"{reason} {advice}", is_warning=not names_links(sheet.title))
    else:
        reason = f"has costs and was read as candidates. If its links exist, use {_flag(sheet, 'links')}."
        part.hold("candidates", Evidence.SHAPE, reason)


def _leave_out_lookalikes(together: list[Understood]) -> None:
    """Among the sheets of one workbook, archive or folder, a second list of pairs would fake a second path."""
    guessed = [part for part in together if not part.sheet.said]
    sure = [part for part in guessed if _is_plainly_links(part) or not part.sheet.is_a_table]
    first, seen = (sure or guessed or together)[0], dict[frozenset[str], str]()
    for part in sorted(together, key=_precedence):
        sheet, pairs = part.sheet, _pairs(part)
        is_sure = part is first or bool(sheet.said) or _is_plainly_links(part) or not sheet.is_a_table
        repeated = [seen[pair] for pair in pairs if pair in seen]
        if 2 * len(repeated) > len(pairs) and not sheet.layer:
            reason = f"was left out, since most of its links are in {min(repeated)} too."
            part.hold("skip", Evidence.DATA, f"{reason} To read it instead, use {_flag(sheet, 'links')}.")
        elif not is_sure and (sure or list(sheet.columns) != list(first.sheet.columns)):
            advice = f"To read it, use {_flag(sheet, 'candidates')} or {_flag(sheet, 'links')}."
            part.hold("skip", Evidence.DATA, f"was left out, since the links are in {first.sheet.name}. {advice}")
        if part.role == "links":
            seen |= dict.fromkeys(pairs, sheet.name)


def _is_plainly_links(part: Understood) -> bool:
    return part.role_evidence > Evidence.SHAPE or names_links(part.sheet.title)


def _precedence(part: Understood) -> tuple[int, bool, bool, int]:
    """Of two versions of a list, the final one, else that of the later year."""
    title = part.sheet.title.casefold()
    year = max(map(int, re.findall(r"20\d\d", title)), default=0)
    return -part.role_evidence, not _is_plainly_links(part), not re.search("final|latest", title), -year


def _remark_on_company(existing: list[Understood]) -> None:
    """Where several sheets or layers give existing links, one that nothing vouches for may be something else."""
    several = [part for part in existing if not part.sheet.is_ours and "status" not in part.fields]
    sources = {_source(part.sheet) for part in existing}
    if len(sources) < 2:
        return
    for part in several:
        sheet = part.sheet
        is_doubted = not _is_plainly_links(part) or (bool(sheet.layer) and part.role_evidence == Evidence.SHAPE)
        if is_doubted and not part.role_remark:
            advice = f"If it holds something else, use {_flag(sheet, 'skip')} or {_flag(sheet, 'candidates')}."
            part.remarks.append(Remark(f"{sheet.name} is one of several that were read as existing links. {advice}"))


def _source(sheet: Sheet) -> str:
    """The folders of a KML file, or the networks of an Open Fibre file, are one source."""
    return sheet.name if sheet.bundle or not sheet.layer else re.split(r", | \(lines", sheet.name)[0]


def tell_sites(parts: Sequence[Understood]) -> None:
    """Gives a role to each other sheet that has ids. In a workbook, many a sheet has names and no sites."""
    unsure = []
    for part in parts:
        sheet = part.sheet
        if part.role == "sites" and not (sheet.layer or "id" in part.fields):
            part.role = None
        elif sheet.layer in ("points", "areas"):
            part.hold("sites", Evidence.FORMAT)
        elif part.role is None and not sheet.said and "id" in part.fields:
            has_positions = sheet.shapes is not None or part.fields.keys() & {"latitude", "y"}
            part.hold("sites", Evidence.HEADER if names_sites(sheet.title) or has_positions else Evidence.SHAPE)
            if part.role_evidence == Evidence.SHAPE:
                unsure.append(part)
    if not unsure:
        return
    named = ends_named(parts)
    sure = [part for part in parts if part.role == "sites" and part.role_evidence > Evidence.SHAPE]
    unexplained = named.difference(*(_labels(part) for part in sure))
    for part in sorted(unsure, key=lambda part: -len(_labels(part) & named)):
        sheet, labels = part.sheet, _labels(part)
        is_whole = len(part.values("id")) == len(sheet)
        is_needed = bool(labels & unexplained) or bool(part.fields.keys() & {"weight", "k"})
        is_the_list = not sure and named <= labels  # a blank or repeated id in it is then an error to report
        if sheet.bundle and (sure or named) and not (is_needed and (is_whole or is_the_list)):
            why = f'its column "{part.fields["id"]}" does not seem to list the sites'
            part.hold("skip", Evidence.DATA, _left_out(sheet, why, "sites"))
            continue
        unexplained -= labels
        is_one_of_several = len(sure) + len(unsure) > 1
        if len(part.spare_headers()) > 1 and (
            not labels & named or (is_one_of_several and likely_ends(sheet, part.spare_headers()))
        ):
            _doubt_sites(part)


def _doubt_sites(part: Understood) -> None:
    source, target = likely_ends(part.sheet, part.spare_headers()) or ("HEADER", "HEADER")
    text = (
        f'{part.sheet.name} was read as sites, with "{part.fields["id"]}" as the id, since no two of its columns are '
        f'known as a link\'s ends. If it holds links, use --column source="{source}" --column target="{target}".'
    )
    part.remarks.append(Remark(text))


def _labels(part: Understood) -> set[str]:
    return part.values("id", "name")


def _pairs(part: Understood) -> set[frozenset[str]]:
    columns = [end_texts(part.cells(end)) for end in ENDS] if part.has_ends else []
    return {frozenset(pair) for pair in zip(*columns, strict=True) if all(pair)}


def _is_priced(part: Understood) -> bool:
    return "cost" in part.fields and not is_blank(part.cells("cost"))


def _left_out(sheet: Sheet, why: str, role: str = "links") -> str:
    return f"was left out, since {why}. To read it, use {_flag(sheet, role)}."


def _flag(sheet: Sheet, role: str) -> str:
    return f'--sheet "{sheet.name}={role}"'
