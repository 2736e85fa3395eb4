"""The guide, the page of shortcuts, and About."""

import html
from collections.abc import Iterable, Mapping

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QPushButton, QTextBrowser, QWidget

from planner.installation import VERSION
from planner.ui.dialogs.manual import PICTURE_WIDTH, Manual
from planner.ui.widgets import button, configured, fill_dialog, row

_ON_THE_CANVAS = {
    "Wheel": "Zoom at the pointer",
    "Right-drag, middle-drag, Space+drag": "Pan, with any tool",
    "Shift+click": "Add to the selection",
    "Arrow keys": "Move the selected sites, or pan",
    "Enter, double-click": "Edit a site's name or a candidate's cost",
    "Esc": "Cancel the drag, restore what has failed, leave the tool, clear the selection",
}
_ABOUT = f"""<h3>Network Planner {VERSION}</h3>
<p>Finds the cheapest links that make a network survive failures. MIT licence.</p>
<p>Algorithms after Samir Khuller and Ramakrishna Thurimella, <i>Approximation Algorithms for Graph Augmentation</i>.
Linear programs by HiGHS.</p>
<p>Base map: Natural Earth (public domain), with towns from GeoNames (CC BY 4.0).
Backbone example: the Internet Topology Zoo (Knight, Nguyen, Falkner, Bowden and Roughan; CC BY 4.0),
packaged by Piotr Jurkiewicz as TopoHub.</p>"""


def show_shortcuts(window: QWidget, actions: Iterable[QAction]) -> None:
    native = QKeySequence.SequenceFormat.NativeText
    keyed = {action.shortcut().toString(native): action.data() for action in actions if action.shortcuts()}
    page = configured(QTextBrowser(), accessibleName="Keyboard shortcuts")
    page.setHtml(f"<h3>On the canvas</h3>{_table(_ON_THE_CANVAS)}<h3>Anywhere</h3>{_table(keyed)}")
    _show_page(window, "Keyboard Shortcuts", page, width=620)


def show_guide(window: QWidget) -> None:
    manual = Manual()
    back = button("Back", manual.backward)
    back.setEnabled(False)
    manual.backwardAvailable.connect(back.setEnabled)
    _show_page(window, "Guide", manual, back, width=PICTURE_WIDTH + 90)


def _show_page(window: QWidget, title: str, page: QWidget, *more: QPushButton, width: int) -> None:
    dialog, buttons = QDialog(window), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    fill_dialog(dialog, title, page, row(*more, buttons))
    dialog.resize(QSize(width, 760).boundedTo(window.screen().availableSize() * 0.92))
    dialog.show()


def show_about(window: QWidget) -> None:
    QMessageBox.about(window, "About Network Planner", _ABOUT)


def _table(rows: Mapping[str, str]) -> str:
    cells = (
        f"<tr><td width=270><b>{html.escape(key)}</b></td><td>{html.escape(does)}</td></tr>"
        for key, does in rows.items()
    )
    return f"<table cellpadding=2>{''.join(cells)}</table>"
