"""The settings in which rounds of the search differ, so that threads do not repeat each other."""

from typing import NamedTuple, Self

import numpy as np

WIDTHS = (1, 2, 3, 5, 8, 12, 17, 24, 34, 48, 68, 96, 136, 192, 272, 384, 512)


class Style(NamedTuple):
    least_fill: float = 0.98  # Of a pair of blocks in their hull.
    most_joined: int = 3000
    reach: float = 0.04  # A gap that counts as touching, as a share of the block's side.
    crowd_penalty: float = 0.2  # Blocks of few, large boxes come first.
    thrift: float = 2.0  # How much a block's value for its volume and mass counts.
    pulls: tuple[float, ...] = (1.0, 1.0, 1.0)  # Weights of the distances to a corner.

    @classmethod
    def drawn(cls, dice: np.random.Generator) -> Self:
        return cls(
            least_fill=dice.uniform(0.98, 1),
            reach=dice.uniform(0.02, 0.05),
            crowd_penalty=dice.uniform(0.1, 0.3),
            thrift=dice.uniform(1, 5),
            pulls=tuple(dice.uniform(0.7, 1.3, 3)),
        )


USUAL = Style()
