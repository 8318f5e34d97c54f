import math

import pytest

import layout_studio as ls
from layout_studio.kinds.line.methods.exact import subsets, tuning
from layout_studio.kinds.line.methods.exact.bound import lower_bound
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.solving.run import Options, Run, Stopped
from tests.kinds.line.reference import brute_force, random_problem
from tests.support import case, expected

FEATURES = [{}, {"clearance": True, "locks": True}, {"gaps": True}]


def by_subsets_alone(problem, start):
    """The run of a proof that has no layout to begin with."""
    run = Run(problem, lambda layout: ls.score(problem, layout), Options(start=start))
    try:
        subsets.prove_by_subsets(Instance.of(problem, start.locked), run)
    except Stopped:
        assert run.proved
    return run


@pytest.mark.parametrize("features", FEATURES)
@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_brute_force(seed, features):
    problem, start = random_problem(seed, **features)
    best = brute_force(problem, start)
    if best == math.inf:
        with pytest.raises(ls.NoLayoutError):
            ls.solve(problem, "exact", None, start=start, steps=10, threads=1)
        return
    layout = ls.solve(problem, "exact", None, start=start, steps=10, threads=1)
    assert (layout.status, layout.objective) == ("optimal", pytest.approx(best))
    assert lower_bound(Instance.of(problem, start.locked)) <= best + 1e-6
    alone = by_subsets_alone(problem, start)
    assert alone.bound <= best + 1e-6
    assert problem.gaps or (alone.proved and alone.objective == pytest.approx(best))


@pytest.mark.parametrize("seed", range(5))
def test_the_optimum_does_not_depend_on_the_grid(seed, monkeypatch):
    problem, start = random_problem(seed, items=8, zones=4, clearance=True)
    problem = problem.replace(length=problem.length * 1.3)
    fine = by_subsets_alone(problem, start)
    monkeypatch.setattr(tuning, "FIRST_CELLS", 1)
    monkeypatch.setattr(tuning, "SHORT_SEARCH", 0)
    refined = by_subsets_alone(problem, start)
    assert refined.proved
    assert refined.objective == pytest.approx(fine.objective)


@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_does_not_depend_on_memory(seed, monkeypatch):
    problem, start = random_problem(seed, items=8, zones=4)
    problem = problem.replace(length=problem.length * 6)
    roomy = by_subsets_alone(problem, start)
    monkeypatch.setattr(tuning, "TABLE_ENTRIES", 33 << 8)
    monkeypatch.setattr(tuning, "SHORT_SEARCH", 1)
    cramped = by_subsets_alone(problem, start)
    assert cramped.proved
    assert cramped.objective == pytest.approx(roomy.objective)


@pytest.mark.parametrize("name", ["line-8x2", "line-15x3", "line-20x3"])
def test_proves_the_cases(name):
    layout = ls.solve(case(name).problem, "exact", None, steps=10, threads=1)
    assert (layout.status, layout.objective) == ("optimal", expected(name))
