"""File dialogs start in the folder that was last used."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget


def last_folder() -> Path:
    return Path(str(QSettings().value("folder", str(Path.home()))))


def remember_folder(folder: Path) -> None:
    QSettings().setValue("folder", str(folder.absolute()))


def choose_file(window: QWidget, title: str, kinds: str) -> Path | None:
    name = QFileDialog.getOpenFileName(window, title, str(last_folder()), kinds)[0]
    return Path(name) if name else None
