"""The open project. Every change to it is a command on one undo stack."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from planner.core.arrays import Ints, ints
from planner.core.model.edits import Change
from planner.core.model.estimates import WithEstimates
from planner.core.model.following import WithFollowers
from planner.core.model.network import TABLES, Network, TableName
from planner.core.model.plan import Plan
from planner.core.model.project import Project
from planner.drawing.layout import Layout


@dataclass(frozen=True, eq=False)
class Selection:
    """Rows of each table, ascending."""

    sites: Ints = field(default_factory=lambda: ints([]))
    links: Ints = field(default_factory=lambda: ints([]))
    candidates: Ints = field(default_factory=lambda: ints([]))
    streets: Ints = field(default_factory=lambda: ints([]))
    """Stretches. They are in no table, and do not count in the length."""

    @classmethod
    def of_numbers(cls, network: Network, sites: Ints, numbers: Ints) -> "Selection":
        first = len(network.links)
        return cls(sites, numbers[numbers < first], numbers[numbers >= first] - first)

    def __len__(self) -> int:
        return len(self.sites) + len(self.links) + len(self.candidates)

    def __or__(self, other: "Selection") -> "Selection":
        return Selection(*(ints(np.union1d(*pair)) for pair in self._beside(other)))

    def __xor__(self, other: "Selection") -> "Selection":
        return Selection(*(ints(np.setxor1d(*pair)) for pair in self._beside(other)))

    def holds(self, other: "Selection") -> bool:
        return all(np.isin(theirs, mine).all() for mine, theirs in self._beside(other))

    def _beside(self, other: "Selection") -> list[tuple[Ints, Ints]]:
        return list(zip(vars(self).values(), vars(other).values(), strict=True))

    def rows(self, name: TableName) -> Ints:
        return getattr(self, name)

    def numbers(self, network: Network) -> Ints:
        return np.concatenate([self.links, self.candidates + len(network.links)])


class _Command(QUndoCommand):
    """Undo and redo are the same act: apply the change held, and hold its opposite."""

    def __init__(self, document: "Document", name: str, change: Change, starts_anew: bool) -> None:
        super().__init__(name)
        self._document, self._change, self._starts_anew = document, change, starts_anew
        self._other_path: Path | None = None

    def redo(self) -> None:
        project, self._change = self._change.apply(self._document.project)
        if self._starts_anew:  # so that Save cannot put the new network over the old file
            self._document.path, self._other_path = self._other_path, self._document.path
        self._document.show(project, self._starts_anew)

    def undo(self) -> None:
        self.redo()


class Document(QObject):
    changed = Signal()
    network_changed = Signal()
    replaced = Signal()
    """Another network altogether has taken its place."""
    selection_changed = Signal()
    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.project, self.selection = Project(), Selection()
        self.is_just_added = False
        """Whether the selection came of drawing or pasting, and not of the user's picking it."""
        self.layout = Layout.of(self.project.network)
        self.path: Path | None = None
        self.stamps: dict[Path, str | None] = {}
        """Of each file's content when this window last opened or saved it."""
        self.name = "Untitled"
        """What to call it until it is saved."""
        self.plan: Plan | None = None
        """The last plan, unless it is stale."""

    @property
    def network(self) -> Network:
        return self.project.network

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self.name

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def edit(self, name: str, change: Change, starts_anew: bool = False) -> None:
        change = change if starts_anew else WithEstimates(WithFollowers(change), self.layout.positions)
        self.undo_stack.push(_Command(self, name, change, starts_anew))

    def reset(
        self, project: Project, path: Path | None = None, name: str = "Untitled", layout: Layout | None = None
    ) -> None:
        self.path, self.name = path, name
        self.undo_stack.clear()
        self.show(project, is_new=True, layout=layout)

    def mark_saved(self, path: Path, stamp: str | None) -> None:
        self.path, self.stamps[path] = path, stamp
        self.undo_stack.setClean()
        self.saved.emit()

    def select(self, selection: Selection, is_just_added: bool = False) -> None:
        self.selection, self.is_just_added = selection, is_just_added
        self.selection_changed.emit()

    def show(self, project: Project, is_new: bool, layout: Layout | None = None) -> None:
        """Makes this the state that the views show. For commands, which keep the way back."""
        old, new = self.network, project.network
        if new is not old or is_new:
            self.layout = layout or Layout.of(new, None if is_new else self.layout)
        self.project, self.plan = project, project.current_plan
        loses_selection = is_new or any(len(new.table(name)) != len(old.table(name)) for name in TABLES)
        loses_selection |= (old.streets and old.streets.stretches) is not (new.streets and new.streets.stretches)
        if loses_selection:
            self.selection = Selection()
        if new is not old or is_new:
            self.network_changed.emit()
        if is_new:
            self.replaced.emit()
        self.changed.emit()
        if loses_selection:
            self.selection_changed.emit()
