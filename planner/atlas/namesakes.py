"""Finds the towns that sites are named for. Among namesakes, the one near the other sites wins."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from planner.atlas.towns import folded, towns
from planner.core.arrays import Floats, Ints, Mask, ints, where
from planner.core.errors import PlannerError
from planner.core.model.geometry import EARTH_RADIUS_KM, on_unit_sphere, points_of
from planner.core.model.network import Network
from planner.core.numerals import amount

# A town's score is in the units of a natural logarithm. These are what each thing counts for or against it.
_SIZE, _COUNTRY, _DISTANCE, _ANOTHER_NAME = 0.8, 1.0, 2.0, 2.0
_CLOSE_SCORE = 1.2
# In km: towns nearer than this are the same place, for a planner.
_SAME_PLACE = 15
# A site is far if it is this many times further from the others than is usual, and at least this many km.
_FAR_FACTOR, _LEAST_FAR = 6, 150
_CITY = 250_000
_MOST_OPTIONS, _MOST_IN_A_TOWN, _ROUNDS, _NEAREST = 12, 8, 4, 3
_MOST_ANCHORS, _MOST_SITES_FOR_ANCHORS = 8, 1500
_DIGITS = re.compile(r"[\d\W_]+")
_OF_A_SITE = """pop dc hub core node site north south east west central city airport substation station exchange uni
    university campus office ix main depot plant harbour port school hospital"""


class Match(NamedTuple):
    site: int
    options: tuple[int, ...]
    """Towns, the likeliest first."""
    is_placed: bool = False
    doubt: str = ""
    """Why the first may be wrong, or why the site is not placed."""


class _Options(NamedTuple):
    towns: Ints
    is_own: Mask
    """Whether the name is the town's own, and not another that it is known by."""
    score: Floats
    spots: Floats
    is_partial: bool


def matches(network: Network) -> list[Match]:
    """One for each site that has no position."""
    if not network.geographic and not np.isnan(network.sites.x).all():
        raise PlannerError("sites can be placed by name only on the map, and this network has plain x and y.")
    lacking = where(np.isnan(network.sites.x)).tolist()
    labels = {site: network.sites.label(site) for site in lacking}
    stems = Counter(_DIGITS.sub("", label) for label in labels.values())
    named = (site for site, label in labels.items() if not _is_a_code(label, stems[_DIGITS.sub("", label)]))
    options = {site: found for site in named if (found := _options(labels[site])) is not None}
    options = _favouring_the_usual_countries(options)
    spots, linked = on_unit_sphere(points_of(network)) * EARTH_RADIUS_KM, _neighbours(network)
    trials = (_settled(options, spots.copy(), linked, anchor) for anchor in _anchors(options))
    spots, scores = max(trials, key=lambda trial: sum(score.max() for score in trial[1].values()))
    away = _km_to_the_others(spots)
    far = max(_FAR_FACTOR * float(np.nanmedian(np.append(away, 0))), _LEAST_FAR)
    judged = [
        _judged(site, options[site], scores[site], away[site] * (away[site] > far))
        if site in options
        else Match(site, (), doubt="No town has this name.")
        for site in lacking
    ]
    first_at = {match.options[0]: match.site for match in reversed(judged) if match.is_placed}
    return [
        match._replace(doubt=f'"{labels[first]}" is in the same town. Are they one site?')
        if match.is_placed and not match.doubt and (first := first_at[match.options[0]]) != match.site
        else match
        for match in judged
    ]


def _anchors(options: dict[int, _Options]) -> list[Floats | None]:
    """Boston, Portsmouth and Portland are near each other in two countries, and no single move leads between them."""
    best: dict[str, tuple[float, Floats]] = {}
    for each in options.values() if len(options) <= _MOST_SITES_FOR_ANCHORS else ():
        for town, score, spot in zip(each.towns.tolist(), each.score.tolist(), each.spots, strict=True):
            if score > best.get(region := towns().regions[town], (-np.inf,))[0]:
                best[region] = score, spot
    return [None, *(spot for _, spot in sorted(best.values(), key=lambda each: -each[0])[:_MOST_ANCHORS])]


def _settled(
    options: dict[int, _Options], spots: Floats, linked: dict[int, list[int]], anchor: Floats | None
) -> tuple[Floats, dict[int, Floats]]:
    """Each site starts at its likeliest town near the anchor, and then takes in turn the one that suits the others."""

    def score(site: int, others: Floats) -> Floats:
        km = np.linalg.norm(options[site].spots[:, None] - others, axis=2)
        return options[site].score - _DISTANCE * np.log(km + _SAME_PLACE).sum(axis=1) / max(len(others), 1)

    scores = {site: score(site, spots[:0] if anchor is None else anchor[None]) for site in options}
    for site, each in options.items():
        spots[site] = each.spots[scores[site].argmax()]
    around = _around(spots, linked, list(options))
    for site in [*options] * _ROUNDS:
        scores[site] = score(site, spots[around[site]])
        spots[site] = options[site].spots[scores[site].argmax()]
    return spots, scores


def _is_a_code(label: str, alike: int) -> bool:
    """Such as LEI, or Junction 60 among dozens. Some town or other is called that too."""
    letters = "".join(filter(str.isalpha, label))
    is_a_city = any(own and towns().people[town] >= _CITY for town, own in towns().called(folded(letters)))
    return not is_a_city and ((letters.isupper() and len(letters) <= 3) or alike > _MOST_IN_A_TOWN)


def _options(label: str) -> _Options | None:
    """By the whole name; else by its first part, in the region that the rest names; else by some of its words."""
    every, (first, *rest) = towns(), [folded(part) for part in re.split(r"[,(/]| - ", label)]
    words = re.findall(r"[^\W\d]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", label)))
    telling = [word for word in words if word not in _OF_A_SITE.split()]
    if not telling:
        return None
    whole = [folded(label), first, " ".join(words), " ".join(telling), re.sub(r"(?<=[aou])e", "", first)]
    partial = [" ".join(telling[at : at + size]) for size in (3, 2, 1) for at in range(len(telling) - size + 1)]
    for at, key in enumerate([*whole, *(each for each in partial if len(each) > 3)]):
        if len(key) > 2 and (found := every.called(key)):
            found = [each for each in found if every.lies_in(each[0], rest)] or found
            rows, is_own = ints([town for town, _ in found]), np.array([own for _, own in found])
            score = _SIZE * np.log(every.people[rows] + 1000) - _ANOTHER_NAME * ~is_own
            return _Options(
                rows, is_own, score, on_unit_sphere(every.positions[rows]) * EARTH_RADIUS_KM, at >= len(whole)
            )
    return None


def _favouring_the_usual_countries(options: dict[int, _Options]) -> dict[int, _Options]:
    countries = {site: [towns().regions[town][:2] for town in each.towns.tolist()] for site, each in options.items()}
    votes = Counter(country for own in countries.values() for country in set(own))
    return {
        site: each._replace(score=each.score + _COUNTRY * np.log([votes[country] for country in countries[site]]))
        for site, each in options.items()
    }


def _neighbours(network: Network) -> dict[int, list[int]]:
    table, linked = network.links if len(network.links) else network.candidates, defaultdict(list)
    for one, other in zip(table.source.tolist(), table.target.tolist(), strict=True):
        linked[one].append(other)
        linked[other].append(one)
    return linked


def _around(spots: Floats, linked: dict[int, list[int]], sites: list[int]) -> dict[int, list[int]]:
    """Those that each site is linked to, if any has a place; else a sample of all."""
    is_placed = ~np.isnan(spots[:, 0])
    sample = where(is_placed)[:: int(is_placed.sum()) // 30 + 1].tolist()
    return {s: [each for each in linked[s] if is_placed[each]] or [each for each in sample if each != s] for s in sites}


def _km_to_the_others(spots: Floats) -> Floats:
    """To the third nearest, so that two stray sites do not vouch for each other."""
    from scipy.spatial import KDTree

    placed, away = where(~np.isnan(spots[:, 0])), np.full(len(spots), np.nan)
    if len(placed) > 1:
        away[placed] = KDTree(spots[placed]).query(spots[placed], [min(_NEAREST, len(placed) // 2) + 1])[0][:, 0]
    return away


def _judged(site: int, options: _Options, score: Floats, far_km: float) -> Match:
    order, every = np.argsort(-score, kind="stable")[:_MOST_OPTIONS], towns()
    ranked, best = tuple(options.towns[order].tolist()), int(order[0])
    if far_km > 0:
        is_city = every.people[ranked[0]] >= _CITY and not options.is_partial
        return Match(
            site, ranked, bool(is_city), f"{every.title(ranked[0])} is {amount(round(far_km))} km from the rest."
        )
    is_elsewhere = np.linalg.norm(options.spots[order] - options.spots[best], axis=1) > _SAME_PLACE
    is_famous = options.is_own[order] & (
        every.people[options.towns[order]] > max(10 * every.people[ranked[0]], _CITY / 2)
    )
    for rival in order[is_elsewhere & (is_famous | (score[order] > score[best] - _CLOSE_SCORE))][:1].tolist():
        km = amount(round(np.linalg.norm(options.spots[rival] - options.spots[best])))
        return Match(
            site, ranked, True, f"It may also be {every.title(int(options.towns[rival]))}, {km} km from there."
        )
    return Match(site, ranked, True, "Only part of the name matches." * options.is_partial)
