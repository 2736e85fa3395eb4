"""What a kernel's text says: its types, whom it calls, and all else that its machine code depends on."""

import hashlib
from collections.abc import Iterator
from functools import cached_property
from types import CodeType, FunctionType, ModuleType
from typing import Any, Self, get_args, get_type_hints

import numpy as np

_NUMBERS = (int, float, bool, type(None))
_MAKERS = {"np", "heapq", "append", "pop", "copy", "astype", "reshape", "ravel", "view", "transpose", "T", "flat"}


class Source:
    def __init__(self, function: FunctionType, is_inner: bool) -> None:
        self.function, self.is_inner = function, is_inner

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The annotation of each."""
        return {name: hint for name, hint in hints_of(self.function).items() if name != "return"}

    @cached_property
    def result(self) -> Any:
        return hints_of(self.function)["return"]

    @cached_property
    def codes(self) -> list[CodeType]:
        """Its own, and those of its comprehensions."""
        return list(_nested(self.function.__code__))

    @cached_property
    def outside(self) -> dict[str, Any]:
        """What it names of its module's."""
        scope = self.function.__globals__
        return {name: scope[name] for code in self.codes for name in code.co_names if name in scope}

    @cached_property
    def callees(self) -> dict[str, Self]:
        return {name: value for name, value in self.outside.items() if isinstance(value, type(self))}

    @cached_property
    def may_only_borrow(self) -> bool:
        """Whether no array can leave it or be handed to it by a callee, and it has no sign of making one."""
        names = {name for code in self.codes for name in code.co_names} - self.callees.keys()
        gives_numbers = all(each.result in _NUMBERS for each in (self, *self.callees.values()))
        return gives_numbers and not names & _MAKERS

    @cached_property
    def digest(self) -> str:
        """numba builds callees and constants into a kernel, and itself notices no change to those of other files."""
        parts = [self.function.__module__, self.function.__name__, self.is_inner, *map(_told, self.codes)]
        parts += map(_told, [*self.parameters.values(), *self.outside.values()])
        return hashlib.sha256(repr(parts).encode()).hexdigest()


def hints_of(annotated: Any) -> dict[str, Any]:
    return get_type_hints(annotated, include_extras=True)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _told(value: Any) -> object:
    """The value in terms that are the same in every process and folder."""
    if isinstance(value, Source):
        return value.digest
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, [each for each in value.co_consts if not isinstance(each, CodeType)]
    if isinstance(value, ModuleType | FunctionType):
        return value.__name__
    if isinstance(value, type) and hasattr(value, "_fields"):
        return value, [(name, _told(hint)) for name, hint in value.__annotations__.items()]
    if isinstance(value, np.ndarray):
        return value.dtype, value.tobytes()
    return get_args(value)[1:] if hasattr(value, "__metadata__") else value
