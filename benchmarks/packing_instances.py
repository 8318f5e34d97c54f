"""The large boxes problems: public instances read from their files, and seeded made-up ones."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path

import layout_studio as ls

BLANK = ls.BoxesProblem.blank()


def thpack(path: Path, *, fill: bool) -> list[ls.BoxesProblem]:
    """One container to fill, or as many as it takes at a cost of 1 each."""
    lines = (line.split() for line in path.read_text("ascii").splitlines() if line.strip())
    return [_thpack_problem(lines, fill) for _ in range(int(next(lines)[0]))]


def _thpack_problem(lines: Iterator[list[str]], fill: bool) -> ls.BoxesProblem:
    next(lines)
    room, items = [int(side) for side in next(lines)], []
    for _ in range(int(next(lines)[0])):
        name, *words, quantity = next(lines)
        if len(words) == 5:  # Three problems of thpack9 lack their second flag.
            words.insert(3, "1")
        size, upright = [int(w) for w in words[::2]], [w == "1" for w in words[1::2]]
        item = {"size": size, "upright": upright, "turn": BLANK.axes, "quantity": int(quantity)}
        items.append({"id": name, **item})
    copies = 1 if fill else sum(item["quantity"] for item in items)
    container = {"id": "Container", "size": room, "quantity": copies, "cost": 1}
    return BLANK.replace(goal="fill" if fill else "place_all", containers=[container], items=items)


def strip(path: Path) -> tuple[ls.BoxesProblem, int]:
    """The problem, and its optimal height."""
    _, width, best, *sides = map(int, path.read_text("ascii").split())
    sizes = zip(sides[::2], sides[1::2], strict=True)
    problem = BLANK.replace(
        axes=("x", "y"),
        containers=[{"id": "Strip", "size": (width, sum(sides[1::2])), "extent_cost": (0, 1)}],
        items=[{"id": str(n), "size": size} for n, size in enumerate(sizes, 1)],
    )
    return problem, best


def trucks(folder: Path, support: float = 1.0) -> ls.BoxesProblem:
    """One item for each row, upright. Those with a forced orientation do not turn."""
    items = [
        {
            "id": row["id_item"],
            "size": _size(row, "width", "length") if crosswise else _size(row, "length", "width"),
            "mass": float(row["weight"]),
            "turn": ("x", "y") if row["forced_orientation"] == "n" else (),
        }
        for row in _rows(folder / "truck_items.csv")
        for crosswise in [row["forced_orientation"] == "w"]
    ]
    containers = [
        {
            "id": row["id_truck"],
            "size": _size(row, "length", "width"),
            "max_mass": float(row["max_weight"]),
            "cost": float(row["cost"]),
            "quantity": len(items),
        }
        for row in _rows(folder / "truck_vehicles.csv")
    ]
    return BLANK.replace(items=items, containers=containers, support=support).in_units("mm")


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def _size(row: dict[str, str], along: str, across: str) -> list[float]:
    return [float(row[side]) for side in (along, across, "height")]


def plant(units: int, seed: int = 0) -> ls.BoxesProblem:
    """A process tree with some recycles, on a floor that is about half taken."""
    rng = random.Random(seed)
    sizes = [(rng.randint(4, 20) / 2, rng.randint(4, 14) / 2) for _ in range(units)]
    depth = round((2 * sum((x + 1.5) * (y + 1.5) for x, y in sizes) / 1.5) ** 0.5)
    pairs = [(n, rng.randrange(max(0, n - 5), n)) for n in range(1, units)]
    pairs += [rng.sample(range(units), 2) for _ in range(units // 2)]
    ends = [(f"Unit {a}", f"Unit {b}") for a, b in pairs] + [
        ("Unit 0", "Dock"),
        ("Unit 9", "Stairs"),
    ]
    zones = {"Dock": ((0, 0), (6, 8)), "Stairs": ((round(0.7 * depth), depth // 2), (4, 5))}
    return BLANK.replace(
        axes=("x", "y"),
        clearance=1.5,
        containers=[{"id": "Floor", "size": (1.5 * depth, depth)}],
        items=[{"id": f"Unit {n}", "size": s, "turn": ("x", "y")} for n, s in enumerate(sizes)],
        zones=[
            {"id": n, "container": "Floor", "corner": c, "size": s} for n, (c, s) in zones.items()
        ],
        links=[{"from": a, "to": b, "cost": rng.randint(1, 20)} for a, b in ends],
    )


def jobs(count: int, machines: int = 1, seed: int = 0) -> ls.BoxesProblem:
    """With a set-up time for each ordered pair. The cost is the time for which machines run."""
    rng, names = random.Random(seed), [f"Job {n}" for n in range(count)]
    machine = {"id": "Machine", "size": (50 * count // machines,), "extent_cost": 1}
    return BLANK.replace(
        axes=("time",),
        containers=[{**machine, "quantity": machines}],
        items=[{"id": name, "size": (rng.randint(10, 50),)} for name in names],
        gaps=[
            {"before": one, "after": other, "distance": rng.randint(1, 15)}
            for one in names
            for other in names
            if one != other
        ],
    )


def oven(count: int, seed: int = 0) -> ls.BoxesProblem:
    """Items in four dimensions, to be cured as soon as possible."""
    rng = random.Random(seed)
    sizes = [[rng.randint(2, most) for most in (8, 6, 5, 12)] for _ in range(count)]
    return BLANK.replace(
        axes=("x", "y", "z", "time"),
        containers=[{"id": "Oven", "size": (16, 10, 8, 12 * count), "extent_cost": (0, 0, 0, 1)}],
        items=[{"id": str(n), "size": s, "turn": ("x", "y")} for n, s in enumerate(sizes)],
    )


def parcels(sorts: int, quantity: int, seed: int = 0) -> ls.BoxesProblem:
    """Parcels for as few 20-foot containers as possible."""
    rng = random.Random(seed)
    sizes = [[rng.randint(20, most) for most in (100, 70, 60)] for _ in range(sorts)]
    return BLANK.replace(
        containers=[{"id": "Container", "size": (587, 233, 220), "quantity": 999, "cost": 1}],
        items=[
            {"id": str(n), "size": size, "quantity": quantity, "turn": ("x", "y")}
            for n, size in enumerate(sizes)
        ],
    )
