"""5,000 objects: how soon the first layout comes, and how long a stop may have to wait.

Times are the processor's, on one thread. The wait is the longest between two looks at the stop.
"""

import argparse
import math
import threading
import time
from collections.abc import Iterator
from itertools import product

import numpy as np

import layout_studio as ls
from benchmarks.common import print_table

SHAPES = {"discs": [0], "cuboids": [1], "mixed": [0, 1, 2, 3]}


def crowd(shapes: str, racks: int, goal: str, count: int = 5000) -> ls.RacksProblem:
    """Objects of random sizes, which cover about a third of the racks."""
    items = []
    for n, (a, b, height) in enumerate(
        np.random.default_rng(0).uniform(0.4, 1, (count, 3)).tolist()
    ):
        bodies = [
            {"type": "cylinder", "radius": a / 2, "height": height},
            {"type": "cuboid", "length": a, "width": b, "height": height},
            {"type": "sphere", "radius": a / 2},
            {"type": "prism", "points": [(0, 0), (a, 0), (a / 3, b)], "height": height},
        ]
        shape = bodies[SHAPES[shapes][n % len(SHAPES[shapes])]]
        items.append({"id": f"Unit {n}", "shape": shape, "mass": 10 * a * b})
    hull = {"type": "cylinder", "radius": math.sqrt(0.45 * count / racks), "height": racks}
    return ls.RacksProblem(container=hull, racks=tuple(range(racks)), goal=goal, items=items)


def timed(problem: ls.RacksProblem, method: str, seconds: float) -> tuple[str, ...]:
    looks, found = [time.process_time()], []

    def stop() -> bool:
        if threading.current_thread() is not threading.main_thread():
            looks.append(time.process_time())
        return time.process_time() > looks[0] + seconds

    try:
        layout = ls.solve(
            problem,
            method,
            None,
            threads=1,
            stop=stop,
            on_progress=lambda _: found.append(time.process_time()),
        )
    except ls.NoLayoutError:
        layout = None
    wait = np.diff([*looks, time.process_time()]).max()
    first = f"{found[0] - looks[0]:.2f}" if found else "none"
    return first, f"{wait:.2f}", f"{layout.objective:.4f}" if layout else ""


def rows(method: str, seconds: float) -> Iterator[tuple[str, ...]]:
    for shapes, goal in product(SHAPES, ("balance", "smallest")):  # Loads the kernels.
        ls.solve(crowd(shapes, 1, goal, 50), time_limit=None, steps=1)
    for shapes, racks, goal in product(SHAPES, (1, 20, 100), ("balance", "smallest")):
        yield shapes, str(racks), goal, *timed(crowd(shapes, racks, goal), method, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--seconds", type=float, default=3, help="for each solve")
    given = parser.parse_args()
    header = "objects", "racks", "goal", "first layout (s)", "longest wait (s)", "objective"
    print_table(header, rows(given.method, given.seconds))


if __name__ == "__main__":
    main()
