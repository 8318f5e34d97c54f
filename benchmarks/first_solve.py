"""How long a newcomer waits: each sample, and the warm-up, with an empty kernel cache."""

import argparse
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import layout_studio as ls
from benchmarks.common import print_table
from layout_studio.core.bundled import bundled
from layout_studio.core.units import format_number
from layout_studio.files.project_file import name_from


def cold_solve(path: Path, time_limit: float) -> list[str]:
    """The solve's own clock stands still for the compiler, so the wait is the difference."""
    problem, reports = ls.load(path).scenarios[0].problem, []
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        started = time.perf_counter()
        layout = ls.solve(
            problem,
            time_limit=time_limit,
            on_progress=lambda one: reports.append((time.perf_counter() - started, one.objective)),
        )
        waited = time.perf_counter() - started - (layout.seconds or 0)
    first_at, first = reports[0]
    objectives = (format_number(value or 0) for value in (first, layout.objective))
    return [name_from(path), f"{first_at:.2f} s", f"{waited:.1f} s", *objectives]


def cold_warm_up() -> float:
    with tempfile.TemporaryDirectory() as cache:
        started = time.perf_counter()
        command = [sys.executable, "-m", "layout_studio", "warm-up"]
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        subprocess.run(command, env=environment, check=True, capture_output=True)
        return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=3, help="for each sample, in seconds")
    time_limit = parser.parse_args().time_limit
    samples = sorted(bundled("sample_projects").iterdir())
    fresh = {"mp_context": multiprocessing.get_context("spawn"), "max_tasks_per_child": 1}
    with ProcessPoolExecutor(1, **fresh) as executor:
        print_table(
            ("sample", "first layout", "wait for the compiler", "first objective", "last"),
            executor.map(cold_solve, samples, [time_limit] * len(samples)),
        )
    print(f"layout-studio warm-up: {cold_warm_up():.0f} s")


if __name__ == "__main__":
    main()
