import math

import numpy as np
import pytest
import shapely

import layout_studio as ls
from layout_studio.core.geometry import turned
from layout_studio.core.shapes import Circle, Polygon
from layout_studio.kinds.fair.scoring.walking import walkable_floor
from tests.kinds.fair.test_score import stand
from tests.support import box, fair, messages

CUT_OFF = ["Stand 1 cannot be reached from an entrance"]
FAR_STAND = stand(1, 25, 15, 180)
EXACT_OR_NARROWER = pytest.mark.parametrize(("gap", "faults"), [(2, []), (1.998, CUT_OFF)])


def hall(*zones, areas=None, entrances=((0, 15),)):
    return fair(
        *(areas or [box(0, 0, 30, 30)]),
        zones=[zone if isinstance(zone, dict) else {"shape": zone} for zone in zones],
        access={"passage": 2, "entrances": entrances},
    )


@EXACT_OR_NARROWER
def test_a_gap_at_the_wall(gap, faults):
    assert messages(hall(box(10, gap, 12, 30)), FAR_STAND) == faults


@EXACT_OR_NARROWER
@pytest.mark.parametrize("degrees", [2.25, 13, 29.25, 45, 60.7, 87])
def test_a_diagonal_gap_between_corners(gap, faults, degrees):
    x, y = np.add((12, 10), turned((gap, 0), degrees))
    problem = hall(box(10, 0, 12, 10), box(x, y + 3, x + 2, 30)).replace(aisle=0)
    assert messages(problem, FAR_STAND, stand(2, x + 1.5, y + 1.5, 180)) == faults


@EXACT_OR_NARROWER
def test_a_gap_between_round_zones(gap, faults):
    zones = Circle(center=(12, 4), radius=9), Circle(center=(12, 22 + gap), radius=9)
    assert messages(hall(*zones), FAR_STAND) == faults


@EXACT_OR_NARROWER
def test_a_corridor_between_areas(gap, faults):
    areas = box(0, 0, 10, 30), box(10, 3, 20, 3 + gap), box(20, 0, 30, 30)
    assert messages(hall(areas=areas), FAR_STAND) == faults


@EXACT_OR_NARROWER
def test_the_disc_must_fit_between_a_front_and_the_wall(gap, faults):
    assert messages(hall(), stand(1, 28.5 - gap, 15)) == faults


def test_a_shallow_dent_in_the_wall_counts():
    outline = [(0, 0), (29.995, 0), (29.995, 10), (30, 10), (30, 30), (0, 30)]
    assert messages(hall(areas=[Polygon(points=outline)]), stand(1, 26.5, 15)) == []


@pytest.mark.parametrize("setting", [{"walkable": True}, {"enabled": False}])
def test_zones_that_do_not_stop_visitors(setting):
    assert messages(hall({"shape": box(10, 0, 12, 30), **setting}), FAR_STAND) == []


def test_a_clearance_can_be_walked_on():
    assert messages(hall({"shape": box(10, 2, 12, 30), "clearance": 3}), FAR_STAND) == []


@pytest.mark.parametrize(
    ("entrances", "faults"),
    [
        ([(0, 0)], []),
        ([(5, 5)], []),
        ([(-1, 15)], []),
        ([(-1.01, 15)], CUT_OFF),
        ([(-9, 15), (30, 2)], []),
        ([], CUT_OFF),
    ],
)
def test_the_disc_starts_within_a_passage_of_an_entrance(entrances, faults):
    assert messages(hall(entrances=entrances), FAR_STAND) == faults


def test_the_disc_does_not_start_beyond_an_obstacle_or_a_wall():
    assert messages(hall(box(0.2, 10, 0.3, 20)), FAR_STAND) == CUT_OFF
    areas = box(0, 0, 0.2, 30), box(0.3, 0, 30, 30)
    assert messages(hall(areas=areas), FAR_STAND) == CUT_OFF


def test_the_disc_starts_beside_a_post_that_hides_the_nearest_place():
    assert messages(hall(box(0.1, 14.95, 0.2, 15.05)), FAR_STAND) == []


def test_unreachable_stands_are_counted_and_pointed_at():
    layout = ls.Layout(placements=[stand(7, 5, 5), FAR_STAND])
    score = ls.score(hall(box(10, 0, 12, 30)), layout)
    assert score.terms["unreachable"] == 1
    assert list(map(str, score.culprits)) == ["placements[1]"]


def test_the_walkable_floor():
    problem, layout = hall(box(10, 0, 12, 30)), ls.Layout(placements=[stand(1, 5, 5)])
    floor = walkable_floor(problem, layout)
    assert floor.area == pytest.approx(300 - 9 - (4 - math.pi), abs=0.1)
    assert not floor.intersects(shapely.Point(20, 15))
    assert walkable_floor(problem.replace(access=None), layout).area == pytest.approx(831)


@pytest.mark.parametrize("access", [None, {"passage": 2, "entrances": [(0, 0)]}])
def test_a_problem_without_areas(access):
    problem = hall().replace(areas=(), access=access)
    assert walkable_floor(problem, ls.Layout()).is_empty
    assert ls.score(problem, ls.Layout()).violations == []
    assert "lies outside" in messages(problem, FAR_STAND)[0]
