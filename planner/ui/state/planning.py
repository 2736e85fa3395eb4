"""Runs the engine on a snapshot of the document."""

from PySide6.QtCore import QObject, Signal

from planner.core.model.adoption import taking
from planner.core.model.plan import Plan, Progress
from planner.core.model.project import Project
from planner.core.model.target import DEFAULT_SECONDS, Method
from planner.ui.jobs import Job, Jobs
from planner.ui.state.document import Document


class Planning(QObject):
    state_changed = Signal()
    progressed = Signal()
    finished = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._job: Job | None = None
        self._is_compiling = False
        self.method: Method = "auto"
        self.time_limit = DEFAULT_SECONDS
        self.snapshot = Project()
        self.reports: list[Progress] = []
        """Those of the present or the last run."""
        document.replaced.connect(self._abandon)

    @property
    def is_running(self) -> bool:
        return self._job is not None

    @property
    def is_stopping(self) -> bool:
        return self._job is not None and self._job.is_stopping

    @property
    def is_overtaken(self) -> bool:
        """Whether an edit has changed the question that the running search is answering."""
        now, then = self._document.project, self.snapshot
        return self.is_running and not (now.target == then.target and now.network.same_problem(then.network))

    def restart(self) -> None:
        self._abandon()
        self.start()

    def start(self) -> None:
        if self.is_running:
            return
        self.snapshot, self.reports = self._document.project, []
        network, target, method, limit = self.snapshot.network, self.snapshot.target, self.method, self.time_limit

        def work(job: Job) -> Plan:
            from planner.core.cold_start import load_if_needed
            from planner.core.solve import solve

            self._is_compiling = True
            load_if_needed(network, target, method)
            self._is_compiling = False
            return solve(
                network, target, method=method, time_limit=limit, progress=job.report, stop=lambda: job.is_stopping
            )

        self._job = self._jobs.start(work, self._succeed, self._advance, self._fail)
        self.state_changed.emit()

    def stop(self) -> None:
        if self._job is not None and (not self._jobs.engine_is_ready or self._is_compiling):
            self._abandon()
        elif self._job is not None:
            self._job.stop()
            self.state_changed.emit()

    def _advance(self, report: Progress) -> None:
        self.reports.append(report)
        self.progressed.emit()

    def _succeed(self, plan: Plan) -> None:
        self._job = None
        self._document.edit("Plan", taking(self._document.project, plan))
        self.state_changed.emit()
        self.finished.emit()

    def _fail(self, failure: Exception) -> None:
        self._abandon()
        self._jobs.failed(failure)

    def _abandon(self) -> None:
        if self._job is not None:
            self._job.discard()
        self._job, self.snapshot, self.reports = None, Project(), []
        self.state_changed.emit()
