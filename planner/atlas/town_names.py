"""The towns that a site's label may stand for, and how likely each is by its name and size."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from planner.atlas.regions import is_a_region, is_spelt_out, lies_in
from planner.atlas.towns import folded, towns
from planner.core.arrays import Floats, Ints, Mask, ints
from planner.core.model.geometry import EARTH_RADIUS_KM, on_unit_sphere

# A town's score is in the units of a natural logarithm. These are what each thing counts for or against it.
_SIZE, _COUNTRY, _ANOTHER_NAME = 0.8, 1.0, 2.0
CITY = 250_000
"""People."""
_MOST_IN_A_TOWN = 8
_DIGITS = re.compile(r"[\d\W_]+")
_OF_A_SITE = """pop dc hub core node site north south east west central city airport substation station exchange uni
    university campus office ix main depot plant harbour port school hospital"""


class Options(NamedTuple):
    towns: Ints
    is_own: Mask
    """Whether the name is the town's own, and not another that it is known by."""
    score: Floats
    spots: Floats
    """In space, in km."""
    is_partial: bool
    """Whether only some words of the label match."""
    regions: list[str]
    """What the label says of the country or state, as written."""


def options_for(labels: Mapping[int, str]) -> dict[int, Options]:
    """By site, for those whose label may be a town's name."""
    stems = Counter(_DIGITS.sub("", label) for label in labels.values())
    named = (site for site, label in labels.items() if not _is_a_code(label, stems[_DIGITS.sub("", label)]))
    options = {site: found for site in named if (found := _options(labels[site])) is not None}
    return _favouring_the_usual_countries(options)


def _is_a_code(label: str, alike: int) -> bool:
    """Such as LEI, or Junction 60 among dozens. Some town or other is called that too."""
    letters = "".join(filter(str.isalpha, label))
    is_a_city = any(own and towns().people[town] >= CITY for town, own in towns().called(folded(letters)))
    return not is_a_city and ((letters.isupper() and len(letters) <= 3) or alike > _MOST_IN_A_TOWN)


def _options(label: str) -> Options | None:
    """By the whole name; else by its first part, in the region that the rest names; else by some of its words."""
    every, (first, named_regions) = towns(), _name_and_regions(label)
    words = re.findall(r"[^\W\d]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", label)))
    telling = [word for word in words if word not in _OF_A_SITE.split()]
    if not telling:
        return None
    whole = [folded(label), first, " ".join(words), " ".join(telling), re.sub(r"(?<=[aou])e", "", first)]
    partial = [" ".join(telling[at : at + size]) for size in (3, 2, 1) for at in range(len(telling) - size + 1)]
    for at, key in enumerate([*whole, *(each for each in partial if len(each) > 3)]):
        if len(key) > 2 and (found := every.called(key)):
            regions = named_regions if at > 0 else []
            fit = np.array([_fit(town, regions) for town, _ in found])
            rows, is_own = (np.array(column)[fit == fit.max()] for column in zip(*found, strict=True))
            score = _SIZE * np.log(every.people[rows] + 1000) - _ANOTHER_NAME * ~is_own
            spots = on_unit_sphere(every.positions[rows]) * EARTH_RADIUS_KM
            return Options(ints(rows), is_own, score, spots, at >= len(whole), regions)
    return None


def _fit(town: int, regions: list[str]) -> int:
    return sum(1 + is_spelt_out(key) for key in map(folded, regions) if lies_in(town, key))


def _name_and_regions(label: str) -> tuple[str, list[str]]:
    """What follows a comma may be a province that we do not know. What follows in any other way must be known."""
    name, *rest = re.split(r"([,(/]| - |(?<=\w) (?=[A-Z]{2}(?: \d+)?$))", label)
    parts = zip(rest[::2], (re.sub(r"\b\d+\b", "", part).strip(" )-") for part in rest[1::2]), strict=True)
    known = [(mark, part) for mark, part in parts if folded(part) not in ("", *_OF_A_SITE.split())]
    return folded(name), [part for mark, part in known if is_a_region(folded(part)) or mark == ","]


def unconfirmed(options: Options, chosen: int, is_elsewhere: Mask) -> str:
    """A region of the label that the chosen option is not known to lie in, if it denies it or might mean a namesake."""
    town, every = int(options.towns[chosen]), towns()
    missed = [part for part in options.regions if not lies_in(town, folded(part))]
    country, rivals = every.regions[town][:2], options.towns[is_elsewhere].tolist()
    denying = (part for part in missed if (is_a_region if country == "US" else is_spelt_out)(folded(part)))
    is_ambiguous = any(every.regions[each] == every.regions[town] or each < town for each in rivals)
    return next(denying, "") or next(iter(missed * is_ambiguous), "")


def _favouring_the_usual_countries(options: dict[int, Options]) -> dict[int, Options]:
    countries = {site: [towns().regions[town][:2] for town in each.towns.tolist()] for site, each in options.items()}
    votes = Counter(country for own in countries.values() for country in set(own))
    return {
        site: each._replace(score=each.score + _COUNTRY * np.log([votes[country] for country in countries[site]]))
        for site, each in options.items()
    }
