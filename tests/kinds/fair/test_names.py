"""What the user typed, and the layout that they had, survive a solve."""

import itertools
import math

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.core.checkpoint import carry_on
from layout_studio.core.layout import Layout
from layout_studio.kinds.fair.methods.matching import nearest_places
from layout_studio.kinds.fair.problem.direction import outmoded
from tests.support import box, fair, fault

METHODS = ["auto", "lp"]


def changed(layout, changes):
    """`changes` holds new fields by the stand's index."""
    stands = (s.replace(**changes.get(index, {})) for index, s in enumerate(layout.placements))
    return layout.edited(tuple(stands))


def by_label(layout):
    return {stand.label: stand for stand in layout.placements if stand.label}


@pytest.mark.parametrize("fresh", [False, True])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "options",
    [{}, {"angle": "best"}, {"access": {"passage": 2, "entrances": [(30, 0)]}}],
    ids=["open", "best", "hall"],
)
def test_forty_names_survive_a_moved_zone(options, method, fresh):
    before = fair(box(0, 0, 61, 40), zones=[box(5, 5, 12, 13)], cell=1, **options)
    names = {3 * n: {"label": f"Firm {n}"} for n in range(40)}
    start = changed(ls.solve(before, steps=2), names)
    after = before.replace(zones=[{"id": "Zone 1", "shape": box(30, 20, 37, 28)}])
    layout = ls.solve(after, method, start=start, fresh=fresh, steps=2)
    old, new = by_label(start), by_label(layout)
    assert sum(bool(stand.label) for stand in layout.placements) == 40
    assert {name: s.item for name, s in new.items()} == {name: s.item for name, s in old.items()}
    moves = [math.dist(old[name].center, new[name].center) for name in old]
    assert 0 < max(moves) < 9
    assert np.mean(moves) < 2.5
    assert ls.score(after, layout).violations == []


def test_stands_that_stay_keep_their_numbers_and_a_typed_one_moves_next_door():
    problem = fair(box(0, 0, 6, 30))
    start = changed(ls.solve(problem), {0: {"item": "A1"}, 5: {"locked": True, "label": "Lock"}})
    layout = ls.solve(fair(box(0, 0, 6, 30), zones=[box(0, 0, 3, 3)]), start=start)
    old, new = ({s.item: s.center for s in one.placements} for one in (start, layout))
    assert math.dist(old.pop("A1"), new.pop("A1")) == 3
    assert len(new) == 18
    assert new.items() <= old.items()
    assert layout.locked == start.locked


def test_a_plan_that_is_wholly_laid_anew_is_numbered_in_row_order():
    problem = fair(box(0, 0, 15, 15))
    start = changed(ls.solve(problem), {6: {"label": "Acme"}})
    stands = ls.solve(problem.replace(angle=90), start=start).placements
    assert [stand.item for stand in stands if stand.label] == ["7"]
    assert [int(s.item) for s in stands if not s.label] == [*range(1, 7), *range(8, 21)]


def test_numbers_that_were_typed_twice_become_unique():
    problem = fair(box(0, 0, 6, 9))
    twins = {0: {"item": "B1"}, 1: {"item": "B1"}, 3: {"item": "3", "label": "Acme"}}
    layout = ls.solve(problem, start=changed(ls.solve(problem), twins))
    assert [stand.item for stand in layout.placements] == ["B1", "B2", "1", "3", "5", "6"]
    assert by_label(layout)["Acme"].item == "3"


def test_separate_areas_keep_each_name_once():
    problem = fair(box(0, 0, 6, 30), box(20, 0, 50, 6), angle="best", cell=1)
    start = ls.solve(problem)
    start = changed(start, {n: {"label": f"Firm {n}"} for n in range(len(start.placements))})
    layout = ls.solve(problem.replace(angle_per_area=True), start=start)
    assert layout.objective == 40
    labels = [[s.label for s in one.placements if s.label] for one in (start, layout)]
    assert sorted(labels[0]) == sorted(labels[1])


@pytest.mark.parametrize("method", METHODS)
def test_too_few_stands_for_the_names_is_refused(method):
    start = changed(ls.solve(fair(box(0, 0, 6, 9))), {n: {"label": "Firm"} for n in range(5)})
    with pytest.raises(ls.NoLayoutError, match=r"room for 4 unlocked stands, but 5 have.*Free"):
        ls.solve(fair(box(0, 0, 6, 6)), method, start=start)


def test_the_matching_moves_least():
    rng = np.random.default_rng(0)
    for _ in range(20):
        points, places, tolls = rng.random((4, 2)), rng.random((6, 2)), rng.random(6) / 4
        costs = np.linalg.norm(points[:, None] - places, axis=2) + tolls
        least = min(costs[range(4), choice].sum() for choice in itertools.permutations(range(6), 4))
        chosen = nearest_places(points, places, tolls, carry_on)
        assert costs[range(4), chosen].sum() == pytest.approx(least)


def test_thousands_of_shifted_stands_each_find_their_own_place():
    points = 3.0 * np.array(list(itertools.product(range(50), range(40))))
    chosen = nearest_places(points, np.add(points[::-1], (0.4, 0.7)), np.zeros(2000), carry_on)
    assert chosen.tolist() == list(range(2000))[::-1]


@pytest.mark.parametrize("method", METHODS)
def test_solving_again_keeps_a_better_layout(method):
    scenario = fault("fair-solve-again-worse")
    layout = ls.solve(scenario.problem, method, None, start=scenario.layout, steps=1)
    assert layout.objective >= 868


@pytest.mark.parametrize("method", METHODS)
def test_a_new_direction_is_obeyed_though_it_holds_less(method):
    problem = fair(box(0, 0, 6, 30))
    layout = ls.solve(problem.replace(angle=90), method, start=ls.solve(problem))
    assert (layout.objective, {stand.angle % 180 for stand in layout.placements}) == (14, {90})


def test_only_a_layout_for_other_directions_is_outmoded():
    problem = fair(box(0, 0, 6, 30))
    layout, turned = ls.solve(problem), problem.replace(angle=90)
    assert outmoded(turned, layout)
    assert not outmoded(turned, Layout(placements=layout.placements))
    assert not outmoded(turned, layout.replace(fingerprint=turned.fingerprint()))
    assert not outmoded(turned, changed(layout, {n: {"locked": True} for n in range(20)}))
    assert not outmoded(problem.replace(angle=180), layout)
    for angle in (0, "best"):
        assert not outmoded(
            problem.replace(angle=angle, aisle=2), changed(layout, {0: {"angle": 90}})
        )


@pytest.mark.parametrize("angle", ["best", 0])
def test_areas_share_a_direction_again_when_asked(angle):
    problem = fair(box(0, 0, 6, 30), box(20, 0, 44, 6), angle="best", angle_per_area=True, cell=1)
    start = ls.solve(problem)
    layout = ls.solve(problem.replace(angle=angle, angle_per_area=False), start=start)
    directions = [len({stand.angle % 180 for stand in one.placements}) for one in (start, layout)]
    assert directions == [2, 1]
