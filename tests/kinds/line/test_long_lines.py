"""Thousands of objects: little memory, a layout in few steps, and a prompt end."""

import itertools
import random
import threading
import tracemalloc

import pytest

import layout_studio as ls
from benchmarks.line import long_line
from layout_studio.kinds.line.methods import matrix


def solve(problem, method, steps, **options):
    return ls.solve(problem, method, None, steps=steps, threads=1, **options)


def full_row(count, locks):
    """A line without room to spare, and locks on some objects of a valid layout."""
    rng = random.Random(1)
    problem = long_line(count).replace(clearance=0)
    items = rng.sample(problem.items, count)
    ends = list(itertools.accumulate(item.length for item in items))
    row = [
        ls.Placement(item=item.id, center=(end - item.length / 2,), locked=True)
        for item, end in zip(items, ends, strict=True)
    ]
    return problem.replace(length=ends[-1]), ls.Layout(placements=rng.sample(row, locks))


@pytest.mark.parametrize(
    ("method", "zones", "gaps"),
    [("auto", 0, 0), ("auto", 50, 500), ("greedy", 50, 0), ("branch-and-bound", 50, 0)],
)
def test_memory_does_not_grow_with_the_pairs(method, zones, gaps):
    count = 2000
    problem = long_line(count, zones, gaps)
    # The kernels load before memory is counted.
    solve(long_line(30, zones // 25, gaps // 50), method, 2 if method == "auto" else 100)
    tracemalloc.start()
    try:
        solve(problem, method, 2)
        assert tracemalloc.get_traced_memory()[1] < 6 * count**2  # A table of floats takes 8.
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("method", "zones", "gaps", "steps"),
    [
        ("search", 0, 0, 3),
        ("search", 3, 0, 3),
        ("search", 3, 10, 3),
        ("greedy", 3, 0, 50),
        ("branch-and-bound", 0, 0, 3000),
    ],
)
def test_rows_on_demand_give_the_same_layout(method, zones, gaps, steps, monkeypatch):
    problem = long_line(40, zones, gaps)
    whole = solve(problem, method, steps)
    monkeypatch.setattr(matrix, "SMALL", 0)
    on_demand = solve(problem, method, steps)
    assert (on_demand.placements, on_demand.bound) == (whole.placements, whole.bound)


def test_a_full_row_is_filled_again_around_its_locks():
    problem, start = full_row(3000, 1500)
    found = threading.Event()
    layout = solve(
        problem, "search", 300, start=start, on_progress=lambda _: found.set(), stop=found
    )
    assert len(layout.locked) == 1500


def test_gaps_among_too_many_locks_for_the_integer_program():
    problem, start = full_row(1300, 1295)
    one, other = sorted({item.id for item in problem.items} - {p.item for p in start.locked})[:2]
    problem = problem.replace(
        length=problem.length + 20_000, gaps=[{"from": one, "to": other, "distance": 15_000}]
    )
    layout = solve(problem, "exact", 20, start=start)
    assert layout.bound < layout.objective
