"""The parts of a `RacksProblem`."""

from layout_studio.kinds.racks.problem import Inertia, Item, Zone
from layout_studio.kinds.racks.problem.bodies import Cuboid, Cylinder, Prism, Sphere
from layout_studio.kinds.racks.problem.hulls import (
    ConeHull,
    CuboidHull,
    CylinderHull,
    DomeHull,
    ParaboloidHull,
)

__all__ = [
    "ConeHull",
    "Cuboid",
    "CuboidHull",
    "Cylinder",
    "CylinderHull",
    "DomeHull",
    "Inertia",
    "Item",
    "ParaboloidHull",
    "Prism",
    "Sphere",
    "Zone",
]
