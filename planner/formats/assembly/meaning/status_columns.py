"""Finds the columns that say whether a link exists, whatever their headers, and what each value says."""

import re
from dataclasses import dataclass
from functools import cached_property

from planner.core.model.status_words import Existence, Meaning, meaning_of, plain_phrases, words
from planner.formats.assembly.meaning.evidence import Evidence, Understood
from planner.formats.assembly.meaning.flags import NO, OF_A_LINK, Flag, are_yes_or_no, flag_meanings, flag_named
from planner.formats.assembly.meaning.headers import plain
from planner.formats.cells import BLANKS, UNCALCULATED, distinct, fault_in, is_blank, texts

_STATUS = re.compile(
    rf"{OF_A_LINK}(?:(?:build|construction|service|op|oper|operating|operational|project|admin|lifecycle)?"
    r"(?:status|statut|estado|stato)|lifecycle(?:state|stage|phase)?|(?:build|service|operational)state|betriebsstatus)"
)
_MAY_BE_STATUS = re.compile(
    r"status|state|phase|stage|lifecycle|zustand|etat|toestand|situa[tc]|availability|exist|^build$"
)
# A planned upgrade or outage is of a link that is there.
_OF_WORK = re.compile(r"maint|upgrade|outage|inspect|survey|repair|renew|replace|refurb|payment|invoice|wartung")
_MAY_BE_A_KIND = re.compile(r"type|typ$|kind|category|class|condition|layer|scenario|^power$")
# OpenStreetMap's way to say that something is not there: `proposed:power=line`.
_PREFIX = re.compile(r"(proposed|planned|construction|abandoned|disused|demolished|removed|razed):.+")
_CUT_LENGTH = 10
_IN_FULL = """under_construction out_of_service not_in_service decommissioned commissioned commissioning_year
    operational in_operation lifecyclestatus construction_year installation_date retirement_date abandon_date
    ready_for_service date_abandoned date_retired""".split()  # noqa: SIM905
"""A Shapefile cuts these short."""
_WIRES = re.compile(r"(?i)[abcnl123 ,/-]*[abcn][abcnl123 ,/-]*|(single|two|three|[123]).?ph(ase)?")
NOT_THERE = plain_phrases(Existence.OFFERED, Existence.PLANNED, Existence.ABSENT)
_ANY_PLAIN = plain_phrases(Existence.EXISTS, Existence.OFFERED, Existence.PLANNED, Existence.ABSENT)
_MOST_WORDS_IN_A_STATUS, _MOST_PHASES = 4, 6


@dataclass(frozen=True)
class StatusColumn:
    header: str
    meanings: dict[str, Meaning | None]
    """Of each value that bears on the link's existence. None for one that must be asked about."""
    is_declared: bool = False
    """Whether the header says that this is its purpose."""
    is_flag: bool = False
    """Whether its values mean nothing without the header, as with yes and no."""

    @cached_property
    def _said(self) -> set[Existence]:
        return {meaning.existence for meaning in self.meanings.values() if meaning}

    @property
    def says_exists(self) -> bool:
        return Existence.EXISTS in self._said

    @property
    def speaks_of_both(self) -> bool:
        """Whether it tells existing links from candidates."""
        return self.says_exists and bool(self._said & {Existence.OFFERED, Existence.PLANNED})


def status_columns(part: Understood) -> list[StatusColumn]:
    """The column that is taken as the status comes first."""
    chosen = part.fields.get("status")
    is_declared = part.evidence_for("status") >= Evidence.HEADER
    found = [_column(part, chosen, is_declared)] if chosen else []
    others = [] if part.sheet.is_a_model else part.spare_headers()
    found += [_column(part, header, is_declared=False) for header in others]
    return [column for column in found if column is not None and column.meanings]


def unread_phases(part: Understood, read: list[StatusColumn]) -> dict[str, str]:
    """The columns that are headed like a status and hold a few codes that we cannot read, each with one of them."""
    found, known = {}, {column.header for column in read}
    for header in part.spare_headers():
        is_likely = header not in known and _MAY_BE_STATUS.search(plain(header))
        values = distinct(part.sheet.columns[header]) if is_likely else set()
        is_read = all(meaning_of(value) or _WIRES.fullmatch(value) for value in values)
        if 1 < len(values) <= _MOST_PHASES and not is_read and not _OF_WORK.search(plain(header)):
            found[header] = max(values)
        elif header not in known and UNCALCULATED in part.sheet.columns[header]:
            found[header] = "formulas that were never calculated"
    return found


def unread_remarks(part: Understood, read: list[StatusColumn]) -> dict[str, list[str]]:
    """By header, the longer texts in which a word like "planned" occurs. It may be about something else."""
    known = {column.header: column.meanings for column in read}
    found = {
        header: [value for value in _mentions(part, header, NOT_THERE) if value not in known.get(header, ())]
        for header in (*part.spare_headers(), *known)
    }
    return {header: values for header, values in found.items() if values}


def _column(part: Understood, header: str, is_declared: bool) -> StatusColumn | None:
    name, cells = _meant(header), part.sheet.columns[header]
    if prefix := _PREFIX.fullmatch(header):
        said = meaning_of(prefix[1]) or Meaning(Existence.ABSENT, is_plain=True)
        return StatusColumn(header, dict.fromkeys(distinct(cells) - NO, said), is_flag=True)
    if _OF_WORK.search(name) and not is_declared:
        return None
    is_declared = is_declared or bool(_STATUS.fullmatch(name))
    asks = flag_named(name)
    is_likely = is_declared or bool(asks or _MAY_BE_STATUS.search(name))
    is_a_kind = bool(_MAY_BE_A_KIND.search(name))
    mentions = [] if is_likely or is_a_kind else _mentions(part, header, _ANY_PLAIN)
    if not (is_likely or is_a_kind or mentions) or is_blank(cells):
        return None
    values = {value for value in distinct(cells) if value.casefold() not in BLANKS}
    if asks is None and is_declared and are_yes_or_no(values):
        asks = Flag(yes=Existence.EXISTS, no=Existence.ABSENT)
    if name == "construction" and not are_yes_or_no(values):
        asks, is_likely = None, False  # it says how the link is built
    if asks is not None and (answers := flag_meanings(asks, values, has_blanks="" in texts(cells))) is not None:
        return StatusColumn(header, answers, is_flag=True)
    meanings = {value: _meaning_in(name, value) for value in mentions or values}
    if is_declared or ("exist" in name and asks is None and len(values) <= _MOST_PHASES):
        return StatusColumn(header, meanings, is_declared) if meanings else None
    return _by_values(header, meanings, values, is_likely, is_a_kind)


def _meant(header: str) -> str:
    cut = header.casefold() if len(header) == _CUT_LENGTH else "\0"
    return plain(next((full for full in _IN_FULL if full.startswith(cut) or plain(full).startswith(cut)), header))


def _meaning_in(name: str, value: str) -> Meaning | None:
    """A CAD layer ends in its status, as in C-WATR-ABND."""
    if name == "power" and value == "construction":
        return Meaning(Existence.ABSENT, is_plain=True)
    return meaning_of(value) or (meaning_of(re.split("[-_]", value)[-1]) if name == "layer" else None)


def _by_values(
    header: str, meanings: dict[str, Meaning | None], values: set[str], is_likely: bool, is_a_kind: bool
) -> StatusColumn | None:
    """For a column that is about existence only if its values show it."""
    read = {value: each for value, each in meanings.items() if each and each.existence != Existence.UNSAID}
    # "OK" among states and "new" among kinds of cable mean nothing, until most of the column is such words.
    is_mostly_read = 2 * len(read) > len(values) and (is_likely or (is_a_kind and len(read) > 1))
    known = {value: meaning for value, meaning in read.items() if meaning.is_plain or is_mostly_read}
    known |= {value: each for value, each in read.items() if is_likely and each.existence != Existence.EXISTS}
    unclear = {
        value
        for value in (meanings.keys() - read.keys() if is_likely or is_a_kind else ())
        if (len(value.split()) <= _MOST_WORDS_IN_A_STATUS and NOT_THERE.search(words(value)))
        or (is_likely and fault_in(value))
    }
    if not known and not unclear:
        return None
    others = {}
    if known and (is_likely or is_a_kind or len(values) <= _MOST_PHASES):
        others = {value: meaning_of(value) for value in values - known.keys()}
    # Where some cells say "existing", the others are likely to say that their links are not.
    says_exists = any(each and each.existence == Existence.EXISTS for each in (*known.values(), *others.values()))
    kept = {value: meaning for value, meaning in others.items() if meaning or says_exists or fault_in(value)}
    return StatusColumn(header, {**kept, **dict.fromkeys(unclear), **known})


def _mentions(part: Understood, header: str, pattern: re.Pattern[str]) -> list[str]:
    """The values in which the pattern occurs. One search of them all rules most columns out."""
    values = {cell for cell in part.sheet.columns[header] if type(cell) is str}
    whole = "\n".join(values)
    if not re.search(r"[^\W\d_]{4}", whole) or not pattern.search(words(whole)):
        return []
    return sorted(value for value in set(texts(values)) if pattern.search(words(value)))


def quoted(value: str) -> str:
    return f'"{" ".join(value[:60].split())}"' if value else "nothing"
