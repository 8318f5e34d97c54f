"""The numbers that tune the block search."""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.kinds.boxes.methods.instance import Instance

WIDTHS = (1, 2, 3, 5, 8, 12, 17, 24, 34, 48, 68, 96, 136, 192, 272, 384, 512)  # By round.
FEW_ALIKE = 5  # With fewer boxes per sort than this, pairs of unlike blocks pay off.
ROOMY = 0.75  # A load that takes less of the container is built from one corner.
FIRST_CUT, LEAST_CUT = 0.08, 0.003  # The shares of its length by which a load is shortened.
FAILURES_PER_WIDTH = 2  # At the least cut, after which the beam widens.

MOST_GRIDS = 8000  # Blocks of one shape of box, among all shapes.
MOST_SORTS = 6  # In one block.
MOST_PAIRS = 6_000_000  # To look at for blocks to join.
MOST_SPACES, MOST_MOVES = 8000, 20_000  # In one load.
MOST_MEASURED = 200  # Blocks whose contacts are measured for one choice.
CELLS = 2048  # Entries for each axis in the table of usable lengths.
MOVES_PER_FILTER = 4  # How often blocks that no longer fit are dropped. Rarer among thousands.
WORK_PER_STEP = 3_000_000  # A unit is about one look at a block.


class Settings(NamedTuple):
    """Those that are drawn anew for each round, so that rounds and threads differ."""

    least_fill: float = 0.98  # The share of their bounding box that two joined blocks must fill.
    most_joined: int = 0  # How many such pairs are made.
    contact_gap: float = 0.04  # A gap that counts as touching, as a share of the block's side.
    count_exponent: float = 0.4  # How much blocks of few, large boxes are preferred.
    value_exponent: float = 2.0  # How much a block's value for its volume and mass counts.
    axis_weights: tuple[float, ...] = (1.0, 1.0, 1.0)  # In a space's distance to a corner.
    from_both_ends: bool = False  # Of the container's longest side.

    @classmethod
    def drawn(cls, instance: Instance, rng: np.random.Generator) -> Self:
        varied = instance.free.sum() < FEW_ALIKE * len(set(instance.turns))
        return cls(
            least_fill=rng.uniform(0.98, 0.99) if varied else rng.uniform(0.99, 1),
            most_joined=3000 if varied else 1500 * (rng.random() < 0.3),
            from_both_ends=rng.random() < 0.4,
            contact_gap=rng.uniform(0.02, 0.05),
            count_exponent=rng.uniform(0.3, 0.6),
            value_exponent=rng.uniform(1, 5),
            axis_weights=tuple(rng.uniform(0.7, 1.3, 3)),
        )
