"""Why the window cannot open."""

import ctypes
import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path

_INSTEAD = "Or plan on the command line:\n\n    planner solve links.csv --candidates candidates.csv\n"


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("darwin", "win32") or any(map(os.environ.get, names))


def reason(failure: str | None = None) -> str:
    """`failure` is what the loader said, if Qt itself did not load."""
    failure = failure or (_plugin_failure() if has_display() else None)
    if failure is None:
        return f"there is no display, so the window cannot open. {_INSTEAD.replace('Or plan', 'Plan')}"
    if missing := re.search(r"(lib\S+): cannot open shared object", failure):
        return (
            f"the window needs the system library {missing[1]}, which is missing, and perhaps others. "
            f"Install it with your system's package manager. In a checkout on Debian or Ubuntu, scripts/run installs "
            f"them all. {_INSTEAD}"
        )
    return f"the window cannot open, since Qt did not load: {failure}. {_INSTEAD}"


def _plugin_failure() -> str | None:
    """Qt says the same whether a display or a library is missing, so its X11 plugin is loaded once more to find out."""
    package = find_spec("PySide6")
    for plugin in (
        Path(package.origin).parent.glob("Qt/plugins/platforms/libqxcb.so") if package and package.origin else ()
    ):
        try:
            ctypes.CDLL(str(plugin))
        except OSError as failure:
            return str(failure)
    return None
