"""Changes a problem's axes, keeping what it says about those that stay."""

import re
from collections.abc import Sequence
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.layout import Placement
from layout_studio.kinds.boxes.problem import BoxesProblem


def with_axes(problem: BoxesProblem, text: str) -> BoxesProblem:
    """As many names as before only renames or reorders them. On a new axis everything is 1 long."""
    axes = tuple(re.findall(r"[^\s,;]+", text))
    if not axes:
        raise InputError('name at least one, as in "x, y, z"')
    sources = _sources(problem.axes, axes)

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


def on_axes(placement: Placement, old: Sequence[str], new: Sequence[str]) -> Placement:
    """The same place, once the axes have been renamed or reordered."""
    order = [at for at in _sources(old, new) if at is not None]
    center, size = ([values[at] for at in order] for values in (placement.center, placement.size))
    return placement.replace(center=center, size=size)


def _sources(old: Sequence[str], new: Sequence[str]) -> list[int | None]:
    """For each new axis, the old one that it stands for."""
    sources = [old.index(name) if name in old else None for name in new]
    if len(new) != len(old):
        return sources
    spare = (at for at in range(len(new)) if at not in sources)
    return [next(spare, None) if source is None else source for source in sources]
