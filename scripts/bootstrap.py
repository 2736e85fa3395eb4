"""Sets up a checkout and runs the program, its checks or its build. It needs only Python's standard library.

python scripts/bootstrap.py run [ARGUMENT...]
python scripts/bootstrap.py test [PYTEST-ARGUMENT...]
python scripts/bootstrap.py oldest [PYTEST-ARGUMENT...]
python scripts/bootstrap.py build [--no-archive]
python scripts/bootstrap.py libraries
"""

import ctypes
import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
COMPILE = ("-m", "planner.core.warm_up")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
STAMP = "installed.txt"
FOR_KERNELS = ("highspy", "numba", "scipy", "shapely")  # all that COMPILE imports
PINS = ROOT / "scripts" / "constraints.txt"
APT_ATTEMPTS, APT_PAUSE_SECONDS = 300, 2

# The libraries that Qt's wheels leave to the system, and Debian's packages for them.
FOR_ANY_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
}
FOR_A_WINDOW = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: "str | Path") -> bool:
    """Set-up output goes to standard error, so that `run solve --json` prints nothing but JSON."""
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_packages(libraries: "dict[str, str]") -> "list[str]":
    if not sys.platform.startswith("linux"):
        return []
    packages = [package for library, package in libraries.items() if not can_load(library)]
    has_font = any(next(Path("/usr/share/fonts").rglob(pattern), None) for pattern in ("*.ttf", "*.otf", "*.ttc"))
    return packages + ([] if has_font else ["fonts-dejavu-core"])


def install_system_packages(packages: "list[str]") -> bool:
    """Installs them on Debian and Ubuntu, asking first unless root. Elsewhere, names them."""
    names = " ".join(packages)
    if not shutil.which("apt-get"):
        tell(f"Some system packages are missing. Install your system's equivalents of: {names}")
        return False
    prefix = [] if os.geteuid() == 0 else ["sudo"]
    if prefix:
        tell(f"Some system packages are missing:\n\n    sudo apt-get install {names}\n")
        if not (sys.stdin.isatty() and shutil.which("sudo")):
            return False
        tell("Install them now? [y/N]")
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            return False
    apt_succeeds(*prefix, "apt-get", "update", "-qq")
    return apt_succeeds(*prefix, "apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages)


def apt_succeeds(*command: str) -> bool:
    """Waits while another program has one of apt's locks, as automatic updates do on a new machine."""
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive", "LC_ALL": "C"}
    for attempt in range(APT_ATTEMPTS):
        done = subprocess.run(command, stdout=sys.stderr, stderr=subprocess.PIPE, text=True, env=environment)
        if not done.returncode or "Could not get lock" not in done.stderr:
            break
        if not attempt:
            tell("Waiting for another program to finish with apt.")
        time.sleep(APT_PAUSE_SECONDS)
    sys.stderr.write(done.stderr)
    return not done.returncode


def has_system_packages(libraries: "dict[str, str]") -> bool:
    missing = missing_packages(libraries)
    return not missing or install_system_packages(missing)


def python_of(folder: Path) -> Path:
    return folder / PYTHON.relative_to(ENVIRONMENT)


def stamp_for(extras: str) -> str:
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes() + bytes(ROOT)).hexdigest() + extras


def is_prepared(extras: str, folder: Path) -> bool:
    stamp = folder / STAMP
    return python_of(folder).exists() and stamp.exists() and stamp.read_text() in map(stamp_for, (extras, "[test]"))


def make_environment(folder: Path) -> None:
    tell(f"Setting up {folder.name}. This takes a minute or two, once.")
    python = python_of(folder)
    if python.exists() and subprocess.run([python, "-m", "pip", "-V"], capture_output=True).returncode == 0:
        return
    try:
        import ensurepip  # noqa: F401  (Debian ships it apart from Python)
    except ImportError:
        if not install_system_packages([f"python3.{sys.version_info[1]}-venv"]):
            sys.exit("Python's venv module is incomplete.")
    venv.create(folder, with_pip=True, clear=True, symlinks=os.name != "nt")


def install(folder: Path, *arguments: str) -> None:
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments]
    if not succeeds(python_of(folder), *pip, "--constraint", PINS):
        tell("The pinned versions do not install on this Python. Trying the newest that do.")
        if not succeeds(python_of(folder), *pip):
            sys.exit("The Python packages could not be installed; see above.")


def install_planner(extras: str, folder: Path, *pip_options: str) -> None:
    install(folder, *pip_options, "--editable", "." + extras)
    (folder / STAMP).write_text(stamp_for(extras))


def prepare_environment(extras: str, folder: Path = ENVIRONMENT) -> Path:
    """Makes the environment and installs the pinned versions, unless it has exactly those. Returns its Python."""
    if not is_prepared(extras, folder):
        make_environment(folder)
        install_planner(extras, folder)
    return python_of(folder)


def run(arguments: "list[str]") -> int:
    is_command = bool(arguments) and (
        arguments[0] in ("solve", "analyze", "convert", "compare") or arguments[0].startswith("-")
    )
    opens_window = not is_command and any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
    draws = opens_window or any(argument.lower().endswith((".png", ".pdf")) for argument in arguments)
    if draws and not has_system_packages({**FOR_ANY_QT, **(FOR_A_WINDOW if opens_window else {})}):
        return 1
    prepare_environment("")
    command = [str(PYTHON), "-m", "planner", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the planner's to handle
    return subprocess.call(command)


def test(arguments: "list[str]") -> int:
    # Most installed modules are never imported. Those that are get their bytecode once, and not in each process.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    checks: list[list[str | Path]] = [
        [PROGRAMS / "mypy"],
        [PROGRAMS / "ruff", "check"],
        [PROGRAMS / "ruff", "format", "--check"],
        [PROGRAMS / "lint-imports"],
    ]
    is_new = not is_prepared("[test]", ENVIRONMENT)
    with ThreadPoolExecutor(2) as beside:
        has_qt = beside.submit(has_system_packages, FOR_ANY_QT)
        if is_new:
            make_environment(ENVIRONMENT)
            install(ENVIRONMENT, "--no-compile", *FOR_KERNELS)
        # One core compiles while the other installs and checks. If this fails, pytest tries again and says why.
        beside.submit(lambda: subprocess.run([PYTHON, *COMPILE, "--one-core"], cwd=ROOT, capture_output=True))
        if is_new:
            install_planner("[test]", ENVIRONMENT, "--no-compile")
        if not has_qt.result():
            return 1
        failed = [check for check in checks if subprocess.call(check, cwd=ROOT)]
        if is_new:  # writes the bytecode now, or each of pytest's workers would
            subprocess.run([PYTHON, "-m", "pytest", "--collect-only", "--noconftest"], cwd=ROOT, capture_output=True)
    passed = subprocess.call([PYTHON, "-m", "pytest", *(arguments or ["-q", "-n", "2"])], cwd=ROOT) == 0
    return 0 if passed and not failed else 1


def libraries(_arguments: "list[str]") -> int:
    """Installs what a window needs of the system."""
    return 0 if has_system_packages({**FOR_ANY_QT, **FOR_A_WINDOW}) else 1


def build(arguments: "list[str]") -> int:
    """In an environment with no test tools, since what can be imported there may be bundled."""
    if libraries([]):
        return 1
    if sys.platform == "linux" and not shutil.which("strip") and not install_system_packages(["binutils"]):
        return 1
    python = prepare_environment("[download]", folder=ROOT / ".venv-download")
    return subprocess.call([python, "-m", "scripts.download", *arguments], cwd=ROOT)


def oldest(arguments: "list[str]") -> int:
    """Runs pytest with every dependency at its lower bound, in an environment of its own."""
    import tomllib

    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    pins = [re.sub(r">=([^,]+).*", r"==\1", requirement) for requirement in wanted]
    python = python_of(ROOT / ".venv-oldest")
    venv.create(ROOT / ".venv-oldest", with_pip=True, symlinks=os.name != "nt")
    if not succeeds(python, "-m", "pip", "install", "--quiet", "--editable", ".[test]", *pins):
        return 1
    os.environ["NUMBA_CACHE_DIR"] = str(ROOT / ".venv-oldest" / "kernels")  # or two numbas would evict each other's
    succeeds(python, *COMPILE)
    return subprocess.call([python, "-m", "pytest", *(arguments or ["-q", "-n", "2"])], cwd=ROOT)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036  (this file must start on older ones, to say so)
        sys.exit(f"Network Planner needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    commands = {"run": run, "test": test, "oldest": oldest, "build": build, "libraries": libraries}
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    sys.exit(commands[sys.argv[1]](sys.argv[2:]))
