"""The one reader of typed numbers. It takes back whatever `numerals` writes."""

from dataclasses import dataclass

from PySide6.QtCore import QLocale

from planner.core.errors import PlannerError
from planner.core.numerals import Marks, exact, marks, use_marks
from planner.core.phrases import ABOUT, money
from planner.formats.assembly.meaning.numbers import (
    AmbiguousNumberError,
    is_currency,
    may_be_one_currency,
    parse_number,
)


def follow_locale(locale: QLocale) -> None:
    """Digits stay Western, so a script's own marks give way to those that go with these digits."""
    decimal, thousands = locale.decimalPoint(), locale.groupSeparator()
    is_plain = decimal in (".", ",") and (thousands in (".", ",", "'", "’") or thousands.isspace())
    use_marks(Marks(decimal, thousands) if is_plain else Marks())


@dataclass(frozen=True)
class Quantity:
    """What a field or a cell holds."""

    name: str
    least: float
    most: float
    is_whole: bool = False
    is_money: bool = False
    is_angle: bool = False
    """It has no thousands, so any mark in it is the decimal one."""

    def written(self, value: float, unit: str = "") -> str:
        """With nothing rounded, and a currency on the side where sentences have it."""
        number = exact(value, grouped=True)
        leads = self.is_money and money(value, unit).startswith(unit)
        return unit + number if leads else f"{number} {unit}".rstrip()

    def read(self, typed: str, unit: str = "") -> float:
        """The `unit` that is shown beside the number may be typed or left out."""
        typed = typed.strip()
        bare = typed.removesuffix(unit).removeprefix(ABOUT * self.is_money).removeprefix(unit * self.is_money).strip()
        if not bare:
            raise PlannerError(f"the {self.name} cannot be blank.")
        try:
            value, beside = self._parsed(bare)
        except AmbiguousNumberError:
            as_whole, as_fraction = (bare.replace(".", mark).replace(",", mark) for mark in ("", marks().decimal))
            raise PlannerError(f'"{typed}" can be read two ways. Type {as_whole} or {as_fraction}.') from None
        except ValueError:
            raise PlannerError(f'"{typed[:30]}" is not a number.') from None
        if beside and not (self.is_money and is_currency(beside)):
            raise PlannerError(f'"{typed}" is not a plain number.')
        if beside and unit and not may_be_one_currency(beside, unit):
            raise PlannerError(f"costs here are in {unit}, and nothing is converted. Type the amount in {unit}.")
        if not self.least <= value <= self.most:
            limit, side = (self.least, "more") if value < self.least else (self.most, "less")
            raise PlannerError(f"the {self.name} must be {exact(limit, grouped=True)} or {side}.")
        if self.is_whole and value % 1:
            raise PlannerError(f"the {self.name} must be a whole number.")
        return value + 0.0  # never −0

    def _parsed(self, typed: str) -> tuple[float, str]:
        """Only a form such as 1,500 depends on the locale, and there it must be one of the locale's own marks."""
        if self.is_angle:
            return parse_number(typed, "," if "," in typed else ".")
        is_local = all(mark in marks() for mark in ".," if mark in typed)
        return parse_number(typed, marks().decimal if is_local else None)
