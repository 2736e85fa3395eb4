"""Kernels: functions that numba compiles, for the one signature that their annotations give."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import update_wrapper
from typing import Any, TypeVar, cast

from planner.core.graph.kernel_compiler import Compilation
from planner.core.graph.kernel_interpreter import MustCompileError, interpret
from planner.core.graph.kernel_source import Source

Function = TypeVar("Function", bound=Callable[..., Any])

KERNELS: list["Kernel"] = []
"""Those that Python may call, of all the modules that have been imported."""
_compiling = threading.RLock()


class Kernel(Source):
    """The first call loads it from the cache. If it is not there, Python answers small calls, and a large one waits."""

    def __init__(self, function: Any, is_inner: bool) -> None:
        super().__init__(function, is_inner)
        update_wrapper(self, function)
        self._compilation = Compilation(self)
        self._compiled: Any = None

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if self._compiled is None:
            if not self.is_ready:
                with suppress(MustCompileError):
                    return interpret(self, *arguments, **named)
            self.load()
        return self._compiled(*arguments, **named)

    @property
    def is_ready(self) -> bool:
        """Whether it can be loaded with no compiling."""
        return self._compiled is not None or self._compilation.is_cached

    def load(self) -> Any:
        """Returns numba's function, which is compiled now if it is not in the cache."""
        if self._compiled is None:
            with _compiling:
                # Callees first, so that a fault in one is told as its own.
                for callee in () if self.is_ready else self.callees.values():
                    callee.load()
                self._compiled = self._compiled or self._compilation.compiled()
        return self._compiled

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when it compiles a caller."""
        return self.load()._numba_type_


def kernel(function: Function) -> Function:
    """Compiled, it is free of the GIL, and an array of the wrong type is an error and not a second compilation.

    Its body must give the same result when Python runs it, where True + True is True and an int32 stays one.
    A long loop must heed an argument named `halt`.
    """
    KERNELS.append(declared := Kernel(function, is_inner=False))
    return cast(Function, declared)


def inner(function: Function) -> Function:
    """The same for a function that only kernels call. Python must never call it."""
    return cast(Function, Kernel(function, is_inner=True))
