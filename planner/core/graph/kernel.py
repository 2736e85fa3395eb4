"""Compiles kernels with numba: cached on disk, and free of the GIL."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_HERE = Path(__file__).parent
_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}

# numba notices a change to a kernel's own file only. These files are compiled into kernels of other
# files, so their text names the cache folder. Where that is read-only, numba uses the user's cache.
_SHARED_CODE = b"".join((_HERE / name).read_bytes() for name in ("disjoint_sets.py", "flow.py"))
_CACHE = Path(numba.config.CACHE_DIR or _HERE / "__pycache__") / hashlib.sha256(_SHARED_CODE).hexdigest()[:12]


def _numba_type(annotation: Any) -> Any:
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if hasattr(annotation, "_fields"):
        fields = get_type_hints(annotation, include_extras=True).values()
        return numba.types.NamedTuple([_numba_type(field) for field in fields], annotation)
    element, *access = annotation.__metadata__
    return numba.types.Array(getattr(numba, element), 1, "C", readonly=not access)


def kernel(function: Function) -> Function:
    """Compiles the function on import, for the one signature that its annotations give.

    So compiling never counts against a time limit, and an array of the wrong type is an error
    and not a second compilation.
    """
    hints = get_type_hints(function, include_extras=True)
    signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE)
    try:
        return numba.njit([signature], nogil=True, cache=True)(function)
    finally:
        numba.config.CACHE_DIR = users_folder


def inner(function: Function) -> Function:
    """Marks a function that only kernels call; it is compiled into them."""
    return numba.njit(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)
