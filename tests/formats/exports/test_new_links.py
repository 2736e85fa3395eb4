"""The plan's links in the form of the tool that the model came from."""

import csv
import io
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from planner import PlannerError, Target, load, save, solve
from planner.core.model.geometry import points_of
from planner.core.model.project import Project
from planner.core.model.splitting import splitting
from planner.core.model.tables import Links, Rule, Sites
from planner.formats.save import save_project
from tests.formats import models
from tests.formats.samples import zipped


def planned(network, mode="edge"):
    plan = solve(network, Target(mode, to_supply=True))
    return Project(network, plan.target, plan)


def test_new_pipes_go_into_a_copy_of_the_model_which_then_needs_nothing(read, tmp_path):
    offers = "id,source,target,cost\nnew,J 3,T,1\nc2,J 3,Farm,1\nc3,Farm,T,9\nc4,Farm,J1,1\n"
    files = {"town.inp": models.EPANET, "sites.csv": "id,x,y\nFarm,0,400\n", "candidates.csv": offers}
    project = planned(read(files))
    save_project(project, tmp_path / "new.inp", model=tmp_path / "town.inp")
    built = load(tmp_path / "new.inp")
    assert sorted(built.links.ids.tolist()) == ["P1", "P2", "P3", "P9", "c2", "c4"]
    pipe = built.links.attributes_of(built.links.ids.tolist().index("c2"))
    assert (pipe["length (m)"], pipe["diameter (mm)"], pipe["roughness"]) == (400, 100, 110)
    assert (solve(built, project.target).target_met, built.sites.y[built.site_rows["Farm"]]) == (True, 400)
    with pytest.raises(PlannerError, match=r'new\.inp has a "Farm" already'):
        save_project(project, tmp_path / "again.inp", model=tmp_path / "new.inp")
    with pytest.raises(PlannerError, match="is a whole model"):
        save(project.network, tmp_path / "new.inp", project.plan)
    save(project.network, tmp_path / "part.inp", project.plan)
    assert "not pressure or power flow" in (part := (tmp_path / "part.inp").read_text())
    assert "P1\tJ1" not in part


def test_new_lines_go_into_a_copy_of_the_pypsa_folder(read, tmp_path):
    project = planned(
        read({"net.zip": zipped(models.PYPSA), "candidates.csv": "id,source,target,cost\nac,A,C,1\ndc,D,C,1\n"})
    )
    save_project(project, tmp_path / "new.zip", model=tmp_path / "net.zip")
    assert solve(load(tmp_path / "new.zip"), project.target).target_met
    with zipfile.ZipFile(tmp_path / "new.zip") as archive:
        line, link = ([*csv.DictReader(io.StringIO(archive.read(n).decode()))][-1] for n in ("lines.csv", "links.csv"))
        assert archive.read("loads-p_set.csv").decode() == models.PYPSA["loads-p_set.csv"]
    assert (line["name"], line["s_nom"], link["name"], link["p_min_pu"]) == ("ac", "700.0", "dc", "-1")
    assert float(line["x"]) == pytest.approx(0.2 * float(line["length"]), rel=1e-4)


def test_they_are_refused_for_another_network_or_with_no_plan(read, tmp_path):
    water = read({"town.inp": models.EPANET})
    for name, complaint in (("a.zip", "opened from PyPSA"), ("a.inp", "no new links")):
        with pytest.raises(PlannerError, match=complaint):
            save(water, tmp_path / name)


@pytest.mark.parametrize("suffix", [".netplan", ".xlsx", ".graphml", ".geojson", ".kml"])
def test_supplies_come_back_from_every_export_of_the_whole_network(read, tmp_path, suffix):
    network = read({"net.json": models.pandapower_json()})
    save(network, tmp_path / f"out{suffix}")
    assert load(tmp_path / f"out{suffix}").sites.supply.tolist() == network.sites.supply.tolist()


def test_a_new_pipe_has_its_stated_length_and_a_new_supply_is_a_reservoir(read, tmp_path):
    offers = "id,source,target,cost,length_km\nc2,J 3,Well,1,2.5\n"
    files = {"town.inp": models.EPANET, "sites.csv": "id,x,y,supply\nWell,0,400,yes\n", "candidates.csv": offers}
    save_project(planned(read(files)), tmp_path / "new.inp", model=tmp_path / "town.inp")
    built = load(tmp_path / "new.inp")
    assert built.links.attribute("length (m)")[built.links.ids == "c2"].tolist() == [2500]
    assert built.sites.attribute("kind")[built.site_rows["Well"]] == "reservoir"


@pytest.mark.parametrize(
    ("name", "model", "offer"),
    [
        ("town.inp", models.EPANET.replace("[END]", " [end]").encode(), "J 3,T"),
        ("net.zip", zipped(models.PYPSA), "A,C"),
    ],
    ids=["EPANET", "PyPSA"],
)
def test_the_new_links_alone_replace_an_earlier_export_but_never_a_model(read, tmp_path, name, model, offer):
    network = read({name: model, "candidates.csv": f"source,target,cost,rule\n{offer},1,must\n"})
    plan = solve(network)
    for _ in range(2):
        save(network, tmp_path / f"new {name}", plan)
    with pytest.raises(PlannerError, match="is a whole model"):
        save(network, tmp_path / name, plan)
    assert (tmp_path / name).read_bytes() == model


def tapped(network, link, source):
    """With the link split a quarter of the way along, and a candidate that must be built to there."""
    row, points = network.links.ids.tolist().index(link), points_of(network)
    start, end = points[network.links.source[row]], points[network.links.target[row]]
    at = start + (end - start) / 4
    network, tap = replace(network, sites=network.sites.plus(Sites(["Tap"], x=at[:1], y=at[1:]))), len(points)
    offer = Links(["new"], source=[network.site_rows[source]], target=[tap], cost=[1], rule=[Rule.MUST])
    split = splitting(network, row, tap, np.array([start, at]), np.array([at, end]))
    return planned(split.apply(Project(replace(network, candidates=offer)))[0].network)


def figures_by_ends(network, *headers):
    links, ids = network.links, network.sites.ids
    return {
        (ids[links.source[r]], ids[links.target[r]]): [links.attribute(h)[r] for h in headers]
        for r in range(len(links))
    }


def test_a_tapped_pipe_is_split_in_the_model(read, tmp_path):
    project = tapped(read({"town.inp": models.EPANET}), "P1", "T")
    save_project(project, tmp_path / "new.inp", model=tmp_path / "town.inp")
    pipes = figures_by_ends(load(tmp_path / "new.inp"), "length (m)", "diameter (mm)")
    assert (pipes["J1", "Tap"], pipes["Tap", "J2"], ("J1", "J2") in pipes) == ([125, 150], [375, 150], False)
    assert (text := (tmp_path / "new.inp").read_text()).index(" Tap\t0") < text.index("[PIPES]")
    with pytest.raises(PlannerError, match='"P1" was split, so the export needs the model'):
        save_project(project, tmp_path / "part.inp")


def test_a_tapped_line_shares_its_impedance(read, tmp_path):
    project = tapped(read({"net.zip": zipped(models.PYPSA)}), "0", "C")
    save_project(project, tmp_path / "new.zip", model=tmp_path / "net.zip")
    lines = figures_by_ends(load(tmp_path / "new.zip"), "length_km", "x", "s_nom")
    assert [*lines["A", "Tap"], *lines["Tap", "B"]] == pytest.approx([27.75, 5.55, 900, 83.25, 16.65, 900], rel=1e-3)
    assert ("A", "B") not in lines


def test_the_planners_own_column_kind_hides_no_row(read, tmp_path):
    files = {"town.inp": models.EPANET, "sites.csv": "id,x,y,kind\nFarm,0,400,school\n"}
    files["built.csv"] = "id,from,to,kind\nB1,Farm,J1,ductile iron\nB2,Farm,T,pipe\n"
    save_project(planned(read(files)), tmp_path / "new.inp", model=tmp_path / "town.inp")
    assert {"B1", "B2"} < {*load(tmp_path / "new.inp").links.ids.tolist()}
