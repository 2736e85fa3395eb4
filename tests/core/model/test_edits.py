import random
from dataclasses import replace

import numpy as np
import pytest

from planner.core.arrays import ints
from planner.core.candidates.new_links import new_links, priced
from planner.core.model.edits import Insert, SetCells, SetField, deleting, moving_to
from planner.core.model.project import Project
from planner.core.model.tables import Sites, fresh_ids
from planner.core.model.target import Target
from planner.core.solve import solve
from planner.drawing.layout import Layout
from planner.formats.project.file import parse_project, project_bytes
from tests.brute_force import random_network


def random_change(rng, project):
    network = project.network
    size, points = len(network.sites), np.zeros((len(network.sites), 2))

    def some(table):
        return ints(sorted(rng.sample(range(len(table)), min(len(table), rng.randint(0, 2)))))

    sites, links, candidates = some(network.sites), some(network.links), some(network.candidates)
    table = rng.choice(["links", "candidates"])
    changes = [
        lambda: Insert(
            "sites", Sites(fresh_ids("S", 1, network.sites.ids), {"note": ["new"]}, x=[1.5], y=[rng.random()])
        ),
        lambda: deleting(network, sites[:1], links, candidates),
        lambda: moving_to("links", candidates, network.candidates.take(candidates)),
        lambda: moving_to("candidates", links, priced(network, network.links.take(links), points)),
        lambda: SetCells("sites", "name", sites, rng.choice(["", "Zürich", "=1+1"])),
        lambda: SetCells("sites", "k", sites, rng.randint(-1, 3)),
        lambda: SetCells("candidates", "cost", candidates, rng.random()),
        lambda: SetCells("candidates", "rule", candidates, rng.randint(0, 2)),
        lambda: SetCells("links", "risk_groups", links, "duct;bridge"),
        lambda: SetCells("links", "owner", links, rng.choice([None, "us", 7]), is_attribute=True),
        lambda: SetField("target", Target(rng.choice(["edge", "vertex"]), rng.randint(1, 3))),
        lambda: SetField("currency", "EUR"),
        lambda: SetField("plan", solve(network, project.target)),
    ]
    if size > 1:
        one, other = (ints([end]) for end in rng.sample(range(size), 2))
        changes += [lambda: Insert(table, new_links(network, table, one, other, points))] * 3
    return rng.choice(changes)()


def test_random_edits_undo_and_redo_exactly_and_survive_saving():
    for seed in range(25):
        rng, states, opposites = random.Random(seed), [Project(random_network(seed))], []
        for _ in range(30):
            project, opposite = random_change(rng, states[-1]).apply(states[-1])
            project.network.validated()
            states.append(project)
            opposites.append(opposite)
        project, content = states[-1], project_bytes(states[-1])
        for step in reversed(range(30)):
            project, opposites[step] = opposites[step].apply(project)
            assert project == states[step]
        for step in range(30):
            project, _ = opposites[step].apply(project)
            assert project == states[step + 1]
        loaded = parse_project("saved", content)
        assert replace(loaded, plan=None) == replace(project, plan=None)
        assert (loaded.current_plan is None) == (project.current_plan is None)
        assert project_bytes(loaded) == project_bytes(project) == content


def test_an_edit_shares_the_columns_it_does_not_touch_and_remembers_only_its_rows():
    project = Project(random_network(3, sites=(6, 6), candidates=(9, 9)))
    edited, opposite = SetCells("candidates", "cost", ints([4]), 1.0).apply(project)
    assert edited.network.sites is project.network.sites
    assert np.shares_memory(edited.network.candidates.source, project.network.candidates.source)
    assert opposite.values.tolist() == [project.network.candidates.cost[4]]


@pytest.mark.parametrize(
    ("taken", "fresh"),
    [([], "C1"), (["C9", "C10", "C2"], "C11"), (["C007", "C12", "C003"], "C13"), (["C5x", "L8", "C", "C4"], "C5")],
)
def test_a_fresh_id_follows_the_highest_that_is_taken(taken, fresh):
    assert fresh_ids("C", 1, Sites(taken).ids).tolist() == [fresh]


def test_a_layout_made_after_an_edit_bows_links_as_a_new_one_would(monkeypatch):
    monkeypatch.setattr("planner.core.model.placement._MOST_FOR_SPRINGS", 0)  # they are slow, and bow nothing
    for seed in range(40):
        rng, project = random.Random(seed), Project(random_network(seed))
        layout = Layout.of(project.network)
        for _ in range(6):
            project = random_change(rng, project).apply(project)[0]
            layout = Layout.of(project.network, layout)
            assert layout.bow.tolist() == Layout.of(project.network).bow.tolist()
