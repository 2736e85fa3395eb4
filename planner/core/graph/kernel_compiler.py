"""Compiles a kernel with numba, or loads what an earlier run compiled."""

import hashlib
import sys
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import Any

import llvmlite.binding
import numba
import numpy as np

from planner.core.graph.kernel_cache import CACHE, cached_in
from planner.core.graph.kernel_source import Source, hints_of

_PLAIN = {int: numba.int64, float: numba.float64, bool: numba.boolean, list[np.int32]: numba.types.List(numba.int32)}


class Compilation:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._options = {"nogil": True, "no_cfunc_wrapper": True, "no_cpython_wrapper": source.is_inner}

    @property
    def is_cached(self) -> bool:
        return CACHE.find(self._key) is not None

    def compiled(self) -> Any:
        for folder in CACHE.to_try(self._key):
            # A damaged file fails in any of pickle's many ways. A fault in the kernel itself comes again below.
            with suppress(Exception), cached_in(folder, self._source.function):
                return self._compile(cache=True)
        uncached = self._compile(cache=False)
        CACHE.writable = None  # the disk is full, most likely
        return uncached

    def _compile(self, cache: bool) -> Any:
        signature = tuple(map(_numba_type, self._source.parameters.values()))
        compiler = partial(numba.njit, [signature], cache=cache, **self._options)
        if self._source.may_only_borrow:
            # Counting references to a Flow's arrays at each call would take most of a search's time.
            # With the counting off, numba refuses whatever would allocate.
            with suppress(numba.core.errors.NumbaError):
                return compiler(_nrt=False)(self._source.function)
        return compiler(_nrt=True)(self._source.function)

    @cached_property
    def _key(self) -> str:
        parts = [self._source.digest, self._source.may_only_borrow, self._options, _toolchain()]
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


@cache
def _toolchain() -> list[object]:
    processor: list[object] = [numba.config.CPU_NAME, numba.config.CPU_FEATURES]
    if numba.config.CPU_NAME is None:
        with suppress(RuntimeError):
            processor += [llvmlite.binding.get_host_cpu_name(), llvmlite.binding.get_host_cpu_features().flatten()]
    return [sys.implementation.cache_tag, numba.__version__, llvmlite.binding.get_process_triple(), *processor]


def _numba_type(annotation: Any) -> Any:
    if annotation in _PLAIN:
        return _PLAIN[annotation]
    if hasattr(annotation, "_fields"):
        return numba.types.BaseTuple.from_types(list(map(_numba_type, hints_of(annotation).values())), annotation)
    element, *access = annotation.__metadata__
    return numba.types.Array(getattr(numba, element), 1, "C", readonly=not access)
