"""Annealing in which units may overlap, at a price.

Each unit has its own price, which rises while it overlaps by more than an allowance and falls
otherwise. The allowance shrinks to nothing as the plant cools, so units slip past each other at
first and are apart in the end, however strong their links or tight the floor.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Bools, Floats
from layout_studio.kinds.boxes.methods.floor_annealing.site import (
    CENTER,
    EXTENT_RATE,
    FLOOR,
    HALF,
    ROOM,
    WEIGHT,
    Site,
)
from layout_studio.kinds.boxes.methods.floor_annealing.sweeping import Climate, sweep

WORK_PER_STEP = 600_000  # About 10 ms.
STAGES = 60
HOT, COLD = 0.7, 0.003  # Temperatures, in usual forces times usual lengths.
HOT_WEIGHT, LEAST_WEIGHT = 0.2, 0.15  # In usual forces per usual length.
HOT_ALLOWANCE = 0.6  # As a share of a unit's area.
ADAPTATION = 6.0  # The logarithm of the factor by which a weight can change in one cooling.
PRISING_SWEEPS, PRISING_GROWTH = 15, 1.2


class Schedule(NamedTuple):
    """`heat` runs from 0 to 1, which melts the plant. `firmness` multiplies overlaps' prices."""

    heat: float
    sweeps: int
    firmness: float


def anneal(
    site: Site, state: Floats, loose: Bools, schedule: Schedule, rng: np.random.Generator
) -> Iterator[None]:
    """Cool the `loose` bodies of `state`. Small overlaps may remain."""
    heat, sweeps, firmness = schedule
    state[WEIGHT, : site.units] = firmness * HOT_WEIGHT**heat * site.force / site.length
    warmths, growth = np.linspace(heat, 0, STAGES).tolist(), 1 + ADAPTATION / sweeps
    climates = [_climate(site, warmth, growth, firmness) for warmth in warmths]
    return _pass_through(site, state, loose, climates, max(1, sweeps // STAGES), rng)


def prise_apart(
    site: Site, state: Floats, loose: Bools, rng: np.random.Generator
) -> Iterator[None]:
    """After `anneal`, raise the price of the remaining overlaps quickly."""
    climate = _climate(site, 0.0, PRISING_GROWTH, 1.0)
    return _pass_through(site, state, loose, [climate], PRISING_SWEEPS, rng)


def _climate(site: Site, warmth: float, growth: float, firmness: float) -> Climate:
    temperature = COLD * (HOT / COLD) ** warmth**0.5
    return Climate(
        temperature=temperature * site.force * site.length,
        stride=site.length * min(1.5, 0.05 + 5 * temperature),
        allowance=HOT_ALLOWANCE * warmth**1.5 / firmness + 1e-4,
        growth=growth,
        least_weight=LEAST_WEIGHT * site.force / site.length,
    )


def _pass_through(
    site: Site,
    state: Floats,
    loose: Bools,
    climates: list[Climate],
    sweeps: int,
    rng: np.random.Generator,
) -> Iterator[None]:
    units, fences, seed = np.flatnonzero(loose), _fences(site, state), rng.integers(2**62, size=1)
    per_visit = 40 + len(loose) + 4 * len(site.partners) // site.units
    per_step, since_step = max(1, WORK_PER_STEP // (len(units) * per_visit)), 0
    for climate in climates:
        for done in range(0, sweeps, per_step):
            count = min(per_step, sweeps - done)
            sweep(site, state, fences, units, loose, climate, count, seed)
            since_step += count
            if since_step >= per_step:
                since_step = 0
                yield


def _fences(site: Site, state: Floats) -> Floats:
    """At the pieces' extent where that costs, and otherwise at the walls."""
    pieces, extents = state[:, : site.pieces], np.zeros((len(site.floors), 2))
    np.maximum.at(extents, pieces[FLOOR].astype(int), (pieces[CENTER:HALF] + pieces[HALF:FLOOR]).T)
    priced = site.floors[:, EXTENT_RATE : EXTENT_RATE + 2] > 0
    return np.where(priced, extents, site.floors[:, ROOM : ROOM + 2])
