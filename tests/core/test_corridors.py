"""Corridors, against sampling every few metres."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from planner import Network, PlannerError
from planner.core.corridors import as_risk_groups, corridors
from planner.core.model.side_by_side import APPROACH
from planner.core.model.tables import Links, Sites


def drawn(*routes, geographic=False):
    """A link along each route. On a grid, a unit is a kilometre."""
    places = list(dict.fromkeys(point for route in routes for point in (route[0], route[-1])))
    x, y = zip(*places, strict=True)
    source, target = ([places.index(route[end]) for route in routes] for end in (0, -1))
    shapes = [np.array(route, dtype=float) for route in routes]
    links = Links([f"l{at}" for at in range(len(routes))], source=source, target=target, route=shapes)
    return Network(Sites(list(map(str, range(len(places)))), x=x, y=y), links, geographic=geographic, km_per_unit=1)


def longest_beside(route, other, km):
    line, shared = shapely.LineString(route), {route[0], route[-1]} & {other[0], other[-1]}
    posts = np.arange(0, line.length, 0.004)
    points = shapely.line_interpolate_point(line, posts)
    is_near = shapely.dwithin(points, shapely.LineString(other), km)
    for site in shared:
        is_near &= ~shapely.dwithin(points, shapely.Point(site), APPROACH * km)
    near = posts[is_near]
    return max(
        (np.ptp(run) for run in np.split(near, np.flatnonzero(np.diff(near) > 2 * km) + 1) if len(run)), default=0
    )


def test_pairs_are_found_exactly_where_sampling_finds_them():
    hits = 0
    for seed in range(25):
        rng = random.Random(seed)
        start = [(0, rng.choice([0, 0.1, 0.5])) for _ in range(3)]
        routes = [[first, *((x + rng.random(), rng.uniform(0, 0.6)) for x in (2, 4, 6))] for first in start]
        found = corridors(drawn(*routes), 150, 1.5)
        for one, other in combinations(range(3), 2):
            km = max(longest_beside(routes[a], routes[b], 0.15) for a, b in ((one, other), (other, one)))
            listed = [each for each in found if {one, other} <= {*each.links}]
            hits += km > 1.52
            assert listed or km < 1.52, seed
            assert km > 1.48 or not any(len(each.links) == 2 for each in listed), seed
    assert hits > 10


def test_the_approach_to_a_shared_site_and_a_crossing_are_no_corridors():
    network = drawn([(0, 0), (20, 0)], [(0, 0), (20, 4)], [(10, -5), (10, 9)])
    assert corridors(network, 100, 0.3) == []
    (found,) = corridors(drawn([(0, 0), (20, 0)], [(0, 0), (8, 0), (8, 9)]), 100, 0.3)
    assert found.km == pytest.approx(8.1 - APPROACH * 0.1)
    assert found.along[0, :2].tolist() == pytest.approx([1, 0])


def test_three_in_one_trench_are_one_group_and_a_second_search_adds_none():
    network = drawn(*([(-1, y), (0, 0), (9, 0), (10, y)] for y in (-3, 1, 3)))
    grouped = as_risk_groups(network, found := corridors(network, 50, 2))
    assert [each.links for each in found] == [(0, 1, 2)]
    assert as_risk_groups(grouped, found).links.risk_groups.tolist() == ["corridor 1"] * 3


@pytest.mark.parametrize("west", [10, 179.5])
def test_distances_hold_far_north_and_over_the_antimeridian(west):
    east = (west + 1 + 180) % 360 - 180
    network = drawn([(west, 70), (east, 70)], [(west, 70.004), (east, 70.004)], geographic=True)
    assert corridors(network, 430, 1) == []
    assert corridors(network, 460, 1)[0].km == pytest.approx(38.2, abs=0.1)


def test_a_grid_with_no_scale_is_refused():
    with pytest.raises(PlannerError, match="how long one unit is"):
        corridors(replace(drawn([(0, 0), (1, 0)]), km_per_unit=0), 10, 1)
