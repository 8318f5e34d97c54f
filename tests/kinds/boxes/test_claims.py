"""What is claimed holds at any scale, and solving again or with locks loses nothing."""

import itertools
import random

import highspy
import pytest
from ortools.sat.python import cp_model

import layout_studio as ls
from layout_studio.kinds.boxes.methods.bounds import quick_bound
from layout_studio.kinds.boxes.methods.instance import Instance
from tests.kinds.boxes.problems import of_mixed_magnitudes, random_problem, rescaled
from tests.support import case, fault

METHODS = ["auto", "search", "cp-sat", "milp"]


def solved(problem, method, **options):
    steps = 3000 if method == "milp" else 3
    return ls.solve(problem, method, None, **{"steps": steps, "threads": 1, **options})


def cost_of(problem, objective):
    return -objective if problem.maximises else objective


def assert_no_bound_is_beaten(problem, layouts):
    best = min(cost_of(problem, layout.objective) for layout in layouts)
    bounds = [cost_of(problem, layout.bound) for layout in layouts if layout.bound is not None]
    assert max(bounds) <= best + max(1e-3 * problem.objective_scale, 3e-12 * abs(best))


@pytest.mark.parametrize("method", METHODS)
def test_a_huge_cost_that_nobody_pays_hides_nothing(method):
    layout = solved(fault("boxes-huge-cost").problem, method)
    assert (layout.objective, layout.status) == (11, "optimal")


def test_tiny_costs_are_told_apart():
    layout = solved(fault("boxes-tiny-costs").problem, "auto", seed=87, steps=20)
    assert layout.status == "optimal"
    assert layout.objective / 1e-7 == pytest.approx(1.9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rent", [1e6, 1e11, 1e15])
def test_a_huge_cost_that_is_always_paid_proves_no_worse_layout(method, rent):
    problem = ls.BoxesProblem(
        axes=("x",),
        containers=[{"id": "Bay", "size": [20], "cost": rent, "extent_cost": 1}],
        items=[{"id": "A", "size": [3]}],
    )
    far = ls.Placement(item="A", container="Bay", center=(9.5,), size=(3,))
    layout = solved(problem, method, start=ls.Layout(placements=(far,)))
    if rent < 1e15:
        assert layout.placements[0].center == (1.5,)
    else:  # No objective has that many digits.
        assert layout.status == "feasible"


@pytest.mark.parametrize("seed", range(12))
def test_claims_on_a_knapsack_of_mixed_values_hold_against_all_loads(seed):
    rng = random.Random(seed)
    sizes = [rng.randint(2, 9) for _ in range(7)]
    values = [rng.randint(1, 9) * rng.choice([1, 1, 10**5, 10**9]) for _ in sizes]
    unit = rng.choice([1e-9, 1, 1e3])
    problem = ls.BoxesProblem(
        axes=("x",),
        goal="fill",
        containers=[{"id": "Bay", "size": [17]}],
        items=[
            {"id": str(n), "size": [size], "value": value * unit}
            for n, (size, value) in enumerate(zip(sizes, values, strict=True))
        ],
    )
    best = max(
        sum(itertools.compress(values, taken))
        for taken in itertools.product((0, 1), repeat=len(sizes))
        if sum(itertools.compress(sizes, taken)) <= 17
    )
    layouts = {method: solved(problem, method) for method in METHODS}
    assert min(layout.bound for layout in layouts.values()) / unit > best - 0.1
    assert layouts["cp-sat"].status == "optimal"


def test_the_fleet_bound_is_not_lost_beside_a_huge_cost():
    problem = fault("boxes-huge-cost").problem
    many = [one.replace(quantity=100) for one in problem.containers]
    items = [item.replace(quantity=20) for item in problem.items]
    bounds = [
        quick_bound(Instance.of(problem.replace(containers=homes, items=items)))
        for homes in (many, many[:2])
    ]
    assert 0 < bounds[1] * 0.9 <= bounds[0] <= bounds[1]


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 6, 7, 8])
def test_no_method_beats_the_bound_of_another_on_mixed_magnitudes(seed):
    problem, start = of_mixed_magnitudes(seed)
    assert_no_bound_is_beaten(problem, [solved(problem, m, start=start) for m in METHODS])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [1, 3, 6])
def test_other_units_change_no_claim(seed, method):
    problem, start = random_problem(seed)
    usual = solved(problem, method, start=start)
    for costs, lengths in (1e-9, 1e9), (1e9, 1), (1, 1e-9):
        other, other_start = rescaled(problem, start, costs=costs, lengths=lengths)
        layout = solved(other, method, start=other_start)
        assert layout.status == usual.status
        assert layout.bound / costs == pytest.approx(usual.bound)


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 6, 7, 8])
def test_solving_again_with_any_locks_is_never_worse(seed):
    problem, start = random_problem(seed, priced_height=True)
    first, rng = solved(problem, "search", start=start), random.Random(seed)
    for share in 0, 0.5:
        locked = [one.replace(locked=rng.random() < share) for one in first.placements]
        start = ls.Layout(placements=locked)
        again = [solved(problem, method, start=start, seed=1) for method in METHODS]
        assert max(cost_of(problem, one.objective - first.objective) for one in again) <= 0
        fresh = solved(problem, "auto", start=start, fresh=True)
        assert_no_bound_is_beaten(problem, [*again, fresh])


@pytest.mark.parametrize("threads", [1, 2])
def test_cp_sat_starts_no_more_workers_than_threads(threads, monkeypatch):
    workers, solve = [], cp_model.CpSolver.solve

    def counted(solver, *arguments):
        workers.append(solver.parameters.num_workers)
        return solve(solver, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "solve", counted)
    layout = ls.solve(case("boxes-oven-1").problem, "cp-sat", None, threads=threads)
    assert (layout.objective, layout.status, max(workers)) == (2, "optimal", threads)


def test_highs_runs_on_one_thread_whatever_ran_before(monkeypatch):
    highspy.Highs.resetGlobalScheduler(True)
    earlier = highspy.Highs()
    earlier.silent()
    earlier.setOptionValue("threads", 2)
    earlier.run()
    threads, run = [], highspy.Highs.run

    def counted(highs):
        threads.append(highs.getOptions().threads)
        return run(highs)

    monkeypatch.setattr(highspy.Highs, "run", counted)
    for method in "milp", "search":
        assert solved(fault("boxes-huge-cost").problem, method).status == "optimal"
    assert threads == [1, 1]
