"""The example projects that ship with the program, and the files that the guide works with."""

import shutil
from pathlib import Path
from typing import NamedTuple

from planner.core.errors import PlannerError
from planner.core.model.project import Project
from planner.formats.project.file import parse_project
from planner.installation import ASSETS


class Example(NamedTuple):
    file: str
    title: str
    lesson: str

    def load(self) -> Project:
        return parse_project(self.file, (ASSETS / "examples" / f"{self.file}.netplan").read_bytes())


EXAMPLES = (
    Example("regional-fibre", "Regional fibre", "A tree, where every link is a single point of failure. Start here."),
    Example("hub", "One busy hub", "It survives any cut cable, but not the loss of its hub. Try both modes."),
    Example("out-of-reach", "An island out of reach", "The candidates cannot meet the target. See what blocks it."),
    Example("new-network", "A new network", "No links yet. The cheapest answer for k=2 is a ring."),
    Example("backbone", "A real backbone", "Brazil's research network RNP, from the Internet Topology Zoo."),
    Example(
        "priorities", "What matters most", "A core at k=3, shared ducts and customers. Try Fail, Risks and a budget."
    ),
    Example("water-supply", "A valley's water", "Villages need two paths to either reservoir. See the minutes saved."),
    Example(
        "town-streets", "A town's streets", "Join the schools to the exchange along streets, in separate trenches."
    ),
)


def copy_guide_files(folder: Path) -> None:
    """The program's own folder is hard to find, and may be read-only. A file that is there already is left alone."""
    try:
        for file in (ASSETS / "examples" / "guide").iterdir():
            if not (folder / file.name).exists():
                shutil.copyfile(file, folder / file.name)
    except OSError as failure:
        raise PlannerError(f"the guide's files cannot be copied to {folder}: {failure.strerror}.") from None
