import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods.first_layout import offer_first_layout
from layout_studio.kinds.boxes.methods.first_layout.shortlist import Shortlist
from layout_studio.kinds.boxes.methods.instance import Instance, pieces_of
from layout_studio.kinds.boxes.methods.settling import fallen
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.presets import PRESETS
from layout_studio.solving.run import Options, Run
from tests.kinds.boxes.problems import random_problem, random_stack
from tests.support import CASES, fault

ROOT = Path(__file__).parents[3]
XYZ = ["x", "y", "z"]


def first(problem, start=None, stop=None):
    """The first layout, or None. The run is strict, so an invalid offer raises an error."""
    options = Options(start=start, stop=stop, strict=True)
    run = Run(problem, lambda layout: ls.score(problem, layout), options)
    offer_first_layout(Instance.for_run(problem, run), run)
    return run.result()


def boxes(axes, container, items, **fields):
    containers = [{"id": "Bay", **container}]
    named = [{"id": str(n), **item} for n, item in enumerate(items)]
    return BoxesProblem.model_validate(
        {"axes": axes, "containers": containers, "items": named, **fields}
    )


def parcels(count, **fields):
    sizes = np.random.default_rng(1).integers(20, 80, (count, 3)).tolist()
    hold = {"size": [40 * count, 235, 239], "extent_cost": [1, 0, 0]}
    return boxes(XYZ, hold, [{"size": size, "turn": XYZ} for size in sizes], **fields)


def random_crowd(seed):
    """A random problem with more room, many more pieces, several zones, and limits on the load."""
    rng, (problem, start) = random.Random(seed), random_problem(seed)
    linked = {name for link in problem.links for name in link.ends}
    items = [
        item.replace(
            quantity=1 if item.id in linked else rng.randint(1, 15),
            max_mass_above=rng.choice([None, None, 0, 2, 5]) if seed % 2 else None,
        )
        for item in problem.items
    ]
    containers = [
        one.replace(
            size=[side * rng.choice([2, 2.3]) for side in one.size],
            quantity=one.quantity + 3,
            max_mass=one.max_mass and 40,
        )
        for one in problem.containers
    ]
    beams = [
        {
            "id": f"Beam {n}",
            "container": containers[0].id,
            "corner": [rng.choice([0, 4, rng.uniform(0, side)]) for side in containers[0].size],
            "size": [rng.choice([0.1, 1, 4]) for _ in problem.axes],
        }
        for n in range(0 if start else 4)
    ]
    zones = [*problem.zones, *beams]
    return problem.replace(items=items, containers=containers, zones=zones), start


@pytest.mark.parametrize(
    ("make", "least"), [(random_problem, 55), (random_stack, 70), (random_crowd, 56)]
)
def test_random_problems_get_a_valid_layout_that_need_not_settle(make, least):
    found = 0
    for seed in range(70):
        problem, start = make(seed)
        if layout := first(problem, start):
            found += 1
            pieces = pieces_of(problem, layout)
            assert fallen(Instance.of(problem, layout.locked), pieces) == pieces
    assert found >= least


def test_any_part_of_a_layout_may_be_locked_or_left_as_the_start():
    found = 0
    for seed in range(35):
        rng, (problem, _) = random.Random(seed), random_crowd(seed)
        if whole := first(problem):
            part = [
                one.replace(locked=rng.random() < 0.1)
                for one in whole.placements
                if rng.random() < 0.8
            ]
            found += first(problem, ls.Layout(placements=part)) is not None
    assert found >= 28


def test_every_sample_and_case_has_a_layout_before_numba_is_imported():
    script = """
import sys, layout_studio as ls
for path in sys.argv[1:]:
    problem = ls.load(path).scenarios[0].problem
    for method in ("auto", "search") if problem.kind == "boxes" else ():
        seen = []
        ls.solve(problem, method, None, on_progress=seen.append, stop=lambda: bool(seen))
        print(bool(seen) and "numba" not in sys.modules)
"""
    paths = [*(ROOT / "sample_projects").glob("*.layout.json"), *CASES.glob("boxes-*")]
    command = [sys.executable, "-c", script, *map(str, paths)]
    lines = subprocess.check_output(command, cwd=ROOT, text=True).split()
    assert len(lines) >= 30
    assert set(lines) == {"True"}


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.title)
def test_a_preset_with_a_few_items_is_laid_out(preset):
    problem = preset.make()
    room = problem.containers[0].size
    items = [
        {"id": str(n), "size": [side / n for side in room], "quantity": 2 if len(room) > 1 else 1}
        for n in (3, 4, 5, 7)
    ]
    problem = problem.replace(items=items)
    assert len(first(problem).placements) == sum(item.quantity for item in problem.items)


def test_2000_parts_share_two_ovens():
    assert first(fault("oven-2000-pieces").problem).objective <= 20


def test_different_parcels_are_packed_densely_with_full_support():
    problem = parcels(600, support=1)
    volume = sum(item.volume for item in problem.items)
    assert volume / (first(problem).objective * 235 * 239) > 0.78


def test_the_work_grows_linearly(monkeypatch):
    looks, best_block = [], Shortlist.best_block

    def counted(shortlist, *arguments):
        looks[-1] += len(shortlist.turns)
        return best_block(shortlist, *arguments)

    monkeypatch.setattr(Shortlist, "best_block", counted)
    monkeypatch.setattr("layout_studio.kinds.boxes.methods.first_layout.packing.SHORTLIST_WORK", 0)
    for count in (600, 2400):
        looks.append(0)
        assert first(parcels(count))
    assert looks[1] < 6 * looks[0]


@pytest.mark.parametrize(
    ("items", "upwards"),
    [
        ([{"mass": 1}, {"mass": 30}, {"mass": 20}], "120"),
        ([{"mass": 30, "max_mass_above": 0}, {"mass": 9, "max_mass_above": 30}, {}], "210"),
    ],
)
def test_heavy_pieces_lie_low_unless_they_are_frail(items, upwards):
    cubes = [{"size": [1, 1, 1], "mass": 5, **item} for item in items]
    layout = first(boxes(XYZ, {"size": [1, 1, 3]}, cubes))
    assert "".join(p.item for p in sorted(layout.placements, key=lambda p: p.center)) == upwards


def test_jobs_follow_each_other_with_their_own_set_ups():
    gaps = [
        {"before": str(a), "after": str(b), "distance": 1 if b == (a + 2) % 5 else 4}
        for a in range(5)
        for b in range(5)
        if a != b
    ]
    machine = {"size": [30], "extent_cost": 1}
    assert first(boxes(["time"], machine, [{"size": [5]}] * 5, gaps=gaps)).objective == 29


def test_a_stale_start_is_mended_and_the_rest_stays():
    problem = parcels(60, support=1)
    problem = problem.replace(containers=[problem.containers[0].replace(extent_cost=0)])
    start = first(problem)
    grown = problem.items[0].replace(size=(90, 90, 90))
    layout = first(problem.replace(items=(grown, *problem.items[1:])), start)
    assert len(set(layout.placements) & set(start.placements)) >= 40


def test_a_lock_that_needs_support_is_left_to_the_search():
    problem = boxes(XYZ, {"size": [9, 9, 9]}, [{"size": [2, 2, 2], "quantity": 3}], support=1)
    lock = ls.Placement(item="0", container="Bay", center=(4, 5, 5), size=(2, 2, 2), locked=True)
    assert first(problem, ls.Layout(placements=(lock,))) is None


def test_a_stop_is_heeded_between_blocks():
    asked = iter(range(10**6))
    assert first(parcels(300), stop=lambda: next(asked) >= 3) is None
    assert next(asked) == 4
