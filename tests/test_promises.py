"""What every method of every kind promises, tried on seeded random problems."""

import random
from functools import cache

import pytest
from hypothesis import Phase, given, settings

import layout_studio as ls
from layout_studio.core.scaling import scaled
from layout_studio.kinds.registry import KINDS
from tests.problems import PROBLEMS

CASES = 6
each_method = pytest.mark.parametrize(
    ("kind", "method"),
    # A repair needs a layout to start from, and does not try to improve it.
    [(name, m.name) for name, kind in KINDS.items() for m in kind.methods if m.name != "repair"],
)


def solve(problem, method="auto", steps=40, **options):
    return ls.solve(problem, method, time_limit=None, threads=1, steps=steps, **options)


@cache
def solved_problems(kind, one_rack):
    """Problems of this kind, each with a good layout."""
    found = {}

    @settings(max_examples=10 * CASES, phases=[Phase.generate])
    @given(PROBLEMS[kind])
    def collect(problem):
        found[problem.replace(racks=(0,)) if one_rack else problem] = None

    collect()
    cases = []
    for problem in random.Random(0).sample(list(found), len(found)):
        try:
            cases.append((problem, solve(problem, steps=200)))
        except ls.NoLayoutError:
            continue
        if len(cases) == CASES:
            return cases
    pytest.fail(f"Only {len(cases)} problems have a layout.")


def cases_for(kind, method):
    return solved_problems(kind, method == "graphs")


def excess(problem, objective, other):
    """By how much the objective is worse than the other, beyond rounding."""
    worse_by = other - objective if problem.maximises else objective - other
    return worse_by - 1e-6 * max(abs(other), problem.objective_scale)


def check(problem, layout, known):
    score = ls.score(problem, layout)
    assert (score.violations, score.objective) == ([], layout.objective)
    assert layout.bound is None or excess(problem, layout.bound, known.objective) <= 0


@each_method
def test_no_bound_is_beaten_and_solving_again_is_never_worse(kind, method):
    for problem, known in cases_for(kind, method):
        check(problem, solve(problem, method, seed=1), known)
        again = solve(problem, method, steps=1, seed=2, start=known)
        check(problem, again, known)
        assert excess(problem, again.objective, known.objective) <= 0


@each_method
def test_locking_any_part_is_never_worse_and_moves_no_lock(kind, method):
    rng = random.Random(0)
    for problem, known in cases_for(kind, method):
        share = rng.random()
        start = ls.Layout(
            placements=[one.replace(locked=rng.random() < share) for one in known.placements]
        )
        layout = solve(problem, method, start=start)
        check(problem, layout, known)
        assert excess(problem, layout.objective, known.objective) <= 0
        assert set(start.locked) <= set(layout.placements)


def with_costs_times(problem, factor):
    """Fairs and racks have no costs. The masses of a rack's objects weigh as costs do."""
    fields = {"links": "cost", "containers": "cost", "items": "mass"}
    return problem.replace(
        **{
            group: [one.replace(**{name: getattr(one, name) * factor}) for one in entries]
            for group, name in fields.items()
            if (entries := getattr(problem, group, ())) and hasattr(entries[0], name)
        }
    )


@each_method
@pytest.mark.parametrize("factor", [2.0**-20, 2.0**20])
def test_scaling_all_lengths_or_all_costs_changes_no_claim(kind, method, factor):
    """A power of two changes no digit of a cost. Lengths go by 1,000, as units do."""
    lengths = 1000 if factor > 1 else 0.001
    for problem, known in cases_for(kind, method)[:3]:
        plain = solve(problem, method)
        longer = problem.scaled(lengths), scaled(known, lengths, problem.axis_factors(lengths))
        for other, carried in (longer, (with_costs_times(problem, factor), known)):
            reference = ls.score(other, carried)
            assert reference.violations == []
            layout = solve(other, method)
            check(other, layout, reference)
            assert layout.status == plain.status
