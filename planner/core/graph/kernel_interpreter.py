"""Runs a kernel's body as plain Python. That is some hundred times slower, but for a small call beats compiling."""

import inspect
import threading
import time
from collections.abc import Iterator
from functools import cache
from types import FunctionType
from typing import Any, get_args, get_origin

import numpy as np

from planner.core.arrays import Halt
from planner.core.graph.kernel_source import Source

_LONGEST_ARRAY = 20_000
# Once a process has spent this long here, compiling is likely to pay.
_ALLOWED_SECONDS = 8.0
_spent = 0.0


class MustCompileError(Exception):
    """Python has left the call undone, and its arguments as they were."""


def seconds_left() -> float:
    return _ALLOWED_SECONDS - _spent


def interpret(source: Source, *arguments: Any, **named: Any) -> Any:
    global _spent
    given = _signature(source).bind(*arguments, **named).arguments
    arrays = [array for name, value in given.items() if name != "halt" for array in _arrays_in(value)]
    if seconds_left() <= 0 or any(len(array) > _LONGEST_ARRAY for array in arrays):
        raise MustCompileError
    started, before = time.perf_counter(), [(array, array.copy()) for array in arrays if array.flags.writeable]
    given = {name: _as(source.parameters[name], value) for name, value in given.items()}
    if "halt" in given:
        given["halt"] = _Impatient(given["halt"], started + seconds_left())
    try:
        # Compiled code would widen an int32 that overflows here. It has the last word on any other failure too.
        with np.errstate(over="raise", divide="raise", under="ignore", invalid="ignore"):
            return _as(source.result, _plain(source)(**given))
    except Exception as failure:
        for array, was in before:
            np.copyto(array, was)
        raise MustCompileError from failure
    finally:
        _spent += time.perf_counter() - started


class _Impatient:
    """Stands in for a halt, so that a long loop is left when the time is spent."""

    def __init__(self, halt: Halt, due: float) -> None:
        self._halt, self._due = halt, due

    def __getitem__(self, index: int) -> bool:
        if not self._halt[index] and time.perf_counter() > self._due:
            raise TimeoutError
        return bool(self._halt[index])


class _Random(threading.local):
    """numba has a generator for each thread, with the same numbers as this one. numpy's own is the user's."""

    def __init__(self) -> None:
        self._generator = np.random.RandomState()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)


class _Numpy:
    random = _Random()

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, value := getattr(np, name))
        return value


_signature = cache(lambda source: inspect.signature(source.function))


@cache
def _plain(source: Source) -> FunctionType:
    """The body, calling the bodies of its callees."""
    callees = {name: _plain(callee) for name, callee in source.callees.items()}
    return FunctionType(source.function.__code__, source.function.__globals__ | callees | {"np": _Numpy()})


def _arrays_in(value: Any) -> Iterator[np.ndarray]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple):
        for field in value:
            yield from _arrays_in(field)


def _as(annotation: Any, value: Any) -> Any:
    """The type that compiled code takes or gives. In Python an empty list, for one, makes an array of floats."""
    if annotation in (int, float, bool):
        return annotation(value)
    if get_origin(annotation) is tuple:
        return tuple(map(_as, get_args(annotation), value))
    if hasattr(annotation, "__metadata__"):
        return np.asarray(value, dtype=annotation.__metadata__[0].replace("boolean", "bool"))
    return value
