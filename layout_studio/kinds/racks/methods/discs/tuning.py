"""The tuning numbers of the search for discs. Lengths are in units of a typical radius."""

from typing import NamedTuple


class Phase(NamedTuple):
    """A temperature is the share of the circle's radius that a typical uphill hop loses."""

    share: float  # Of a round's hops.
    pressure: float  # For each unit of the circle's radius.
    first_temperature: float
    last_temperature: float


SHAPING = Phase(0.85, 0.12, 1e-3, 1.5e-4)  # Only the large discs, very soft.
FINISHING = Phase(0.15, 0.02, 3e-4, 5e-5)  # All discs.
HARDENING = 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8  # The pressures that then remove the overlap.
DENSITY = 0.83  # Of a good packing, from which its radius is estimated.
SMALL_RADIUS = 0.45  # Smaller discs are left out of the shaping,
SMALL_SHARE = 0.012  # up to this share of the area, and of the mass if that counts.

FIRST_HOPS_PER_DISC = 10.0  # The length of the first round.
GROWTH = 4  # Each round is so many times as long as the last,
MOST_HOPS_PER_PAIR = 200  # up to this, beyond which another round does more than a longer one.
MOVE_SHARE = 0.1  # Of the hops; the rest are swaps.
SWAP_SPAN = 1.5  # About how many places in the order of size a swap skips.
INSERTION_SAMPLES = 2000  # Points tried in the search for a vacancy for a small disc.

MEMORY = 4  # Moves that L-BFGS remembers.
WINDOW = 4  # Iterations between two looks at its progress.
LEAST_GAIN = 1e-6  # A window that gains less, times the pressure squared, ends a descent.
HOP_ITERATIONS = 200
HARDENING_ITERATIONS = 2000
SKIN = 0.7  # Pairs with a smaller gap are listed as neighbours.
MOST_COMPARED = 30_000_000  # Pairs, in one descent. It lets a stop be seen with thousands of discs.
