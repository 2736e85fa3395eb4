from pathlib import Path
from xml.etree import ElementTree

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog

from planner.core.model.project import Project
from planner.formats.project.file import read_project
from planner.formats.save import EXPORTS
from planner.ui.dialogs.export_dialog import ExportDialog
from tests.ui.user import bow_tie


def words_in(drawing):
    return set(ElementTree.parse(drawing).getroot().itertext())


def test_the_heading_typed_in_the_dialog_is_in_the_report_and_stays_with_the_project(user, tmp_path):
    user.start_with(bow_tie()).plan()
    user.will_name(tmp_path / "report")
    user.press("Ctrl+E")
    dialog = user.dialog(ExportDialog)
    assert [suffix for suffix in EXPORTS if not dialog.kinds[suffix].isEnabled()] == [".kml", ".inp", ".zip"]
    user.push(dialog.kinds[".html"])
    user.fill(dialog.fields["title"], "Ring <2>")
    user.fill(dialog.fields["basis"], "Tenders of March")
    user.press("Return")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<h1>Ring &lt;2&gt;</h1>" in page
    assert "Tenders of March. 1 quote" in page
    user.will_name(tmp_path / "p.netplan")
    user.activate()
    user.press("Ctrl+S", "Ctrl+E")
    assert read_project(tmp_path / "p.netplan").report.title == "Ring <2>"
    assert user.dialog(ExportDialog).suffix == ".html"


def test_a_picture_leaves_out_hidden_layers_and_can_be_of_the_view(user, tmp_path):
    def exported(name, in_view=False):
        user.will_name(tmp_path / name)
        user.choose(user.menus.file.export)
        dialog = user.dialog(ExportDialog)
        user.push(dialog.kinds[name[-4:]])
        user.push(dialog.in_view if in_view else dialog.whole)
        user.push(dialog.confirm)
        return tmp_path / name

    user.start_with(bow_tie()).plan()
    user.canvas.zoom(3, user.at("T"))
    assert {"A", "T", "Candidate", "Link to build"} <= words_in(exported("all.svg"))
    user.choose(user.menus.view.layers["candidates"])
    assert {"A", "T", "Candidate"} & words_in(exported("some.svg")) == {"A", "T"}
    assert {"A", "T"} & words_in(exported("near.svg", in_view=True)) == {"T"}
    assert QImage(str(exported("near.png", in_view=True))).size() == 2 * user.canvas.size()


def test_with_the_plan_hidden_a_picture_claims_nothing_of_it(user, tmp_path):
    user.start_with(bow_tie()).plan()
    user.choose(user.menus.view.layers["plan"])
    user.will_name(tmp_path / "today.svg")
    user.choose(user.menus.file.export)
    user.export(".svg")
    assert not [words for words in words_in(tmp_path / "today.svg") if "fail at once" in words or "Build" in words]


def test_an_export_is_not_offered_the_name_of_the_file_that_was_opened(user, monkeypatch):
    offered = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given: offered.append(Path(given[2]).name) or ("", ""))
    user.document.reset(Project(bow_tie()), name="quotes")
    user.settle().plan()
    user.choose(user.menus.file.export)
    user.export(".xlsx")
    assert offered == ["quotes-planned"]
