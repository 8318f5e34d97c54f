"""The paper's methods against brute force."""

import contextlib
import functools
import itertools
import math

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.kinds.line.methods.fixed_order import best_centers
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix
from layout_studio.kinds.line.methods.pairs import Pairs
from layout_studio.kinds.line.methods.paper import branch_and_bound
from layout_studio.kinds.line.methods.paper.bounds import Bound, root_bounds
from layout_studio.kinds.line.methods.paper.row import Row, algorithm_a, cost_in_order
from layout_studio.solving.run import Options, Run, Stopped
from tests.kinds.line.reference import brute_force, random_problem
from tests.support import case, expected

METHODS = ["greedy", "branch-and-bound", "milp"]
SEEDS = range(16)


@functools.cache
def example(seed, *, gaps=False):
    problem, start = random_problem(
        seed, items=3 + seed % 3, zones=3, clearance=seed % 2 == 1, gaps=gaps, locks=seed % 4 > 1
    )
    return problem, start, brute_force(problem, start)


def line(length, *lengths, **fields):
    items = [{"id": f"U{n}", "length": size} for n, size in enumerate(lengths)]
    return ls.LineProblem(length=length, items=items, **fields)


def run_for(problem, start=None):
    return Run(problem, lambda layout: ls.score(problem, layout), Options(start=start))


def branch(problem, start, bound):
    run = run_for(problem, start)
    with contextlib.suppress(Stopped):
        branch_and_bound.solve(problem, run, bound)
    return run.result()


def assert_exact(solve, optimum):
    if optimum == math.inf:
        with pytest.raises(NoLayoutError):
            solve()
    else:
        layout = solve()
        assert (layout.status, layout.objective) == ("optimal", pytest.approx(optimum))


def test_the_examples_are_both_feasible_and_infeasible():
    assert {example(seed)[2] == math.inf for seed in SEEDS} == {True, False}


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_milp_agrees_with_brute_force(seed, gaps):
    problem, start, optimum = example(seed, gaps=gaps)
    assert_exact(lambda: ls.solve(problem, "milp", None, start=start), optimum)


@pytest.mark.parametrize("bound", Bound)
@pytest.mark.parametrize("seed", SEEDS)
def test_branch_and_bound_agrees_with_brute_force(seed, bound):
    problem, start, optimum = example(seed)
    assert_exact(lambda: branch(problem, start, bound), optimum)


@pytest.mark.parametrize("seed", SEEDS)
def test_greedy_is_valid_and_its_bound_is_true(seed):
    problem, start, optimum = example(seed)
    if optimum == math.inf:
        assert_exact(lambda: ls.solve(problem, "greedy", None, start=start), optimum)
        return
    layout = ls.solve(problem, "greedy", None, start=start)
    assert not ls.score(problem, layout).violations
    assert layout.bound - 1e-6 <= optimum <= layout.objective + 1e-6


@pytest.mark.parametrize("bound", Bound)
def test_branch_and_bound_proves_the_small_case(bound):
    assert_exact(lambda: branch(case("line-8x2").problem, None, bound), expected("line-8x2"))


def test_without_inner_links_algorithm_a_and_the_second_bound_are_exact():
    lengths, left, right = np.random.default_rng(1).uniform(1, 9, (3, 6))
    left[-1] = right[-1] = 0
    unlinked = Matrix.of(Pairs.of(6, np.empty((0, 2), np.int64), np.empty(0)))
    row = Row(np.arange(6), lengths, left, right, np.arange(6), np.zeros(6))
    least = min(
        cost_in_order(unlinked, row._replace(order=np.array(order)), 6)
        for order in itertools.permutations(range(6))
    )
    first, second = (sum(root_bounds(unlinked, row, 6, bound.value)) for bound in Bound)
    assert algorithm_a(unlinked, row, 6) == pytest.approx(least)
    assert first < second == pytest.approx(least)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("unit", [1e-3, 0.1, 1e7])
def test_exactly_full_blocks_in_any_unit(method, unit):
    problem = line(
        13 * unit,
        *(size * unit for size in (3, 3, 2, 2, 2)),
        zones=[{"id": "Road", "start": 6 * unit, "end": 7 * unit}],
        links=[{"from": "U0", "to": "U2", "cost": 1}],
    )
    assert ls.solve(problem, method, None).objective == pytest.approx(3.5 * unit)


@pytest.mark.parametrize("method", METHODS)
def test_a_lone_object_free_or_locked(method):
    locked = ls.Layout(placements=[ls.Placement(item="U0", center=(4,), locked=True)])
    assert ls.solve(line(9, 2), method, None).status == "optimal"
    assert ls.solve(line(9, 2), method, None, start=locked).placements == locked.placements


@pytest.mark.parametrize("method", METHODS)
def test_objects_that_cannot_be_shared_out_are_refused(method):
    problem = line(11, 3, 3, 3, zones=[{"id": "Road", "start": 5, "end": 6}])
    stale = ls.Layout(placements=[ls.Placement(item="U0", center=(5,))])
    with pytest.raises(NoLayoutError, match="fit"):
        ls.solve(problem, method, None, start=stale)


@pytest.mark.parametrize("method", METHODS[:2])
def test_steps_end_a_search_and_repeat(method):
    one, other = (ls.solve(case("line-20x3").problem, method, None, steps=3000) for _ in range(2))
    assert one.placements == other.placements
    assert one.bound < expected("line-20x3") <= one.objective


@pytest.mark.parametrize("method", METHODS[:2])
def test_methods_on_blocks_refuse_gaps(method):
    with pytest.raises(InputError, match="gaps"):
        ls.solve(line(9, 1, 1, gaps=[{"from": "U0", "to": "U1", "distance": 2}]), method)


def test_steps_end_the_milp():
    layout = ls.solve(case("line-8x2").problem, "milp", None, steps=1)
    assert layout.bound < expected("line-8x2") <= layout.objective


def test_milp_refuses_a_huge_model():
    with pytest.raises(InputError, match="search"):
        ls.solve(line(500, *[1] * 200), "milp")


def test_a_fixed_order_keeps_a_gap_that_reaches_past_a_neighbour():
    problem = line(9, 1, 1, 1, gaps=[{"from": "U0", "to": "U2", "distance": 7}])
    instance, run = Instance.of(problem), run_for(problem)
    assert best_centers(instance, np.array([3.0, 2, 1]), run)[[0, 2]] == pytest.approx([8.5, 0.5])
    assert best_centers(instance, np.array([2.0, 1, 3]), run) is None
