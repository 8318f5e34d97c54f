import multiprocessing
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor

import pytest

import layout_studio as ls
from layout_studio.core.paths import with_value_at
from layout_studio.what_if.differences import differences
from tests.support import box, case, fair

SITE = fair(box(0, 0, 15, 9), zones=[box(0, 0, 3, 3), box(9, 0, 15, 6), box(7, 0, 8, 9)])


def test_zones_are_ranked_by_what_they_cost():
    counts = []
    costs = ls.zone_costs(SITE, on_progress=lambda *count: counts.append(count))
    assert list(map(str, costs)) == [
        "Zone 2 costs 4 stands",
        "Zone 1 costs 1 stand",
        "Zone 3 costs 0 stands",
    ]
    assert counts[-1] == (3, 3)


def test_a_sweep_in_other_processes():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        trials = ls.sweep(SITE, "zones.Zone 1.clearance", [0, 1, 50], executor)
    assert [trial.objective for trial in trials] == [7, 5, None]
    assert "fits nowhere" in trials[2].failure


def test_stop_gives_up_the_rest():
    stop = threading.Event()
    trials = ls.sweep(
        case("fair-seafront").problem, "aisle", range(2, 200), None, lambda *_: stop.set(), stop
    )
    assert (trials[0].layout.status, trials[-1].layout) == ("optimal", None)


@pytest.mark.parametrize(("field", "cause"), [("aisel", "aisle"), ("strips", "not a number")])
def test_a_sweep_needs_a_number(field, cause):
    with pytest.raises(ls.InputError, match=cause):
        ls.sweep(SITE, field, [1])


@pytest.mark.parametrize(
    "problem",
    [
        fair(box(0, 0, 6, 3), zones=[box(0, 0, 6, 3)]),
        ls.LineProblem(
            length=4,
            items=[{"id": "A", "length": 4}],
            zones=[{"id": "Z", "start": 0, "end": 1}],
            links=[{"from": "A", "to": "Z", "cost": 1}],
        ),
        ls.BoxesProblem(
            axes=["x"],
            containers=[{"id": "C", "size": [4]}],
            items=[{"id": "A", "size": [4]}],
            zones=[{"id": "Z", "container": "C", "corner": [0], "size": [1]}],
            links=[{"from": "A", "to": "Z", "cost": 1}],
        ),
        ls.RacksProblem.blank().replace(
            items=[{"id": "A", "mass": 1, "shape": {"type": "sphere", "radius": 0.4}}],
            zones=[{"id": "Z", "rack": 0, "shape": box(-1, -1, 1, 1)}],
        ),
    ],
    ids=lambda problem: problem.kind,
)
def test_a_zone_that_is_switched_off_is_as_good_as_gone(problem):
    off = with_value_at(problem, ["zones", 0, "enabled"], False)
    layout = ls.solve(off, time_limit=None, steps=50)
    assert layout.objective == pytest.approx(2 if problem.kind == "fair" else 0, abs=1e-7)
    assert not ls.Scenario(problem=off, layout=layout).out_of_date
    assert "overlaps Z" in str(ls.score(problem, layout).violations[0])


def test_differences_between_two_fairs():
    first, second = (
        ls.Scenario(problem=problem, layout=ls.solve(problem))
        for problem in (
            fair(box(0, 0, 3, 9), zones=[box(0, 6, 3, 9)]),
            fair(box(0, 0, 3, 3), box(0, 4, 3, 10)),
        )
    )
    found = differences(first, second)
    counts = [
        sum(ref.group == "placements" for ref in refs)
        for refs in (found.went, found.moved_to, found.appeared)
    ]
    assert (counts, [ref.group for ref in found.went]) == ([0, 1, 1], ["zones"])


def test_a_move_between_numbers_with_the_same_hash_is_a_difference():
    first, second = (ls.Scenario(problem=fair(box(left, 0, 9, 9))) for left in (-1, -2))
    assert len(differences(first, second).moved_to) == 1


def test_zone_costs_call_unusable_options_so():
    with pytest.raises(ls.InputError, match="nonsense"):
        ls.zone_costs(SITE, method="nonsense")


def test_an_interrupted_sweep_gives_up_what_has_not_begun():
    futures = [Future() for _ in range(3)]
    futures[0].set_exception(KeyboardInterrupt())
    executor, handed_out = Executor(), iter(futures)
    executor.submit = lambda *_: next(handed_out)
    with pytest.raises(KeyboardInterrupt):
        ls.sweep(SITE, "aisle", [1, 2, 3], executor)
    assert [future.cancelled() for future in futures] == [False, True, True]
