import numpy as np
import pytest
from hypothesis import given, settings

import layout_studio as ls
from layout_studio.core.shapes import Polygon
from tests.kinds.fair.sites import sites
from tests.support import box, case, expected, fair


@pytest.mark.parametrize("method", ["auto", "lp"])
@pytest.mark.parametrize("name", ["fair-seafront", "fair-seafront-single", "fair-narrow-lane"])
def test_cases(name, method):
    problem = case(name).problem
    layout = ls.solve(problem, method, time_limit=None)
    assert (layout.objective, layout.bound, layout.status) == (*[expected(name)] * 2, "optimal")
    assert ls.score(problem, layout).violations == []


def outcome(problem, method):
    try:
        return ls.solve(problem, method, time_limit=None).objective
    except ls.NoLayoutError as error:
        assert "fits nowhere" in str(error)
        return 0


def test_both_methods_agree_and_pass_the_score():
    counts = []

    @settings(max_examples=50)
    @given(sites())
    def check(problem):
        counts.append(outcome(problem, "auto"))
        assert outcome(problem, "lp") == counts[-1]

    check()
    assert np.count_nonzero(counts) >= 40


def test_the_linear_program_keeps_strips_apart_in_a_narrow_first_area():
    problem = fair(box(0, 0, 4, 9), box(20, 0, 23, 9), strips="single")
    assert outcome(problem, "lp") == outcome(problem, "auto") == 6


def test_spare_room_is_shared_and_rows_are_centred():
    layout = ls.solve(fair(box(0, 0, 28, 10)))
    xs = sorted({stand.center[0] for stand in layout.placements})
    ys = sorted({stand.center[1] for stand in layout.placements})
    assert xs == pytest.approx([2.5, 5.5, 12.5, 15.5, 22.5, 25.5])
    assert ys == pytest.approx([2, 5, 8])


def test_stands_are_numbered_up_one_row_and_down_the_next():
    stands = ls.solve(fair(box(0, 0, 15, 9))).placements
    assert [stand.item for stand in stands] == [str(n) for n in range(1, 13)]
    steps = np.linalg.norm(np.diff([stand.center for stand in stands], axis=0), axis=1)
    assert steps.max() == 6
    assert [stand.angle for stand in stands[::3]] == [180, 0, 180, 0]


def test_map_coordinates_give_the_same_count():
    site = Polygon(points=[(0, 0), (60, 4), (55, 40), (3, 33)])
    assert outcome(fair(site.moved(5.7e5, 6.2e6)), "auto") == outcome(fair(site), "auto")


@pytest.mark.parametrize(
    ("problem", "error", "cause"),
    [
        (fair(), ls.InputError, "no area"),
        (fair(Polygon(points=[(0, 0), (9, 9), (9, 0), (0, 9)])), ls.InputError, "Area 1.*crosses"),
        (fair(Polygon(points=[(0, 0), (1, 1), (2, 2)])), ls.InputError, "has no area"),
        (fair(box(0, 0, 2, 20)), ls.NoLayoutError, "fits nowhere: the site measures 2 m by 20 m"),
        (fair(box(0, 0, 900, 900), cell=0.001), ls.InputError, "too fine.*0.05 m or more"),
    ],
)
def test_bad_input_names_its_cause(problem, error, cause):
    with pytest.raises(error, match=cause):
        ls.solve(problem)
