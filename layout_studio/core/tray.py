"""Where the things that are not placed yet wait in a drawing."""

from collections.abc import Iterable, Sequence

from layout_studio.core.value import Point


def tray_centers(
    sizes: Iterable[Sequence[float]], width: float, top: float, left: float = 0
) -> list[Point]:
    """Rows of the given width that run down from `top`."""
    space, x, row_height = width / 60, 0.0, 0.0
    centers = []
    for across, up in sizes:
        if x and x + across > width:
            x, top, row_height = 0.0, top - row_height - space, 0.0
        centers.append((left + x + across / 2, top - up / 2))
        x, row_height = x + across + space, max(row_height, up)
    return centers
