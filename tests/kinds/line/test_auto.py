import itertools

import pytest

import layout_studio as ls
from tests.kinds.line.reference import brute_force, random_problem
from tests.support import case, expected


def solve(problem, **options):
    return ls.solve(problem, "auto", None, **{"steps": 20, "threads": 1, **options})


def line(length, sizes, links=(), zones=(), **fields):
    return ls.LineProblem(
        length=length,
        items=[{"id": f"U{n}", "length": size} for n, size in enumerate(sizes)],
        zones=[{"id": f"Z{n}", "start": a, "end": b} for n, (a, b) in enumerate(zones)],
        links=[{"from": a, "to": b, "cost": cost} for a, b, cost in links],
        **fields,
    )


def test_a_long_chain_is_proved():
    names = [f"U{7 * n % 60}" for n in range(60)]
    links = [(a, b, 3) for a, b in itertools.pairwise(names)]
    layout = solve(line(300, [2] * 60, links, [(20, 25)], clearance=1))
    assert (layout.status, layout.objective) == ("optimal", 59 * 3 * 3)


def test_unlinked_items_in_one_block_are_proved():
    links = [(f"U{n}", f"Z{n % 2}", n + 1) for n in range(40)]
    layout = solve(line(100, [2] * 40, links, [(0, 2), (98, 100)]))
    best = sum((n + 1) * (2 + 2 * ((39 - n) // 2)) for n in range(40))
    assert (layout.status, layout.objective) == ("optimal", best)


@pytest.mark.parametrize("seed", range(4))
def test_small_problems_with_gaps_are_proved(seed):
    problem, start = random_problem(seed, zones=1, gaps=True)
    problem = problem.replace(length=2 * problem.length)
    layout = solve(problem)
    assert layout.status == "optimal"
    assert layout.objective == pytest.approx(brute_force(problem, start))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_proof_ends_a_run_without_limits(threads):
    layout = solve(case("line-15x3").problem, steps=None, threads=threads)
    assert (layout.status, layout.objective) == ("optimal", expected("line-15x3"))


def test_a_large_problem_gets_a_bound_and_repeats():
    first, second = (solve(case("line-50x20").problem) for _ in range(2))
    assert 0 < first.bound < first.objective
    assert first.placements == second.placements


def test_everything_locked():
    locks = [ls.Placement(item=f"U{n}", center=(1 + 5 * n,), locked=True) for n in range(2)]
    layout = solve(line(10, [2, 2], [("U0", "U1", 2)]), start=ls.Layout(placements=locks))
    assert (layout.status, layout.objective) == ("optimal", 10)


def test_says_why_nothing_fits():
    with pytest.raises(ls.NoLayoutError, match="stretches"):
        solve(line(11, [3, 3, 3], zones=[(5, 6)]))


@pytest.mark.parametrize("method", ["auto", "branch-and-bound", "milp"])
@pytest.mark.parametrize(("size", "price"), [(1, 1e-12), (1e-5 / 7, 1)])
def test_tiny_costs_and_lengths_have_the_same_optimum(method, size, price):
    def scaled(size, price):
        pairs = enumerate(itertools.combinations(range(5), 2))
        links = [(f"U{a}", f"U{b}", (7 * n % 11) * price) for n, (a, b) in pairs]
        return line(20 * size, [n * size for n in (3, 1, 5, 2, 4)], links, [(7 * size, 9 * size)])

    layout = ls.solve(scaled(size, price), method, None, threads=1)
    assert layout.status == "optimal"
    assert layout.objective / (size * price) == pytest.approx(solve(scaled(1, 1)).objective)
