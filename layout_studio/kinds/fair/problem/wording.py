"""How messages name the things of a fair."""

from collections.abc import Sequence

from layout_studio.core.units import format_number
from layout_studio.core.value import Point

_MOST_NAMES = 5


def point_name(noun: str, index: int, point: Point) -> str:
    """Such as "Entrance 2 at (10; 0)"."""
    return f"{noun} {index + 1} at ({'; '.join(map(format_number, point))})"


def listed(names: Sequence[str]) -> str:
    """Such as "A, B and C", or the first few "and 12 more"."""
    if len(names) > _MOST_NAMES + 1:
        names = [*names[:_MOST_NAMES], f"{len(names) - _MOST_NAMES:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
