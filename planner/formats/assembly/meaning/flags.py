"""Columns whose header asks whether a link exists, and whose cells answer with yes, no or a date."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from planner.core.model.status_words import Existence, Meaning, meaning_of
from planner.formats.cells import fault_in


class Flag(NamedTuple):
    """What each answer to the header's question means."""

    yes: Existence
    no: Existence


OF_A_LINK = "(?:link|line|edge|cable|pipe|span|asset|circuit|branch|br)?"
_WHEN = "(?:flag|yn|date|year|on|since)?"
_FLAGS = [
    (re.compile(rf"(?:date|year)?{OF_A_LINK}(?:is)?(?:{stems}){_WHEN}"), Flag(yes, no))
    for stems, yes, no in (
        (
            "inservice|active|operational|inoperation|enabled|energi[sz]ed|inuse|live|online|up|connected|available"
            "|insvc|inserv|inbetrieb|enservice|enservicio|inbedrijf|aktiv",
            Existence.EXISTS,
            Existence.ABSENT,
        ),
        (
            "exists?|existing|(?:already)?built|installed|commissioned|constructed|readyforservice|rfs|bestand"
            "|(?:build|install|installation|commissioning|construction)(?=date|year)"
            "|golive|cod|inbetriebnahme|baujahr|bouwjaar|validfrom",
            Existence.EXISTS,
            Existence.PLANNED,
        ),
        ("(?:technical(?:ly)?)?feasib(?:le|ility)|viable|buildable", Existence.UNSAID, Existence.ABSENT),
        ("candidate", Existence.OFFERED, Existence.EXISTS),
        ("planned|proposed|future|new|unbuilt|notbuilt|tobuild|tobebuilt|geplant", Existence.PLANNED, Existence.EXISTS),
        (
            "underconstruction|inconstruction|outofservice|notinservice|abandon(?:ed)?|retired?|retirement|removed"
            "|decommission(?:ed|ing)?|disused|dismantled|disabled|inactive|cancell?ed|deleted|stillgelegt|imbau"
            "|outserv|oos|construction(?!date|year)|validto|validuntil",
            Existence.ABSENT,
            Existence.UNSAID,
        ),
    )
]
_YES = {"true", "yes", "y", "t", "1", "1.0", "x", "ja", "j", "oui", "si", "sí", "wahr", "vrai", "waar", "✓", "✔"}
NO = {"false", "no", "n", "f", "0", "0.0", "nein", "nee", "non", "falsch", "faux", "onwaar", "✗", "✘"}
_YEAR = re.compile(r"(?<!\d)(?:1[89]\d\d|2\d\d\d|9999)(?=(?:[01]\d[0-3]\d)?(?!\d))")
_DAY_NUMBER = re.compile(r"[3-6]\d{4}")
_NO_DATE_BEFORE, _NO_DATE_AFTER = 1901, 2200


def flag_named(name: str) -> Flag | None:
    """For a header as `plain` writes it."""
    return next((flag for pattern, flag in _FLAGS if pattern.fullmatch(name)), None)


def are_yes_or_no(values: set[str]) -> bool:
    return {value.casefold() for value in values} <= _YES | NO


def flag_meanings(flag: Flag, values: set[str], has_blanks: bool) -> dict[str, Meaning | None] | None:
    """Of the values that bear on a link's existence. None if the column is no flag after all, such as a count."""
    meanings = {value: _answer(value, flag) for value in values}
    answers = {value.casefold() for value in values} & (_YES | NO)
    is_count = answers <= {"0", "1"} and any(value.isdigit() and not meaning for value, meaning in meanings.items())
    if is_count or not any(meaning or fault_in(value) for value, meaning in meanings.items()):
        return None
    if has_blanks and answers and answers <= _YES:  # only the rows that it holds for are ticked
        meanings[""] = Meaning(flag.no, is_plain=True)
    return {value: each for value, each in meanings.items() if not each or each.existence != Existence.UNSAID}


def _answer(value: str, flag: Flag) -> Meaning | None:
    if value.casefold() in _YES | NO:
        return Meaning(flag.yes if value.casefold() in _YES else flag.no, is_plain=True)
    written = _YEAR.search(value)
    if meaning_of(value) or not (written or _DAY_NUMBER.fullmatch(value)):
        return meaning_of(value)
    year = int(written[0]) if written else (date(1899, 12, 30) + timedelta(int(value))).year  # as Excel counts days
    if not _NO_DATE_BEFORE <= year <= _NO_DATE_AFTER:
        return Meaning(Existence.UNSAID, is_plain=True)
    is_to_come = year > date.today().year
    if flag.yes == Existence.ABSENT:
        return Meaning(Existence.UNSAID if is_to_come else flag.yes, is_plain=True)
    return Meaning(Existence.PLANNED if is_to_come else Existence.UNSAID, is_plain=True)
