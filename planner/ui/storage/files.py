"""New, Open, Import and Save, and the list of recent files."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from planner.core.errors import PlannerError
from planner.core.model.edits import SetField, Steps, growing_into
from planner.core.model.network import Network
from planner.core.model.project import Project
from planner.core.model.target import Target
from planner.core.phrases import listed
from planner.drawing.layout import Layout
from planner.formats.load import is_project
from planner.formats.project.file import SUFFIX, read_project, write_project
from planner.formats.project.on_disk import content_stamp
from planner.formats.readers.bundles import ARCHIVE_SUFFIXES
from planner.formats.readers.known import FORMATS
from planner.formats.sheet import Sheet
from planner.ui.dialogs import import_preview
from planner.ui.dialogs.file_choice import last_folder, remember_folder
from planner.ui.dialogs.import_dialog import ImportDialog
from planner.ui.dialogs.waiting import wait_for
from planner.ui.jobs import Job, Jobs
from planner.ui.problems import Problems
from planner.ui.state.document import Document
from planner.ui.storage.examples import Example

_MOST_RECENT = 8
_PROJECTS = f"Projects (*{SUFFIX})"
_OPENED = {**{each.name: each.suffixes for each in FORMATS}, "KMZ or zip": ARCHIVE_SUFFIXES}
_NETWORKS = " ".join(dict.fromkeys(f"*{suffix}" for suffixes in _OPENED.values() for suffix in suffixes))
_EACH_FORMAT = ";;".join(f"{name} (*{' *'.join(suffixes)})" for name, suffixes in _OPENED.items())


class Files(QObject):
    remarked = Signal(str)
    grew = Signal()

    def __init__(self, window: QWidget, document: Document, jobs: Jobs, problems: Problems) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs, self._problems = window, document, jobs, problems
        self.sources: list[Path] = []
        """The files that the open project was just imported from."""
        document.replaced.connect(lambda: self.sources.clear())

    @staticmethod
    def recent() -> list[Path]:
        return [Path(line) for line in str(QSettings().value("recent", "")).splitlines()]

    def may_discard(self) -> bool:
        """Whether the project may go: it is unchanged, or the user has saved it or let it go."""
        if not self._document.is_modified:
            return True
        answer = self._problems.ask(f"Save the changes to “{self._document.title}”?", "Save", "Don't Save")
        return answer is False or (answer is True and self.save())

    def new(self, geographic: bool = False) -> bool:
        if not self.may_discard():
            return False
        self._document.reset(Project(Network(geographic=geographic)))
        return True

    def open_example(self, example: Example) -> None:
        if self.may_discard():
            self._document.reset(example.load(), name=example.title)
            self.remarked.emit(example.lesson)

    def choose_and_open(self, adds: bool = False) -> None:
        kinds = f"Networks ({_NETWORKS})" if adds else f"Projects and networks (*{SUFFIX} {_NETWORKS});;{_PROJECTS}"
        names, _ = QFileDialog.getOpenFileNames(
            self._window, "Import" if adds else "Open", self._folder(), f"{kinds};;{_EACH_FORMAT};;All files (*)"
        )
        self.open([Path(name) for name in names], adds)

    def choose_and_open_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self._window, "Open a Folder or a Geodatabase", self._folder()):
            self.open([Path(name)])

    def open(self, paths: Sequence[Path], adds: bool = False) -> None:
        """A project opens as it is. Other files go through the import dialog, to join it or the open one."""
        projects, others = [p for p in paths if is_project(p)], [p for p in paths if not is_project(p)]
        if paths:
            remember_folder(paths[0].absolute().parent)
        if len(projects) > 1:
            self._problems.report(PlannerError("only one project can be open at a time."))
        elif projects and self.may_discard():
            self._open_project(projects[0].absolute(), others)
        elif others and not projects:
            title = f"Import {listed([path.name for path in others])}"
            dialog = ImportDialog(
                self._window, title, import_preview.files(others), self._document.network, adds, self._jobs
            )
            dialog.imported.connect(lambda network, added: self._take_import(network, added, others))
            dialog.open()

    def preview_paste(self, sheet: Sheet) -> None:
        """For pasted rows that would change the project's own, or that raise a question."""
        source = import_preview.pasted(sheet)
        dialog = ImportDialog(self._window, "Paste", source, self._document.network, True, self._jobs)
        dialog.imported.connect(lambda network, added: self._take_import(network, added, [Path("Untitled")]))
        dialog.open()

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if content_stamp(path) in (None, self._document.stamps.get(path)):
            return self._write(path)
        question = f"{path.name} has been changed by another window or program since this one opened or saved it."
        answer = self._problems.ask(question, "Save Under Another Name…", "Replace It")
        return answer is not None and (self.save_as() if answer else self._write(path))

    def save_as(self) -> bool:
        path = self.choose_destination("Save As", "Projects", SUFFIX)
        return path is not None and self._write(path)

    def _open_project(self, path: Path, others: list[Path]) -> None:
        def read(job: Job) -> tuple[Project, Layout, str | None]:
            stamp = content_stamp(path)  # first, so that a change in between is noticed
            project = read_project(path)
            return project, Layout.of(project.network), stamp

        def show(result: tuple[Project, Layout, str | None]) -> None:
            project, layout, self._document.stamps[path] = result
            self._document.reset(project, path, layout=layout)
            self._remember(path)
            self.open(others, adds=True)

        wait_for(self._window, "Opening the project…", self._jobs, read, show)

    def _take_import(self, network: Network, added: bool, paths: list[Path]) -> None:
        document = self._document
        if added:
            document.edit("Import", growing_into(document.network, network))
            self.grew.emit()
        elif self.may_discard():
            document.name = paths[0].stem if len(paths) == 1 else paths[0].absolute().parent.name
            fields = vars(Project(network, Target(to_supply=bool(network.sites.supply.any()))))
            document.edit("Import", Steps(tuple(SetField(*field) for field in fields.items())), starts_anew=True)
            self.sources = [path.absolute() for path in paths]

    def _write(self, path: Path) -> bool:
        try:
            write_project(self._document.project, path, overwrite_unreadable=True)
        except PlannerError as fault:
            self._problems.report(fault)
            return False
        self._document.mark_saved(path, content_stamp(path))
        self._remember(path)
        self.remarked.emit(f"Saved {path}.")
        return True

    def choose_destination(self, title: str, kind: str, suffix: str, ending: str = "") -> Path | None:
        """The name that is offered is the project's, with this `ending`."""
        start = str(Path(self._folder()) / (self._document.title + ending))
        if not (name := QFileDialog.getSaveFileName(self._window, title, start, f"{kind} (*{suffix})")[0]):
            return None
        path = Path(name)
        if path.suffix.lower() != suffix:
            # The file dialog has asked about overwriting the name as typed, not this one.
            path = path.with_name(path.name + suffix)
            if path.exists() and not self._problems.ask(f"{path.name} exists. Replace it?", "Replace", "Keep It"):
                return None
        remember_folder(path.parent)
        return path

    def _folder(self) -> str:
        return str(self._document.path.parent if self._document.path else last_folder())

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path, *self.recent()]))[:_MOST_RECENT]
        QSettings().setValue("recent", "\n".join(map(str, paths)))
