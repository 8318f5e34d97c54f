"""The settings in which rounds of the search differ, so that threads do not repeat each other."""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.kinds.boxes.methods.instance import Instance

WIDTHS = (1, 2, 3, 5, 8, 12, 17, 24, 34, 48, 68, 96, 136, 192, 272, 384, 512)
FEW_ALIKE = 5


class Style(NamedTuple):
    least_fill: float = 0.98  # Of a pair of blocks in their hull.
    most_joined: int = 0
    reach: float = 0.04  # A gap that counts as touching, as a share of the block's side.
    crowd_penalty: float = 0.4  # Blocks of few, large boxes come first.
    thrift: float = 2.0  # How much a block's value for its volume and mass counts.
    pulls: tuple[float, ...] = (1.0, 1.0, 1.0)  # Weights of the distances to a corner.
    from_both_ends: bool = False

    @classmethod
    def drawn(cls, instance: Instance, rng: np.random.Generator) -> Self:
        """Pairs of unlike blocks pay off where there are few boxes of each sort."""
        varied = instance.free.sum() < FEW_ALIKE * len(set(instance.turns))
        return cls(
            least_fill=rng.uniform(0.98, 0.99) if varied else rng.uniform(0.99, 1),
            most_joined=3000 if varied else 1500 * (rng.random() < 0.3),
            from_both_ends=rng.random() < 0.4,
            reach=rng.uniform(0.02, 0.05),
            crowd_penalty=rng.uniform(0.3, 0.6),
            thrift=rng.uniform(1, 5),
            pulls=tuple(rng.uniform(0.7, 1.3, 3)),
        )


USUAL = Style()
