"""The numbers that tune the first layout. None of them affects whether it is valid."""

from typing import NamedTuple

import numpy as np

# The dock holds DOCK_WORK / pieces items, and at least SMALLEST_DOCK. More choice packs more
# densely, and takes longer for each piece.
DOCK_WORK = 1_500_000
SMALLEST_DOCK = 200
RESTOCK_AT = 0.85  # The share of the dock that is left when it is topped up.
USUAL_FILL = 0.7  # What a container is expected to hold, when choosing one.
VALUE_POWER = 3.0  # For "fill", the pull of an item's value for the room or mass that it takes.
DENSITY_POWER = 0.05  # The pull of heavy items, which then go in first and lie low.
# Without a layout, other styles are tried until so many pieces have been handled.
PIECES_TO_TRY = 2500
MOST_TRIES = 60
MENDING_ROUNDS = 12  # Taking a piece out of a stale start may leave the next without support.


class Style(NamedTuple):
    """What differs from one try to the next."""

    size_power: float = 0.3  # The pull of large blocks, against that of a close fit.
    length_power: float = 0.5  # The pull of long pieces to begin a shelf, whose depth they set.
    sliver: float = 1.0  # Room narrower than so many usual sides counts as lost.
    noise: float = 0.0  # The spread of random factors on turns and containers.
    largest_first: bool = False  # Of containers, instead of the cheapest.
    flat_power: float = 0.15  # The pull of lying flat, which leaves a wide top to build on.


def random_style(dice: np.random.Generator, noise: float) -> Style:
    size, length, sliver, spread, largest = dice.random(5).tolist()
    return Style(0.05 + size**2, length, 0.3 + 1.2 * sliver, noise * spread, largest < 0.5)
