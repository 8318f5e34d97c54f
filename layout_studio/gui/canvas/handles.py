"""Handles: the points of a selected thing that can be dragged."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from itertools import pairwise

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import turned
from layout_studio.core.shapes import Bounds, Circle, PathShape, Polygon, Shape, clean_point
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point
from layout_studio.project import Scenario

_CLEAR_OF_VERTICES = 12  # Screen points by which a polygon's frame stands off.
TURN_OFFSET = (0, -30)


class Look(Enum):
    SIZE = auto()
    VERTEX = auto()
    NEW_VERTEX = auto()
    TURN = auto()


@dataclass(frozen=True)
class Handle:
    """`drag` gets where `point` was dragged to. It is drawn `offset` screen points from there.

    A TURN handle circles `pivot`, starting from the direction of `point`.
    """

    point: Point
    look: Look
    text: str
    drag: Callable[[Point], Scenario]
    offset: Point = (0, 0)
    pivot: Point | None = None
    remove: Callable[[], Scenario] | None = None


def turn_handle(pivot: Point, top: float, turn: Callable[[float], Scenario]) -> Handle:
    """A handle above a thing. `turn` gets degrees, anticlockwise."""

    def drag(to: Point) -> Scenario:
        return turn(round(math.degrees(math.atan2(to[1] - pivot[1], to[0] - pivot[0])) - 90, 6))

    return Handle((pivot[0], top), Look.TURN, "Turn", drag, TURN_OFFSET, pivot)


def box_handles(
    bounds: Bounds, resize: Callable[[Bounds], Scenario], stand_off: float = 0
) -> Iterator[Handle]:
    """Corners and sides of a box. With `stand_off`, only corners, drawn that far outside."""
    left, bottom, right, top = bounds

    def drag(across: int, up: int, to: Point) -> Scenario:
        xs = (to[0] if across < 0 else left, to[0] if across > 0 else right)
        ys = (to[1] if up < 0 else bottom, to[1] if up > 0 else top)
        if xs[0] >= xs[1] or ys[0] >= ys[1]:
            raise InputError("The size must stay above zero.")
        return resize((xs[0], ys[0], xs[1], ys[1]))

    for across, x in ((-1, left), (0, (left + right) / 2), (1, right)):
        for up, y in ((-1, bottom), (0, (bottom + top) / 2), (1, top)):
            if (across and up) or ((across or up) and not stand_off):
                offset = across * stand_off, -up * stand_off
                yield Handle((x, y), Look.SIZE, "Resize", partial(drag, across, up), offset)


def shape_handles(shape: Shape, put: Callable[[Shape], Scenario]) -> list[Handle]:
    if isinstance(shape, Circle):
        return list(_radius_handles(shape, put))
    if isinstance(shape, PathShape):
        return list(_path_handles(shape, put))
    left, bottom, right, top = shape.bounds
    pivot = (left + right) / 2, (bottom + top) / 2

    def turn(degrees: float) -> Scenario:
        def about_pivot(point: Point) -> Point:
            x, y = turned((point[0] - pivot[0], point[1] - pivot[1]), degrees) + pivot
            return x, y

        return put(shape.mapped(about_pivot))

    stand_off = 0 if shape.is_level_rectangle else _CLEAR_OF_VERTICES
    return [
        *(() if shape.is_level_rectangle else _vertex_handles(shape, put)),
        *box_handles(shape.bounds, lambda bounds: put(shape.stretched_to(bounds)), stand_off),
        turn_handle(pivot, top, turn),
    ]


def with_vertex(shape: Polygon, ring: int, index: int, *points: Point, drop: int = 0) -> Polygon:
    """The polygon with `points` put into a ring at `index`, in place of `drop` vertices."""
    rings = list(shape.rings)
    rings[ring] = (*rings[ring][:index], *map(clean_point, points), *rings[ring][index + drop :])
    if len(rings[0]) < 3:
        raise InputError("An outline needs at least three points.")
    return shape.replace(points=rings[0], holes=[hole for hole in rings[1:] if len(hole) >= 3])


def _radius_handles(circle: Circle, put: Callable[[Shape], Scenario]) -> Iterator[Handle]:
    def drag(to: Point) -> Scenario:
        return put(circle.replace(radius=without_noise(math.dist(to, circle.center))))

    (x, y), r = circle.center, circle.radius
    for point in ((x + r, y), (x, y + r), (x - r, y), (x, y - r)):
        yield Handle(point, Look.SIZE, "Resize", drag)


def _vertex_handles(shape: Polygon, put: Callable[[Shape], Scenario]) -> Iterator[Handle]:
    def edit(ring: int, index: int, drop: int, *points: Point) -> Scenario:
        return put(with_vertex(shape, ring, index, *points, drop=drop))

    for ring, points in enumerate(shape.rings):
        for index, point in enumerate(points):
            replace = partial(edit, ring, index, 1)
            yield Handle(point, Look.VERTEX, "Move point", replace, remove=replace)
    for ring, points in enumerate(shape.rings):
        for index, point in enumerate(points):
            middle = (point[0] + points[index - 1][0]) / 2, (point[1] + points[index - 1][1]) / 2
            insert = partial(edit, ring, index or len(points), 0)
            yield Handle(middle, Look.NEW_VERTEX, "Add point", insert)


def _path_handles(path: PathShape, put: Callable[[Shape], Scenario]) -> Iterator[Handle]:
    def edit(index: int, drop: int, *new: Point) -> Scenario:
        points = (*path.points[:index], *map(clean_point, new), *path.points[index + drop :])
        if len(points) < 2:
            raise InputError("A path needs at least two points.")
        return put(path.replace(points=points))

    for index, point in enumerate(path.points):
        replace = partial(edit, index, 1)
        yield Handle(point, Look.VERTEX, "Move point", replace, remove=replace)
    for index, (start, end) in enumerate(pairwise(path.points), 1):
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        yield Handle(middle, Look.NEW_VERTEX, "Add point", partial(edit, index, 0))
