"""One reading of some files: what the user has said, and what there is to tell and to ask them."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from planner.formats.read_options import ChoiceNeededError, ReadOptions, answering, question_of

Box = tuple[float, float, float, float]
"""West, south, east and north."""


@dataclass
class Reading:
    options: ReadOptions = field(default_factory=ReadOptions)
    step: Callable[[str], None] = lambda _: None
    """Told of each stage and every so many rows. It may raise, to stop the reading."""
    questions: dict[str, str | None] = field(default_factory=dict)
    """Those that came up, each with the answer that was used."""
    snap_used: float | None = None
    snap_advised: float | None = None
    """A distance that would join lines which nearly meet."""
    is_attended: bool = False
    """Whether someone is there to answer, so that a doubt may stop the reading where a script must carry on."""
    updated: Counter[str] = field(default_factory=Counter)
    """How many of the project's links and candidates were changed, by that noun."""
    unknown_rows: int = 0
    """How many rows name a site that neither the project nor a table of sites has."""
    area: Box | None = None
    """If it is set, a reader may leave out what lies outside."""
    _is_warning: dict[str, bool] = field(default_factory=dict)

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings included."""
        return tuple(self._is_warning)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(text for text, is_warning in self._is_warning.items() if is_warning)

    def note(self, text: str, is_warning: bool = False) -> None:
        self._is_warning.setdefault(text, is_warning)

    def warn(self, text: str) -> None:
        """For a guess or an omission that could change the answer."""
        self.note(text, is_warning=True)

    def answer(self, question: str, usual: str | None = None) -> str | None:
        """The user's, else the usual one. An answer to `status` also serves each `status:WORD`, and so for `site`."""
        given = self.options.answer_to(question) or self.options.answer_to(question.partition(":")[0])
        self.questions[question] = given or usual
        return given or usual

    def ask(self, question: str, cause: str, usual: str | None = None) -> str:
        """As `answer`, but reading stops if there is none."""
        answer = self.answer(question, usual)
        if answer is None:
            raise ChoiceNeededError(cause, question)
        return answer

    def tell(self, question: str, outcome: str, is_safe: bool = False) -> None:
        """Notes what came of an answer. Unless it was the user's, that is a warning, with the way to change it."""
        if self.options.answer_to(question):
            self.note(outcome)
            return
        others = (answer for answer in question_of(question).answers if answer != self.questions[question])
        flags = " or ".join(answering(question, answer) for answer in others)
        self.note(f"{outcome} To decide otherwise, use {flags}.", is_warning=not is_safe)
