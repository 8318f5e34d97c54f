"""Changes a problem's axes, keeping what it says about those that stay."""

import re
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.kinds.boxes.problem import BoxesProblem


def with_axes(problem: BoxesProblem, text: str) -> BoxesProblem:
    """As many names as before only renames or reorders them. On a new axis everything is 1 long."""
    axes = tuple(re.findall(r"[^\s,;]+", text))
    if not axes:
        raise InputError('name at least one, as in "x, y, z"')
    sources = [problem.axes.index(name) if name in problem.axes else None for name in axes]
    if len(axes) == problem.dimensions:
        spare = (at for at in range(len(axes)) if at not in sources)
        sources = [next(spare, None) if source is None else source for source in sources]

    def carried(entry: Any, **fallbacks: float) -> Any:
        changes = {
            field: tuple(fallback if at is None else values[at] for at in sources)
            for field, fallback in fallbacks.items()
            if isinstance(values := getattr(entry, field), tuple)
        }
        return entry.replace(**changes)

    renamed = {
        problem.axes[at]: name for at, name in zip(sources, axes, strict=True) if at is not None
    }
    return problem.replace(
        axes=axes,
        containers=[carried(one, size=1, extent_cost=0) for one in problem.containers],
        items=[
            carried(item, size=1, position_cost=0).replace(
                turn=[renamed[name] for name in item.turn if name in renamed],
                upright=(*item.upright, True, True)[:3],
            )
            for item in problem.items
        ],
        zones=[carried(zone, size=1, corner=0) for zone in problem.zones],
        links=[carried(link, cost=0) for link in problem.links],
        gaps=[carried(gap, distance=0) for gap in problem.gaps],
    )
