"""The words in which people say whether a link is there."""

import re
import unicodedata
from enum import Enum
from typing import NamedTuple


class Existence(Enum):
    EXISTS = "exists"
    OFFERED = "offered"
    """Up for choice, so it must have a price."""
    PLANNED = "planned"
    """Not there yet. With a price it is a candidate."""
    ABSENT = "absent"
    """Of no use today, and not up for choice: out of service, on order, under construction or given up."""
    UNSAID = "unsaid"
    """A state that a link of either kind can be in, like an open switch."""


class Meaning(NamedTuple):
    existence: Existence
    is_plain: bool
    """Whether the word means this under any header. "Planned" does, while "new" and "down" do not."""


_PLAIN = {
    Existence.EXISTS: """existing, exists, built, as built, operational, in service, in operation, commissioned,
        bestand, bestehend, in betrieb, existant, existante, en service, existente, en servicio, bestaand, in bedrijf,
        esistente, in esercizio""",
    Existence.OFFERED: "candidate, kandidat, candidat, candidato, kandidaat",
    Existence.PLANNED: """planned, proposed, future, unbuilt, not built, not yet built, to be built, to build,
        non existing, non existent, not existing, does not exist, in planning, geplant, in planung, prevu, prevue,
        planifie, planifiee, projete, en projet, propuesto, planificado, proyectado, previsto, gepland, pianificato,
        planejado, planejada, planeado, planificada, propuesta, planowany, planowana,
        suunniteltu, planerad, planlagt""",
    Existence.ABSENT: """under construction, in construction, being built, decommissioned, decommissioning, retired,
        abandoned, removed, dismantled, demolished, disused, mothballed, out of service, not in service, out of order,
        out of use, not in use, not operational, non operational, inactive, cancelled, canceled, ceased,
        not feasible, infeasible, unfeasible, im bau, stillgelegt,
        ausser betrieb, en construction, hors service, abandonne, en construccion, fuera de servicio, abandonado,
        in aanbouw, in aanleg, buiten gebruik, buiten bedrijf, buiten dienst, in costruzione, fuori servizio""",
}
_IN_A_STATUS_COLUMN = {
    Existence.EXISTS: """active, live, current, link, connected, installed, in use, lit, up, on, online, energized,
        energised, exist, exst, done, operating, ok, complete, completed, constructed, deployed, production,
        enabled, aktiv, actif, activo, actief""",
    Existence.OFFERED: "option, optional, potential, possible, new, new build, offered, quoted",
    Existence.PLANNED: """plan, planning, proposal, prop, design, designed, concept, draft, announced, to do,
        planung, neu""",
    Existence.ABSENT: """construction, in progress, rejected, withdrawn, expired, down, off, offline, disabled,
        disconnected, deactivated, de energized, de energised, failed, faulty, broken, deleted, suspended, obsolete,
        oos, out, abnd, terminated, declined, no bid, no quote, superseded, ordered, on order,
        inaktiv, inactif, inactivo, vervallen""",
    Existence.UNSAID: "open, opened, closed, cv, normally open, normally closed, standby, spare, dark",
}
_FILLERS = re.compile(r"\b(?:q?\d+|for|since|from|until|by|still|currently|temporarily|permanently|in place)\b")
_NEGATION = re.compile(r"(?:not ?yet|no ?longer|not|non|nicht)(.+)")


def words(text: str) -> str:
    """In lower case with no accents, and with spaces where there were capitals or underscores."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[_-]", " ", text).casefold()
    return spaced if spaced.isascii() else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced))


def _phrases(listing: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in listing.split(",")]


_MEANINGS = {
    phrase.replace(" ", ""): Meaning(existence, vocabulary is _PLAIN)
    for vocabulary in (_PLAIN, _IN_A_STATUS_COLUMN)
    for existence, listing in vocabulary.items()
    for phrase in _phrases(listing)
}


def plain_phrases(*kinds: Existence) -> re.Pattern[str]:
    """Finds those that need no header, within `words`."""
    phrases = (phrase.replace(" ", " ?") for kind in kinds for phrase in _phrases(_PLAIN[kind]))
    return re.compile(rf"\b(?:{'|'.join(phrases)})\b")


def meaning_of(text: str) -> Meaning | None:
    """Of the whole text, such as "Out-of-service" or "planned for 2027"."""
    key = "".join(filter(str.isalpha, _FILLERS.sub("", words(text[:100]))))
    if key in _MEANINGS:
        return _MEANINGS[key]
    denied = _MEANINGS.get(negation[1]) if (negation := _NEGATION.fullmatch(key)) else None
    return Meaning(Existence.ABSENT, denied.is_plain) if denied and denied.existence == Existence.EXISTS else None
