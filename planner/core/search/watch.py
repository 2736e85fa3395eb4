"""Runs work in a thread of its own, while the caller's thread keeps the time and listens for Stop."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import NamedTuple, TypeVar

from planner.core.arrays import Halt
from planner.core.model.plan import Ending

Result = TypeVar("Result")

THREAD_NAME = "planner-search"
_POLL_SECONDS = 0.02
# Work that starts late still gets this share of its grace.
_LEAST_SHARE = 1 / 3


class Grace(NamedTuple):
    """The halt is set this long after the run has been ended, or after the grace before it has run out."""

    halt: Halt
    seconds: float


class Watch:
    """One run, which once stopped or out of time stays so. Ctrl+C counts as a stop."""

    def __init__(self, stop: Callable[[], bool], time_limit: float) -> None:
        self.started = time.perf_counter()
        self._stop, self._deadline, self._is_cut_short = stop, self.started + time_limit, False
        self.ending: Ending = "finished"
        self._due = math.inf
        """When the last grace runs out."""

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.perf_counter()

    def cut_short(self) -> None:
        """Ends the run as its time limit would, until `resume`."""
        self._is_cut_short = True

    def resume(self) -> bool:
        """Whether the run goes on: it was not stopped, and has time left."""
        self._is_cut_short = False
        if self.ending != "stopped":
            self.ending = "stopped" if self._stop() else "finished" if self.seconds_left > 0 else "time-limit"
        self._due = math.inf if self.ending == "finished" else self._due
        return self.ending == "finished"

    def over(
        self,
        work: Callable[[], Result],
        graces: Sequence[Grace],
        tick: Callable[[], None] = lambda: None,
    ) -> Result:
        """What the work returns or raises. `tick` is called in this thread, and the work's is gone at the end."""
        outcome, done = Future[Result](), threading.Event()

        def run() -> None:
            try:
                outcome.set_result(work())
            except BaseException as failure:
                outcome.set_exception(failure)
            finally:
                done.set()

        thread = threading.Thread(target=run, name=THREAD_NAME, daemon=True)
        try:
            self._until_ended(thread, done, tick)
            for grace in graces if self.ending != "finished" else ():
                now = time.perf_counter()
                self._due = min(self._due, now) + grace.seconds
                done.wait(max(self._due - now, grace.seconds * _LEAST_SHARE))
                grace.halt[0] = True
        finally:
            for grace in graces:
                grace.halt[0] = True
            thread.join()
        return outcome.result()

    def _until_ended(self, thread: threading.Thread, done: threading.Event, tick: Callable[[], None]) -> None:
        try:
            thread.start()
            while self.ending == "finished" and not done.wait(_POLL_SECONDS):
                tick()
                is_late = self._is_cut_short or self.seconds_left <= 0
                self.ending = "stopped" if self._stop() else "time-limit" if is_late else "finished"
        except KeyboardInterrupt:
            self.ending = "stopped"
        if self.ending != "finished":
            self._due = min(self._due, time.perf_counter())
