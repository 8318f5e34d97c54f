"""Which placed items are near each other, and which rest on which."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import Placed


class Contacts(NamedTuple):
    """For each contact: the rows above and below, and the share of the upper one's base."""

    top: Ints
    under: Ints
    shares: Floats


def tolerance_of(problem: BoxesProblem) -> float:
    """Faults below this length are rounding."""
    smallest = min((min(item.size) for item in problem.items), default=1)
    largest = max((max(container.size) for container in problem.containers), default=1)
    return max(1e-6 * smallest, 1e-12 * largest, min(1e-9, 1e-4 * smallest))


def decimals_of(problem: BoxesProblem) -> int:
    """Positions are rounded to so many, so that files read 0.3; tiny items need more."""
    smallest = min((min(item.size) for item in problem.items), default=1)
    return max(10, 8 - math.floor(math.log10(smallest)))


def neighbours(placed: Placed, within: float) -> tuple[Ints, Ints]:
    """Pairs in one bin that are this near each other on the two axes that part them best."""
    problem, tolerance = placed.problem, tolerance_of(placed.problem)
    spans = placed.high.max(axis=0, initial=tolerance) - placed.low.min(axis=0, initial=0)
    axes = (np.argsort((placed.sizes + within).sum(axis=0) / spans).tolist() * 2)[:2]
    low, high = placed.low[:, axes] - within / 2, placed.high[:, axes] + within / 2
    # Items that only touch at their sides are no neighbours, but one that carries another is.
    inset = np.array([-tolerance if axis == problem.up_axis else tolerance / 4 for axis in axes])
    aside = np.outer(placed.bin_of, (2 * (high.max(initial=tolerance) - low.min(initial=0)), 0))
    boxes = shapely.box(*(low + aside + inset).T, *(high + aside - inset).T)
    one, other = shapely.STRtree(boxes).query(boxes)
    return one[one < other], other[one < other]


def contacts_among(placed: Placed, one: Ints, other: Ints, *, lasting: bool = True) -> Contacts:
    """For a problem with a z axis. A `lasting` contact holds for all of the upper item's time."""
    problem, low, high = placed.problem, placed.low, placed.high
    up, time, tolerance = problem.up_axis, problem.time_axis, tolerance_of(problem)
    top, under = np.concatenate([one, other]), np.concatenate([other, one])
    carries = np.abs(low[top, up] - high[under, up]) <= tolerance
    if time is not None and lasting:
        carries &= low[under, time] <= low[top, time] + tolerance
        carries &= high[under, time] >= high[top, time] - tolerance
    top, under = top[carries], under[carries]
    shared = np.minimum(high[top], high[under]) - np.maximum(low[top], low[under])
    shares = np.clip(shared / placed.sizes[top], 0, 1)[:, problem.base_axes].prod(axis=1)
    real = (np.delete(shared, up or 0, axis=1) > tolerance).all(axis=1)
    return Contacts(top[real], under[real], shares[real])


def masses_above(placed: Placed, contacts: Contacts) -> Floats:
    """Each item passes its mass, and all that it carries, down in proportion to its contacts."""
    top, under, shares = contacts
    parts = shares / np.bincount(top, shares, len(placed))[top]
    order = np.argsort(-placed.low[top, placed.problem.up_axis], kind="stable")
    masses, carried = placed.masses.tolist(), [0.0] * len(placed)
    for upper, lower, part in zip(*(a[order].tolist() for a in (top, under, parts)), strict=True):
        carried[lower] += part * (masses[upper] + carried[upper])
    return np.array(carried)


def loading_order(placed: Placed) -> Ints:
    """The rows, bin by bin and from the far wall at 0, each after all that it rests on."""
    problem, low = placed.problem, placed.low.round(decimals_of(placed.problem) - 1)
    top, under, _ = contacts_among(placed, *neighbours(placed, 0))
    depths, heights = low[:, problem.base_axes[0]].copy(), low[:, problem.up_axis]
    for at in np.argsort(heights[top], kind="stable").tolist():
        depths[top[at]] = max(depths[top[at]], depths[under[at]])
    return np.lexsort((*low.T[::-1], heights, depths, placed.bin_of))
