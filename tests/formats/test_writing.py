"""Saving and exporting when the machine is unkind."""

import errno
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from planner import Network, PlannerError, load, save
from planner.formats import atomic_write, file_bytes
from planner.formats.atomic_write import write_atomically
from tests.formats.samples import zipped

NETWORK = Network.from_rows(["AB", "BC"], [("A", "C", 1)])
HANGS_IN_MID_SAVE = """
import os, sys
from pathlib import Path
from planner.formats.atomic_write import write_atomically
os.fsync = lambda _: (print(flush=True), sys.stdin.read())
write_atomically(Path(sys.argv[1]), b"theirs")
"""
ON_A_FULL_DISK = """
import resource, signal, sys
from planner.cli.main import run
import planner.core.warm_up
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
print([run(line.split()) for line in sys.argv[1:]])
"""


def test_the_draft_of_a_killed_save_goes_with_the_next_but_a_living_one_stays(tmp_path):
    path = tmp_path / "p [1].netplan"
    command = [sys.executable, "-c", HANGS_IN_MID_SAVE, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        write_atomically(path, b"ours")
        assert len(list(tmp_path.iterdir())) == 2
        other.kill()
    write_atomically(path, b"ours")
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(sys.platform == "win32" or os.geteuid(), reason="only root can give a file away")
def test_a_file_keeps_its_owner_and_mode_but_not_its_date(tmp_path):
    path = tmp_path / "p.netplan"
    save(NETWORK, path)
    os.chown(path, 1234, 4321)
    os.utime(path, (0, 0))
    path.chmod(0o640)
    save(NETWORK, path)
    assert (path.stat().st_uid, path.stat().st_gid, path.stat().st_mode & 0o777) == (1234, 4321, 0o640)
    assert path.stat().st_mtime > 0


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_that_another_program_holds_is_tried_again(tmp_path, monkeypatch, refusals):
    path, left, really_replace = tmp_path / "a.xlsx", [refusals], Path.replace

    def held(draft, real):
        left[0] -= 1
        if left[0] >= 0:
            raise PermissionError(errno.EACCES, "Access is denied")
        really_replace(draft, real)

    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(atomic_write, "_PAUSES", (0,) * 5)
    if refusals == 99:
        with pytest.raises(PlannerError, match="may have it open"):
            write_atomically(path, b"new")
    else:
        write_atomically(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old" if refusals == 99 else b"new", [path])


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of a process's files")
def test_a_full_disk_is_an_error_with_its_cause(tmp_path):
    links = "source,target\n" + "".join(f"S{at},S{at + 1}\n" for at in range(2000))
    (tmp_path / "links.csv").write_text(links)
    (tmp_path / "links.zip").write_bytes(zipped({"links.csv": links}))
    command = [sys.executable, "-c", ON_A_FULL_DISK, "convert links.csv -o out.xlsx", "analyze links.zip"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr.count("needs room"), "Traceback" in done.stderr) == ("[2, 2]\n", 2, False)


def test_a_project_opens_however_large(tmp_path, monkeypatch):
    monkeypatch.setattr(file_bytes, "MOST_BYTES", 100)
    save(NETWORK, tmp_path / "p.netplan")
    assert load(tmp_path / "p.netplan") == NETWORK


def test_what_could_not_be_opened_is_not_saved(tmp_path):
    broken = replace(NETWORK, sites=NETWORK.sites.replace(k=[10**9, -1, -1]))
    with pytest.raises(PlannerError, match="could not have been opened again"):
        save(broken, tmp_path / "p.netplan")
    assert not list(tmp_path.iterdir())
