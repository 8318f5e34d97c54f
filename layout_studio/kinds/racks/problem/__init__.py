"""The racks problem: objects on shelves in a container, in balance."""

import math
from collections import deque
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, field_validator

from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Placement, added_to_placements
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.shapes import Shape
from layout_studio.core.units import METRES, Unit, round_step
from layout_studio.core.value import (
    Coordinate,
    Distance,
    Flag,
    Index,
    LengthPower,
    Name,
    NonNegative,
    Positive,
    Value,
    optional,
)
from layout_studio.kinds.racks.problem.bodies import Body
from layout_studio.kinds.racks.problem.body_table import BodyTable
from layout_studio.kinds.racks.problem.hulls import CylinderHull, Hull

Moment = Annotated[NonNegative, LengthPower(2)]
Limits = tuple[Moment | None, Moment | None, Moment | None]
NO_LIMITS: Limits = (None, None, None)
MOMENTS = "Jx", "Jy", "Jz", "Jxy", "Jxz", "Jyz"
MOST_RACKS = 100  # Solvers keep tables with an entry for every object on every rack.
_recent_tables: deque[tuple[object, BodyTable]] = deque(maxlen=4)


class Item(Value):
    """`rack` pins it to the rack with that index."""

    id: Name
    shape: Body
    mass: Positive
    rack: Index | None = None


class Zone(Value):
    """Nothing on that rack may stand in or over it."""

    id: Name
    rack: Index
    shape: Shape
    enabled: Flag = optional(True)


class Inertia(Value):
    """Upper limits about the centre of mass: Jx, Jy, Jz, and the sizes of Jxy, Jxz, Jyz."""

    axial: Limits | None = NO_LIMITS
    products: Limits | None = NO_LIMITS


class PlacementFields(Value):
    """Racks count from 0."""

    rack: Index | None = None


class RacksProblem(Problem):
    """`racks` are the heights of the shelves. For the goal "smallest", the radius is no limit."""

    kind: Literal["racks"] = "racks"
    container: Hull
    racks: Annotated[tuple[Coordinate, ...], Field(min_length=1, max_length=MOST_RACKS)]
    every_rack_used: Flag = True
    goal: Literal["balance", "smallest"] = "balance"
    target: tuple[Coordinate | None, Coordinate | None, Coordinate | None] = (0.0, 0.0, None)
    tolerance: Distance | None = None
    inertia: Inertia | None = None
    clearance: Distance = 0.0
    wall_clearance: Distance = 0.0
    items: tuple[Item, ...] = ()
    zones: tuple[Zone, ...] = ()

    named_groups: ClassVar = ("items", "zones")
    placement_fields: ClassVar = added_to_placements(PlacementFields) | {"angle"}
    references: ClassVar = {PLACEMENTS: ("item",)}
    feature_titles: ClassVar = {
        f"items.shape.type={shape}": f"{shape}s" for shape in ("cylinder", "sphere", "prism")
    }

    @classmethod
    def blank(cls, units: Unit = "m") -> Self:
        size = round_step(1 / METRES[units])
        return cls(container=CylinderHull(radius=size, height=size), racks=(0,)).in_units(units)

    @property
    def dimensions(self) -> int:
        return 3

    def features(self) -> frozenset[str]:
        idle = set() if self.limits_inertia else {"inertia", "inertia.axial", "inertia.products"}
        return super().features() - idle - ({"tolerance"} if self.offset_limit is None else set())

    @property
    def offset_limit(self) -> float | None:
        """The tolerance, where it counts: the goal "balance" has no use for one."""
        return self.tolerance if self.goal == "smallest" else None

    @property
    def inertia_limits(self) -> tuple[float | None, ...]:
        """For each of the MOMENTS."""
        inertia = self.inertia or Inertia()
        return *(inertia.axial or NO_LIMITS), *(inertia.products or NO_LIMITS)

    @property
    def limits_inertia(self) -> bool:
        return any(limit is not None for limit in self.inertia_limits)

    @property
    def bodies(self) -> BodyTable:
        """Remembered by the identity of `items`, since hashing them would take about as long."""
        for items, table in tuple(_recent_tables):
            if items is self.items:
                return table
        table = BodyTable([item.shape for item in self.items])
        _recent_tables.append((self.items, table))
        return table

    @property
    def slack(self) -> float:
        """Faults below this length are rounding."""
        bodies = self.bodies
        return float(1e-7 * bodies.heights.max() + 1e-9 * bodies.reaches.max()) if self.items else 0

    @property
    def noise(self) -> float:
        """An offset of the centre of mass below this length is rounding."""
        return self.slack / 10

    @property
    def objective_scale(self) -> float:
        """Large enough that no layout beats a bound just by using the `slack`."""
        bodies = self.bodies
        return 2 * float(max(bodies.heights.max(), bodies.reaches.max())) if self.items else 1.0

    def ceiling(self, rack: int) -> float:
        return min([*self.racks[rack + 1 : rack + 2], self.container.height])

    def rack_title(self, rack: int) -> str:
        return f"{rack_name(rack).capitalize()}, at {self.length_text(self.racks[rack])}"

    def seated(self, placements: Sequence[Placement]) -> Sequence[Placement]:
        """An object follows its rack, and stays on it when its height changes."""
        heights, slack = {item.id: item.shape.height for item in self.items}, self.slack

        def on_its_rack(one: Placement) -> Placement:
            rack = min(one.rack or 0, len(self.racks) - 1)
            z = denoised(self.racks[rack] + heights[one.item] / 2, slack / 100)
            stays = rack == one.rack and abs(z - one.center[2]) <= slack
            return one if stays else one.replace(rack=rack, center=(*one.center[:2], z))

        return [on_its_rack(one) if one.item in heights else one for one in placements]

    @field_validator("racks")
    @classmethod
    def _rising(cls, racks: tuple[float, ...]) -> tuple[float, ...]:
        if any(lower >= upper for lower, upper in pairwise(racks)):
            raise ValueError("the heights should rise from one rack to the next")
        return racks


def rack_name(index: int) -> str:
    """People count racks from 1, and files from 0."""
    return f"rack {index + 1}"


def denoised(value: float, noise: float) -> float:
    """0 if it is no larger than the noise, and otherwise without the digits far below that."""
    if abs(value) <= noise:
        return 0.0
    return round(float(value), 4 - math.floor(math.log10(noise))) if noise else value


def moments_of(second: Floats) -> Floats:
    """The MOMENTS, from the sum of mass times the outer product of position, or from many."""
    squares = second[..., (0, 1, 2), (0, 1, 2)]
    axial = squares[..., (1, 0, 0)] + squares[..., (2, 2, 1)]
    return np.concatenate([axial, second[..., (0, 0, 1), (1, 2, 2)]], axis=-1)
