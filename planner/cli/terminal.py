"""Writes to the terminal. Users' text is never read as markup or as control codes."""

import json
import re
import shutil
import signal
import sys
import textwrap
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from planner.cli import text_table

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")

_SECONDS_OF_IMPATIENCE = 5


def say(text: str, gist: str = "") -> None:
    """The `gist` is said again at the end, if the start of the text has scrolled out of sight by then."""
    text = _wrapped(sys.stdout, text)
    if gist and _is_terminal(sys.stdout) and text.count("\n") + 2 > shutil.get_terminal_size().lines:
        text += "\n\n" + _wrapped(sys.stdout, gist)
    _write(sys.stdout, text)


def say_json(answer: object) -> None:
    _write(sys.stdout, json.dumps(answer))


def complain(text: str) -> None:
    _write(sys.stderr, _wrapped(sys.stderr, text))


def table(header: Sequence[str], rows: Sequence[Sequence[str]], right_aligned: int) -> str:
    """For standard output. It fits a terminal, and keeps each row on one line for a pipe."""
    width = shutil.get_terminal_size().columns if _is_terminal(sys.stdout) else None
    return text_table.table(header, rows, right_aligned, width)


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """Gives a function that shows a passing message on standard error, if that is a terminal."""
    if not _is_terminal(sys.stderr):
        yield lambda _: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda message: status.update(Text(_CONTROL.sub(" ", message)))


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _wrapped(stream: TextIO | None, text: str) -> str:
    """A terminal would break long lines in the middle of a word or a number. A pipe gets them whole."""
    if not _is_terminal(stream):
        return text
    width = shutil.get_terminal_size().columns

    def fitted(line: str) -> str:
        hanging = "    " * line.startswith(" ")
        return textwrap.fill(line, width, subsequent_indent=hanging, break_long_words=False, break_on_hyphens=False)

    return "\n".join(line if len(line) <= width else fitted(line) for line in text.split("\n"))


def _write(stream: TextIO | None, text: str) -> None:
    if stream is not None:  # a program started without a console has no streams
        encoding = stream.encoding or "utf-8"
        stream.write(_CONTROL.sub(" ", text).encode(encoding, "replace").decode(encoding) + "\n")
        stream.flush()


@contextmanager
def interrupts_as_stop() -> Iterator[Callable[[], bool]]:
    """Gives whether Ctrl+C has been pressed. Pressing it again soon after does not cost the answer."""
    first: list[float] = []

    def note(*_: object) -> None:
        first.append(time.monotonic())
        if first[-1] - first[0] > _SECONDS_OF_IMPATIENCE:
            raise KeyboardInterrupt

    usual = signal.signal(signal.SIGINT, note)
    try:
        yield lambda: bool(first)
    finally:
        signal.signal(signal.SIGINT, usual)


def tell_notes(notes: tuple[str, ...], warnings: tuple[str, ...]) -> None:
    for note in sorted(notes, key=warnings.__contains__):  # the warnings end up nearest the answer
        complain(f"{'warning' if note in warnings else 'note'}: {note}")
