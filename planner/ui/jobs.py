"""Work off the window's thread. Results and errors come back on it."""

import threading
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from planner.core.arrays import never_halt

Callback = Callable[[Any], object]
_SECONDS_TO_CLOSE = 2.0


class StoppedError(Exception):
    """Ends work that has no result to give when it is stopped."""


class Job:
    """The handle that both sides hold."""

    def __init__(self, post: Callable[["Job", Callback, Any], None], progress: Callback | None) -> None:
        self._post, self._progress = post, progress
        self.halt = never_halt()
        """For work that the engine's kernels do."""
        self.is_wanted = True

    @property
    def is_stopping(self) -> bool:
        return bool(self.halt[0])

    def stop(self) -> None:
        self.halt[0] = True

    def discard(self) -> None:
        """Stops it, and hears no more from it."""
        self.stop()
        self.is_wanted = False

    def report(self, news: Any) -> None:
        if self._progress is not None:
            self._post(self, self._progress, news)

    def step(self, message: str) -> None:
        if self.is_stopping:
            raise StoppedError
        self.report(message)


class Jobs(QObject):
    """Plain threads, since destroying a running QThread aborts the process."""

    _posted = Signal(object)

    def __init__(self, failed: Callback, parent: QObject) -> None:
        super().__init__(parent)
        self.failed = failed
        self._running: dict[Job, threading.Thread] = {}
        self.engine_is_ready = False
        """Whether its kernels are loaded. Until then, work on a large network may have to wait for them."""
        self._compiler = threading.Thread(target=self._load_kernels, name="planner-compiler", daemon=True)
        self._engine_lock, self._is_closed = threading.Lock(), False
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._running

    def start(
        self,
        work: Callable[[Job], Any],
        done: Callback,
        progress: Callback | None = None,
        failed: Callback | None = None,
        uses_engine: bool = True,
    ) -> Job:
        job = Job(self._post, progress)

        def run() -> None:
            try:
                if uses_engine:
                    self._start_engine()
                self._post(job, done, work(job), is_last=True)
            except Exception as failure:
                self._post(job, failed or self.failed, failure, is_last=True)

        self._running[job] = threading.Thread(target=run, name="planner-job", daemon=True)
        self._running[job].start()
        return job

    def close(self) -> None:
        running, self._running, self._is_closed = self._running, {}, True
        for job in running:
            job.discard()
        deadline = time.monotonic() + (_SECONDS_TO_CLOSE if self.engine_is_ready else 0.2)
        for thread in running.values():
            thread.join(max(deadline - time.monotonic(), 0))

    def _start_engine(self) -> None:
        import_module("planner.core.warm_up")  # one module, so that no two threads import it in different orders
        from planner.core.graph.kernel_loading import missing_kernels

        with self._engine_lock:
            if self.engine_is_ready or self._compiler.ident is not None:
                return
            if missing_kernels():
                self._compiler.start()
            else:
                self._load_kernels()

    def _load_kernels(self) -> None:
        from planner.core.graph.kernel_loading import load_kernels

        self.engine_is_ready = load_kernels(stop=lambda: self._is_closed)

    def _post(self, job: Job, callback: Callback, value: Any, is_last: bool = False) -> None:
        if job in self._running:
            self._posted.emit((job, callback, value, is_last))

    def _deliver(self, message: tuple[Job, Callback, Any, bool]) -> None:
        job, callback, value, is_last = message
        if is_last and job in self._running:
            self._running.pop(job).join()
        if job.is_wanted:
            callback(value)


class Latest:
    """Answers a question that keeps changing: one job at a time, and only the newest answer is heard."""

    def __init__(self, jobs: Jobs, done: Callback, failed: Callback | None = None) -> None:
        self._jobs, self._done, self._failed = jobs, done, failed
        self._is_busy = self._is_outdated = False
        self._waiting: Callable[[], Any] | None = None

    def ask(self, work: Callable[[], Any]) -> None:
        self._waiting, self._is_outdated = work, True
        self._start_next()

    def forget(self) -> None:
        self._waiting, self._is_outdated = None, True

    def _start_next(self) -> None:
        if self._waiting is not None and not self._is_busy:
            work, self._waiting, self._is_busy, self._is_outdated = self._waiting, None, True, False
            self._jobs.start(lambda _: work(), lambda result: self._end(self._done, result), failed=self._fail)

    def _fail(self, failure: Exception) -> None:
        self._end(self._failed or self._jobs.failed, failure)

    def _end(self, callback: Callback, value: Any) -> None:
        self._is_busy = False
        if self._is_outdated:
            self._start_next()
        else:
            callback(value)
