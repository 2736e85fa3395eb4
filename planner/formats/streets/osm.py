"""OpenStreetMap extracts. GDAL cannot be stopped while it reads one, so a large one is read in a process apart."""

import bz2
import gzip
import io
import pickle
import re
import subprocess
import sys
import time
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from planner.core.child_process import leave_with_caller, started
from planner.core.errors import PlannerError
from planner.formats.read_context import Box, Reading
from planner.formats.readers.maps.gdal import ADDRESS_SIGNS
from planner.formats.scratch import scratch_folder
from planner.formats.streets.ways import Ways, kind_of, structure_of, tags_in

_MOST_BYTES_AT_ONCE = 5_000_000
_POLL_SECONDS, _CHUNK, _HEAD = 0.1, 1 << 22, 4000
_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)
_SUFFIXES = (".osm", ".pbf")
# The editor JOSM keeps what was deleted in its file, with a mark that GDAL does not heed.
_FROM_JOSM = re.compile(rb"<osm\s[^>]*generator=.JOSM")
_DELETED_WAY = re.compile(rb"<way\s[^>]*action=.delete[^>]*?(/>|>.*?</way>)", re.DOTALL)
_XML = re.compile(rb"\A\W{0,4}(<\?xml[^>]*>|<!--.*?-->|\s)*<osm[\s>]", re.DOTALL)


def is_extract(path: Path) -> bool:
    with suppress(OSError, *_DAMAGE), _opened(path) as file:
        if _begins_as_one(file):
            return True
    return bool({*_SUFFIXES} & {suffix.lower() for suffix in path.suffixes[-2:]}) and path.is_file()


def osm_ways(path: Path, box: Box, reading: Reading) -> Ways:
    with scratch_folder(path.name) as scratch:
        source = _plain_copy(path, scratch, reading)
        is_small = source.stat().st_size <= _MOST_BYTES_AT_ONCE
        found = _read(source, box, scratch) if is_small else _read_apart(path.name, source, box, scratch, reading)
    if isinstance(found, str):
        raise PlannerError(f"{path.name}: it is damaged or cut off, or no OpenStreetMap extract: {found}")
    return found


def _begins_as_one(file: Any) -> bool:
    head = file.read(_HEAD)
    return b"OSMHeader" in head[:20] or bool(_XML.match(head))


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    unpackers: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"PK": _zipped_extract}
    with path.open("rb") as file:
        unpack = unpackers.get(file.read(2))
        file.seek(0)
        yield file if unpack is None else unpack(file)


def _zipped_extract(file: IO[bytes]) -> IO[bytes]:
    archive = zipfile.ZipFile(file)
    names = [name for name in archive.namelist() if name.lower().endswith(_SUFFIXES) and "__MACOSX" not in name]
    if len(names) != 1:
        raise zipfile.BadZipFile(f"it holds {len(names)} extracts, and not one")
    try:
        return archive.open(names[0])
    except RuntimeError:
        raise zipfile.BadZipFile("it has a password, or is packed in an unusual way") from None


def _plain_copy(path: Path, scratch: Path, reading: Reading) -> Path:
    """The file itself, unless it is packed or edited, or pyogrio would take its path for an address with parts."""
    source = scratch / "extract"
    try:
        with _opened(path) as file:
            chunk = file.read(_CHUNK)
            if _FROM_JOSM.search(chunk[:_HEAD]):
                source.write_bytes(_DELETED_WAY.sub(b"", chunk + file.read()))
            elif isinstance(file, io.BufferedReader) and not ADDRESS_SIGNS.search(str(path.resolve())):
                source = path.resolve()
            else:
                with source.open("wb") as copy:
                    while chunk:
                        copy.write(chunk)
                        reading.step(f"Unpacking {path.name}: {copy.tell() // 1_000_000} MB")
                        chunk = file.read(_CHUNK)
    except _DAMAGE as fault:
        raise PlannerError(f"{path.name}: it is damaged or cut off, or cannot be unpacked: {fault}.") from None
    with source.open("rb") as file:
        if not _begins_as_one(file):
            raise PlannerError(f"{path.name}: it is damaged, or no OpenStreetMap extract at all.")
    return source


def _read(source: Path, box: Box, scratch: Path) -> Ways | str:
    """The ways, or what went wrong."""
    import pyogrio
    import shapely

    pyogrio.set_gdal_config_options({"CPL_TMPDIR": str(scratch)})
    try:
        # Only published extracts have their points in the order that the quicker index needs.
        _, _, shapes, (names, highways, others) = pyogrio.raw.read(
            source,
            "lines",
            columns=["name", "highway", "other_tags"],
            where="highway IS NOT NULL",
            bbox=box,
            USE_CUSTOM_INDEXING="YES" if source.suffix.lower() == ".pbf" else "NO",
        )
    except (RuntimeError, ValueError, OSError) as failure:
        return str(failure)
    finally:
        pyogrio.set_gdal_config_options({"CPL_TMPDIR": None})
    tags = [tags_in(other or "") for other in others]
    kinds = [
        "" if "indoor" in own else "sidewalk" if own.get("footway") in ("sidewalk", "crossing") else kind_of(highway)
        for highway, own in zip(highways, tags, strict=True)
    ]
    structures = list(map(structure_of, tags))
    points, owner = shapely.get_coordinates(shapely.from_wkb(shapes, on_invalid="ignore"), return_index=True)
    names = [name or "" for name in names]
    return Ways.of(points, owner, names=names, kinds=kinds, structures=structures, is_osm=True)


def _read_apart(name: str, source: Path, box: Box, scratch: Path, reading: Reading) -> Ways | str:
    since, megabytes = time.monotonic(), source.stat().st_size // 1_000_000
    with started(__name__, stdout=subprocess.DEVNULL) as process:
        assert process.stdin is not None
        try:
            pickle.dump((source, box, scratch), process.stdin)
            process.stdin.flush()
            while process.poll() is None:
                reading.step(f"Looking through the {megabytes} MB of {name}: {time.monotonic() - since:.0f} s")
                time.sleep(_POLL_SECONDS)
        finally:
            process.kill()
    if not (scratch / "ways").is_file() or process.returncode:
        raise PlannerError(f"{name}: reading it failed, perhaps for want of memory or disk. Try a smaller extract.")
    found: Ways | str = pickle.loads((scratch / "ways").read_bytes())
    return found


def _serve() -> None:
    source, box, scratch = pickle.load(sys.stdin.buffer)
    leave_with_caller()
    (scratch / "ways").write_bytes(pickle.dumps(_read(source, box, scratch)))


if __name__ == "__main__":
    _serve()
