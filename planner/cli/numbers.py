"""Reads the numbers that flags take."""

from typer import BadParameter


def number(typed: str) -> float:
    try:
        return float(typed)
    except ValueError:
        raise BadParameter(f'"{typed}" is not a plain number. Write it like 250000 or 12.5.') from None
