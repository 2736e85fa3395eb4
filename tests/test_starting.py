"""The program starts on a machine that is not in order."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import planner
from planner.cli import no_window
from scripts import bootstrap

PACKAGE = Path(planner.__file__).parent
A_KERNEL = """
from planner.core.graph.kernel import kernel
@kernel
def doubled(number: int) -> int:
    return 2 * number
"""
DOUBLES = """
from doubling import doubled
compiled = doubled.load()
print(compiled(21), bool(compiled.stats.cache_hits))
"""
COMPILES_APART = """
import doubling
from planner.core.graph.kernel_loading import load_kernels
assert not load_kernels(stop=lambda: True)
assert load_kernels()
"""
NO_ROOM = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
"""
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it stands on Linux's folders and limits")


@pytest.fixture
def installed(tmp_path):
    """Runs one kernel in a copy of the package, with a home of its own. Says whether it came from a cache."""
    shutil.copytree(PACKAGE, tmp_path / "planner", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "doubling.py").write_text(A_KERNEL)
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache"), "NUMBA_CACHE_DIR": ""}

    def run(first=""):
        done = subprocess.run(
            [sys.executable, "-c", first + DOUBLES], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert (done.stdout[:2], done.stderr) == ("42", "")
        return "True" in done.stdout

    return run


def test_a_damaged_cache_is_made_anew(installed, tmp_path):
    assert not installed()
    for suffix in ("nbi", "nbc"):
        (file,) = tmp_path.rglob(f"*.{suffix}")
        file.write_bytes(b"")
        assert not installed()
    assert installed()


@linux_only
def test_a_read_only_install_caches_at_home_and_anew_after_an_upgrade(installed, tmp_path):
    (tmp_path / "planner/core/graph/__pycache__").touch()  # a file in its place stops even root
    assert (installed(), installed()) == (False, True)
    (tmp_path / "doubling.py").write_text(A_KERNEL.replace("2 * number", "number + number"))
    assert not installed()


@linux_only
def test_it_runs_with_a_full_disk_or_no_folder_to_write_in(installed, tmp_path):
    assert not installed(NO_ROOM)
    shutil.rmtree(tmp_path / "planner/core/graph/__pycache__")
    for blocked in ("planner/core/graph/__pycache__", "cache"):
        (tmp_path / blocked).touch()
    assert not installed()


def test_another_process_compiles_and_the_result_can_be_shipped(installed, tmp_path):
    assert installed(COMPILES_APART)
    (tmp_path / "planner/core/graph/__pycache__/kernels").rename(tmp_path / "planner/kernels")
    assert installed()
    assert not list(tmp_path.glob("planner/core/graph/__pycache__/kernels"))


@linux_only
def test_a_missing_library_is_not_called_a_missing_display(monkeypatch):
    def fail(_):
        raise OSError("libxcb-cursor.so.0: cannot open shared object file: No such file or directory")

    monkeypatch.setenv("DISPLAY", ":99")
    monkeypatch.setattr(no_window.ctypes, "CDLL", lambda _: None)
    assert no_window.reason().startswith("there is no display")
    monkeypatch.setattr(no_window.ctypes, "CDLL", fail)
    assert no_window.reason().startswith("the window needs the system library libxcb-cursor.so.0, which is missing")


@pytest.mark.parametrize(("complaint", "succeeds"), [("E: Could not get lock", True), ("E: No such package", False)])
def test_set_up_waits_for_apts_lock_and_for_nothing_else(tmp_path, monkeypatch, capfd, complaint, succeeds):
    fails_once = f"import os, sys; os.path.exists('seen') or sys.exit(os.mkdir('seen') or {complaint!r})"
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(bootstrap, "APT_PAUSE_SECONDS", 0)
    assert bootstrap.apt_succeeds(sys.executable, "-c", fails_once) == succeeds
    assert ("Waiting" in capfd.readouterr().err) == succeeds


@linux_only
def test_a_page_has_its_letters_on_a_machine_with_no_fonts(tmp_path):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    (tmp_path / "links.csv").write_text("source,target\nAssen,Emmen\n")
    environment = {**os.environ, "FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    command = [sys.executable, "-m", "planner", "convert", "links.csv", "-o", "a.pdf"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert b"DejaVuSans" in (tmp_path / "a.pdf").read_bytes()
