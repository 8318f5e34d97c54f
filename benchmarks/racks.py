"""The racks cases, 300 objects, and smallest circles against published radii.

FOLDER holds best.csv and the rectangle sets that it names.
"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path

import layout_studio as ls
from benchmarks.common import CASES, case_problem, print_table

SECONDS = 10


def large_module(count: int = 300) -> ls.RacksProblem:
    """The 60-object case repeated, in a cylinder with as much room for each object."""
    small = case_problem("racks-cylinder-60")
    assert isinstance(small, ls.RacksProblem)
    items = [small.items[n % len(small.items)].replace(id=f"unit {n + 1}") for n in range(count)]
    radius = small.container.radius_at(0) * (count / len(small.items)) ** 0.5
    return small.replace(items=items, container=small.container.replace(radius=radius))


def smallest_circle(
    bodies: list[tuple[dict[str, object], float]], tolerance: float | None
) -> ls.RacksProblem:
    """`bodies` are shapes, without their height, and masses."""
    return ls.RacksProblem(
        goal="smallest",
        container={"type": "cylinder", "radius": 1000, "height": 1},
        racks=(0,),
        tolerance=tolerance,
        items=[
            {"id": str(n), "shape": {**shape, "height": 1}, "mass": mass}
            for n, (shape, mass) in enumerate(bodies, 1)
        ],
    )


def discs(count: int) -> ls.RacksProblem:
    radii = range(1, count + 1)
    return smallest_circle([({"type": "cylinder", "radius": r}, r * r) for r in radii], None)


def rectangles(path: Path) -> ls.RacksProblem:
    rows = [{name: float(cell) for name, cell in row.items()} for row in read_rows(path)]
    return smallest_circle(
        [({"type": "cuboid", "length": r["length"], "width": r["width"]}, r["mass"]) for r in rows],
        1e-6,
    )


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def solved(problem: ls.RacksProblem, seconds: float) -> ls.Layout | None:
    try:
        return ls.solve(problem, time_limit=seconds)
    except ls.NoLayoutError:
        return None


def outcome(problem: ls.RacksProblem, seconds: float) -> tuple[str, str, str]:
    if (layout := solved(problem, seconds)) is None:
        return "none", "", ""
    return f"{layout.objective:.6f}", layout.status, f"{layout.seconds:.2f}"


def case_rows(seconds: float) -> Iterator[tuple[str, ...]]:
    for row in read_rows(CASES / "expected.csv"):
        if row["case"].startswith("racks-"):
            yield row["case"], row["value"], *outcome(case_problem(row["case"]), seconds)
    yield "300 objects", "0", *outcome(large_module(), 3 * seconds)


def record_rows(folder: Path, seconds: float, baseline: bool) -> Iterator[list[str]]:
    for row in read_rows(folder / "best.csv"):
        name, record = row["instance"], float(row["published radius"])
        problem = rectangles(folder / name) if name.endswith(".csv") else discs(int(row["items"]))
        layout = solved(problem, seconds)
        radii = [layout.objective if layout else None]
        if baseline:
            from benchmarks.racks_baseline import best_radius  # Only this needs SciPy.

            radii.append(best_radius(problem, seconds))
        cells = [f"{r:.4f} ({r / record - 1:+.2%})" if r else "none" for r in radii]
        yield [name.removesuffix(".csv"), f"{record:.4f}", *cells]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--baseline", action="store_true", help="also run SciPy's SLSQP")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="for each solve")
    given = parser.parse_args()
    print_table(("case", "expected", "`auto`", "status", "seconds"), case_rows(given.seconds))
    if given.folder:
        print_table(
            ("instance", "published", "`auto`", *["SLSQP"] * given.baseline),
            record_rows(given.folder, given.seconds, given.baseline),
        )


if __name__ == "__main__":
    main()
