import math
from contextlib import suppress
from functools import partial

import numpy as np
import pytest

from layout_studio.core.layout import Layout
from layout_studio.kinds.racks.methods import discs
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.start import prepare
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.scoring import score
from layout_studio.solving.run import Options, Run, Stopped


def problem_of(radii, **changes):
    items = [
        {"id": f"D{n}", "shape": {"type": "cylinder", "radius": r, "height": 1}, "mass": n}
        for n, r in enumerate(radii, 1)
    ]
    return RacksProblem.blank().replace(**{"goal": "smallest", "items": items, **changes})


def packed(problem, steps=1000, **options):
    run = Run(problem, partial(score, problem), Options(steps=steps, **options))
    with suppress(Stopped):
        instance = prepare(problem, run)
        assert discs.suits(instance)
        discs.improve(instance, run)
    assert run.last_refusal is None
    return run.result()


@pytest.mark.parametrize(
    ("radii", "radius"),
    [([2], 2), ([1, 3], 4), ([1] * 3, 1 + 2 / math.sqrt(3)), ([1] * 7, 3), ([5, 5, 0.01, 1], 10)],
)
@pytest.mark.parametrize("unit", [1e-3, 1, 1e6])
def test_known_optima(radii, radius, unit):
    layout = packed(problem_of([r * unit for r in radii]))
    assert layout.objective == pytest.approx(radius * unit, rel=1e-6)


def test_twenty_discs_come_near_the_record():
    assert packed(problem_of(range(1, 21)), steps=20_000, threads=2).objective < 58.40057 * 1.01


def test_clearances():
    layout = packed(problem_of([1] * 7, clearance=0.5, wall_clearance=0.25))
    assert layout.objective == pytest.approx(3.75)


def test_balance_costs_room():
    # The masses are 1 and 2, so the light disc stands twice as far out.
    assert packed(problem_of([1, 1], tolerance=0)).objective == pytest.approx(1 + 4 / 3)


@pytest.mark.parametrize("target", [(0, 0, None), (3, None, None), (1, -2, 0.45)])
def test_balance_is_kept(target):
    assert packed(problem_of(range(1, 11), tolerance=0.1, target=target)).objective < 24


def test_a_run_that_stops_at_its_first_layout_keeps_it():
    seen = []
    problem = problem_of(np.linspace(1, 2, 200))
    assert packed(problem, on_progress=seen.append, stop=lambda: bool(seen)) is not None
    assert len(seen) == 1


def test_runs_repeat():
    problem = problem_of(range(1, 16))
    assert packed(problem).placements == packed(problem).placements


def test_a_start_is_kept():
    problem = problem_of(range(1, 16))
    start = packed(problem)
    assert packed(problem, steps=0, start=start).objective <= start.objective + 1e-9


def test_a_broken_start_is_repaired():
    problem = problem_of(range(1, 11))
    heap = [one.replace(center=(0, 0, 0.5)) for one in packed(problem, steps=0).placements[2:]]
    assert packed(problem, start=Layout(placements=heap)).objective < 22.5


@pytest.mark.parametrize(
    "changes",
    [
        {"goal": "balance"},
        {"racks": (0, 1.5)},
        {"inertia": {"axial": (1, None, None)}},
        {"tolerance": 0.1, "target": (0, 0, 0)},
        {"items": [{"id": "Ball", "shape": {"type": "sphere", "radius": 0.1}, "mass": 1}]},
    ],
)
def test_what_does_not_suit(changes):
    roomy = {"type": "cylinder", "radius": 9, "height": 3}
    assert not discs.suits(Instance(problem_of([1, 2], container=roomy, **changes), ()))
