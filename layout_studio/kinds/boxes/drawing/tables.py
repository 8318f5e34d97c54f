"""The lists of placements, containers, links and what was left out."""

import math
from collections import Counter

import numpy as np

from layout_studio.core.layout import Layout
from layout_studio.core.table import Cell, Table
from layout_studio.core.units import without_noise
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.contacts import loading_order
from layout_studio.kinds.boxes.scoring.placed import Placed


def tables(problem: BoxesProblem, layout: Layout) -> list[Table]:
    placed = Placed.of(problem, layout)
    extras = (
        _containers(problem, placed),
        _links(problem, placed),
        Table("Left out", ("Item", "Pieces"), list(left_out(problem, placed).items())),
    )
    return [_placements(problem, placed), *(table for table in extras if table.rows)]


def left_out(problem: BoxesProblem, placed: Placed) -> dict[str, int]:
    counts = np.bincount(placed.items, minlength=len(problem.items)).tolist()
    pairs = zip(problem.items, counts, strict=True)
    return {item.id: item.quantity - count for item, count in pairs if item.quantity > count}


def _axis_headers(problem: BoxesProblem, title: str) -> list[str]:
    return [
        f"{title} {name}" + ("" if at == problem.time_axis else f" ({problem.units})")
        for at, name in enumerate(problem.axes)
    ]


def _placements(problem: BoxesProblem, placed: Placed) -> Table:
    rows: list[tuple[Cell, ...]] = []
    low = placed.low.round(10) + 0.0
    is_load = (
        problem.dimensions == 3 and len(problem.base_axes) == 2 and problem.up_axis is not None
    )
    order = loading_order(placed) if is_load else np.lexsort((*low.T[::-1], placed.bin_of))
    steps: Counter[str] = Counter()
    for row in order.tolist():
        item, size = problem.items[placed.items[row]], placed.sizes[row].tolist()
        turned = "no" if tuple(size) == item.size else "yes"
        home = placed.bin_name(placed.bin_of[row])
        steps[home] += 1
        step = [steps[home]] * is_load
        rows.append((item.id, home, *step, *low[row].tolist(), *size, turned, item.mass))
    per_axis = *_axis_headers(problem, "Start"), *_axis_headers(problem, "Size")
    headers = "Item", "Container", *["Step"] * is_load, *per_axis, "Turned", "Mass (kg)"
    return Table("Loading order" if is_load else "Items", headers, rows)


def _containers(problem: BoxesProblem, placed: Placed) -> Table:
    counts = placed.per_bin(np.ones(len(placed)))
    volumes = placed.per_bin(placed.sizes.prod(axis=1))
    masses, extents = placed.per_bin(placed.masses), placed.extents().round(10)
    centers = {at: center.round(4).tolist() for at, center in placed.centers_of_gravity().items()}
    balance = _axis_headers(problem, "Centre of gravity") if centers else []
    used = _axis_headers(problem, "Used")
    return Table(
        "Containers",
        ("Container", "Pieces", "Filled (%)", "Mass (kg)", *used, *balance),
        [
            (
                placed.bin_name(at),
                int(counts[at]),
                round(100 * float(volumes[at]) / math.prod(problem.containers[container].size), 2),
                without_noise(float(masses[at])),
                *extents[at].tolist(),
                *centers.get(at, [""] * len(balance)),
            )
            for at, (container, _) in enumerate(placed.bins)
        ],
    )


def _links(problem: BoxesProblem, placed: Placed) -> Table:
    lengths, costs = (values.round(10).tolist() for values in placed.link_measures())
    return Table(
        "Links",
        ("From", "To", f"Length ({problem.units})", "Cost"),
        [
            (k.source, k.target, *measures)
            for k, *measures in zip(problem.links, lengths, costs, strict=True)
        ],
    )
