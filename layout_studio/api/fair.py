"""The parts of a `FairProblem`."""

from layout_studio.core.links import Spacing
from layout_studio.kinds.fair.problem import (
    Access,
    Area,
    CrossAisles,
    Egress,
    Exhibitor,
    Exit,
    Market,
    Stand,
    StandType,
    Zone,
)

__all__ = [
    "Access",
    "Area",
    "CrossAisles",
    "Egress",
    "Exhibitor",
    "Exit",
    "Market",
    "Spacing",
    "Stand",
    "StandType",
    "Zone",
]
