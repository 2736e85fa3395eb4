"""Where compiled kernels are kept: each in a folder that is named by a key, for all that its code depends on."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from types import FunctionType
from typing import Self

import numba

from planner.installation import SHIPPED_KERNELS

# Windows ends a path at 260 characters, and the key and numba's own names take up to 125.
_LONGEST_ON_WINDOWS = 130


class _Cache:
    @cached_property
    def writable(self) -> Path | None:
        """The first that can be written: the folder that the user chose, one beside the code, the user's cache."""
        for folder in _candidates():
            if os.name == "nt" and len(str(folder)) > _LONGEST_ON_WINDOWS:
                continue
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        return None

    def find(self, key: str) -> Path | None:
        if _is_filled(SHIPPED_KERNELS / key):
            return SHIPPED_KERNELS / key
        return self.writable / key if self.writable and _is_filled(self.writable / key) else None

    def to_try(self, key: str) -> Iterator[Path]:
        """Folders to load the kernel from or compile it into. Asking for another says that the last one failed."""
        if _is_filled(SHIPPED_KERNELS / key):
            yield SHIPPED_KERNELS / key
        if (folder := self.writable) is not None:
            yield folder / key
            shutil.rmtree(folder / key, ignore_errors=True)
            yield folder / key


CACHE = _Cache()


def _candidates() -> Iterator[Path]:
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR).absolute() / "network-planner"
    if not SHIPPED_KERNELS.is_dir():  # a download is left as it came
        yield Path(__file__).parent / "__pycache__" / "kernels"
    from platformdirs import user_cache_path

    yield user_cache_path("network-planner", appauthor=False) / "kernels"


def _is_filled(folder: Path) -> bool:
    try:
        return any(file.suffix == ".nbc" for file in folder.iterdir())
    except OSError:
        return False


_folders: dict[FunctionType, Path] = {}


@contextmanager
def cached_in(folder: Path, function: FunctionType) -> Iterator[None]:
    """numba's own choice must be writable, and goes by the source file's path and date, so it cannot be shipped."""
    _folders[function], usual = folder, numba.config.CACHE_LOCATOR_CLASSES
    others = usual or "UserProvidedCacheLocator,InTreeCacheLocator,UserWideCacheLocator,IPythonCacheLocator"
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{_Locator.__name__},{others}"
    try:
        yield
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual


class _Locator:
    """What numba asks of a cache locator. The folder's name leaves nothing for a stamp to tell apart."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @classmethod
    def from_function(cls, function: FunctionType, _file: str) -> Self | None:
        return cls(_folders[function]) if function in _folders else None

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"
