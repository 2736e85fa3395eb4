"""Writes a project, or an export of it, in the format that the file's extension names."""

import re
from collections.abc import Mapping, Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from planner.core.errors import PlannerError
from planner.core.model.adoption import is_same_question, with_plan
from planner.core.model.network import Network
from planner.core.model.plan import Plan
from planner.core.model.project import Project, ReportHeading
from planner.core.model.target import Target
from planner.formats.atomic_write import write_atomically
from planner.formats.file_bytes import read_bytes
from planner.formats.project.file import SUFFIX, write_project
from planner.formats.read_context import Reading
from planner.formats.readers.file_format import InputFile

if TYPE_CHECKING:
    from planner.drawing.picture import Picture


class Export(NamedTuple):
    label: str
    purpose: str
    module: str
    function: str
    """Takes the project, and for a model the path of that; or for a picture the `Picture`. Returns the bytes."""
    kind: Literal["report", "picture", "model", "data"] = "data"


EXPORTS = {
    ".pdf": Export(
        "Report, in pages",
        "To print, sign or file: the decision, each link with its close-up, the risks and the alternatives.",
        "report.pages",
        "pdf_bytes",
        "report",
    ),
    ".html": Export(
        "Report, as a web page",
        "The same report as one file to send. It opens in any browser, with no connection.",
        "report.web_page",
        "html_bytes",
        "report",
    ),
    ".xlsx": Export(
        "Workbook",
        "To work on the figures: the plan, the risks and the whole network as sheets. It can be opened here again.",
        "workbook",
        "workbook_bytes",
    ),
    ".csv": Export(
        "Table of links",
        "To ask for quotes or to order: the links to build. With no plan, all links and candidates.",
        "csv_table",
        "csv_bytes",
    ),
    ".png": Export("Picture", "For slides and messages.", "png", "png_bytes", "picture"),
    ".svg": Export(
        "Drawing", "A picture that stays sharp at any size, and can be edited.", "svg", "svg_bytes", "picture"
    ),
    ".kml": Export("Google Earth", "To see the network and the plan over aerial pictures.", "kml", "kml_bytes"),
    ".geojson": Export("GeoJSON", "For QGIS, ArcGIS and web maps, with every column.", "geojson", "geojson_bytes"),
    ".graphml": Export("GraphML", "For graph tools such as Gephi, yEd and networkx.", "graphml", "graphml_bytes"),
    ".inp": Export("EPANET pipes", "To check the new pipes for pressure in EPANET.", "epanet", "inp_bytes", "model"),
    ".zip": Export("PyPSA lines", "To check the new lines for power flow in PyPSA.", "pypsa", "zip_bytes", "model"),
}

# An export of the new links alone never has these.
_ONLY_IN_A_WHOLE_INP = re.compile(rb"(?im)^[ \t]*\[(END|TITLE|OPTIONS|TANKS|PUMPS|VALVES)\]")
_ONLY_IN_A_WHOLE_ZIP = ("network.csv", "generators.csv", "loads.csv", "snapshots.csv")


def save(
    network: Network, path: str | PathLike[str], plan: Plan | None = None, *, report: Mapping[str, str] | None = None
) -> None:
    """Writes the network, with its plan if one is given, in the format of the extension. Writing is atomic.

    `report` may give the report's `title`, `author`, `date` and price `basis`.
    """
    if plan is not None and not is_same_question(plan, network):
        raise PlannerError("the plan was made for another network.")
    heading = ReportHeading().given(report or {})
    project = Project(network, Target() if plan is None else plan.target, report=heading)
    save_project(project if plan is None else with_plan(project, plan), Path(path))


def obstacle(project: Project, suffix: str) -> str:
    """Why the project cannot be exported in this format, if that is plain beforehand."""
    network = project.network
    if suffix == ".inp" and "roughness" not in network.links.attributes:
        return "It takes a network that was opened from an EPANET model."
    if suffix == ".zip" and not (
        "kind" in network.sites.attributes and {"v_nom", "carrier"} & network.sites.attributes.keys()
    ):
        return "It takes a network that was opened from PyPSA."
    return "It takes a network on the map." * (suffix == ".kml" and not network.geographic)


def model_among(sources: Sequence[Path], suffix: str) -> Path | None:
    """The one of the files that a project was read from into which this export would put the new links."""
    suffix = suffix.lower()
    if suffix not in EXPORTS or EXPORTS[suffix].kind != "model":
        return None
    for path in sources:
        if path.suffix.lower() == suffix or (suffix == ".zip" and (path / "buses.csv").is_file()):
            return path
    return None


def check_destination(path: Path) -> None:
    """Refuses early what `save_project` would refuse after a long search."""
    if path.suffix.lower() not in (SUFFIX, *EXPORTS):
        raise PlannerError(f"{path.name}: no such format. End the name with one of {', '.join([SUFFIX, *EXPORTS])}.")
    if not path.absolute().parent.is_dir():
        raise PlannerError(f"{path}: cannot be written: there is no folder {path.parent}.")


def save_project(project: Project, path: Path, picture: "Picture | None" = None, model: Path | None = None) -> None:
    """A picture is of the whole network, unless one is given. New pipes or lines go into a copy of any `model`."""
    check_destination(path)
    if path.suffix.lower() == SUFFIX:
        write_project(project, path)
        return
    export = EXPORTS[path.suffix.lower()]
    try:
        render = getattr(import_module(f"planner.formats.exports.{export.module}"), export.function)
    except ImportError as missing:
        raise PlannerError(f"{path.name}: this format needs a library that did not load: {missing}.") from missing
    if export.kind == "picture":
        from planner.formats.exports.overview import overview

        write_atomically(path, render(picture or overview(project)))
    elif export.kind == "model":
        _check_model_export(project, path, model)
        write_atomically(path, render(project, model))
    else:
        write_atomically(path, render(project))


def _check_model_export(project: Project, path: Path, model: Path | None) -> None:
    if why_not := obstacle(project, path.suffix.lower()):
        raise PlannerError(f"{path.name} cannot be written. {why_not}")
    if model is not None and model.resolve() == path.resolve():
        raise PlannerError(f"{path.name} is the model itself, and would be overwritten. Choose another name.")
    if model is None and path.is_file() and _is_a_whole_model(path):
        raise PlannerError(f"{path.name} is a whole model, and only the new links would be left. Choose another name.")


def _is_a_whole_model(path: Path) -> bool:
    """As opposed to an earlier export of the new links alone."""
    if path.suffix.lower() == ".inp":
        return bool(_ONLY_IN_A_WHOLE_INP.search(read_bytes(path)))
    return any(name.rpartition("/")[2] in _ONLY_IN_A_WHOLE_ZIP for name in InputFile(path, Reading()).zip_names)
