"""Decides for each row whether its link exists, is a candidate, or is left out."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from planner.core.arrays import Column, Mask
from planner.core.model.status_words import Existence, Meaning, words
from planner.core.phrases import count, listed
from planner.formats.assembly.meaning.evidence import Evidence, Understood
from planner.formats.assembly.meaning.flags import are_yes_or_no
from planner.formats.assembly.meaning.headers import taken_as
from planner.formats.assembly.meaning.status_columns import (
    NOT_THERE,
    StatusColumn,
    quoted,
    status_columns,
    unread_phases,
    unread_remarks,
)
from planner.formats.cells import distinct, fault_in, texts
from planner.formats.read_context import Reading


class Status(IntEnum):
    """Where columns disagree, the highest holds, so that none can make a link of what another denies."""

    UNSAID = 0
    EXISTING = 1
    CANDIDATE = 2
    PLANNED = 3
    """A candidate that may lack a price."""
    SKIP = 4


_MOST_ASKED_AT_ONCE = 6
_OF_A_STANDING_QUOTE = re.compile(
    r"(quote )?(received|submitted|valid|firm|final|budgetary|indicative|feasible)( quote)?"
)
ANSWERS = {"existing": Status.EXISTING, "candidate": Status.CANDIDATE, "skip": Status.SKIP}
OUTCOMES = {"existing": "read as existing", "candidate": "read as candidates", "skip": "left out"}


@dataclass(frozen=True)
class Statuses:
    of_rows: Column
    spent_header: str | None
    """The column that says nothing more than this, and so need not be kept as an attribute."""


def statuses(part: Understood, has_cost: Mask, reading: Reading) -> Statuses:
    sheet, columns = part.sheet, status_columns(part)
    said, spent = np.zeros(len(sheet), dtype=np.int8), None
    for column in columns:
        written = texts(sheet.columns[column.header])
        verdicts = _verdicts(part, column, written, reading)
        said = np.maximum(said, np.array([verdicts.get(value, Status.UNSAID) for value in written], dtype=np.int8))
        is_whole = not column.is_flag and all(verdicts.get(value) for value in set(written) - {""})
        if column.header == part.fields.get("status") and is_whole and not sheet.vouched_by:
            spent = column.header
    if part.role == "links":
        said = np.maximum(said, _by_remarks(part, columns, reading))
    usual = np.full(len(sheet), Status.CANDIDATE if part.role == "candidates" else Status.EXISTING, dtype=np.int8)
    if part.prices_tell:
        usual[has_cost] = Status.CANDIDATE
    is_unsaid = said == Status.UNSAID
    if part.role == "links":
        _note_unsaid(part, columns, usual[is_unsaid], reading)
    return Statuses(np.where(is_unsaid, usual, said), spent)


def _verdicts(part: Understood, column: StatusColumn, written: list[str], reading: Reading) -> dict[str, Status]:
    sheet, rows = part.sheet, Counter(written)
    first_row = {value: row for row, value in reversed(list(enumerate(written)))}
    if part.evidence_for("status") == Evidence.USER and column.header != part.fields.get("status"):
        return {}
    voucher = _voucher(part, column)
    verdicts, unknown = {}, sorted(value for value, meaning in column.meanings.items() if meaning is None)
    for value in unknown[:_MOST_ASKED_AT_ONCE] if part.role == "links" and not voucher else ():
        reading.answer(f"status:{value}")
    for value in sorted(column.meanings, key=first_row.__getitem__):
        meaning, place = column.meanings[value], sheet.place(first_row[value])
        existence = meaning and meaning.existence
        if fault := fault_in(value):
            raise sheet.error(first_row[value], f"the status is {fault}.{taken_as(column.header, 'status')}")
        marked = f'{sheet.name}: {count(rows[value], "link")} with {quoted(value)} under "{column.header}"'
        if meaning and existence == Existence.EXISTS:
            verdicts[value] = _unless_offered(part, column, meaning, marked, reading)
        elif existence == Existence.UNSAID:
            if "closed" in value.casefold() and part.role == "links":
                reading.note(f"{marked}, counted as links that could be put to use.")
        elif existence in (Existence.OFFERED, Existence.PLANNED) and not voucher and _is_plain(part, column):
            verdicts[value] = Status.CANDIDATE if existence == Existence.OFFERED else Status.PLANNED
        elif meaning is None and (part.role == "candidates" or (column.is_declared and len(rows) == 1)):
            answer = reading.answer(f"status:{value}")  # unanswered, the sheet's role cannot fake a link
            verdicts[value] = ANSWERS[answer] if answer else Status.UNSAID
        elif not (voucher and part.role == "candidates"):
            verdicts[value] = _as_asked(column, value, reading, voucher=voucher, marked=marked, place=place)
    is_a_question = column.is_flag and any(are_yes_or_no({value}) for value in rows)
    if part.role == "candidates" and (column.is_declared or is_a_question) and len(rows) > 1 and not voucher:
        _warn_of_unread(part, column, [value for value in unknown if not verdicts[value]], reading)
    return verdicts


def _warn_of_unread(part: Understood, column: StatusColumn, values: list[str], reading: Reading) -> None:
    """A quote that is "lapsed" or "overtaken" would be chosen like any other."""
    if values := [value for value in values if not _OF_A_STANDING_QUOTE.fullmatch(words(value))]:
        marked = f'{part.sheet.name}: rows with {listed([*map(quoted, values)])} under "{column.header}"'
        reading.warn(f"{marked} were read as candidates. To leave some out, use --assume status:WORD=skip.")


def _voucher(part: Understood, column: StatusColumn) -> str:
    """Who says that the links count whatever this column remarks, if anyone does."""
    sheet = part.sheet
    if part.evidence_for("status") == Evidence.USER:
        return ""
    if sheet.vouched_by or column.header == part.fields.get("status"):
        return sheet.vouched_by
    has_our_words = distinct(sheet.columns.get("status", ())) == {"existing", "candidate"}
    is_like_ours = sheet.is_ours or (sheet.begins_like_ours and not column.is_flag and has_our_words)
    return "its own status column" if is_like_ours else ""


def _is_plain(part: Understood, column: StatusColumn) -> bool:
    """Whether "planned" needs no remark. Under a header like "Upgrade" it may be about something else."""
    return column.is_declared or column.is_flag or part.role == "candidates" or column.speaks_of_both


def _unless_offered(part: Understood, column: StatusColumn, meaning: Meaning, marked: str, reading: Reading) -> Status:
    """Among candidates, an "active" quote or an "existing" duct makes no link."""
    if part.role != "candidates":
        return Status.EXISTING
    is_said = part.role_evidence == Evidence.USER
    if not column.is_declared or not meaning.is_plain or (is_said and not column.speaks_of_both):
        reading.note(f"{marked}, read as candidates like the rest of the sheet.", is_warning=column.is_declared)
        return Status.UNSAID
    reading.note(f"{marked}, read as existing, though the sheet holds candidates.", is_warning=True)
    return Status.EXISTING


def _as_asked(column: StatusColumn, value: str, reading: Reading, *, voucher: str, marked: str, place: str) -> Status:
    """`marked` says which rows have the value, and `place` where the first of them is."""
    meaning = column.meanings[value]
    is_absent = meaning is not None and meaning.existence == Existence.ABSENT
    by_meaning = None if meaning is None else "skip" if is_absent else "candidate"
    usual = "existing" if voucher else by_meaning
    question = f"status:{column.header if column.is_flag and meaning else value}"
    cause = f'{place}: "{value[:80]}" in the column "{column.header}" does not say whether the link exists.'
    others = [
        f'"{other[:40]}"'
        for other, known in column.meanings.items()
        if not (known or reading.options.answer_to(f"status:{other}") or other == value)
    ]
    cause += f" Nor does {listed(sorted(others))}." if others else ""
    cause += " If no column is about that, use --column status=."
    answer = reading.ask(question, cause, usual)
    why = f", going by {voucher}" if voucher and not reading.options.answer_to(question) and answer == usual else ""
    is_answered = meaning is None or answer != "existing"
    outcome = "read as not built yet" if answer == usual == "candidate" else OUTCOMES[answer]
    reading.tell(question, f"{marked}, {outcome}{why}.", is_safe=is_answered and "status" in reading.options.assume)
    return Status.PLANNED if answer == "candidate" and meaning and not is_absent else ANSWERS[answer]


def _note_unsaid(part: Understood, columns: list[StatusColumn], usual: Column, reading: Reading) -> None:
    """Of the rows that no column speaks for."""
    column = next((column for column in columns if column.header == part.fields.get("status")), None)
    if column is None or part.sheet.vouched_by:
        return
    is_all_neutral = all(meaning and meaning.existence == Existence.UNSAID for meaning in column.meanings.values())
    for answer in ("existing", "candidate"):
        number = int((usual == ANSWERS[answer]).sum())
        is_doubtful = answer == "candidate" or (not is_all_neutral and (column.is_declared or column.says_exists))
        if number and is_doubtful:
            by_cost = ", since they have a cost" * (answer == "candidate")
            reading.warn(
                f'{part.sheet.name}: the column "{column.header}" does not say existing or candidate for '
                f"{count(number, 'row')}, {OUTCOMES[answer]}{by_cost}."
            )


def _by_remarks(part: Understood, columns: list[StatusColumn], reading: Reading) -> Column:
    """Warns of what may bear on the links and cannot be read, and takes the user's word on it."""
    sheet, said = part.sheet, np.zeros(len(part.sheet), dtype=np.int8)
    if sheet.is_ours or sheet.is_a_model or part.evidence_for("status") == Evidence.USER:
        return said
    for header, value in unread_phases(part, columns).items():
        reading.warn(
            f'{sheet.name}: the column "{header}" has values such as {quoted(value)}, and was only kept as an '
            f'attribute. If it says which links exist, use --column "status={header}".'
        )
    for header, values in ({} if sheet.vouched_by else unread_remarks(part, columns)).items():
        marked, question = set(values), f"status:{header}"
        rows = np.array([value in marked for value in texts(sheet.columns[header])])
        answer = reading.questions[question] = reading.options.answer_to(question) or "existing"
        said[rows] = np.maximum(
            said[rows], {"candidate": Status.PLANNED, "skip": Status.SKIP}.get(answer, Status.UNSAID)
        )
        word = NOT_THERE.findall(words(values[0]))[0]
        outcome = "which was not taken as their status" if answer == "existing" else OUTCOMES[answer]
        reading.tell(
            question,
            f'{sheet.name}: {count(int(rows.sum()), "link")} with a word like "{word}" under "{header}", {outcome}.',
        )
    return said
