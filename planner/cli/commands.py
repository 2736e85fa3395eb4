"""The commands. Each imports its work only when it runs, so that --help and the window start at once."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from planner.cli.flag_groups import with_flag_groups
from planner.cli.flags import Goal, Hazards, Inputs, Offers, Presentation, ToSupply
from planner.cli.numbers import number
from planner.cli.terminal import say
from planner.core.model.target import DEFAULT_CUTS, DEFAULT_SECONDS, Method, Mode
from planner.installation import VERSION

COMMANDS = ("solve", "analyze", "convert", "compare")
SWITCHES = (
    "--",
    "--json",
    "--suggest",
    "--place-by-name",
    "--no-budget",
    "--risk-groups",
    "--no-risk-groups",
    "--to-supply",
    "--no-to-supply",
)
"""The flags that take no value."""

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
_OUTPUT = Option("-o", "--output", metavar="OUT", help="Write this file, in the format of its extension.")


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"planner {VERSION}")
        raise typer.Exit


@app.callback()
def planner(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Finds the cheapest links that make a network survive failures.

    With no command, `planner [FILE...]` opens the window.
    """


@app.command()
@with_flag_groups
def solve(
    *,
    goal: Goal,
    method: Annotated[Method, Option(help="auto proves the cheapest plan.")] = "auto",
    time_limit: Annotated[
        float, Option(metavar="SECONDS", parser=number, help="Then give the best plan so far.")
    ] = DEFAULT_SECONDS,
    cuts: Annotated[int, Option(metavar="N", help="How many residual cuts to list.")] = DEFAULT_CUTS,
    inputs: Inputs,
    offers: Offers,
    hazards: Hazards,
    as_json: AsJson = False,
    output: Annotated[Path | None, _OUTPUT] = None,
    presentation: Presentation,
    keep: Annotated[str | None, Option(metavar="NAME", help="Keep the plan by name in the project OUT.")] = None,
) -> None:
    """Plan which candidates to build.

    A project's own target is the default. Exits with 3 if the plan falls short of the target.
    """
    from planner.cli import preparing, work

    project, more_json = preparing.prepared(
        inputs, hazards, goal=goal, offers=offers, presentation=presentation, output=output
    )
    status = work.solve(
        project,
        method=method,
        time_limit=time_limit,
        cuts=cuts,
        as_json=as_json,
        output=output,
        keep=keep,
        sources=inputs.files or [],
        more_json=more_json,
    )
    raise typer.Exit(status)


@app.command()
@with_flag_groups
def analyze(
    inputs: Inputs,
    hazards: Hazards,
    to_supply: ToSupply = None,
    fail: Annotated[list[str] | None, Option(metavar="ID", help="What if this site, link or risk group fails?")] = None,
    between: Annotated[tuple[str, str] | None, Option(metavar="SITE SITE", help="Show their disjoint paths.")] = None,
    mode: Annotated[Mode | None, Option(help="What those paths may not share: links, or sites too.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show single points of failure, and answer what-if questions.

    For a project with a plan, the answers are for today and with the plan.
    """
    from planner.cli import preparing, questions

    project, more_json = preparing.prepared(inputs, hazards, goal=Goal(to_supply=to_supply))
    questions.analyze(project, failed=fail or [], between=between, mode=mode, as_json=as_json, more_json=more_json)


@app.command()
def compare(
    file: Annotated[Path, Argument(metavar="PROJECT")],
    names: Annotated[
        list[str] | None, Argument(metavar="[NAME NAME]", help="Also list where these two differ.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Set a project's kept plans side by side."""
    from planner.cli import preparing, questions

    questions.compare(preparing.read(Inputs([file])), names or [], as_json=as_json)


@app.command()
@with_flag_groups
def convert(
    output: Annotated[Path, _OUTPUT], inputs: Inputs, offers: Offers, hazards: Hazards, presentation: Presentation
) -> None:
    """Write the network in another format."""
    from planner.cli import preparing, work

    project = preparing.prepared(inputs, hazards, offers=offers, presentation=presentation, output=output).project
    work.write(project, output, inputs.files or [])
