"""A plant as arrays for the kernels.

Its *bodies* are the units that may move, then the locked pieces, then the zones of every floor.
A *state* has a column for each body, and the rows named below.
"""

from typing import NamedTuple

from layout_studio.core.geometry import Bools, Floats, Ints

# The centre and the half sides take two rows each. WEIGHT is the price of the body's overlaps.
CENTER, HALF, FLOOR, WEIGHT, ROWS = 0, 2, 4, 5, 6
AHEAD, BEHIND = 0, 1
NO_OBSTACLE = -1e30  # The gap between bodies that may overlap.
ROOM, EXTENT_RATE, RENT = 0, 2, 4  # Columns of `Site.floors`; the first two are per axis.
SPLIT = 2  # The column of `Site.rates` after those of the two axes.


class Site(NamedTuple):
    """`gaps[AHEAD, axis, i, j]` is the room needed where j lies beyond i; BEHIND is the reverse.

    Each link is listed at both ends: body i has those from `first_link[i]` to `first_link[i + 1]`.
    `length` is a usual side of a unit, with its clearance, and `force` what it usually costs to
    move one by a unit of length.
    """

    units: int
    pieces: int
    length: float
    force: float
    floors: Floats
    gaps: Floats
    turnable: Bools
    position_rates: Floats
    first_link: Ints
    partners: Ints
    rates: Floats
