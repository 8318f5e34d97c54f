"""Large packing and plant problems, beside PackingSolver or `cp-sat`.

FOLDER holds containers/ and strip/, and TRUCKS the two truck_*.csv files.
"""

import argparse
import math
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import layout_studio as ls
from benchmarks import packing_instances as instances
from benchmarks.common import peak_megabytes, print_table

Row = tuple[str, str, str]
Solver = Callable[[ls.BoxesProblem], float]


@dataclass(frozen=True)
class Bench:
    """Each method yields rows: the work, our result, and the other solver's."""

    folder: Path
    truck_folder: Path
    seconds: float

    def containers(self) -> Iterator[Row]:
        ours, rival = (self._mean_fill(solver, 0) for solver in (self._ours, self._rival))
        yield "one container: mean fill", ours, f"PackingSolver {rival}"

    def support(self) -> Iterator[Row]:
        yield "the same with `support: 1`", self._mean_fill(self._ours, 1), ""

    def strips(self) -> Iterator[Row]:
        strips = [instances.strip(path) for path in sorted(self.folder.glob("strip/C*.txt"))]
        problems, optima = zip(*strips, strict=True)
        ours, rival = (
            mean(height / best - 1 for height, best in zip(heights, optima, strict=True))
            for heights in (_each(self._ours, problems), _each(self._rival, problems))
        )
        yield f"{len(strips)} strips: mean gap", f"{ours:.2%}", f"PackingSolver {rival:.2%}"

    def fewest(self) -> Iterator[Row]:
        problems = instances.thpack(self.folder / "containers/thpack9.txt", fill=False)
        ours, rival = (sum(_each(solver, problems)) for solver in (self._ours, self._rival))
        yield "thpack9: containers in all", f"{ours:g}", f"PackingSolver {rival:g}"

    def trucks(self) -> Iterator[Row]:
        layout, first = _timed(instances.trucks(self.truck_folder), self.seconds)
        result = f"{layout.objective:,.0f}; first plan in {first:.1f} s"
        yield "trucks, 2,666 pieces: cost", result, f"lower bound {layout.bound:,.0f}"

    def plants(self) -> Iterator[Row]:
        for units in (30, 100):
            yield self._beside_cp_sat(f"plant of {units} units: cost", instances.plant(units, 99))

    def schedules(self) -> Iterator[Row]:
        yield self._beside_cp_sat("100 jobs with set-ups: time", instances.jobs(100, seed=99))
        yield self._beside_cp_sat("100 items in 4 dimensions: time", instances.oven(100, 99))

    def sizes(self) -> Iterator[Row]:
        for sorts, quantity in ((1000, 1), (10, 1000), (10_000, 1)):
            stop = threading.Event()
            threading.Timer(self.seconds / 2, stop.set).start()
            started = time.perf_counter()
            layout, first = _timed(instances.parcels(sorts, quantity), self.seconds, stop)
            late = max(0, time.perf_counter() - started - self.seconds / 2)
            result = f"{layout.objective:g}; first in {first:.2f} s; Stop in {late:.2f} s"
            work = f"{sorts:,} × {quantity:,} parcels: containers"
            yield work, f"{result}; {peak_megabytes():.0f} MB", f"lower bound {layout.bound:g}"

    def _ours(self, problem: ls.BoxesProblem) -> float:
        return ls.solve(problem, time_limit=self.seconds).objective

    def _rival(self, problem: ls.BoxesProblem) -> float:
        from benchmarks.packing_rival import objective  # Only this needs PackingSolver.

        return objective(problem, self.seconds)

    def _mean_fill(self, solver: Solver, support: float) -> str:
        problems = [
            problem.replace(support=support)
            for number in (1, 4, 7)
            for problem in instances.thpack(
                self.folder / f"containers/thpack{number}.txt", fill=True
            )[:10]
        ]
        return f"{mean(_each(solver, problems)) / math.prod(problems[0].containers[0].size):.2%}"

    def _beside_cp_sat(self, work: str, problem: ls.BoxesProblem) -> Row:
        try:
            other = f"{ls.solve(problem, 'cp-sat', self.seconds).objective:,.0f}"
        except ls.LayoutStudioError:
            other = "none"
        return work, f"{self._ours(problem):,.0f}", f"`cp-sat` {other}"


def _each(solver: Solver, problems: Sequence[ls.BoxesProblem]) -> list[float]:
    results = [solver(problem) for problem in problems]
    print(solver.__name__, *(f"{result:.10g}" for result in results), file=sys.stderr)
    return results


def _timed(
    problem: ls.BoxesProblem, seconds: float, stop: threading.Event | None = None
) -> tuple[ls.Layout, float]:
    """The result, and the seconds until the first layout."""
    started, times = time.perf_counter(), []
    layout = ls.solve(
        problem,
        time_limit=seconds,
        stop=stop,
        on_progress=lambda _: times.append(time.perf_counter()),
    )
    return layout, times[0] - started


PARTS = "sizes", "trucks", "plants", "schedules", "strips", "support", "containers", "fewest"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("trucks", type=Path, metavar="TRUCKS")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--seconds", type=float, default=10, help="for each solve")
    given = parser.parse_args()
    bench = Bench(given.folder, given.trucks, given.seconds)
    ls.solve(instances.parcels(10, 100), time_limit=0.5)  # Loads the kernels.
    rows = (row for part in given.only for row in getattr(bench, part)())
    print_table(("work", "`auto`", "beside it"), rows)


if __name__ == "__main__":
    main()
