"""The `planner` program: runs a command or opens the window, and turns errors into exit statuses."""

import os
import sys
import threading
from pathlib import Path
from typing import NoReturn

from planner.cli.commands import COMMANDS, app
from planner.cli.terminal import complain
from planner.core.errors import PlannerError

BAD_INPUT, INTERRUPTED = 2, 130
_NO_ANSWER = "planner: interrupted before there was an answer."
_NO_DISPLAY = (
    "there is no display, so the window cannot open. Plan on the command line instead:\n\n"
    "    planner solve links.csv --candidates candidates.csv\n"
)


def main() -> NoReturn:
    status = run(sys.argv[1:])
    if threading.active_count() > 1:
        # A solver or compiler that is still winding down would hold up the exit, or crash in it.
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(status)
    sys.exit(status)


def run(arguments: list[str]) -> int:
    try:
        if not arguments or not (arguments[0] in COMMANDS or arguments[0].startswith("-")):
            return _open_window([Path(argument) for argument in arguments])
        app(arguments, prog_name="planner")
    except SystemExit as ending:
        if ending.code == INTERRUPTED:
            complain(_NO_ANSWER)
        return int(ending.code or 0)
    except PlannerError as fault:
        complain(f"planner: {fault}")
        return BAD_INPUT
    except MemoryError:
        complain("planner: there is not enough memory for this input.")
        return BAD_INPUT
    except KeyboardInterrupt:
        complain(_NO_ANSWER)
        return INTERRUPTED
    return 0


def _open_window(files: list[Path]) -> int:
    for file in files:
        if not file.exists():
            raise PlannerError(f"{file} is neither a file nor a command. The commands are {', '.join(COMMANDS)}.")
    has_display = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if sys.platform not in ("darwin", "win32") and not has_display:
        raise PlannerError(_NO_DISPLAY)
    from planner.ui.application import run_window

    return run_window(files, f"planner: {_NO_DISPLAY}")
