"""The Help menu."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from planner.ui.actions.maker import Maker
from planner.ui.actions.parts import Parts
from planner.ui.dialogs.file_choice import last_folder, remember_folder
from planner.ui.dialogs.help_dialogs import show_about, show_guide, show_shortcuts
from planner.ui.storage.examples import copy_guide_files


class HelpActions:
    def __init__(self, action: Maker, parts: Parts) -> None:
        self.guide = action("&Guide", partial(show_guide, parts.window), keys=["F1"])
        self.guide_files = action(
            "&Copy the Guide's Files…",
            partial(_copy_guide_files, parts),
            tip="Put the workbook, the water model and the streets that the guide works with in a folder of yours",
        )
        self.shortcuts = action(
            "&Keyboard Shortcuts", partial(show_shortcuts, parts.window, action.made), keys=["Shift+F1"]
        )
        self.about = action("&About", partial(show_about, parts.window))


def _copy_guide_files(parts: Parts) -> None:
    if name := QFileDialog.getExistingDirectory(parts.window, "A Folder for the Guide's Files", str(last_folder())):
        copy_guide_files(Path(name))
        remember_folder(Path(name))
        parts.remark(f"The guide's files are in {Path(name)}.")
