"""Where in the hall each sector lies."""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.fair.methods.seating.instance import Instance


def first_middles(instance: Instance, anchors: dict[int, Floats]) -> Floats:
    """Halves the sectors, and the stands across their longer extent, until each has a region.

    `anchors` are points that waiting exhibitors must be near. A sector goes to the side of its
    anchors, its fixed stands and its earlier ones.
    """
    known = instance.has_home
    sectors = [instance.fixed_sectors, instance.sectors[known], instance.sectors[list(anchors)]]
    points = [instance.fixed_points, instance.homes[known], *anchors.values()]
    pulls = _means(instance, np.concatenate(sectors), np.vstack(points))
    sizes = np.bincount(instance.sectors)
    middles = np.empty((len(sizes), 2))

    def divide(some: Ints, region: Floats) -> None:
        middles[some] = middle = region.mean(axis=0)
        if len(some) == 1 or len(region) == 1:
            return
        axis = np.ptp(region, axis=0).argmax()
        sides = np.where(np.isnan(pulls[some, axis]), middle[axis], pulls[some, axis])
        some = some[np.argsort(sides, kind="stable")]
        shares = sizes[some].cumsum()[:-1] / sizes[some].sum()
        half = int(np.abs(shares - 0.5).argmin())
        region = region[np.argsort(region[:, axis], kind="stable")]
        cut = np.clip(round(shares[half] * len(region)), 1, len(region) - 1)
        divide(some[: half + 1], region[:cut])
        divide(some[half + 1 :], region[cut:])

    divide(np.arange(len(sizes)), instance.points)
    # A sector that is mostly seated already stays where it is.
    placed = np.bincount(np.concatenate(sectors[:2]), minlength=len(sizes))
    return np.where((2 * placed >= sizes)[:, None], pulls, middles)


def middles_of(instance: Instance, seats: Ints) -> Floats:
    sectors = np.concatenate([instance.sectors, instance.fixed_sectors])
    return _means(instance, sectors, np.vstack([instance.points[seats], instance.fixed_points]))


def _means(instance: Instance, sectors: Ints, points: Floats) -> Floats:
    """NaN for a sector without a point."""
    sums = np.zeros((len(instance.sector_names), 2))
    np.add.at(sums, sectors, points)
    counts = np.bincount(sectors, minlength=len(sums))
    return sums / np.where(counts, counts, np.nan)[:, None]
