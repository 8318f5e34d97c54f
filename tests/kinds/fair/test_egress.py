"""Exits, travel and dead ends."""

import math

import numpy as np
import pytest
import shapely

import layout_studio as ls
from layout_studio.core.geometry import turned
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Polygon
from layout_studio.kinds.fair.scoring.evaluation import Evaluation
from tests.kinds.fair.test_score import stand
from tests.support import box, case, fair, messages

TWO_EXITS = ((0, 5), (40, 5))


def hall(*zones, exits=TWO_EXITS, area=None, passage=2, **rules):
    doors = [{"id": f"Exit {n}", "center": at, "width": 3} for n, at in enumerate(exits, 1)]
    return fair(
        area or box(0, 0, 40, 40),
        zones=zones,
        access={"passage": passage, "entrances": exits[:1]},
        egress={"exits": doors, **rules},
    )


def evaluated(problem, *stands):
    return Evaluation(problem, ls.Layout(placements=stands))


def dead_end(problem, one):
    return evaluated(problem, one).dead_ends.lengths[0]


def corridor(width, mouth=10):
    """The walls of an aisle that runs from the hall's open half up to its far wall."""
    return box(0, mouth, 20 - width / 2, 40), box(20 + width / 2, mouth, 40, 40)


AT_THE_END = stand(1, 20, 38.5, 270)
CORRIDOR = pytest.approx(26, abs=0.5)  # From the disc at the front, at 36 m, down to the mouth.


def test_travel_runs_from_the_front_to_the_nearest_exit():
    problem, one = hall(max_travel=10), stand(1, 12, 5, 180)
    escape = evaluated(problem, one).escape
    assert escape.travel[0] == pytest.approx(10.5, abs=0.01)
    assert escape.route(0)[[0, -1]] == pytest.approx(np.array([(10.5, 5), (0, 5)]), abs=0.01)
    assert messages(problem, one) == [
        "Stand 1 is 10.5 m from the nearest exit, and the limit is 10 m"
    ]


def test_every_route_is_as_long_as_its_travel_and_avoids_the_stands():
    scenario = case("hall-cut-corner")
    plan = Evaluation(scenario.problem, scenario.layout)
    routes = [shapely.LineString(plan.escape.route(at)) for at in range(len(plan.stands))]
    assert shapely.length(routes) == pytest.approx(plan.escape.travel, abs=0.11)
    assert not plan.tree.query(routes, "intersects").size


def test_exits_must_be_clear_reachable_and_on_the_outline():
    assert messages(hall(clear=3), stand(1, 4.5, 5)) == []
    score = ls.score(hall(clear=3), ls.Layout(placements=[stand(1, 4, 5)]))
    assert [(one.message, one.subjects[1]) for one in score.violations] == [
        ("Stand 1 is 2.5 m from Exit 1, which needs 3 m clear", Ref("exits", 0))
    ]
    assert messages(hall(), stand(1, 38.5, 5, 180)) == ["Exit 2 cannot be reached from an entrance"]
    assert messages(hall(exits=((0, 5), (35, 5)))) == ["Exit 2 is not on the outline"]


def test_a_part_with_an_entrance_but_no_exit_has_no_way_out():
    problem = hall(box(0, 20, 40, 21))
    problem = problem.replace(access={"passage": 2, "entrances": [(0, 5), (0, 30)]})
    assert messages(problem, AT_THE_END) == ["Stand 1 has no way to an exit"]


def test_exit_width_counts_each_usable_stretch_once():
    problem = hall(exits=((0, 5), (0, 6), (20, 20)), people=1000, width_per_person=0.006)
    terms = ls.score(problem, ls.Layout()).terms
    assert (terms["exit_width"], terms["exit_width_needed"]) == pytest.approx((4, 6))


@pytest.mark.parametrize(("width", "length"), [(3, CORRIDOR), (2, CORRIDOR), (7.5, 0), (12, 0)])
def test_a_blind_aisle_is_a_dead_end_unless_a_blockage_can_be_passed(width, length):
    assert dead_end(hall(*corridor(width)), AT_THE_END) == length


@pytest.mark.parametrize(("angle", "offset"), [(17, 0), (233, 5e6)])
def test_a_dead_end_at_any_angle_and_place(angle, offset):
    def moved(*points):
        return [tuple(point) for point in (turned(points, angle) + offset).tolist()]

    area, *walls = (Polygon(points=moved(*s.points)) for s in (box(0, 0, 40, 40), *corridor(3)))
    problem = hall(*walls, area=area, exits=moved(*TWO_EXITS))
    assert dead_end(problem, stand(1, *moved((20, 38.5))[0], 270 + angle)) == CORRIDOR


def test_a_dead_end_is_reported_with_its_place_and_way_out():
    problem = hall(*corridor(3), max_dead_end=6)
    (message,) = messages(problem, AT_THE_END)
    assert message.endswith("into a dead end, and the limit is 6 m")
    dead_ends = evaluated(problem, AT_THE_END).dead_ends
    assert shapely.contains_xy(dead_ends.places, [(20, 30), (10, 5)]).tolist() == [True, False]
    assert math.dist(dead_ends.route(0)[-1], (20, 9)) < 1


@pytest.mark.parametrize(
    ("zones", "one"),
    [
        ([], stand(1, 1.5, 38.5)),
        ([box(3, 10, 37, 34), box(6, 34, 37, 37)], stand(1, 4.5, 35.5, 90)),
        (corridor(3, mouth=36), AT_THE_END),
        ([{"shape": box(19.7, 33, 20.3, 33.6), "column": True}], AT_THE_END),
    ],
    ids=["corner", "bend", "nook", "column"],
)
def test_what_is_no_dead_end(zones, one):
    assert dead_end(hall(*zones), one) == 0


def test_a_loop_that_hangs_on_one_aisle_is_a_dead_end():
    walls = box(0, 10, 18.5, 20), box(21.5, 10, 40, 20), box(3, 23, 37, 34)
    assert dead_end(hall(*walls), AT_THE_END) > 50
    assert dead_end(hall(*walls, exits=(*TWO_EXITS, (0, 30))), AT_THE_END) == 0


def test_a_column_does_not_make_two_ways_of_one_aisle():
    column = {"shape": box(19.8, 12, 20.2, 30), "column": True}
    assert dead_end(hall(*corridor(5), column), AT_THE_END) == pytest.approx(26.5, abs=1)


def test_a_block_across_a_mouth_is_no_way_out():
    places = [
        (25.5, 13.5, 0, (3, 3)),
        (22.5, 18.0, 0, (3, 6)),
        (24.0, 25.5, 270, (3, 6)),
        (19.5, 9.0, 270, (6, 3)),
        (22.5, 7.5, 270, (3, 3)),
        (16.5, 3.0, 0, (3, 6)),
        (28.5, 24.0, 0, (3, 6)),
    ]
    problem = hall(
        box(18.4, 22.2, 19, 22.8), area=box(0, 0, 33, 27), exits=((21, 0), (33, 7.5)), passage=3
    )
    plan = evaluated(problem, *(stand(n, *place) for n, place in enumerate(places)))
    assert plan.dead_ends.lengths.max() == pytest.approx(13.8, abs=0.5)


@pytest.mark.parametrize("exits", [((0, 5),), ((0, 5), (0, 6))])
def test_with_one_way_out_all_travel_is_a_dead_end(exits):
    plan = evaluated(hall(exits=exits), AT_THE_END)
    assert plan.dead_ends.lengths[0] == plan.escape.travel[0] > 30


def test_an_exit_to_a_courtyard_is_a_second_way():
    area = Polygon(points=box(0, 0, 40, 40).points, holes=[box(10, 25, 30, 30).points])
    walls = box(0, 10, 18.5, 20), box(21.5, 10, 40, 20)
    assert dead_end(hall(*walls, area=area), AT_THE_END) > 25
    assert dead_end(hall(*walls, area=area, exits=(*TWO_EXITS, (20, 30))), AT_THE_END) == 0


def test_exits_too_narrow_for_the_crowd_give_a_warning_and_outdate_nothing():
    roomy, crowded = (hall(people=count, width_per_person=0.006) for count in (1000, 1001))
    assert roomy.warnings() == []
    assert "6 m wide in all, but 1,001 people need 6.006 m" in crowded.warnings()[0]
    assert roomy.fingerprint() == crowded.fingerprint() != hall(max_travel=90).fingerprint()


def test_open_floor_beyond_the_escape_limit_gives_a_warning():
    assert hall(max_travel=40).warnings() == []
    (warning,) = hall(max_travel=30).warnings()
    assert "is more than 30 m from every exit" in warning
    assert hall(box(0, 28, 40, 40), max_travel=30).warnings() == []


def test_a_column_that_shuts_a_front_is_named():
    column = {"id": "Pillar", "shape": box(10, 19.75, 10.5, 20.25), "column": True}
    problem = hall().replace(zones=[column])
    one = stand(1, 12, 20, 180)
    assert "Pillar is before the middle of its front" in messages(problem, one)[0]


def test_a_passage_far_too_narrow_for_the_site_is_refused():
    problem = hall(passage=0.002)
    assert "over 20,000 passages long" in messages(problem, stand(1, 12, 20, 180))[0]
    with pytest.raises(ls.InputError, match="over 20,000 passages long"):
        ls.solve(problem)
