"""The flags that make a project, in the groups that commands share. `preparing` carries them out."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from planner.cli.numbers import number
from planner.core.model.target import Mode

Words = list[str] | None
"""The values of a flag that may be repeated."""
ToSupply = Annotated[bool | None, Option(help="Paths to any site marked as a supply, and not to each other.")]


@dataclass(frozen=True)
class Inputs:
    """The files, and how to read them."""

    files: Annotated[
        list[Path] | None, Argument(metavar="[FILE...]", help="A project, or tables, graphs, maps and folders.")
    ] = None
    sites: Annotated[list[Path] | None, Option(metavar="FILE", help="A file of sites.")] = None
    candidates: Annotated[list[Path] | None, Option(metavar="FILE", help="A file of candidates.")] = None
    snap: Annotated[
        float | None, Option(metavar="METRES", parser=number, help="Join line ends that are this close on a map.")
    ] = None
    column: Annotated[Words, Option(metavar="FIELD=HEADER", help="Say which column is which.")] = None
    assume: Annotated[Words, Option(metavar="QUESTION=ANSWER", help="Settle what a file leaves open.")] = None
    sheet: Annotated[
        Words, Option(metavar="NAME=ROLE", help="Say what a sheet or layer holds: sites, links, candidates or skip.")
    ] = None
    km_per_unit: Annotated[float | None, Option(metavar="KM", parser=number, help="The scale of plain x and y.")] = None
    place_by_name: Annotated[
        bool, Option("--place-by-name", help="Put sites with no position at the towns they are named for.")
    ] = False


@dataclass(frozen=True)
class Goal:
    """Changes to the project's target."""

    mode: Annotated[Mode | None, Option(help="What may fail: links, or sites too. [default: edge]")] = None
    k: Annotated[int | None, Option("-k", metavar="N", help="Separate paths for every site. [default: 2]")] = None
    to_supply: ToSupply = None
    budget: Annotated[
        float | None, Option(metavar="AMOUNT", parser=number, help="For k=2: the least exposure for this much.")
    ] = None
    no_budget: Annotated[bool, Option("--no-budget", help="Ignore the project's budget.")] = False
    risk_groups: Annotated[bool | None, Option(help="Also survive the loss of any one risk group.")] = None


@dataclass(frozen=True)
class Offers:
    """What could be built, and at what price."""

    streets: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Plan along these: an OpenStreetMap extract, or any lines.")
    ] = None
    dig: Annotated[Words, Option(metavar="KIND=yes|no", help="Say whether a kind of way may be dug.")] = None
    price: Annotated[
        Words, Option(metavar="NAME=VALUE", help="Set fixed, rate, detour or rate:KIND for estimates. Quotes stay.")
    ] = None
    suggest: Annotated[bool, Option("--suggest", help="Add candidates between nearby sites, priced by length.")] = False
    suggest_with: Annotated[
        Words,
        Option(
            metavar="NAME=VALUE",
            help="Suggest, and set kind (nearby, within, all, second), neighbours, distance, fixed, rate or detour.",
        ),
    ] = None
    currency: Annotated[str | None, Option(metavar="LABEL", help="The label for costs.")] = None

    @property
    def suggests(self) -> bool:
        return self.suggest or bool(self.suggest_with)


@dataclass(frozen=True)
class Hazards:
    """What fails together, and how often."""

    corridors: Annotated[
        tuple[float, float] | None,
        Option(metavar="METRES KM", help="Make risk groups of links that run this close together for this long."),
    ] = None
    risk_areas: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Make a risk group of all that each area touches.")
    ] = None
    failure_rate: Annotated[
        float | None,
        Option(metavar="N", parser=number, help="Failures per 1,000 km a year. Gives each site's outage minutes."),
    ] = None
    repair_hours: Annotated[float | None, Option(metavar="HOURS", parser=number, help="How long a repair takes.")] = (
        None
    )
    group_failure_rate: Annotated[
        Words, Option(metavar="[GROUP=]N", help="Failures a year of one risk group, or of each.")
    ] = None


@dataclass(frozen=True)
class Presentation:
    """What reports and pictures show beside the plan."""

    report: Annotated[
        Words, Option(metavar="NAME=TEXT", help="Set the report's title, author, date or basis (of its prices).")
    ] = None
    backdrop: Annotated[list[Path] | None, Option(metavar="FILE", help="Draw this map under the network.")] = None
