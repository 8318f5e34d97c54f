"""Chooses the depths of the bands, and their order across each hall."""

from collections.abc import Sequence

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Floats
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.estimate import Estimate
from layout_studio.kinds.fair.methods.blocks.interior import Depths, Interior
from layout_studio.kinds.fair.methods.blocks.modules import Profile


def choose_bands(
    interiors: Sequence[Interior],
    start: Sequence[Depths],
    walls: Floats,
    estimate: Estimate,
    moves: int,
    rng: np.random.Generator,
    checkpoint: Checkpoint,
) -> tuple[list[Depths], float]:
    """Each interior's depths, by local search, and their value with the `walls`' supply."""
    choices = [profile.depth for profile in estimate.profiles if not profile.wall]

    def laid(interior: Interior, depths: Depths) -> tuple[Depths, Floats]:
        supply, bands = estimate.no_supply(), interior.positions(depths)
        for depth, at in bands:
            supply[estimate.profiles[Profile(depth)]] += interior.supply(depth)[at]
        return tuple(depth for depth, _ in bands), supply

    current = [laid(*pair) for pair in zip(interiors, start, strict=True)]
    total = walls + sum(supply for _, supply in current)
    best = estimate.value(total)
    for _ in range(moves * len(interiors)):
        checkpoint()
        at = int(rng.integers(len(interiors)))
        if rng.random() < tuning.FRESH_BANDS:
            offered = sorted({*current[at][0], *rng.choice(choices, 2).tolist()})
            rates = dict(zip(offered, rng.normal(1, 0.05, len(offered)).tolist(), strict=True))
            trial = laid(interiors[at], interiors[at].best_depths(rates))
        else:
            trial = laid(interiors[at], changed(current[at][0], choices, rng))
        supply = (total - current[at][1] + trial[1]).clip(0)
        better = best + 1e-7 * abs(best)
        if estimate.ceiling(supply) > better and (value := estimate.value(supply)) > better:
            current[at], total, best = trial, supply, value
    return [depths for depths, _ in current], best


def changed(depths: Depths, choices: Sequence[float], rng: np.random.Generator) -> Depths:
    """With a few bands added, replaced, moved or removed."""
    bands = list(depths)
    for _ in range(rng.integers(1, 4)):
        action, pick, place, other = rng.random(4).tolist()
        pool = bands if bands and pick < 0.3 else choices
        depth, at = pool[int(other * len(pool))], int(place * len(bands))
        if action < 0.3 or not bands:
            bands.insert(int(place * (len(bands) + 1)), depth)
        elif action < 0.75:
            bands[at] = depth
        elif action < 0.9:
            bands.insert(int(other * len(bands)), bands.pop(at))
        else:
            del bands[at]
    return tuple(bands)
