import math
from itertools import islice, product

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.racks.methods import partition_tree
from layout_studio.kinds.racks.methods.bound import best_partitions, lower_bound
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.scoring import score
from layout_studio.solving.run import Options, Run
from tests.support import case, expected

WIDE = {"type": "cylinder", "radius": 100, "height": 6}


def cans(radii, masses=None, container=WIDE, racks=(0,), **fields):
    items = [
        {"id": str(n), "shape": {"type": "cylinder", "radius": radius, "height": 1}, "mass": mass}
        for n, (radius, mass) in enumerate(zip(radii, masses or [1] * len(radii), strict=True))
    ]
    return ls.RacksProblem(container=container, racks=racks, items=items, **fields)


def bound_of(problem):
    return lower_bound(Instance(problem, ()))


def partitions_of(problem):
    run = Run(problem, lambda layout: score(problem, layout), Options())
    return best_partitions(Instance(problem, ()), run)


def without_tables(monkeypatch):
    monkeypatch.setattr(partition_tree, "MOST_TABULATED", 1)
    monkeypatch.setattr(partition_tree, "TAIL_OF_A_WALK", 10)


def test_all_partitions_come_once_in_rising_order():
    problem = case("racks-low-target-8").problem
    bounds, partitions = zip(*partitions_of(problem), strict=True)
    assert len({tuple(racks) for racks in partitions}) == len(partitions) == 5796
    assert list(bounds) == sorted(bounds)
    assert bounds[0] == pytest.approx(expected("racks-low-target-8"), abs=1e-6)
    assert bound_of(problem) == bounds[0]


def test_the_walk_finds_what_the_table_holds(monkeypatch):
    problem = cans([1, 2, 3, 4, 5], [3, 1, 4, 1, 5], racks=(0, 2, 4), target=(0, 0, 1.9))
    table = {tuple(racks): bound for bound, racks in partitions_of(problem)}
    without_tables(monkeypatch)
    assert {tuple(racks): bound for bound, racks in partitions_of(problem)} == pytest.approx(table)


@pytest.mark.parametrize("tables", [True, False])
@pytest.mark.parametrize(("aim", "all_used"), [(0, True), (9, True), (0, False), (2.123, False)])
def test_the_height_bound_matches_brute_force(monkeypatch, tables, aim, all_used):
    masses, racks = [3.1, 1.7, 4.3, 1.2, 5.9, 9.4], (0, 1.5, 4)
    if not tables:
        without_tables(monkeypatch)
    best = min(
        abs(np.average(heights, weights=masses) + 0.5 - aim)
        for heights in product(racks, repeat=6)
        if not all_used or len(set(heights)) == 3
    )
    problem = cans([1] * 6, masses, racks=racks, target=(0, 0, aim), every_rack_used=all_used)
    assert bound_of(problem) == pytest.approx(best)


def test_hundreds_of_objects_have_a_bound_and_begin_evenly_spread():
    problem = cans([1] * 300, racks=(0, 2, 4), target=(0, 0, 0.5))
    assert bound_of(problem) == pytest.approx(6 / 300)
    [(_, racks)] = islice(partitions_of(problem), 1)
    assert np.bincount(racks).tolist() == [100, 100, 100]


def test_a_rack_takes_no_more_than_its_area():
    problem = cans([60] * 4, racks=(0, 2), target=(0, 0, 0.5))
    assert bound_of(problem) == pytest.approx(1)


def test_a_target_outside_the_hull_adds_to_the_miss_in_height():
    assert bound_of(cans([10], target=(0, 93, 4.5))) == pytest.approx(5)
    crate = {"type": "cuboid", "length": 8, "width": 4, "height": 2}
    assert bound_of(cans([1], container=crate, target=(-6, 5, None))) == pytest.approx(5)


@pytest.mark.parametrize(
    ("radii", "fields", "radius"),
    [
        ([3], {"wall_clearance": 1}, 4),
        ([3, 2, 1], {"clearance": 1}, 5.5),
        ([1, 1, 1], {}, 1 + 2 / math.sqrt(3)),
        ([5, 3, 3], {"racks": (0, 2)}, 6),
        ([1] * 100, {}, 10),
    ],
)
def test_the_least_radius(radii, fields, radius):
    assert bound_of(cans(radii, goal="smallest", **fields)) == pytest.approx(radius)


def test_a_locked_object_counts_where_it_stands():
    locked = [ls.Placement(item="0", center=(0, 90, 0.5), rack=0, locked=True)]
    problem = cans([10, 10], [3, 1])
    assert lower_bound(Instance(problem, locked)) == pytest.approx(45)
    assert lower_bound(Instance(problem.replace(goal="smallest"), locked)) == pytest.approx(100)


def test_a_ball_may_overhang_something_low():
    ball = {"id": "ball", "shape": {"type": "sphere", "radius": 3}, "mass": 1}
    problem = cans([0.5], goal="smallest")
    problem = problem.replace(items=[*problem.items, ball])
    placements = [
        ls.Placement(item="0", center=(2.75, 0, 0.5), rack=0),
        ls.Placement(item="ball", center=(0, 0, 3), rack=0),
    ]
    tucked = ls.score(problem, ls.Layout(placements=placements))
    assert not tucked.violations
    assert bound_of(problem) <= tucked.objective < 3.5


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (cans([60] * 3), "more area"),
        (cans([80] * 3, racks=(0, 2)), "No way of sharing"),
        (cans([1], goal="smallest", target=(0, 0, 3), tolerance=0.1), "target's height"),
    ],
)
def test_impossible_problems_are_explained(problem, reason):
    with pytest.raises(ls.NoLayoutError, match=reason):
        bound_of(problem)
