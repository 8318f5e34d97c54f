"""The line methods: compared with each other, and against the published single-row values.

FOLDER holds the single-row instances and their best.csv.
"""

import argparse
import csv
import itertools
import random
import re
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import layout_studio as ls
from benchmarks.common import case_problem, peak_megabytes, print_table

METHODS = ("auto", "exact", "search", "greedy", "branch-and-bound", "milp")


def random_line(items: int, zones: int, seed: int) -> ls.LineProblem:
    """Lengths from 2 to 12, a third of the pairs linked, and a fifth of the line to spare."""
    rng = random.Random(seed)
    lengths = [rng.randint(2, 12) for _ in range(items)]
    free = round(1.25 * sum(lengths))
    cuts = sorted(rng.sample(range(1, free), zones))
    names = [f"U{n}" for n in range(items)]
    pairs = [
        *itertools.combinations(names, 2),
        *itertools.product(names, map("Z{}".format, range(zones))),
    ]
    return ls.LineProblem.model_validate(
        {
            "length": free + 4 * zones,
            "items": [{"id": n, "length": size} for n, size in zip(names, lengths, strict=True)],
            "zones": [
                {"id": f"Z{n}", "start": x + 4 * n, "end": x + 4 * n + 4}
                for n, x in enumerate(cuts)
            ],
            "links": [
                {"from": a, "to": b, "cost": rng.randint(1, 9)}
                for a, b in pairs
                if rng.random() < 1 / 3
            ],
        }
    )


def long_line(items: int, zones: int = 0, gaps: int = 0) -> ls.LineProblem:
    """Three links for each object, a clearance, and a fifth of the line to spare."""
    rng = random.Random(items)
    names, lengths = [f"U{n}" for n in range(items)], [rng.randint(2, 12) for _ in range(items)]
    length = round(1.25 * (sum(lengths) + items + 5 * zones + 10 * gaps))
    starts = [length * (n + 1) // (zones + 1) for n in range(zones)]

    def pairs(count: int, field: str) -> list[dict[str, object]]:
        ends = (rng.sample(names, 2) for _ in range(count))
        return [{"from": a, "to": b, field: rng.randint(1, 9)} for a, b in ends]

    return ls.LineProblem.model_validate(
        {
            "length": length,
            "clearance": 1,
            "items": [{"id": n, "length": size} for n, size in zip(names, lengths, strict=True)],
            "zones": [{"id": f"Z{n}", "start": x, "end": x + 4} for n, x in enumerate(starts)],
            "links": pairs(3 * items, "cost"),
            "gaps": pairs(gaps, "distance"),
        }
    )


def single_row(path: Path) -> ls.LineProblem:
    count, *numbers = map(float, re.findall(r"[\d.]+", path.read_text()))
    n = int(count)
    return ls.LineProblem.model_validate(
        {
            "length": sum(numbers[:n]),
            "items": [{"id": str(i), "length": numbers[i]} for i in range(n)],
            "links": [
                {"from": str(i), "to": str(k), "cost": cost}
                for i, k in itertools.combinations(range(n), 2)
                if (cost := numbers[n + i * n + k])
            ],
        }
    )


def time_to_reach(problem: ls.LineProblem, method: str, target: float) -> str:
    reached = threading.Event()

    def watch(layout: ls.Layout) -> None:
        if layout.objective is not None and layout.objective <= target + 1e-6:
            reached.set()

    layout = ls.solve(problem, method, time_limit=10, on_progress=watch, stop=reached)
    return f"{layout.seconds:.2f} s" if reached.is_set() else f"missed: {layout.objective:,}"


def comparison() -> Iterator[list[str]]:
    problems = {name: case_problem(name) for name in ("line-8x2", "line-15x3", "line-20x3")}
    problems |= {f"20 objects, {m} zones": random_line(20, m, seed=m) for m in (3, 5, 7, 10)}
    for name, problem in problems.items():
        best = ls.solve(problem, "auto", time_limit=60).objective
        assert best is not None and isinstance(problem, ls.LineProblem)
        yield [name, f"{best:,}", *(outcome(problem, method, best) for method in METHODS)]


def outcome(problem: ls.LineProblem, method: str, best: float) -> str:
    if method == "search":
        return time_to_reach(problem, method, best)
    try:
        layout = ls.solve(problem, method, time_limit=10)
    except ls.LayoutStudioError:
        return "none"
    if layout.status == "optimal":
        return f"proved, {layout.seconds:.2f} s"
    return f"+{100 * ((layout.objective or 0) / best - 1):.1f}%"


def records(folder: Path) -> Iterator[list[str]]:
    with (folder / "best.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["cost"]]
    for row in rows:
        problem = single_row(next(folder.glob(f"{row['instance']}*")))
        yield [
            row["instance"],
            row["items"],
            row["cost"],
            time_to_reach(problem, "auto", float(row["cost"])),
        ]


def first_layout(problem: ls.LineProblem) -> str:
    seen, started = threading.Event(), time.perf_counter()
    ls.solve(problem, on_progress=lambda _: seen.set(), stop=seen)
    return f"{time.perf_counter() - started:.2f} s, peak memory {peak_megabytes():.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    folder = parser.parse_args().folder
    for method in METHODS:
        ls.solve(case_problem("line-8x2"), method, time_limit=1)
    print("First layout of 4,900 objects:", first_layout(long_line(4900, zones=90, gaps=1000)))
    if folder:
        print(
            "First layout of 500 objects:", first_layout(single_row(next(folder.glob("AKV500*"))))
        )
        print_table(("instance", "objects", "published", "reached in"), records(folder))
    print_table(("problem", "optimum", *(f"`{method}`" for method in METHODS)), comparison())
    large = case_problem("line-50x20")
    costs = [ls.solve(large, time_limit=5, seed=seed).objective or 0 for seed in range(5)]
    print(f"line-50x20, five seeds at 5 s: {costs}, spread {max(costs) / min(costs) - 1:.3%}")


if __name__ == "__main__":
    main()
