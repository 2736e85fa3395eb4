"""Chooses among the towns that a site may be named for. The one near the other sites wins."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planner.atlas.regions import is_spelt_out
from planner.atlas.town_names import CITY, Options, options_for, unconfirmed
from planner.atlas.towns import folded, towns
from planner.core.arrays import Floats, where
from planner.core.errors import PlannerError
from planner.core.model.geometry import EARTH_RADIUS_KM, on_unit_sphere, points_of
from planner.core.model.network import Network
from planner.core.numerals import amount

# In the units of a town's score: what distance from the others counts against it, and what is too close to call.
_DISTANCE, _CLOSE_SCORE = 2.0, 1.2
# In km: towns nearer than this are the same place, for a planner.
_SAME_PLACE = 15
# A site is far if it is this many times further from the others than is usual, and at least this many km.
_FAR_FACTOR, _LEAST_FAR = 6, 150
_MOST_OPTIONS, _ROUNDS, _NEAREST, _SAMPLE = 12, 4, 3, 30
_MOST_ANCHORS, _MOST_SITES_FOR_ANCHORS = 8, 1500


class Match(NamedTuple):
    site: int
    options: tuple[int, ...]
    """Towns, the likeliest first."""
    is_placed: bool = False
    doubt: str = ""
    """Why the first may be wrong, or why the site is not placed."""


class _Trial(NamedTuple):
    spots: Floats
    scores: dict[int, Floats]
    """Of each site's options."""


def matches(network: Network) -> list[Match]:
    """One for each site that has no position."""
    if not network.geographic and not np.isnan(network.sites.x).all():
        raise PlannerError("sites can be placed by name only on the map, and this network has plain x and y.")
    labels = {site: network.sites.label(site) for site in where(np.isnan(network.sites.x)).tolist()}
    options = options_for(labels)
    spots, linked = on_unit_sphere(points_of(network)) * EARTH_RADIUS_KM, _neighbours(network)
    trials = (_settled(options, spots.copy(), linked, anchor) for anchor in _anchors(options))
    best = max(trials, key=lambda trial: sum(score.max() for score in trial.scores.values()))
    away = _km_to_the_others(best.spots)
    far = max(_FAR_FACTOR * float(np.nanmedian(np.append(away, 0))), _LEAST_FAR)
    judged = [
        _judged(site, options[site], best.scores[site], far_km=away[site] if away[site] > far else 0)
        if site in options
        else Match(site, (), doubt="No town has this name.")
        for site in labels
    ]
    return list(_doubting_shared_towns(judged, labels))


def _doubting_shared_towns(judged: list[Match], labels: dict[int, str]) -> Iterator[Match]:
    first_at: dict[int, int] = {}
    for match in judged:
        first = first_at.setdefault(match.options[0], match.site) if match.is_placed else match.site
        if first != match.site and not match.doubt:
            match = match._replace(doubt=f'"{labels[first]}" is in the same town. Are they one site?')
        yield match


def _anchors(options: dict[int, Options]) -> list[Floats | None]:
    """Boston, Portsmouth and Portland are near each other in two countries, and no single move leads between them."""
    best: dict[str, tuple[float, Floats]] = {}
    for each in options.values() if len(options) <= _MOST_SITES_FOR_ANCHORS else ():
        for town, score, spot in zip(each.towns.tolist(), each.score.tolist(), each.spots, strict=True):
            if score > best.get(region := towns().regions[town], (-np.inf,))[0]:
                best[region] = score, spot
    return [None, *(spot for _, spot in sorted(best.values(), key=lambda each: -each[0])[:_MOST_ANCHORS])]


def _settled(options: dict[int, Options], spots: Floats, linked: dict[int, list[int]], anchor: Floats | None) -> _Trial:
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
    return _Trial(spots, scores)


def _neighbours(network: Network) -> dict[int, list[int]]:
    table, linked = network.links if len(network.links) else network.candidates, defaultdict(list)
    for one, other in zip(table.source.tolist(), table.target.tolist(), strict=True):
        linked[one].append(other)
        linked[other].append(one)
    return linked


def _around(spots: Floats, linked: dict[int, list[int]], sites: list[int]) -> dict[int, list[int]]:
    """Those that each site is linked to, if any has a place; else a sample of all."""
    is_placed = ~np.isnan(spots[:, 0])
    sample = where(is_placed)[:: int(is_placed.sum()) // _SAMPLE + 1].tolist()
    return {s: [each for each in linked[s] if is_placed[each]] or [each for each in sample if each != s] for s in sites}


def _km_to_the_others(spots: Floats) -> Floats:
    """To the third nearest, so that two stray sites do not vouch for each other."""
    from scipy.spatial import KDTree

    placed, away = where(~np.isnan(spots[:, 0])), np.full(len(spots), np.nan)
    if len(placed) > 1:
        away[placed] = KDTree(spots[placed]).query(spots[placed], [min(_NEAREST, len(placed) // 2) + 1])[0][:, 0]
    return away


def _judged(site: int, options: Options, score: Floats, far_km: float) -> Match:
    order, every = np.argsort(-score, kind="stable")[:_MOST_OPTIONS], towns()
    ranked, best = tuple(options.towns[order].tolist()), int(order[0])
    region = unconfirmed(options, best, np.linalg.norm(options.spots - options.spots[best], axis=1) > _SAME_PLACE)
    if is_spelt_out(folded(region)):
        return Match(site, ranked, doubt=f'No town of this name is known in "{region}".')
    if far_km > 0:
        is_city = every.people[ranked[0]] >= CITY and not options.is_partial
        doubt = f"{every.title(ranked[0])} is {amount(round(far_km))} km from the rest."
        return Match(site, ranked, is_placed=bool(is_city), doubt=doubt)
    km = np.linalg.norm(options.spots[order] - options.spots[best], axis=1)
    people = every.people[options.towns[order]]
    is_famous = options.is_own[order] & (people > max(10 * people[0], CITY / 2))
    is_rival = (km > _SAME_PLACE) & (is_famous | (score[order] > score[best] - _CLOSE_SCORE))
    if is_rival.any():
        rival = int(is_rival.argmax())
        doubt = f"It may also be {every.title(ranked[rival])}, {amount(round(km[rival]))} km from there."
        return Match(site, ranked, is_placed=True, doubt=doubt)
    if region:
        return Match(site, ranked, is_placed=True, doubt=f'It is not known to lie in "{region}".')
    return Match(site, ranked, is_placed=True, doubt="Only part of the name matches." if options.is_partial else "")
