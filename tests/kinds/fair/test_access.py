"""Fairs with entrances: every stand can be reached, and few are given up for it."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import layout_studio as ls
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import as_geometry
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.shapes import Circle, Polygon
from layout_studio.kinds.fair.methods.strips.access.search import improve
from layout_studio.kinds.fair.scoring import score
from layout_studio.solving.run import Options, Run
from tests.kinds.fair.sites import sites
from tests.support import box, case, fair


def hall(*areas, entrances, passage=2, **changes):
    access = {"passage": passage, "entrances": entrances}
    return fair(*areas, access=access, **{"cell": 0.5, **changes})


def solved(problem, steps=4, **options):
    layout = ls.solve(problem, steps=steps, threads=1, **options)
    assert not score(problem, layout).violations
    return layout


def locked(item, center, angle):
    return Placement(item=item, center=center, size=(3, 3), angle=angle, locked=True)


L_HALL = Polygon(points=[(0, 0), (120, 0), (120, 40), (60, 40), (60, 80), (0, 80)])
U_HALL = Polygon(
    points=[(0, 0), (120, 0), (120, 80), (80, 80), (80, 30), (40, 30), (40, 80), (0, 80)]
)


def test_the_walled_hall_has_one_straight_passage():
    layout = solved(case("fair-walled-hall").problem)
    assert (layout.objective, layout.bound, layout.status) == (416, 436, "feasible")
    inner = [stand.center[1] for stand in layout.placements if 3 < stand.center[0] < 97]
    assert min(inner) - 1.5 >= 2


@pytest.mark.parametrize(("shape", "entrance"), [(L_HALL, (30, 0)), (U_HALL, (60, 0))])
def test_bent_halls_come_near_their_bound(shape, entrance):
    layout = solved(hall(shape, entrances=[entrance]))
    assert layout.objective >= 0.9 * layout.bound


@pytest.mark.parametrize("strips", ["single", "double"])
def test_rows_along_the_walls_face_inwards_and_are_numbered_in_walking_order(strips):
    layout = solved(hall(box(0, 0, 9, 9), entrances=[(4.5, 0)], passage=3, strips=strips))
    assert [(s.item, *s.center, s.angle) for s in layout.placements] == [
        ("1", 1.5, 1.5, 0),
        ("2", 1.5, 4.5, 0),
        ("3", 1.5, 7.5, 0),
        ("4", 7.5, 7.5, 180),
        ("5", 7.5, 4.5, 180),
        ("6", 7.5, 1.5, 180),
    ]
    assert layout.status == "optimal"


def test_spare_length_makes_a_passage_for_nothing():
    assert solved(hall(box(0, 0, 27, 14), entrances=[(13.5, 0)])).objective == 6 * 4


def test_an_entrance_behind_a_row_costs_one_stand():
    assert solved(hall(box(0, 0, 9, 30), entrances=[(0, 10.5)])).objective == 19


def test_a_passage_wider_than_the_aisle_widens_it():
    layout = solved(hall(box(0, 0, 10, 30), entrances=[(5, 0)], passage=4, aisle=1))
    assert layout.objective == 2 * 9  # The disc cannot reach the middle of a stand in a corner.


def test_a_narrow_corridor_leads_into_the_hall():
    corridor = Polygon(points=[(8, 0), (10, 0), (10, -9), (20, -9), (20, -11), (8, -11)])
    assert solved(hall(box(0, 0, 27, 30), corridor, entrances=[(20, -10)])).objective >= 54


@pytest.mark.parametrize(("entrances", "stands"), [([(4.5, 0)], 6), ([(4.5, 0), (24.5, 9)], 12)])
def test_only_areas_with_an_entrance_are_filled(entrances, stands):
    problem = hall(box(0, 0, 9, 9), box(20, 0, 29, 9), entrances=entrances)
    assert solved(problem).objective == stands


@pytest.mark.parametrize(("walkable", "stands"), [(True, 12), (False, 6)])
def test_a_zone_across_the_hall_is_crossed_if_it_is_walkable(walkable, stands):
    zone = {"shape": box(0, 9, 9, 12), "walkable": walkable}
    assert solved(hall(box(0, 0, 9, 21), zones=[zone], entrances=[(4.5, 0)])).objective == stands


def test_locked_stands_stay_and_can_be_reached():
    kept = locked("7", (25, 28), 270), locked("2", (3.3, 20), 30)
    layout = solved(hall(box(0, 0, 36, 30), entrances=[(18, 0)]), start=Layout(placements=kept))
    assert set(kept) < set(layout.placements)
    assert [int(stand.item) for stand in layout.placements] == [
        *range(1, len(layout.placements) + 1)
    ]


def test_an_entrance_without_room_is_ignored():
    problem = hall(box(0, 0, 9, 9), box(20, 0, 21, 9), entrances=[(20.5, 0), (4.5, 0)])
    assert solved(problem).objective == 6


def test_cross_aisles_serve_as_passages():
    problem = hall(box(0, 0, 27, 24), entrances=[(4.5, 0)], cross_aisles={"every": 2, "width": 3})
    assert solved(problem).objective == 6 * 6


def test_the_same_seed_gives_the_same_layout():
    pillars = [Circle(center=(x, 11), radius=0.4) for x in (7, 16, 23)]
    problem = hall(box(0, 0, 32, 25), zones=pillars, entrances=[(0, 5)], angle=20)
    assert solved(problem, seed=3).placements == solved(problem, seed=3).placements


@pytest.mark.parametrize(
    ("entrance", "passage", "cause"),
    [
        ((5, 0), 11, "No entrance has room for a passage of 11 m"),
        ((5, 0), 9.9, "No room was found for a stand"),
    ],
)
def test_the_cause_is_named_if_nothing_can_be_reached(entrance, passage, cause):
    problem = hall(
        box(0, 0, 20, 10), zones=[box(10, 0, 20, 10)], entrances=[entrance], passage=passage
    )
    with pytest.raises(NoLayoutError, match=cause):
        solved(problem)


def test_a_locked_stand_that_faces_a_wall_is_named():
    start = Layout(placements=[locked("5", (1.5, 5), 180)])
    with pytest.raises(NoLayoutError, match="Stand 5"):
        solved(hall(box(0, 0, 20, 10), entrances=[(10, 0)]), start=start)


@st.composite
def halls(draw):
    """A random site with a plain room added, on whose wall the first entrance lies."""
    site = draw(sites())
    room = {"id": "Room", "shape": box(-18, 0, 0, 18)}
    outline = as_geometry(site.areas[0].shape, 0.01, outside=False).exterior
    shares = np.array(draw(st.lists(st.integers(0, 99), max_size=2))) / 100
    others = shapely.get_coordinates(outline.interpolate(shares, normalized=True)).tolist()
    return site.replace(
        areas=[*site.areas, room],
        access={
            "passage": draw(st.sampled_from([0.7, 1, 2, 2.2, 3, 4])),
            "entrances": [(-18, draw(st.integers(0, 18))), *others],
        },
        cross_aisles=draw(st.sampled_from([None, None, {"every": 3, "width": 1.5}])),
    )


@settings(max_examples=25, derandomize=True, deadline=None)
@given(halls())
def test_no_layout_of_a_random_hall_is_refused(problem):
    run = Run(problem, lambda layout: score(problem, layout), Options(steps=2))
    improve(problem, [problem.angle], run)
    assert run.last_refusal is None
    assert run.objective >= 1


def test_a_passage_far_narrower_than_a_cell():
    problem = hall(box(0, 0, 9, 9), entrances=[(4.5, 0)], passage=1e-7, cell=1)
    assert solved(problem).objective == 6
