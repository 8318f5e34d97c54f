"""Timing and printing."""

import resource
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import layout_studio as ls
from layout_studio.core.problem import Problem

CASES = Path(__file__).resolve().parent.parent / "tests" / "cases"


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    """Once warm: the first call is not counted."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, each row as soon as it is measured."""
    for row in (headers, ["---"] * len(headers)):
        print("|", " | ".join(row), "|")
    for cells in rows:
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    print()


def case_problem(name: str) -> Problem:
    return ls.load(CASES / f"{name}.layout.json").scenarios[0].problem


def peak_megabytes() -> float:
    """The most memory that this process has held, on Linux."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
