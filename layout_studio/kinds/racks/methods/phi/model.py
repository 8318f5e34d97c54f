"""What the kernels know of a problem.

Lengths are in units of a typical object, and masses sum to 1. The bodies are the items followed
by the convex pieces of the zones, which are massless and never move.
"""

from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, Geometry, Ints, polygon_geometry
from layout_studio.core.shapes import Circle, Shape
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem.body_table import Outlines
from layout_studio.kinds.racks.problem.hulls import CuboidHull

ROUND, BOX, SHRINKING = range(3)


class Model(NamedTuple):
    corners: Floats  # Rows of x, y and the outward normal of the side that starts there.
    firsts: Ints  # Body i has the corners from firsts[i] up to firsts[i + 1].
    roundings: Floats
    reaches: Floats
    movable: Bools
    balls: Bools
    heights: Floats
    masses: Floats
    spreads: Floats  # Rows of the mean xx, yy, xy and zz over an item.
    levels: Floats
    limits: Floats
    target: Floats  # x and y; NaN where free.
    inertia_limits: Floats  # Infinite where free.
    wall: int
    clearance: float


class Aim(NamedTuple):
    """The weights of one stage of a solve."""

    squeeze: float = 0.0  # The cost of a unit of radius.
    balance: float = 0.0
    allowance: float = 0.0  # The offset from the target that costs nothing.
    inertia: float = 0.0
    room: float = 0.0  # Kept around every object, on top of the clearances.
    spring: float = 0.0


class Piece(NamedTuple):
    rack: int
    center: Floats
    outline: Floats
    rounding: float


def zone_pieces(instance: Instance) -> list[Piece]:
    return [one for zone in instance.problem.zones for one in _pieces(zone.rack, zone.shape)]


def model_of(instance: Instance, pieces: list[Piece], unit: float) -> Model:
    problem, mass = instance.problem, instance.masses.sum()
    bodies = problem.bodies
    outlines = Outlines(
        np.vstack([bodies.outlines.corners, *(piece.outline for piece in pieces)]) / unit,
        np.append(bodies.outlines.counts, [len(piece.outline) for piece in pieces]).astype(int),
    )
    roundings = np.append(bodies.roundings, [piece.rounding for piece in pieces]) / unit
    limits = [np.inf if limit is None else limit for limit in problem.inertia_limits]
    wall = BOX if isinstance(problem.container, CuboidHull) else ROUND
    return Model(
        corners=_with_normals(outlines),
        firsts=np.append(outlines.firsts, len(outlines.corners)),
        roundings=roundings,
        reaches=roundings + outlines.radii,
        movable=np.pad(instance.movable, (0, len(pieces))),
        balls=bodies.balls,
        heights=instance.heights / unit,
        masses=instance.masses / mass,
        spreads=np.ascontiguousarray(bodies.spreads[:, (0, 1, 0, 2), (0, 1, 1, 2)]) / unit**2,
        levels=instance.levels / unit,
        limits=instance.limits / unit,
        target=np.array(problem.target[:2], float) / unit,
        inertia_limits=np.array(limits) / (mass * unit**2),
        wall=SHRINKING if problem.goal == "smallest" else wall,
        clearance=problem.clearance / unit,
    )


def _with_normals(outlines: Outlines) -> Floats:
    sides = outlines.following - outlines.corners
    lengths = np.maximum(np.linalg.norm(sides, axis=1, keepdims=True), 1e-300)
    return np.hstack([outlines.corners, sides[:, ::-1] * (1, -1) / lengths])


def _pieces(rack: int, shape: Shape) -> list[Piece]:
    if isinstance(shape, Circle):
        return [Piece(rack, np.array(shape.center, float), np.zeros((1, 2)), shape.radius)]
    pieces = []
    for part in _convex_parts(polygon_geometry(shape)):
        center = np.array(part.centroid.coords[0])
        clockwise = shapely.get_coordinates(part.convex_hull)
        pieces.append(Piece(rack, center, clockwise[:0:-1] - center, 0.0))
    return pieces


def _convex_parts(polygon: Geometry) -> list[Geometry]:
    """Triangles, merged while they stay convex, since every seam can trap an object."""
    if _is_convex(polygon):
        return [polygon]
    parts: list[Geometry] = []
    for part in shapely.get_parts(shapely.constrained_delaunay_triangles(polygon)):
        grown = part
        for other in [other for other in parts if other.intersects(part)]:
            if _is_convex(both := grown.union(other)):
                parts.remove(other)
                grown = both
        parts.append(grown)
    return [part for part in parts if part.area]


def _is_convex(geometry: Geometry) -> bool:
    return bool(geometry.area >= geometry.convex_hull.area * (1 - 1e-12))
