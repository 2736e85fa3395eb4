"""Reads flags of the form NAME=VALUE."""

from collections.abc import Callable
from typing import Any

from planner.cli.flags import Words
from planner.core.errors import PlannerError


def pairs(flag: str, given: Words, split: Callable[[str, str], tuple[str, str, str]] = str.partition) -> dict[str, str]:
    """The side that comes from the user's files may itself hold an equals sign."""
    for item in given or ():
        if "=" not in item:
            raise PlannerError(f'{flag} takes NAME=VALUE, not "{item}".')
    return {name.strip(): value.strip() for name, _, value in (split(item, "=") for item in given or ())}


def settings(flag: str, given: Words, kinds: dict[str, type]) -> dict[str, Any]:
    """Pairs whose names are among the `kinds`, each with its value as that type."""
    found = {}
    for name, value in pairs(flag, given).items():
        if name not in kinds:
            raise PlannerError(f'{flag} has no "{name}". Choose from {", ".join(kinds)}.')
        try:
            found[name] = kinds[name](value)
        except ValueError:
            raise PlannerError(f'{flag} {name} takes a number, not "{value}".') from None
    return found
