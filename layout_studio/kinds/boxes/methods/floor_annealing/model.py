"""A plant as arrays for the kernels.

Its *bodies* are the units that may move, then the locked pieces, then the zones of every floor.
A *state* has a column for each body, and the rows named below.
"""

from typing import NamedTuple

from layout_studio.core.geometry import Floats, Ints

# The centre, the half sides and the position costs take a row for each axis. WEIGHT scales the
# penalty for the body's overlaps. The rows after it never change.
CENTER, HALF, FLOOR, WEIGHT, TURNABLE, POSITION_RATE, ROWS = 0, 2, 4, 5, 6, 7, 9
AHEAD, BEHIND = 0, 1
NO_OBSTACLE = -1e30  # The gap between bodies that may overlap.
ROOM, EXTENT_RATE, FLOOR_COST = 0, 2, 4  # Columns of `Model.floors`; the first two are per axis.
SPLIT = 2  # The column of `Links.rates` after those of the two axes.


class Links(NamedTuple):
    """Each is listed at both ends: body i has those from `first[i]` to `first[i + 1]`."""

    first: Ints
    partners: Ints
    rates: Floats


class Model(NamedTuple):
    units: int
    pieces: int  # The units and the locked pieces.
    length: float  # A usual side of a unit, with its clearance.
    rate: float  # What it usually costs to move a unit, per length.
    floors: Floats
    gaps: Floats  # [AHEAD, axis, i, j] is the room needed where j lies beyond i; BEHIND, before i.
    links: Links
