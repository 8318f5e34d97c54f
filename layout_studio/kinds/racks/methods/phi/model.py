"""What the kernels know of a problem.

Lengths are in units of a typical object. The bodies are the items followed by the convex pieces of
the zones, which are massless and never move.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.core.shapes import Circle
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem import Zone
from layout_studio.kinds.racks.problem.body_table import Outlines, convex_parts

X, Y, ANGLE = range(3)  # The columns of poses, and of their gradient.
RADIUS = -1, 0  # After the poses, for the goal "smallest".
NORMAL_X, NORMAL_Y = 2, 3  # Corners have X, Y and the outward normal of the side that starts there.
Z = 2  # Second moments have rows and columns X, Y and Z.
ROUND, BOX, SHRINKING = range(3)


class Bodies(NamedTuple):
    corners: Floats
    firsts: Ints  # Body i has the corners from firsts[i] up to firsts[i + 1].
    roundings: Floats
    reaches: Floats
    movable: Bools


class Spacing(NamedTuple):
    """What decides how near to each other two items may stand."""

    clearance: float
    balls: Bools
    heights: Floats


class Wall(NamedTuple):
    shape: int
    limits: Floats  # Item x rack x axis: see `outline_limits`.


class Balance(NamedTuple):
    shares: Floats  # Of the total mass.
    target: Floats  # NaN where free.
    stiffness: float  # It makes an offset of the centre of mass cost as much as one overlap.


class InertiaLimits(NamedTuple):
    shares: Floats
    second_moments: Floats
    levels: Floats  # Item x rack: the height of the item's centre.
    limits: Floats  # For each of the MOMENTS, per unit of mass. Infinite where free.


class Model(NamedTuple):
    bodies: Bodies
    spacing: Spacing
    wall: Wall
    balance: Balance
    inertia: InertiaLimits


class Weights(NamedTuple):
    """The terms of the penalty, in one stage of a solve."""

    radius: float = 0.0
    balance: float = 0.0
    tolerance: float = 0.0  # The offset from the target that costs nothing.
    inertia: float = 0.0
    room: float = 0.0  # Kept around every object, on top of the clearances.
    spring: float = 0.0  # The stiffness of the springs between `Scratch.contacts`.


class Piece(NamedTuple):
    rack: int
    center: Floats
    outline: Floats
    rounding: float


def pieces_of(zone: Zone) -> list[Piece]:
    if isinstance(shape := zone.shape, Circle):
        return [Piece(zone.rack, np.array(shape.center, float), np.zeros((1, 2)), shape.radius)]
    return [Piece(zone.rack, c := part.mean(axis=0), part - c, 0.0) for part in convex_parts(shape)]


def model_of(instance: Instance, pieces: list[Piece], unit: float) -> Model:
    problem, table = instance.problem, instance.problem.bodies
    outlines = Outlines(
        np.vstack([table.outlines.corners, *(piece.outline for piece in pieces)]) / unit,
        np.append(table.outlines.counts, [len(piece.outline) for piece in pieces]).astype(int),
    )
    sides = outlines.following - outlines.corners
    lengths = np.maximum(np.linalg.norm(sides, axis=1, keepdims=True), 1e-300)
    roundings = np.append(table.roundings, [piece.rounding for piece in pieces]) / unit
    bodies = Bodies(
        corners=np.hstack([outlines.corners, sides[:, ::-1] * (1, -1) / lengths]),
        firsts=np.append(outlines.firsts, len(outlines.corners)),
        roundings=roundings,
        reaches=roundings + outlines.radii,
        movable=np.pad(instance.movable, (0, len(pieces))),
    )
    wall = BOX if problem.container.type == "cuboid" else ROUND
    second_moments, limits = table.second_moments / unit**2, instance.inertia_limits / unit**2
    free = instance.shares[instance.movable]
    return Model(
        bodies,
        Spacing(problem.clearance / unit, table.balls, table.heights / unit),
        Wall(SHRINKING if problem.goal == "smallest" else wall, instance.limits / unit),
        Balance(instance.shares, instance.target / unit, 1 / max(float(free @ free), 1e-8)),
        InertiaLimits(instance.shares, second_moments, instance.levels / unit, limits),
    )
