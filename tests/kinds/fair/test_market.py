"""A market's stalls line its paths."""

import math
from collections import Counter

import numpy as np
import pytest
import shapely

import layout_studio as ls
from layout_studio.core.geometry import turned
from layout_studio.kinds.fair.problem.stands import Stands
from tests.support import box, fair

STRAIGHT = (0, 20), (30, 20)
BENT = (0, 10), (20, 10), (35, 25), (35, 38)


def market(*lines, stalls=None, zones=(), **changes):
    paths = [
        {"shape": {"type": "path", "points": one, "width": 4}, "walkable": True} for one in lines
    ]
    return fair(box(0, 0, 45, 40), zones=[*paths, *zones], market={"stalls": stalls}, **changes)


def stalls_of(problem, **options):
    return ls.solve(problem, time_limit=None, **options).placements


def along(stalls):
    return sorted({stall.center[0] for stall in stalls})


@pytest.mark.parametrize(("degrees", "unit", "shift"), [(0, 1, 0), (37, 1000, 5e6)])
def test_both_sides_are_filled_at_any_angle_and_scale(degrees, unit, shift):
    def move(point):
        return turned(point, degrees) + shift

    problem = market(STRAIGHT).scaled(unit)
    problem = problem.replace(
        areas=[one.replace(shape=one.shape.mapped(move)) for one in problem.areas],
        zones=[one.replace(shape=one.shape.mapped(move)) for one in problem.zones],
    )
    assert Counter(round(s.angle - degrees) % 360 for s in stalls_of(problem)) == {90: 10, 270: 10}


def test_stalls_face_their_path_at_bends_crossings_and_curves():
    curve = [(12 + 9 * math.cos(n / 6), 26 + 9 * math.sin(n / 6)) for n in range(19)]
    problem = market(BENT, ((28, 0), (28, 18)), curve)
    stands = Stands.of(stalls_of(problem))
    paths = shapely.MultiLineString([zone.shape.points for zone in problem.zones])
    assert shapely.distance(shapely.points(stands.aisles(4).centers), paths).max() < 1
    assert {135, 315} <= set(stands.angles.round().tolist())
    assert (np.hypot(*(stands.centers - (12, 26)).T) < 7).sum() >= 3


def test_the_wanted_stalls_begin_at_the_entrance_and_leave_cross_aisles():
    assert along(stalls_of(market(STRAIGHT, stalls=6))) == [1.5, 4.5, 7.5]
    access = {"passage": 2, "entrances": [(34, 20)]}
    problem = market(STRAIGHT, stalls=6, access=access, cross_aisles={"every": 2, "width": 2})
    stalls = stalls_of(problem)
    assert (len(stalls), along(stalls)) == (6, [20.5, 25.5, 28.5])


def test_numbers_follow_the_path():
    stalls = stalls_of(market(BENT, numbering="hundreds"))
    line = shapely.LineString(BENT)
    for parity in (0, 1):
        side = sorted((s for s in stalls if int(s.item) % 2 == parity), key=lambda s: s.item)
        ways = [line.project(shapely.Point(stall.center)) for stall in side]
        assert len(ways) > 10 and ways == sorted(ways)


def test_types_and_exhibitors_are_honoured():
    types = [
        {"id": "Table", "size": (2, 3), "share": 0.7},
        {"id": "Tent", "size": (3, 4), "share": 0.2},
        {"id": "Van", "size": (3, 6), "least": 2, "most": 2, "open_sides": 3},
    ]
    exhibitors = [{"id": "Fish", "type": "Tent", "open_sides": 3}]
    stalls = stalls_of(market(BENT, stalls=20, stand_types=types, exhibitors=exhibitors))
    assert Counter(stall.type for stall in stalls) == {"Table": 14, "Tent": 4, "Van": 2}


def test_what_cannot_be_done_is_explained():
    with pytest.raises(ls.NoLayoutError, match="Only 20 of the 21 stalls fit"):
        stalls_of(market(STRAIGHT, stalls=21))
    with pytest.raises(ls.LayoutStudioError, match="Only 20 of the 21 stalls fit"):
        stalls_of(market(STRAIGHT, stalls=21), start=ls.solve(market(STRAIGHT, stalls=5)))
    with pytest.raises(ls.InputError, match="paths, but there is none"):
        stalls_of(market())


def test_a_repair_moves_displaced_stalls_to_the_ends_of_the_rows():
    start = ls.solve(market(STRAIGHT, stalls=10))
    stalls = stalls_of(
        market(STRAIGHT, stalls=10, zones=[box(3, 22, 6, 30)]), method="repair", start=start
    )
    assert [stall.center[0] for stall in set(stalls) - set(start.placements)] == [16.5]
    assert len(stalls) == 10
    assert len(stalls_of(market(STRAIGHT, stalls=7), method="repair", start=start)) == 7
