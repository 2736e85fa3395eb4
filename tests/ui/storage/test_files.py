import subprocess
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from planner import save
from planner.drawing.palette import LIGHT
from planner.formats.project.file import read_project
from planner.formats.save import save_project
from planner.ui.dialogs.import_dialog import ImportDialog
from planner.ui.dialogs.suggest_dialog import SuggestDialog
from planner.ui.storage import exports
from tests.formats.samples import xlsx
from tests.ui.user import LEFT, NONE, bow_tie, will_answer

DRAW_AND_HANG = """
import sys
from pathlib import Path
import numpy as np
from planner.ui import application, main_window
from planner.ui.storage import recovery
recovery.recovery_folder = lambda: Path(sys.argv[1])
app = application.create_application()
window = main_window.MainWindow()
window.editing.add_link("links", np.array([1.0, 2.0]), np.array([3.0, 4.0]))
app.exec()
"""


def edited(user):
    user.start_with(bow_tie()).click("T")
    user.press("Del")
    return user


def test_closing_asks_and_cancel_keeps_the_window(user, tmp_path):
    assert edited(user).window.isWindowModified()
    will_answer("Cancel")
    assert not user.window.close()
    user.will_name(tmp_path / "kept.netplan")
    will_answer("Save")
    assert user.window.close()
    assert len(read_project(tmp_path / "kept.netplan").network.sites) == 5
    assert not list((tmp_path / "recovery").glob("*.netplan"))


def test_work_comes_back_after_a_kill_but_is_not_taken_from_a_running_window(launch, qtbot, tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", DRAW_AND_HANG, tmp_path / "recovery"], cwd=Path(__file__).parents[3]
    ) as other:
        try:
            qtbot.waitUntil(lambda: any((tmp_path / "recovery").glob("*.netplan")), timeout=90_000)
            assert len(launch().network.sites) == 0
        finally:
            other.kill()
    asked = will_answer("Recover")
    user = launch()
    assert "unsaved changes" in asked[0]
    assert (user.network.sites.x.tolist(), len(user.network.links)) == ([1, 3], 1)
    assert user.window.isWindowModified()


def test_a_damaged_project_is_reported_and_the_open_one_stays(user, tmp_path):
    (tmp_path / "bad.netplan").write_text('{"format": "network-planner-project", "vers')
    user.start_with(bow_tie()).will_name(tmp_path / "bad.netplan")
    user.press("Ctrl+O")
    assert user.dialog(QMessageBox).text().startswith("bad.netplan: the file is damaged")
    assert (user.network, user.document.path) == (bow_tie(), None)


def test_an_unexpected_error_shows_details_to_copy_and_the_document_survives(user):
    edited(user).window.jobs.start(lambda _: 1 / 0, print)
    box = user.dialog(QMessageBox)
    user.push(next(button for button in box.buttons() if button.text() == "Copy Details"))
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert len(user.network.sites) == 5


def test_recent_files_and_the_layout_are_remembered(launch, tmp_path):
    save(bow_tie(), tmp_path / "a&b.netplan")
    first = launch(tmp_path / "a&b.netplan").settle()
    first.choose(first.menus.view.layers["labels"])
    first.window.workspace.tabs.parent().setSizes([300, 330])
    first.window.close()
    second = launch()
    second.window.menuBar().actions()[0].menu().aboutToShow.emit()
    second.menus.recent.actions()[0].trigger()
    assert second.settle().network == bow_tie()
    assert second.canvas.hidden_layers == {"labels"}
    assert second.window.workspace.tabs.height() > 280


def test_a_dropped_file_is_added_in_one_undo_step(user, tmp_path):
    (tmp_path / "more.csv").write_text("from;to;price\nA;New;1,5\n")
    user.start_with(bow_tie())
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(tmp_path / "more.csv")])
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, content, LEFT, NONE))
    dialog = user.dialog(ImportDialog)
    assert (
        dialog.summary.text()
        == "Check 2 warnings first.\nAdds 1 site and 1 candidate. Unknown sites are named in 1 row."
    )
    user.push(dialog.confirm)
    assert user.network.candidates.cost[-1] == 1.5
    user.choose(user.menus.edit.undo)
    assert user.network == bow_tie()


def test_an_import_as_a_new_project_cannot_be_saved_over_the_old_one(launch, tmp_path):
    save(bow_tie(), tmp_path / "old.netplan")
    (tmp_path / "other.csv").write_text("source,target\nX,Y\n")
    user = launch(tmp_path / "old.netplan").settle()
    user.will_name(tmp_path / "other.csv")
    user.press("Ctrl+O")
    user.push(user.dialog(ImportDialog).confirm)
    assert (len(user.network.sites), user.document.path) == (2, None)
    user.choose(user.menus.edit.undo)
    assert (user.network, user.document.path) == (bow_tie(), tmp_path / "old.netplan")


def test_the_import_dialog_maps_columns_and_asks_what_a_file_leaves_open(user, tmp_path):
    (tmp_path / "offer.csv").write_text("here;there;figure\nA;B;1,234\n")
    user.window.files.open([tmp_path / "offer.csv"])
    dialog = user.dialog(ImportDialog)
    assert not dialog.confirm.isEnabled()
    for at, field in enumerate(["source", "target", "cost"]):
        dialog.mapper.cells.cellWidget(0, at).setCurrentText(field)
        user.settle()
    assert dialog.fault.text() == 'offer.csv, row 2: the cost "1,234" may have decimals or thousands.'
    user.qtbot.keyClick(dialog.questions.boxes["decimal"], Qt.Key.Key_Down)
    user.settle().push(dialog.confirm)
    assert user.network.candidates.cost.tolist() == [1234]


def test_the_import_dialog_opens_on_the_network_and_not_on_a_page_of_remarks(user, tmp_path):
    links = [["from", "to", "Contracted bandwidth in Gbit/s"], ["A", "B", 10]]
    (tmp_path / "book.xlsx").write_bytes(xlsx({"Read me": [["Draft"], ["Without VAT"]], "Links": links}))
    user.window.files.open([tmp_path / "book.xlsx"])
    mapper = user.dialog(ImportDialog).mapper
    assert (mapper.sheets.currentRow(), mapper.sheets.cellWidget(0, 2).currentText()) == (1, "Leave out")
    assert mapper.cells.columnWidth(2) >= mapper.cells.horizontalHeader().sectionSizeHint(2)


def test_from_drawn_routes_to_a_report_with_open_suggest_plan_and_export(user, tmp_path):
    routes = ["5,50 6,50 7,50", "6,50.0004 6,51"]
    marks = "".join(f"<Placemark><LineString><coordinates>{r}</coordinates></LineString></Placemark>" for r in routes)
    (tmp_path / "fibre.kml").write_text(f"<kml>{marks}</kml>")
    user.will_name(tmp_path / "fibre.kml")
    user.push(user.window.workspace.start_page.open)
    dialog = user.dialog(ImportDialog)
    assert dialog.summary.text() == "Check 1 warning first.\nReads 4 sites and 2 links."
    user.push(dialog.wider_snap)
    assert dialog.summary.text() == "Reads 4 sites and 3 links."
    user.push(dialog.confirm)
    user.activate()
    user.press("Ctrl+G")
    user.push(user.dialog(SuggestDialog).add)
    assert user.plan().target_met
    user.will_name(tmp_path / "report")
    user.push(user.window.workspace.result_panel.export)
    user.export(".html")
    assert "km of new links" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_numbered_link_list_and_its_candidates_open_and_plan(user, tmp_path):
    (tmp_path / "links.csv").write_text("source,target\n1,2\n1,3\n2,3\n3,4\n")
    (tmp_path / "candidates.csv").write_text("source,target,cost\n1,4,3\n2,4,2\n3,4,4\n")
    user.will_name(tmp_path / "links.csv", tmp_path / "candidates.csv")
    user.press("Ctrl+O")
    dialog = user.dialog(ImportDialog)
    assert (dialog.summary.text(), dialog.confirm.text()) == ("Reads 4 sites, 4 links and 3 candidates.", "Import")
    user.push(dialog.confirm)
    assert (user.plan().edges, user.window.workspace.warnings_panel.isVisible()) == ([("2", "4")], False)


def test_a_warning_looks_like_one_and_stays_beside_the_answer_until_it_is_dismissed(user, tmp_path):
    (tmp_path / "a.csv").write_text("from,to,State,cost\nA,B,live,\nB,C,live,\nC,A,<b>held</b>,\nA,C,planned,4\n")
    user.window.files.open([tmp_path / "a.csv"])
    dialog = user.dialog(ImportDialog)
    assert '"<b>held</b>" in the column "State"' in dialog.fault.text()
    for _ in range(3):
        user.qtbot.keyClick(dialog.questions.boxes["status:<b>held</b>"], Qt.Key.Key_Down)
    user.settle()
    assert dialog.summary.text() == "Reads 3 sites, 2 links and 1 candidate."
    dialog.reject()
    (tmp_path / "a.csv").write_text("from,to,State,cost\nA,B,live,\nB,C,live,\nC,A,retired,\nA,C,planned,4\n")
    user.window.files.open([tmp_path / "a.csv"])
    dialog = user.dialog(ImportDialog)
    image = dialog.summary.grab().toImage()
    colours = {image.pixelColor(x, y).name() for x in range(image.width()) for y in range(image.height())}
    assert (LIGHT.alarm in colours, LIGHT.chosen in colours, dialog.confirm.text()) == (True, False, "Import Anyway")
    user.push(dialog.confirm)
    user.plan()
    panel = user.window.workspace.warnings_panel
    assert "1 warning that could change this answer" in user.window.workspace.result_panel.detail.text()
    assert panel.list.warnings == ['a.csv: 1 link with "retired" under "State", left out.']
    user.push(panel.dismiss)
    assert (panel.isVisible(), "warning" in user.window.workspace.result_panel.detail.text()) == (False, False)
    user.choose(user.menus.edit.undo)
    assert panel.isVisible()


def test_saving_over_what_another_program_changed_asks_first(launch, tmp_path):
    path = tmp_path / "p.netplan"
    save(bow_tie(), path)
    user = launch(path).settle()
    user.click("T")
    user.press("Del", "Ctrl+S")
    theirs = path.read_bytes().replace(b'"cost":5.0', b'"cost":6.0')
    path.write_bytes(theirs)
    user.press("Ctrl+Z")
    asked = will_answer("Cancel")
    user.press("Ctrl+S")
    assert ("changed by another" in asked[0], path.read_bytes()) == (True, theirs)
    will_answer("Replace It")
    user.activate()
    user.press("Ctrl+S")
    assert (read_project(path).network, user.window.isWindowModified()) == (bow_tie(), False)


def test_closing_during_an_export_asks_and_can_wait_for_it(user, tmp_path, monkeypatch):
    may_write = threading.Event()
    monkeypatch.setattr(exports, "save_project", lambda *arguments: may_write.wait() and save_project(*arguments))
    user.start_with(bow_tie()).will_name(tmp_path / "report.html")
    user.menus.file.export.trigger()
    user.export(".html", settles=False)
    asked = will_answer("Close When Done")
    assert not user.window.close()
    may_write.set()
    user.qtbot.waitUntil(user.window.isHidden, timeout=30_000)
    assert (asked, (tmp_path / "report.html").exists()) == (["Still exporting report.html."], True)
