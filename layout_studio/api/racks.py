"""The parts of a `RacksProblem`."""

from layout_studio.kinds.racks.bodies import Cuboid, Cylinder, Prism, Sphere
from layout_studio.kinds.racks.hulls import (
    ConeHull,
    CuboidHull,
    CylinderHull,
    DomeHull,
    ParaboloidHull,
)
from layout_studio.kinds.racks.problem import Inertia, Item, Zone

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
