"""Ways to give each item a share of a container, so that no load's shares add up to more than 1.

The share of the volume is one. Others come from rescaling each axis with a dual feasible function,
which keeps every row of sides within the container's length (Fekete and Schepers). They see, for
example, that two pieces of more than half of every side cannot share a container.
"""

import functools
import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.bounds import tuning
from layout_studio.kinds.boxes.methods.bounds.tuning import ROUNDING
from layout_studio.kinds.boxes.methods.divisors import exact_unit
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import turn_rows


def shares_of(instance: Instance, items: Ints, counts: Floats, container: int, work: int) -> Floats:
    """A row for each way and a column for each item, infinite where it does not fit.

    The first row is by volume, and the others follow by their total, largest first. About `work`
    products are formed.
    """
    owners, sizes = turn_rows(instance, items.tolist())
    room = instance.room[container]
    fit = (sizes <= room * (1 + ROUNDING) + 10 * instance.tolerance).all(axis=1)
    if not fit.any():
        return np.full((1, len(items)), math.inf)
    gap = np.min([instance.problem.clearances, *instance.gaps.values()], axis=0)
    per_axis = min(max(int((work / fit.sum()) ** (1 / len(room))), 1), tuning.MOST_SCALES)
    scales = [
        np.array(list(islice(_scales(np.minimum(sides / _reach(sides, length), 1)), per_axis)))
        for sides, length in zip((sizes[fit] + gap).T, room + gap, strict=True)
    ]
    products = functools.reduce(lambda a, b: (a[:, None] * b).reshape(-1, a.shape[1]), scales)
    fitting, firsts = np.unique(owners[fit], return_index=True)
    least = np.minimum.reduceat(products, firsts, axis=1)
    best = np.argsort(-(least * counts[fitting]).sum(axis=1), kind="stable")[: tuning.MOST_SCALES]
    shares = np.full((1 + len(best), len(items)), math.inf)
    shares[:, fitting] = least[[0, *best]]
    return shares


def _reach(sides: Floats, length: float) -> float:
    """The longest row of the sides that fits the length."""
    sides = np.unique(sides)
    unit = exact_unit(sides)
    if unit is None or length / unit > tuning.MOST_UNITS:
        return length
    most = int(length / unit * (1 + ROUNDING))
    sums, within = 1, (2 << most) - 1  # Bit n is set if n units can be reached.
    for side in (sides / unit).round().astype(int).tolist():
        for doubling in range((most // side).bit_length()):
            sums |= (sums << (side << doubling)) & within
        if sums >> most:
            break
    return max((sums.bit_length() - 1) * unit, float(sides[-1]))


def _scales(sides: Floats) -> Iterator[Floats]:
    """Distinct rescalings of sides that are given as parts of the length."""
    seen = set()
    for scale in _rescalings(sides):
        if (key := scale.round(9).tobytes()) not in seen:
            seen.add(key)
            yield scale


def _rescalings(sides: Floats) -> Iterator[Floats]:
    yield sides
    yield from (_in_steps(sides, steps) for steps in (1, 2, 3, 4))
    for small in np.unique(sides[sides <= 0.5])[::-1][: tuning.MOST_SCALES].tolist():
        yield _counted_in(sides, small)
        yield np.where(sides > 1 - small + ROUNDING, 1, np.where(sides < small, 0, sides))
    yield from (_in_steps(sides, steps) for steps in range(5, 9))


def _in_steps(sides: Floats, steps: int) -> Floats:
    """At most `steps` sides that are longer than 1 / (steps + 1) fit in a row."""
    parts = sides * (steps + 1)
    return np.where(np.abs(parts - parts.round()) < 10 * ROUNDING, sides, np.floor(parts) / steps)


def _counted_in(sides: Floats, small: float) -> Floats:
    """A short side counts the `small` ones that it holds; a long one, those that it keeps out."""
    most = math.floor((1 + 2 * ROUNDING) / small)
    held = np.floor(sides * (1 + 1e-12) / small) / most
    kept_out = 1 - np.floor((1 - sides + 2 * ROUNDING) / small) / most
    return np.where(sides > 0.5 + ROUNDING, kept_out, np.minimum(held, 0.5))
