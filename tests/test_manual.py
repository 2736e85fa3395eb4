"""The manual's examples run, and its reference names all that is public."""

import doctest
import json
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest
import typer

import planner
from planner.cli.commands import app
from planner.cli.main import run
from planner.ui.dialogs.manual import anchor_of
from planner.ui.storage.examples import copy_guide_files

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
REFERENCE = PAGES[ROOT / "docs/reference.md"]


def blocks(language):
    return [
        found for text in PAGES.values() for found in re.findall(rf"```{language} ?(\S*)\n(.*?)```", text, re.DOTALL)
    ]


@pytest.fixture(autouse=True)
def _the_manuals_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in blocks("csv"):
        Path(name).write_text(content)
    copy_guide_files(tmp_path)
    shutil.copytree(ROOT / "assets/examples/guide", "assets/examples/guide")


def test_the_commands_run_and_the_guides_jobs_cost_what_it_says(capsys):
    lines = [
        line for _, block in blocks("sh") for line in block.splitlines() if line.startswith(("planner", "scripts/run"))
    ]
    assert len(lines) > 4
    assert [(line, run(shlex.split(line)[1:])) for line in lines] == [(line, 0) for line in lines]
    printed, guide = capsys.readouterr().out, " ".join(PAGES[ROOT / "docs/guide.md"].split())
    for cost in ("829,500 EUR", "about 1,330,000 EUR", "about 786,000 EUR"):
        assert (cost, cost in printed, cost in guide) == (cost, True, True)


def test_the_python_examples_give_what_they_show():
    ((_, session),) = blocks("python")
    results = [doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, "reference", None, 0))]
    results += [
        doctest.testmod(import_module(f"planner.core.{name}"))
        for name in ("model.network", "solve", "networkx_exchange")
    ]
    assert all(result.attempted and not result.failed for result in results)


def test_the_reference_names_every_flag_key_and_public_name(capsys):
    commands = typer.main.get_command(app).commands.values()
    names = [flag for command in commands for parameter in command.params for flag in parameter.opts if flag[0] == "-"]
    for line in ("solve links.csv candidates.csv --json", "analyze links.csv --fail ZWO --between ASN EMN --json"):
        run(line.split())
        names += json.loads(capsys.readouterr().out)
    assert [name for name in (*names, *planner.__all__) if not re.search(rf"`{name}\b", REFERENCE)] == []


def test_links_between_pages_lead_somewhere():
    targets = [page.parent / link for page, text in PAGES.items() for link in re.findall(r"\]\(([^)#]+)", text)]
    assert [target for target in targets if not target.exists()] == []


def test_links_to_sections_lead_to_headings():
    anchors = {page: {*map(anchor_of, re.findall(r"^#+ (.*)", text, re.MULTILINE))} for page, text in PAGES.items()}
    links = [(page, *link) for page, text in PAGES.items() for link in re.findall(r"\]\(([^):#]*)#([^)]+)", text)]
    assert [
        (page.name, file, anchor)
        for page, file, anchor in links
        if anchor not in anchors[(page.parent / file).resolve() if file else page]
    ] == []


def test_every_picture_is_shown():
    shown = {name for text in PAGES.values() for name in re.findall(r"images/([\w.-]+)\)", text)}
    assert shown == {picture.name for picture in (ROOT / "docs/images").iterdir()}
