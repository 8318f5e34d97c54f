"""Halls: `python -m benchmarks.halls CASES SHOWS`. Times are seconds of processor time.

CASES holds `hall-*.layout.json` and `expected.csv`. SHOWS holds real shows, and in `best.csv` the
area that their organisers sold. With `--save FOLDER`, the solved projects are written there.
"""

import argparse
import csv
import itertools
import time
from collections.abc import Iterator
from pathlib import Path

import layout_studio as ls
from benchmarks.common import peak_megabytes, print_table
from layout_studio.core.shapes import Polygon

CASE_SECONDS, SHOW_SECONDS = 10, 30
Row = list[object]


def solved(project: ls.Project, seconds: float, file: Path | None) -> tuple[ls.Layout, str]:
    """The layout, and when the first valid one came."""
    scenario, started, times = project.scenarios[0], time.process_time(), []
    layout = ls.solve(
        scenario.problem,
        time_limit=None,
        on_progress=lambda _: times.append(time.process_time() - started),
        stop=lambda: time.process_time() - started > seconds,
    )
    if file:
        ls.save(project.replace(scenarios=[scenario.replace(layout=layout)]), file)
    return layout, f"{times[0]:.1f} s"


def cases(folder: Path, save: Path | None) -> Iterator[Row]:
    with (folder / "expected.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["case"].startswith("hall-")]
    for row in rows:
        name, target = f"{row['case']}.layout.json", float(row["value"])
        layout, first = solved(ls.load(folder / name), CASE_SECONDS, save and save / name)
        revenue = layout.objective or 0
        figures = f"{revenue:,.0f}", f"{target:,.0f}", f"{revenue / target:.1%}"
        yield [row["case"], first, len(layout.placements), *figures]


def shows(folder: Path, save: Path | None) -> Iterator[Row]:
    with (folder / "best.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    for row in rows:
        name, sold = f"{row['hall']}.layout.json", float(row["area sold"])
        layout, first = solved(ls.load(folder / name), SHOW_SECONDS, save and save / name)
        area = sum(stand.size[0] * stand.size[1] for stand in layout.placements)
        figures = f"{area:,.0f}", f"{sold:,.0f}", f"{area / sold - 1:+.1%}"
        yield [row["hall"], first, row["stands"], len(layout.placements), *figures]


def large(folder: Path, save: Path | None) -> Iterator[Row]:
    """The first case's stand types in a hall of 330 by 210 m, with columns and 16 exits."""
    project = ls.load(min(folder.glob("hall-*.layout.json")))
    problem, width, depth = project.scenarios[0].problem, 330, 210
    doors = [
        *itertools.product(range(45, width, 60), (0, depth)),
        *itertools.product((0, width), (45, 105, 165)),
    ]
    columns = itertools.product(range(20, width, 24), range(20, depth, 24))
    problem = problem.replace(
        areas=[{"id": "Hall", "shape": Polygon.rectangle((0, 0), (width, depth))}],
        zones=[
            {"id": f"{x} {y}", "column": True, "shape": Polygon.rectangle((x, y), (x + 1, y + 1))}
            for x, y in columns
        ],
        access={"passage": 2, "entrances": doors[:1], "connected": True},
        egress={
            "exits": [{"id": f"Exit {at}", "center": at, "width": 4} for at in doors],
            "clear": 3,
            "max_travel": 150,
            "max_dead_end": 6,
        },
    )
    project = project.replace(
        scenarios=[project.scenarios[0].replace(problem=problem, layout=None)]
    )
    layout, first = solved(project, CASE_SECONDS, save and save / "large.layout.json")
    yield [f"{width} × {depth} m", first, len(layout.placements), f"{peak_megabytes():.0f} MB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("shows", type=Path)
    parser.add_argument("--save", type=Path)
    given = parser.parse_args()
    headers = "case", "first plan", "stands", f"revenue in {CASE_SECONDS} s", "target", "reached"
    print_table(headers, cases(given.cases, given.save))
    print_table(
        ("show", "first plan", "ordered", "placed", f"m² in {SHOW_SECONDS} s", "m² sold", "gain"),
        shows(given.shows, given.save),
    )
    print_table(("hall", "first plan", "stands", "memory"), large(given.cases, given.save))


if __name__ == "__main__":
    main()
