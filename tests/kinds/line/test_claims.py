"""No method claims more than is true, at any magnitude and around any locks."""

import functools
import math
import random

import pytest

import layout_studio as ls
from tests.kinds.line.reference import brute_force, random_problem

METHODS = ["auto", "exact", "search", "greedy", "branch-and-bound", "milp"]
PROVERS = {"auto", "exact", "branch-and-bound", "milp"}
NO_GAPS = {"greedy", "branch-and-bound"}
SEEDS = range(6)


def solve(problem, method, **options):
    steps = 5 if method in ("auto", "exact", "search") else None
    return ls.solve(problem, method, None, steps=steps, threads=1, **options)


@functools.cache
def example(seed, gaps):
    """A problem that has links and a layout, and its optimum."""
    for trial in range(100 * seed, 100 * seed + 100):
        problem, start = random_problem(trial, clearance=seed % 3 == 1, gaps=gaps)
        if problem.links and (optimum := brute_force(problem, start)) < math.inf:
            return problem, optimum
    raise AssertionError


def example_for(method, seed):
    return example(seed, seed % 2 == 1 and method not in NO_GAPS)


def scaled(problem, size=1.0, price=1.0):
    return problem.replace(
        length=problem.length * size,
        clearance=problem.clearance * size,
        items=[i.replace(length=i.length * size) for i in problem.items],
        zones=[z.replace(start=z.start * size, end=z.end * size) for z in problem.zones],
        links=[k.replace(cost=k.cost * price) for k in problem.links],
        gaps=[g.replace(distance=g.distance * size) for g in problem.gaps],
    )


def with_first_link(problem, cost):
    return problem.replace(links=[problem.links[0].replace(cost=cost), *problem.links[1:]])


def assert_true_claims(layout, optimum, noise):
    assert layout.objective >= optimum - noise
    assert layout.bound is None or layout.bound <= optimum + noise
    assert layout.status != "optimal" or layout.objective <= optimum + noise


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", SEEDS)
def test_scaling_costs_or_lengths_changes_no_claim(method, seed):
    problem, optimum = example_for(method, seed)
    status = solve(problem, method).status
    assert status == "optimal" or method not in PROVERS
    for size, price in [(1, 1e-9), (1, 1e9), (1e-9, 1), (1e9, 1), (1e-3 / 7, 1e-9), (1e7 / 3, 1e9)]:
        changed = scaled(problem, size, price)
        layout = solve(changed, method)
        assert changed.objective_scale / (size * price) == pytest.approx(problem.objective_scale)
        assert_true_claims(layout, optimum * size * price, 1e-8 * optimum * size * price)
        assert layout.status == status or method not in PROVERS


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_huge_link_does_not_hide_the_others(method, seed):
    problem, _ = example_for(method, seed)
    # Once the link outweighs all others, the optimum is linear in its cost.
    one, two = (brute_force(with_first_link(problem, cost), ls.Layout()) for cost in (1e4, 2e4))
    length = round((two - one) / 1e4, 6)
    for cost, price in [(1e5, 1), (1e7, 1), (1e9, 1), (1e9, 1e-9)]:
        layout = solve(scaled(with_first_link(problem, cost), price=price), method)
        assert_true_claims(layout, (one + (cost - 1e4) * length) * price, 0.01 * price)
        assert layout.status == "optimal" or method not in PROVERS - {"milp"} or problem.gaps


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", SEEDS)
def test_locking_part_of_a_layout_and_solving_again(method, seed):
    problem, _ = example_for(method, seed)
    rng = random.Random(seed)
    # The best layout for other links is valid, and seldom best for these.
    valid = solve(problem.replace(links=problem.links[-1:]), "exact")
    cost = ls.score(problem, valid).objective
    for count in range(len(problem.items) + 1):
        locked = rng.sample(valid.placements, count)
        start = ls.Layout(placements=[p.replace(locked=p in locked) for p in valid.placements])
        optimum = brute_force(problem, start)
        again, fresh = (solve(problem, method, start=start, fresh=flag) for flag in (False, True))
        assert again.objective <= cost
        for layout in (again, fresh):
            assert layout.locked == start.locked
            assert_true_claims(layout, optimum, 1e-6)
            assert layout.status == "optimal" or method not in PROVERS


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("length", [1e4, 1e6, 1e9])
def test_a_vast_line_lets_nothing_overlap(method, length):
    problem, _ = example(2, False)
    optimum = brute_force(problem.replace(length=200), ls.Layout())
    assert_true_claims(solve(problem.replace(length=length), method), optimum, 1e-4)
