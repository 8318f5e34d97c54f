"""The lists of objects and links."""

from layout_studio.core.layout import Layout
from layout_studio.core.table import Table
from layout_studio.core.units import without_noise
from layout_studio.kinds.line.connections import Connections
from layout_studio.kinds.line.problem import LineProblem


def tables(problem: LineProblem, layout: Layout) -> list[Table]:
    unit = problem.units
    items = {item.id: item for item in problem.items}
    placed = sorted((p.center[0], p.item) for p in layout.placements if p.item in items)
    objects = Table(
        "Objects",
        ("Object", *(f"{name} ({unit})" for name in ("Centre", "Start", "End", "Length", "Depth"))),
        [
            (
                name,
                x,
                *(without_noise(x + side * item.length / 2) for side in (-1, 1)),
                item.length,
                item.depth,
            )
            for x, name in placed
            for item in (items[name],)
        ],
    )
    connections = Connections.of(problem, layout)
    measures = zip(
        problem.links, connections.lengths.tolist(), connections.costs.tolist(), strict=True
    )
    links = Table(
        "Links",
        ("From", "To", f"Cost per {unit}", f"Length ({unit})", "Cost"),
        [
            (link.source, link.target, link.cost, without_noise(length), without_noise(cost))
            for link, length, cost in sorted(measures, key=lambda row: -row[2])
        ],
    )
    return [objects, links]
