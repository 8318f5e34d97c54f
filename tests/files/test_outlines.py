from itertools import pairwise

import numpy as np
import pytest

from layout_studio.core.geometry import area_of, shape_fault, turned
from layout_studio.files.importers import joining
from layout_studio.files.importers.outlines import features_on, usual_gap


def square(left, bottom, side):
    return np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], float) * side + (left, bottom)


def sides(ring):
    return list(pairwise(ring))


def areas(lines, gap=0.05):
    features, _ = features_on("Site", [np.array(line, float) for line in lines], gap)
    assert not any(shape_fault(shape) for one in features for shape in one.shapes)
    return sorted(sum(map(area_of, one.shapes)) for one in features)


@pytest.mark.parametrize("origin", [(0, 0), (570_000, 6_220_000)])
@pytest.mark.parametrize("seed", range(10))
def test_sloppy_doubled_lines_with_a_spur(seed, origin):
    random = np.random.default_rng(seed)
    lines = np.array([*sides(square(0, 0, 100)) * 2, [(50, 0), (50, 30)]])
    lines = turned(lines + random.uniform(-0.01, 0.01, lines.shape), 17 * seed) + origin
    assert areas(lines) == pytest.approx([10_000], rel=1e-3)


@pytest.mark.parametrize("short", [-0.02, 0, 0.02])
def test_a_wall_between_two_t_junctions(short):
    lines = [*sides(square(0, 0, 10)), [(4, short), (4, 10 - short)]]
    assert areas([turned(line, 31) for line in lines]) == pytest.approx([40, 60])


def test_only_gaps_within_the_tolerance_are_closed():
    ring = square(0, 0, 10)
    ring[-1] = 0, 0.5
    assert areas([ring]) == areas(sides(ring)) == []
    assert areas([ring], 0.6) == areas(sides(ring), 0.6) == [100]


def test_a_line_with_a_tail_closes_on_itself():
    assert areas([[(-5, 0), (10, 0), (10, 10), (0, 10), (0, 0.02)]]) == [100]


def test_holes_and_islands_whether_closed_or_loose():
    rings = [square(2, 2, 6), square(0, 0, 10), square(4, 4, 2)]
    assert areas(rings) == areas([side for ring in rings for side in sides(ring)]) == [4, 64]


def test_abutting_and_overlapping_outlines_stay_separate_but_doubles_go():
    assert areas([square(0, 0, 2), square(2, 0, 2), square(3, 1, 2), square(0, 0, 2)]) == [4] * 3


def test_an_outline_that_is_divided_up_gives_its_parts():
    assert areas([square(0, 0, 2), *(square(x, y, 1) for x in (0, 1) for y in (0, 1))]) == [1] * 4


def test_a_stray_line_does_not_widen_the_gap():
    lines = [square(500_000 + 10 * n, 0, 10) for n in range(10)]
    assert usual_gap([*lines, square(0, 0, 1)]) == usual_gap(lines) == 0.05


def test_a_stray_line_among_very_few():
    lines = [*map(np.array, sides(square(570_000, 6_220_000, 30))), np.array([(0, 0), (1, 0)])]
    assert usual_gap(lines) == 0.1


def test_a_thicket_of_lines_is_left_alone(monkeypatch):
    monkeypatch.setattr(joining, "MOST_MEETINGS", 3)
    features, notes = features_on("Site", list(np.array(sides(square(0, 0, 1)))), 0)
    assert not features
    assert "did not join" in notes[0].text
