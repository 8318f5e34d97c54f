import itertools

import pytest
from hypothesis import given, settings

import layout_studio as ls
from layout_studio.core.geometry import turned
from layout_studio.core.layout import Layout
from layout_studio.core.shapes import Polygon
from layout_studio.kinds.fair.methods.lp import export_model
from layout_studio.kinds.fair.methods.matrix.instance import Instance
from layout_studio.kinds.fair.methods.strips.angles import AngleSearch, stands_by_angle
from layout_studio.kinds.fair.methods.strips.choosing import best_strips
from tests.kinds.fair.sites import sites
from tests.support import box, fair


def slanted(width, height, angle):
    return Polygon(points=turned(box(0, 0, width, height).points, angle).tolist())


def stands_at(problem, angle, locked=()):
    site = Instance.of(problem, angle, locked)
    return site.stands_in(best_strips(site)) + len(locked)


@settings(max_examples=80)
@given(sites())
def test_counts_match_the_matrix_and_respect_the_bounds(problem):
    search = AngleSearch(problem)
    search.count(problem.angle)
    count = search.counts[problem.angle]
    assert stands_at(problem, problem.angle) == count <= search._bound(problem.angle)


@settings(max_examples=3)
@given(sites())
def test_no_whole_degree_is_better(problem):
    best = stands_at(problem, AngleSearch(problem).best())
    assert best >= max(stands_at(problem, degree) for degree in range(360))


@pytest.mark.parametrize("method", ["auto", "lp"])
def test_strips_follow_a_slanted_wall(method):
    layout = ls.solve(fair(slanted(6, 30, 23.456), angle="best"), method, time_limit=None)
    assert (layout.objective, layout.status, layout.bound) == (20, "feasible", None)
    assert layout.placements[0].angle % 180 == pytest.approx(23.456)


def test_the_exported_model_is_the_best_angle_s():
    problem = fair(box(0, 0, 30, 6), angle="best")
    assert str(export_model(problem, ())) == str(export_model(problem.replace(angle=90), ()))


def test_a_stopped_search_keeps_its_first_layout():
    seen = []
    problem = fair(box(0, 0, 30, 6), angle="best")
    assert ls.solve(problem, on_progress=seen.append, stop=lambda: bool(seen)).objective == 20


def test_the_plot_has_exact_counts_and_can_be_stopped():
    problem = fair(slanted(6, 30, 23.5))
    counts = stands_by_angle(problem)
    assert {*range(180), 23.5, 113.5} <= counts.keys()
    assert all(counts[angle] == stands_at(problem, angle) for angle in list(counts)[::9])
    calls = itertools.count()
    assert list(stands_by_angle(problem, stop=lambda: next(calls) >= 3)) == [0, 1, 2]


def test_separate_areas_take_their_own_angle_and_number_on():
    problem = fair(box(0, 0, 6, 30), slanted(6, 30, -40).moved(40, 0), angle="best")
    assert ls.solve(problem, time_limit=None).objective < 40
    stands = ls.solve(problem.replace(angle_per_area=True), time_limit=None).placements
    assert [stand.item for stand in stands] == [str(n) for n in range(1, 41)]
    assert [round(stand.angle % 180) for stand in stands] == [0] * 20 + [140] * 20


def test_separate_halls_take_their_own_angle_and_keep_a_lock():
    halls = box(0, 0, 9, 30), box(20, 0, 50, 9), box(60, 0, 69, 9)
    access = {"passage": 2, "entrances": [(4.5, 0), (20, 4.5)]}
    problem = fair(*halls, angle="best", access=access, cell=0.5)
    lock = ls.Placement(item="7", center=(1.5, 1.5), size=(3, 3), angle=0, locked=True)
    options = {"start": Layout(placements=[lock]), "time_limit": None, "steps": 2}
    assert ls.solve(problem, **options).objective < 40
    stands = ls.solve(problem.replace(angle_per_area=True), **options).placements
    assert [round(stand.angle % 180) for stand in stands] == [0] * 20 + [90] * 20
    assert lock in stands


def test_an_entrance_between_two_halls_leads_into_the_nearer():
    access = {"passage": 2, "entrances": [(9.2, 4.5)]}
    halls = box(0, 0, 9, 12), box(9.8, 0, 30, 9)
    problem = fair(*halls, angle="best", angle_per_area=True, access=access, cell=1)
    stands = ls.solve(problem, time_limit=None, steps=1).placements
    assert stands
    assert all(stand.center[0] < 9 for stand in stands)


def test_close_areas_respect_each_other_and_a_lock():
    problem = fair(box(0, 0, 6, 30), box(7, 0, 37, 6), angle="best", angle_per_area=True)
    lock = ls.solve(problem.replace(angle=0)).placements[0].replace(locked=True)
    start = Layout(placements=[lock])
    shared = ls.solve(problem.replace(angle_per_area=False), start=start, time_limit=None)
    layout = ls.solve(problem, start=start, time_limit=None)
    assert layout.objective > shared.objective
    assert lock in layout.placements


def test_the_promising_angles_start_with_the_best_and_include_the_walls():
    search = AngleSearch(fair(slanted(30, 6, 20)))
    search.best()
    angles = search.promising()
    assert angles[0] == pytest.approx(110)
    assert pytest.approx(20) in angles
