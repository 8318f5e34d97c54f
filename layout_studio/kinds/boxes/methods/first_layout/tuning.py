"""The numbers that tune the first layout. None of them affects whether it is valid.

The merit of a block is a product of factors, each raised to one of the powers here.
"""

from typing import NamedTuple

import numpy as np

# The shortlist holds SHORTLIST_WORK / pieces items, and at least SHORTEST_LIST. More choice packs
# more densely, and takes longer for each piece.
SHORTLIST_WORK = 1_500_000
SHORTEST_LIST = 160
REFILL_AFTER = 0.2  # The share of the shortlist that is used up when it is topped up.
NARROW = 0.2  # A side is narrow if this share of those in the shortlist are shorter.
LEAST_SUPPORT = 0.75  # Even where less is asked for, so that stacks look steady.
USUAL_FILL = 0.7  # What a container is expected to hold, when choosing one.
VALUE_POWER = 3.0  # For "fill", of an item's value for the room or the mass that it takes.
DENSITY_POWER = 0.05  # Of heavy items, which then go in first and lie low.
# Without a layout, other styles are tried until so many pieces have been handled.
PIECES_TO_TRY = 2500
MOST_TRIES = 60
MENDING_ROUNDS = 12  # Taking a piece out of a stale start may leave the next without support.
# From so many pieces on, the search tries RESTARTS more styles before it turns to `rebuilding`.
MANY_PIECES = 300
RESTARTS = 12
BLOCKS_IN_A_STEP = 50  # A few milliseconds' worth.


class Style(NamedTuple):
    """What differs from one try to the next. The defaults did best on mixed random loads."""

    size_power: float = 0.15  # Of large blocks, against a close fit.
    length_power: float = 0.25  # Of long pieces to begin a shelf, whose depth they set.
    age_power: float = 0.3  # Of items that have waited long, which would clog the shortlist.
    frailty_power: float = 0.5  # Of frail items where no strength is needed.
    sliver: float = 0.6  # Room of less than so many narrow sides counts as lost.
    choice: float = 1.0  # A factor on the size of the shortlist.
    noise: float = 0.0  # The spread of random factors on the merits of turns and containers.
    largest_first: bool = False  # Of containers, instead of the cheapest.

    def varied(self, rng: np.random.Generator, spread: float) -> "Style":
        """With random factors on the powers and the sliver."""
        size, length, age, frailty, sliver = (self[:5] * rng.lognormal(0, spread, 5)).tolist()
        return Style(size, length, age, frailty, sliver, *self[5:])


def after_a_failure(rng: np.random.Generator) -> Style:
    return Style(noise=rng.random() ** 2, largest_first=rng.random() < 0.5).varied(rng, 0.8)


def for_a_restart(rng: np.random.Generator) -> Style:
    return Style(choice=4.0, largest_first=rng.random() < 0.2).varied(rng, 0.5)
