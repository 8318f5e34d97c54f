"""The lists of objects and links."""

from layout_studio.core.layout import Layout
from layout_studio.core.table import Cell, Table
from layout_studio.core.units import without_noise
from layout_studio.kinds.line.problem import Item, LineProblem
from layout_studio.kinds.line.scoring.connections import Connections


def tables(problem: LineProblem, layout: Layout) -> list[Table]:
    return [_objects(problem, layout), _links(problem, layout)]


def _objects(problem: LineProblem, layout: Layout) -> Table:
    """From left to right."""
    items = {item.id: item for item in problem.items}
    placed = sorted((p.center[0], p.item) for p in layout.placements if p.item in items)
    lengths = (f"{n} ({problem.units})" for n in ("Centre", "Start", "End", "Length", "Depth"))
    rows = [_object_row(items[name], center) for center, name in placed]
    return Table("Objects", ("Object", *lengths), rows)


def _object_row(item: Item, center: float) -> tuple[Cell, ...]:
    start, end = without_noise(center - item.length / 2), without_noise(center + item.length / 2)
    return item.id, center, start, end, item.length, item.depth


def _links(problem: LineProblem, layout: Layout) -> Table:
    """The costliest first."""
    connections = Connections.of(problem, layout)
    lengths, costs = connections.lengths.tolist(), connections.costs.tolist()
    measures = zip(problem.links, lengths, costs, strict=True)
    return Table(
        "Links",
        ("From", "To", f"Cost per {problem.units}", f"Length ({problem.units})", "Cost"),
        [
            (link.source, link.target, link.cost, without_noise(length), without_noise(cost))
            for link, length, cost in sorted(measures, key=lambda row: -row[2])
        ],
    )
