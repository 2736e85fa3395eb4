"""GeoNames' towns of a thousand people or more, largest first."""

import re
import unicodedata
from functools import cache, cached_property

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.installation import ASSETS

_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "\u0131": "i"})
_SHORT_FORMS = {"saint": "st", "sint": "st", "sankt": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}


def folded(name: str) -> str:
    """Without case, accents and punctuation."""
    letters = (each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    words = re.findall(r"[^\W_]+", "".join(letters).translate(_LETTERS))
    return " ".join(_SHORT_FORMS.get(word, word) for word in words)


class Towns:
    def __init__(self) -> None:
        with np.load(ASSETS / "basemap/towns.npz") as arrays:
            self.positions: Floats = arrays["thousandths"].T / 1000
            self.people: Ints = arrays["people"]

    @cached_property
    def names(self) -> list[str]:
        return _lines("names")

    @cached_property
    def regions(self) -> list[str]:
        """A country's code, and in the United States the state's too, as in US-OR."""
        return _lines("regions")

    @cached_property
    def region_names(self) -> dict[str, str]:
        return {line.partition("|")[0]: line.partition("|")[2] for line in _lines("region_names")}

    @cached_property
    def _keys(self) -> tuple[str, Ints]:
        """Every town's folded names between bars, its own first; and where each town's begin."""
        lines = _lines("keys")
        return f"|{'|'.join(lines)}|", np.cumsum([0, *(len(line) + 1 for line in lines)])

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        """A town that has the name only as another one is given as ~town."""
        found: dict[str, list[int]] = {}
        for town, line in enumerate(_lines("keys")):
            for at, key in enumerate(line.split("|")):
                found.setdefault(key, []).append(~town if at else town)
        return found

    def called(self, key: str) -> list[tuple[int, bool]]:
        """The towns with this folded name, and whether it is their own."""
        return [(max(town, ~town), town >= 0) for town in self._by_name.get(key, ())]

    def starting_with(self, typed: str, most: int) -> list[int]:
        """Whole matches first."""
        (text, starts), key, found = self._keys, folded(typed), dict[int, None]()
        for pattern in (f"|{key}|", f"|{key}") if key else ():
            at = -1
            while len(found) < most and (at := text.find(pattern, at + 1)) >= 0:
                town = int(np.searchsorted(starts, at, side="right")) - 1
                if pattern.endswith("|") or at == starts[town]:  # the start of another name would be a puzzle
                    found[town] = None
        return list(found)

    def title(self, town: int) -> str:
        return f"{self.names[town]}, {self.region_names.get(self.regions[town], self.regions[town])}"


@cache
def towns() -> Towns:
    return Towns()


def _lines(name: str) -> list[str]:
    with np.load(ASSETS / "basemap/towns.npz") as arrays:
        return str(arrays[name].tobytes().decode()).split("\n")
