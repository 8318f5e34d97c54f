"""Time and memory for each sample, and for ten times its size, each in a process of its own."""

import multiprocessing
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import layout_studio as ls
from benchmarks.common import peak_megabytes, print_table
from layout_studio.core.bundled import bundled
from layout_studio.core.problem import Problem
from layout_studio.core.scaling import scaled
from layout_studio.core.value import Value
from layout_studio.files.project_file import name_from

FACTOR = 10


def copies(entries: tuple[Value, ...], *fields: str) -> list[Value]:
    return [
        entry.replace(**{field: f"{getattr(entry, field)} #{n}" for field in fields})
        for n in range(FACTOR)
        for entry in entries
    ]


def enlarged(problem: Problem) -> Problem:
    """Ten times the ground or the items, with as much room for each."""
    wider = FACTOR**0.5
    match problem:
        case ls.FairProblem():
            ground = {
                group: [
                    one.replace(shape=one.shape.scaled(wider)) for one in getattr(problem, group)
                ]
                for group in ("areas", "zones")
            }
            if access := problem.access:
                points = {
                    name: [(x * wider, y * wider) for x, y in getattr(access, name)]
                    for name in ("entrances", "destinations")
                }
                ground["access"] = access.replace(**points)
            if egress := problem.egress:
                ground["egress"] = scaled(egress, wider)
            return problem.replace(**ground)
        case ls.RacksProblem():
            hull = problem.container
            radii = {name: size * wider for name, size in hull if "radius" in name}
            items = copies(problem.items, "id")
            return problem.replace(container=hull.replace(**radii), items=items, inertia=None)
    items = {item.id for item in problem.items}
    inner = tuple(link for link in problem.links if link.ends <= items)
    more = {"items": copies(problem.items, "id"), "links": copies(inner, "source", "target")}
    if isinstance(problem, ls.LineProblem):
        return problem.replace(length=FACTOR * problem.length, gaps=(), **more)
    containers = [one.replace(quantity=FACTOR * one.quantity) for one in problem.containers]
    gaps = copies(problem.gaps, "before", "after")
    return problem.replace(containers=containers, gaps=gaps, containers_used=None, **more)


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def measured(path: Path, large: bool) -> tuple[float, ...]:
    project = ls.load(path)
    problem, found = project.scenarios[0].problem, []

    def first_layout() -> None:
        found.clear()
        ls.solve(problem, time_limit=60, on_progress=found.append, stop=lambda: bool(found))

    def write() -> None:
        with tempfile.TemporaryDirectory() as folder:
            solved = project.replace(scenarios=[ls.Scenario(problem=problem, layout=found[0])])
            ls.save(solved, Path(folder) / "a")
            for ending in ("pdf", "dxf"):
                ls.export(ls.load(Path(folder) / "a"), Path(folder) / f"a.{ending}")

    first_layout()  # These load the kernels and the libraries.
    write()
    problem = enlarged(problem) if large else problem
    return timed(first_layout), timed(write), peak_megabytes()


def main() -> None:
    fresh = {"mp_context": multiprocessing.get_context("spawn"), "max_tasks_per_child": 1}
    with ProcessPoolExecutor(1, **fresh) as executor:

        def row(path: Path) -> list[str]:
            small, large = executor.map(measured, [path] * 2, (False, True))
            pairs = zip(small, large, (2, 2, 0), strict=True)
            return [name_from(path), *(f"{a:.{d}f} to {b:.{d}f}" for a, b, d in pairs)]

        headers = "sample", "first layout (s)", "save, open, PDF and DXF (s)", "memory (MB)"
        print_table(headers, map(row, sorted(bundled("sample_projects").iterdir())))


if __name__ == "__main__":
    main()
