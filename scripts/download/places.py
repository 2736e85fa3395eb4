"""The names and folders of a build."""

import platform
import sys
from pathlib import Path

from planner.installation import VERSION

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
WORK, DIST = ROOT / "build" / "download", ROOT / "dist"
KERNELS, ICONS, BUNDLED = WORK / "kernels", WORK / "icons", WORK / "bundled.txt"

TITLE, NAME = "Network Planner", "network-planner"
FOLDER = DIST / NAME
SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
ARCHIVE = DIST / f"{NAME}-{VERSION}-{SYSTEM}-{platform.machine().lower()}"
PROGRAM = FOLDER / {"windows": "planner.exe", "macos": f"{TITLE}.app/Contents/MacOS/planner"}.get(SYSTEM, "planner")
