import itertools
import math
import random
import threading

import pytest

import layout_studio as ls
from benchmarks.line import random_line
from tests.kinds.line.reference import brute_force, random_problem
from tests.support import case, expected


def search(problem, steps=15, **options):
    return ls.solve(problem, "search", time_limit=None, steps=steps, **{"threads": 1, **options})


def reaches(problem, optimum, steps=300):
    reached = threading.Event()

    def watch(layout):
        if layout.objective == pytest.approx(optimum):
            reached.set()

    search(problem, steps, on_progress=watch, stop=reached)
    return reached.is_set()


def row(lengths, length, zones=(), links=(), **fields):
    return ls.LineProblem(
        length=length,
        items=[{"id": f"U{n}", "length": size} for n, size in enumerate(lengths)],
        zones=[{"id": f"Z{n}", "start": a, "end": b} for n, (a, b) in enumerate(zones)],
        links=[{"from": f"U{a}", "to": f"U{b}", "cost": cost} for a, b, cost in links],
        **fields,
    )


@pytest.mark.parametrize("feature", ["none", "clearance", "locks", "gaps"])
@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_brute_force(seed, feature):
    problem, start = random_problem(seed, **({} if feature == "none" else {feature: True}))
    least = brute_force(problem, start)
    if math.isinf(least):
        with pytest.raises(ls.NoLayoutError):
            search(problem, start=start)
    else:
        assert search(problem, start=start).objective == pytest.approx(least)


@pytest.mark.parametrize("name", ["line-8x2", "line-15x3", "line-20x3"])
def test_finds_the_known_optima(name):
    assert reaches(case(name).problem, expected(name))


@pytest.mark.parametrize(("blocks", "each", "grain"), [(10, 3, 10), (20, 5, 100)])
def test_fills_blocks_that_leave_no_room_at_once(blocks, each, grain):
    rng = random.Random(1)
    cuts = [
        [0, *sorted(rng.sample(range(1, 6 * grain), each - 1)), 6 * grain] for _ in range(blocks)
    ]
    lengths = [(b - a) / grain for block in cuts for a, b in itertools.pairwise(block)]
    rng.shuffle(lengths)
    zones = [(7 * n - 1, 7 * n) for n in range(1, blocks)]
    links = [(n, n + 1, 3) for n in range(len(lengths) - 1)]
    problem = row(lengths, 7 * blocks - 1, zones, links)
    assert not ls.score(problem, search(problem, steps=10)).violations


@pytest.mark.parametrize(("zones", "seed", "optimum"), [(6, 1003, 21821), (10, 1007, 23999.5)])
def test_finds_optima_that_need_a_rare_partition(zones, seed, optimum):
    """The optima are those that `exact` proves."""
    assert reaches(random_line(20, zones, seed), optimum)


def test_straightens_a_shuffled_chain_with_clearance_and_room():
    chain = random.Random(2).sample(range(40), 40)
    problem = row([2] * 40, 500, links=[(*p, 1) for p in itertools.pairwise(chain)], clearance=0.5)
    assert search(problem).objective == pytest.approx(39 * 2.5)


def test_repairs_a_stale_start():
    problem = case("line-15x3").problem
    heap = [ls.Placement(item=item.id, center=(-3.0,)) for item in problem.items[2:]]
    assert not ls.score(problem, search(problem, start=ls.Layout(placements=heap))).violations


def test_repeats_exactly():
    problem = case("line-50x20").problem
    assert search(problem, seed=4).placements == search(problem, seed=4).placements


@pytest.mark.parametrize("zones", [[], [(2, 3), (2.5, 4)]])
def test_ends_by_itself_without_any_limit(zones):
    assert search(row([3], 9, zones), steps=None, threads=2).objective == 0


def test_returns_the_locks_when_nothing_is_free():
    start = ls.Layout(placements=[ls.Placement(item="U0", center=(4.0,), locked=True)])
    assert search(row([3], 9), start=start).placements == start.placements
