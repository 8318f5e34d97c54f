"""Bounds, proofs and figures are true at any scale, and with any locks."""

from contextlib import suppress

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.racks.drawing.tables import tables
from tests.kinds.racks.modules import HULLS, ZONES, module, random_module, scaled
from tests.support import case, expected


def solve(problem, method="auto", steps=3, **options):
    return ls.solve(problem, method, time_limit=None, threads=1, steps=steps, **options)


def methods_for(problem):
    cuboids = all(item.shape.type == "cuboid" for item in problem.items)
    return ["auto", "search", "partitions", *["graphs"] * (cuboids and len(problem.racks) == 1)]


@pytest.mark.parametrize("seed", range(12))
def test_no_valid_layout_beats_a_bound_or_a_solve_that_starts_from_it(seed):
    problem, rng, layouts = random_module(seed), np.random.default_rng(seed), {}
    play = 1e-7 * problem.objective_scale
    for method in methods_for(problem):
        with suppress(ls.NoLayoutError):
            layouts[method] = solve(problem, method)
    assert layouts
    for method, layout in layouts.items():
        assert max(other.bound for other in layouts.values()) <= layout.objective + play
        share = rng.choice([0, 0.3, 0.7, 1])
        start = layout.edited(
            tuple(one.replace(locked=bool(rng.random() < share)) for one in layout.placements)
        )
        assert solve(problem, method, start=start).objective <= layout.objective
        try:
            bound = solve(problem, method, start=start, fresh=True).bound
        except ls.NoLayoutError as error:
            assert str(error).startswith("No valid layout was found")
        else:
            assert bound <= layout.objective + play


@pytest.mark.parametrize("length", [1e-9, 1e-3, 1e3, 1e7])
@pytest.mark.parametrize("mass", [1e-9, 1e6])
def test_scaling_changes_no_claim(length, mass):
    layout = solve(scaled(case("racks-low-target-8").problem, length, mass))
    assert layout.status == "optimal"
    assert layout.objective / length == pytest.approx(expected("racks-low-target-8"), abs=1e-6)

    busy = module(12, HULLS["paraboloid"], zones=ZONES, clearance=0.05, wall_clearance=0.05)
    layout = solve(scaled(busy, length, mass), steps=50)
    assert (layout.status, layout.objective) == ("optimal", 0)

    layout = solve(scaled(module(6, goal="smallest", tolerance=0), length, mass))
    assert layout.status == "feasible"
    assert layout.bound < 0.99 * layout.objective


@pytest.mark.parametrize("length", [1e-9, 1, 1e7])
def test_an_overlap_is_one_at_any_scale(length):
    problem = scaled(module(2, racks=(0,)), length)
    places = [
        ls.Placement(item=f"Unit {n}", rack=0, center=(0.8 * n * length, 0, 0)) for n in range(2)
    ]
    [fault] = ls.score(problem, ls.Layout(placements=problem.seated(places))).violations
    assert "overlaps" in fault.message


@pytest.mark.parametrize("length", [1e-3, 1, 1e3])
def test_rounding_noise_reads_as_zero(length):
    problem = module(8, goal="smallest", tolerance=0, inertia={"products": (0, 0, 0)})
    problem = scaled(problem, length)
    layout = solve(problem, steps=20)
    terms = ls.score(problem, layout).terms
    for key in ("offset", "offset_x", "offset_y", "clearance", "Jxy", "Jxz", "Jyz"):
        assert str(terms[key]) == "0.0"
    cells = {name: value for name, value, *_ in tables(problem, layout)[1].rows}
    assert cells["Centre of mass x"] == cells["Centre of mass y"] == cells["Jxz"] == 0
    assert cells["Jz"] / length**2 > 1


def test_a_rounded_height_does_not_beat_the_bound():
    problem = module(1, racks=(0,), target=(0, 0, 0))
    start = ls.Layout(placements=[ls.Placement(item="Unit 0", rack=0, center=(0, 0, 0.1499998))])
    layout = solve(problem, start=start)
    assert (layout.status, layout.objective) == ("optimal", 0.15)


@pytest.mark.parametrize("method", ["auto", "partitions"])
def test_locks_that_break_a_rule_are_named(method):
    problem = module(4)
    locks = [ls.Placement(item=f"Unit {n}", rack=0, center=(0, 0, 0), locked=True) for n in (0, 2)]
    with pytest.raises(ls.NoLayoutError, match=r"Unit 0 overlaps Unit 2 .* locked"):
        solve(problem, method, start=ls.Layout(placements=problem.seated(locks)))
