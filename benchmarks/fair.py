"""The seafront at 5 cm cells beside a plain version, its best angle, and halls with one door."""

import threading
import time

import numpy as np
import shapely

import layout_studio as ls
from benchmarks.common import case_problem, median_seconds, print_table
from layout_studio.core.shapes import Circle, Polygon
from layout_studio.kinds.fair.methods.matrix.ground import kept_clear, usable_ground
from layout_studio.kinds.fair.methods.matrix.instance import Instance
from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.methods.strips.access.fronts import facing_the_floor
from layout_studio.kinds.fair.methods.strips.choosing import best_strips
from layout_studio.kinds.fair.problem import Area, Zone
from layout_studio.kinds.fair.problem.ground import site_of

# The width and length of a hall, then those of its wings. The base fills the rest of the length.
L_HALLS = [
    (60, 40, 30, 20),
    (60, 60, 30, 30),
    (80, 60, 40, 30),
    (100, 60, 50, 30),
    (120, 80, 60, 40),
]
U_HALLS = [
    (60, 40, 20, 20),
    (80, 50, 25, 30),
    (90, 60, 30, 30),
    (100, 60, 32, 35),
    (120, 80, 40, 50),
]


def plain_solve(problem: ls.FairProblem) -> int:
    """FLOP2 at angle 0 in Shapely and NumPy. It only counts stands: it places and checks none."""
    cell = problem.cell
    site = shapely.union_all(
        [shapely.Polygon(a.shape.points, a.shape.holes) for a in problem.areas]
    )
    zones = [
        shapely.Point(zone.shape.center).buffer(zone.shape.radius + zone.clearance, quad_segs=32)
        if isinstance(zone.shape, Circle)
        else shapely.Polygon(zone.shape.points).buffer(zone.clearance)
        for zone in problem.zones
    ]
    left, bottom, right, top = site.bounds
    columns, rows = round((right - left) / cell), round((top - bottom) / cell)
    # One slab a column: whatever of it is not usable blocks the rows that it spans.
    xs = left + cell * np.arange(columns)
    slabs = shapely.box(xs + 1e-9, bottom, xs + cell - 1e-9, top)
    blocked = shapely.difference(shapely.box(*site.bounds), site - shapely.union_all(zones))
    obstacles = shapely.get_parts(blocked)
    column_of, obstacle_of = shapely.STRtree(obstacles).query(slabs, predicate="intersects")
    pieces = shapely.intersection(slabs[column_of], obstacles[obstacle_of])
    parts, owners = shapely.get_parts(pieces, return_index=True)
    matrix = np.ones((columns, rows), dtype=bool)
    for column, (_, low, _, high) in zip(column_of[owners], shapely.bounds(parts), strict=True):
        matrix[
            column, int((low - bottom) / cell + 1e-6) : int((high - bottom) / cell + 1 - 1e-6)
        ] = 0

    w, h, a = (
        round(x / cell) for x in (problem.stand.depth, problem.stand.frontage, problem.aisle)
    )
    sums = np.vstack([np.zeros(rows, np.int32), matrix.cumsum(axis=0, dtype=np.int32)])
    changes = np.diff(sums[w:] - sums[:-w] == w, axis=1, prepend=False, append=False)
    strip, row = np.nonzero(changes)
    v = np.bincount(strip[::2], (row[1::2] - row[::2]) // h, columns + w).astype(int).tolist()
    best = [0] * (columns + 2 * w + a + 1)
    for j in reversed(range(columns)):
        best[j] = max(best[j + 1], v[j] + best[j + w + a], v[j] + v[j + w] + best[j + 2 * w + a])
    return best[0]


def solve_from_geometry(problem: ls.FairProblem, method: str) -> int:
    kept_clear.cache_clear()
    usable_ground.cache_clear()
    site_of.cache_clear()
    return len(ls.solve(problem, method, time_limit=None).placements)


def compare_methods(problem: ls.FairProblem) -> None:
    ways = {
        "plain Shapely and NumPy": (lambda: plain_solve(problem), 11),
        "`auto`": (lambda: solve_from_geometry(problem, "auto"), 21),
        "`lp`": (lambda: solve_from_geometry(problem, "lp"), 3),
    }
    seconds = {name: median_seconds(*way) for name, way in ways.items()}
    plain = next(iter(seconds.values()))
    print_table(
        ("method", "stands", "time", "speed against plain"),
        (
            (name, ways[name][0](), f"{1000 * took:,.0f} ms", f"{plain / took:.1f}×")
            for name, took in seconds.items()
        ),
    )


def compare_angles(problem: ls.FairProblem) -> None:
    best = problem.replace(angle="best")
    seconds = median_seconds(lambda: solve_from_geometry(best, "auto"), 3)
    started = time.perf_counter()
    most = max(solve_from_geometry(problem.replace(angle=angle), "auto") for angle in range(360))
    print_table(
        ("angle", "stands", "time"),
        [
            ("each whole degree in turn", most, f"{time.perf_counter() - started:.1f} s"),
            ("`best`", solve_from_geometry(best, "auto"), f"{seconds:.1f} s"),
        ],
    )


def bent_hall(walled: ls.FairProblem, size: tuple[int, ...], *, wings: int) -> ls.FairProblem:
    """The walled hall's stands and passage, without pillars. The door is in the base's middle."""
    width, length, wing_width, wing_length = size
    last = width - wing_width if wings == 2 else width
    outline = shapely.box(0, 0, width, length) - shapely.box(
        wing_width, length - wing_length, last, length
    )
    return walled.replace(
        areas=[Area(id="hall", shape=Polygon(points=outline.exterior.coords[:-1]))],
        zones=[],
        access=walled.access.replace(entrances=[(width / 2, 0)]),
    )


def stands_facing_the_floor(hall: ls.FairProblem) -> int:
    """The best strips that face no wall, before any passage is cut through them."""
    site = Instance.of(hall, hall.angle)
    site = facing_the_floor(site, Floor.of(hall, site.grid, ()), avoid_pillars=False)
    return site.stands_in(best_strips(site))


def hall_row(name: str, hall: ls.FairProblem) -> tuple[object, ...]:
    layout = ls.solve(hall)
    assert layout.bound
    counts = len(layout.placements), stands_facing_the_floor(hall)
    shares = (f"{count} ({count / layout.bound:.1%})" for count in counts)
    return name, *shares, int(layout.bound), f"{layout.seconds:.1f} s"


def compare_halls(walled: ls.FairProblem) -> None:
    halls = {"walled, 100 × 60 m": walled} | {
        f"{letter}, {size[0]} × {size[1]} m": bent_hall(walled, size, wings=wings)
        for letter, sizes, wings in (("L", L_HALLS, 1), ("U", U_HALLS, 2))
        for size in sizes
    }
    print_table(
        ("hall", "reachable stands", "without passages", "bound", "time"),
        (hall_row(name, hall) for name, hall in halls.items()),
    )


def pillared_hall(scale: float) -> ls.FairProblem:
    """500 m by 300 m with 500 pillars, or that many times the area."""
    width, length = np.multiply((500, 300), scale**0.5).tolist()
    outline = [(0, 0), (width, 0), (width, 0.8 * length), (width / 2, length), (0, length)]
    pillars = np.random.default_rng(0).uniform(5, (width - 5, length - 5), (int(500 * scale), 2))
    return ls.FairProblem.blank().replace(
        areas=[Area(id="hall", shape=Polygon(points=outline))],
        zones=[
            Zone(id=f"Pillar {n}", shape=Circle(center=center, radius=1), clearance=0.5)
            for n, center in enumerate(pillars.tolist(), 1)
        ],
        cell=0.25,
        access={"passage": 3, "entrances": [(width / 2, 0)]},
    )


def first_layout_row(scale: float) -> tuple[object, ...]:
    hall, found = pillared_hall(scale), threading.Event()
    started = time.perf_counter()
    layout = ls.solve(hall, time_limit=None, on_progress=lambda _: found.set(), stop=found)
    return len(hall.zones), len(layout.placements), f"{time.perf_counter() - started:.1f} s"


def main() -> None:
    seafront, hall = case_problem("fair-seafront"), case_problem("fair-walled-hall")
    assert isinstance(seafront, ls.FairProblem)
    assert isinstance(hall, ls.FairProblem)
    compare_methods(seafront)
    compare_angles(seafront)
    compare_halls(hall)
    print_table(("pillars", "stands", "first layout"), map(first_layout_row, (0.25, 1, 4)))


if __name__ == "__main__":
    main()
