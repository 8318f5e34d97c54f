"""The plainest blocks: boxes of one shape in rows, columns and layers."""

from functools import lru_cache

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.instance import BlockInstance
from layout_studio.kinds.boxes.methods.blocks.tuning import MOST_GRIDS


def grids_for(instance: BlockInstance) -> Ints:
    """Rows of a shape and its numbers along the axes, those with the fewest boxes first."""
    masses = instance.masses[instance.sorts]
    payloads = np.full(len(masses), instance.payload)
    counts = _at_most(instance.counts[instance.sorts], payloads, masses)
    most = np.minimum(instance.room // instance.sizes, counts[:, None]).astype(np.int64)
    most[:, 2] = 1 + _at_most(most[:, 2] - 1, instance.max_pressures(), masses / instance.areas)
    singles, several = np.flatnonzero(most.all(axis=1)), most.all(axis=1) & (counts > 1)
    share = max(8, MOST_GRIDS // max(int(several.sum()), 1))
    grids = [
        (shape, *numbers)
        for shape in np.flatnonzero(several).tolist()
        for numbers in _numbers(tuple(most[shape].tolist()), int(counts[shape]), share)[1:]
    ]
    table = np.array(grids, np.int64).reshape(-1, 4)
    table = table[np.argsort(table[:, 1:].prod(axis=1), kind="stable")]
    return np.vstack([np.column_stack([singles, np.ones((len(singles), 3), np.int64)]), table])


def _at_most(numbers: Ints, limits: Floats, each: Floats) -> Ints:
    """The numbers, cut down so that so many of `each` stay within the limits."""
    allowed = np.where(limits < 0, 0.0, numbers)
    np.divide(limits * (1 + 1e-12), each, out=allowed, where=allowed * each > limits.clip(0))
    return np.minimum(numbers, allowed.astype(np.int64))


@lru_cache(maxsize=256)
def _numbers(most: tuple[int, ...], count: int, share: int) -> list[tuple[int, ...]]:
    """All grids of up to `count` boxes, thinned out until there are no more than `share`."""
    for choices in (24, 16, 11, 8, 6, 4, 3, 2):
        counts = [_spread(number, choices) for number in most]
        grids: list[tuple[int, ...]] = [
            (along, across, up)
            for up in counts[2]
            for across in counts[1]
            if across * up <= count
            for along in _spread(min(most[0], count // (across * up)), choices)
        ]
        if len(grids) <= share:
            break
    return grids


@lru_cache(maxsize=4096)
def _spread(most: int, choices: int) -> tuple[int, ...]:
    """At most so many numbers from 1 to `most`, in a geometric series if they cannot be all."""
    if most <= choices:
        return tuple(range(1, most + 1))
    return tuple(sorted({round(most ** (at / (choices - 1))) for at in range(choices)}))
