"""Export, which runs in the background and must not be dropped unnoticed."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from planner.core.model.edits import SetField
from planner.core.model.project import Project
from planner.core.phrases import listed
from planner.drawing.palette import LIGHT
from planner.drawing.picture import Picture
from planner.formats.save import EXPORTS, save_project
from planner.ui.canvas.canvas import Canvas
from planner.ui.dialogs.export_dialog import ExportDialog
from planner.ui.jobs import Jobs
from planner.ui.problems import Problems
from planner.ui.state.document import Document
from planner.ui.storage.files import Files
from planner.wording.results import caption


class Exports(QObject):
    remarked = Signal(str)

    def __init__(
        self, window: QWidget, document: Document, canvas: Canvas, files: Files, jobs: Jobs, problems: Problems
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._files, self._jobs, self._problems = window, document, files, jobs, problems
        self._canvas = canvas
        self._under_way: list[Path] = []
        self._closes_after = False

    def start(self) -> None:
        dialog = ExportDialog(self._window, self._document.project, self._files.sources)
        dialog.accepted.connect(lambda: self._choose_file(dialog))
        dialog.open()

    def _choose_file(self, dialog: ExportDialog) -> None:
        document, suffix, heading = self._document, dialog.suffix, dialog.heading
        in_view, model = dialog.in_view.isChecked(), dialog.model  # the dialog is deleted while the next one is open
        if heading != document.project.report:
            document.edit("Change the report's heading", SetField("report", heading))
        # The project is named for the file that it came from, which an export must not offer to replace.
        ending = "-export" if document.plan is None else "-planned"
        if (path := self._files.choose_destination("Export", EXPORTS[suffix].label, suffix, ending)) is None:
            return
        project = document.project
        if not heading.title and (document.path or document.name != "Untitled"):
            project = replace(project, report=replace(heading, title=document.title))
        self._write(project, path, self._picture(in_view) if EXPORTS[suffix].kind == "picture" else None, model)

    def _picture(self, in_view: bool) -> Picture:
        canvas = self._canvas
        plan = None if "plan" in canvas.hidden_layers else self._document.plan
        picture = Picture(replace(canvas.drawn, palette=LIGHT), canvas.banner.text() or (caption(plan) if plan else ""))
        return picture.through(canvas.view) if in_view else picture

    def _write(self, project: Project, path: Path, picture: Picture | None, model: Path | None) -> None:
        is_stale = picture is None and project.plan is not None and project.current_plan is None

        def succeed(_: object) -> None:
            self._under_way.remove(path)
            self.remarked.emit(f"Exported {path}.{' The plan is out of date, and was left out.' * is_stale}")
            if self._closes_after and not self._under_way:
                self._closes_after = False
                self._window.close()

        def fail(failure: Exception) -> None:
            self._under_way.remove(path)
            self._closes_after = False
            self._problems.report(failure)

        self._under_way.append(path)
        self.remarked.emit(f"Exporting {path.name}…")
        self._jobs.start(lambda _: save_project(project, path, picture, model), succeed, failed=fail)

    def may_close(self) -> bool:
        if not self._under_way:
            return True
        self._closes_after, names = False, listed([path.name for path in self._under_way])
        waits = self._problems.ask(f"Still exporting {names}.", "Close When Done", "Close Without It")
        self._closes_after = bool(waits and self._under_way)
        return waits is False or (waits is True and not self._under_way)
