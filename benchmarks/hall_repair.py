"""Moves the stage of each hall by 10 m, in every direction in which it fits, and repairs the plan.

python -m benchmarks.hall_repair [FOLDER]

With a folder, each repaired project is saved there.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import shapely

import layout_studio as ls
from benchmarks.common import CASES, print_table
from layout_studio.core.geometry import direction, polygon_geometry

HALLS = "hall-cut-corner", "hall-l-shaped", "hall-exhibitors"
DISTANCE = 10
DIRECTIONS = range(0, 360, 15)


def with_stage_moved(problem: ls.FairProblem) -> Iterator[tuple[int, ls.FairProblem]]:
    site = shapely.union_all([polygon_geometry(area.shape) for area in problem.areas])
    stage = next(zone for zone in problem.zones if zone.id == "Stage")
    for degrees in DIRECTIONS:
        moved = stage.replace(shape=stage.shape.moved(*(DISTANCE * direction(degrees)).round(1)))
        if site.covers(polygon_geometry(moved.shape)):
            zones = [moved if zone is stage else zone for zone in problem.zones]
            yield degrees, problem.replace(zones=zones)


def rows(folder: Path | None) -> Iterator[list[object]]:
    for name in HALLS:
        scenario = ls.load(CASES / f"{name}.layout.json").scenarios[0]
        plans = {"stored": scenario.layout, "solved": ls.solve(scenario.problem, time_limit=5)}
        for origin, start in plans.items():
            if start is None:
                continue
            seconds, kept, earned = [], [], []
            for degrees, problem in with_stage_moved(scenario.problem):
                started = time.perf_counter()
                layout = ls.solve(problem, "repair", start=start)
                seconds.append(time.perf_counter() - started)
                same = set(start.placements) & set(layout.placements)
                kept.append(len(same) / len(start.placements))
                earned.append(layout.objective / ls.score(scenario.problem, start).objective)
                if folder:
                    project = ls.Project(scenarios=(ls.Scenario(problem=problem, layout=layout),))
                    ls.save(project, folder / f"{name}-{origin}-{degrees}.layout.json")
            figures = f"{max(seconds):.2f}", f"{min(kept):.1%}", f"{min(earned):.1%}"
            yield [name, origin, len(start.placements), len(seconds), *figures]


if __name__ == "__main__":
    print_table(
        ["hall", "plan", "stands", "moves", "most seconds", "least unchanged", "least revenue"],
        rows(Path(sys.argv[1]) if sys.argv[1:] else None),
    )
