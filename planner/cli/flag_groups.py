"""Lets a command take a dataclass of flags as one argument, so that commands can share the group."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Any


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """typer reads a flat signature. It is shown each group's fields, and the command gets them back as the group."""
    parameters = signature(command).parameters
    groups: dict[str, Any] = {
        name: each.annotation for name, each in parameters.items() if is_dataclass(each.annotation)
    }
    flat = [
        flag.replace(kind=Parameter.KEYWORD_ONLY)
        for name, each in parameters.items()
        for flag in (signature(each.annotation).parameters.values() if name in groups else [each])
    ]

    @wraps(command)
    def run(**flags: Any) -> None:
        for name, group in groups.items():
            flags[name] = group(**{field.name: flags.pop(field.name) for field in fields(group)})
        command(**flags)

    run.__signature__ = Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {flag.name: flag.annotation for flag in flat}
    return run
