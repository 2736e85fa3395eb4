"""What the user can say about some files, and the questions that a file can leave open."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from planner.core.errors import PlannerError

Role = Literal["sites", "links", "candidates", "skip"]
_FLAGS = ("--assume", "--column", "--sheet", "--snap", "--suggest")


class Question(NamedTuple):
    title: str
    answers: Mapping[str, str]
    """Each answer, and how to offer it."""


QUESTIONS = {
    "decimal": Question(
        "Numbers", {"point": "A point marks decimals: 1,234.5", "comma": "A comma marks decimals: 1.234,5"}
    ),
    "case": Question("Similar ids", {"same": "They are one site", "different": "They are different sites"}),
    "site": Question("The name", {"same": "It is the site that was suggested", "new": "It is a new site"}),
    "known": Question("Rows it has already", {"update": "Update them", "add": "Add them a second time"}),
    "axes": Question("Positions", {"swap": "Swap longitude and latitude", "plain": "Treat them as plain x and y"}),
    "directions": Question(
        "Both directions", {"fold": "One link for each pair of directions", "keep": "Two parallel links"}
    ),
    "status": Question(
        "Links marked", {"existing": "They exist", "candidate": "They are candidates", "skip": "Leave them out"}
    ),
    "unpriced": Question(
        "With no cost", {"length": "Price them by their length", "existing": "They exist", "skip": "Leave them out"}
    ),
    "currencies": Question("Several currencies", {"same": "Compare the amounts as they stand"}),
    "matrix": Question("Unequal costs", {"cheaper": "Take the cheaper", "dearer": "Take the dearer"}),
    "ones": Question("A matrix of 0 and 1", {"links": "1 is an existing link", "costs": "They are costs"}),
    "ends": Question("Line ends", {"ids": "Use the lines' own end ids", "geometry": "Join lines by where they end"}),
    "placeholders": Question("Ends like TBD", {"skip": "Leave their links out", "sites": "They are sites"}),
    "areas": Question("Areas where lines end", {"sites": "They are sites", "skip": "Leave them out"}),
    "unended": Question("No [END]", {"whole": "The file is whole"}),
    "encoding": Question(
        "Text encoding",
        {
            "utf-8": "Unicode (UTF-8)",
            "cp1252": "Western European",
            "cp1250": "Central European",
            "cp1251": "Cyrillic",
            "cp1253": "Greek",
            "cp1254": "Turkish",
            "cp1257": "Baltic",
            "cp850": "DOS",
            "mac_roman": "Old Mac",
            "cp932": "Japanese",
            "gb18030": "Chinese",
            "cp949": "Korean",
        },
    ),
}
"""`encoding` takes any other codec's name too. `status:WORD` and `site:NAME` ask about that word or name alone."""


def question_of(key: str) -> Question:
    return QUESTIONS[key.partition(":")[0]]


def answering(key: str, answer: str) -> str:
    """The flag that gives this answer, as it would be typed."""
    return f"--assume {key}={answer}" if re.fullmatch(r"[\w:.-]+", key) else f'--assume "{key}={answer}"'


def without_advice(message: str) -> str:
    """The message without its last sentence, if that names a flag. For readers who have no command line."""
    flag = min((message.index(flag) for flag in _FLAGS if flag in message), default=0)
    end = max(message.rfind(mark, 0, flag) for mark in (". ", "? "))
    return message[: end + 1] if end > 0 else message


class ChoiceNeededError(PlannerError):
    """A file can be read in more than one way."""

    def __init__(self, cause: str, question: str) -> None:
        flags = " or ".join(answering(question, answer) for answer in question_of(question).answers)
        super().__init__(f"{cause} Choose with {flags}.")
        self.question = question


@dataclass(frozen=True)
class ReadOptions:
    assume: Mapping[str, str] = field(default_factory=dict)
    snap: float | None = None
    """The distance in metres within which line ends meet."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header that holds a field, in any sheet that has it."""
    sheet_columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """The same for one sheet, by its name. An empty header means that the sheet lacks the field."""
    roles: Mapping[str, str] = field(default_factory=dict)
    """The `Role` of a sheet or layer, by its full name or its own."""

    def __post_init__(self) -> None:
        for key, answer in self.assume.items():
            if key not in QUESTIONS and not key.startswith(("status:", "site:")):
                raise PlannerError(f'nothing to assume about "{key}". Choose from {", ".join(QUESTIONS)}.')
            if key != "encoding" and answer not in question_of(key).answers:
                raise PlannerError(f'{key} can be {" or ".join(question_of(key).answers)}, not "{answer}".')
        for name, role in self.roles.items():
            if role not in get_args(Role):
                raise PlannerError(f'the sheet "{name}" can hold {" or ".join(get_args(Role))}, not "{role}".')
        if self.snap is not None and not 0 <= self.snap <= 1e6:
            raise PlannerError(f"the snap distance must be from 0 to 1,000,000 metres, not {self.snap}.")

    def answer_to(self, key: str) -> str | None:
        return next((answer for asked, answer in self.assume.items() if asked.casefold() == key.casefold()), None)

    def columns_of(self, sheet_name: str) -> dict[str, str]:
        return {**self.columns, **self.sheet_columns.get(sheet_name, {})}
