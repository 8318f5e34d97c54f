"""Which rack each object stands on: evenly filled at first, then tuned to the target's height.

A rack's fill is the share of its usable area that is covered. The height of the centre of mass is
linear in the choice of racks, so the effects of two changes add up, and sorting the effects of a
few thousand changes finds the best of millions of pairs.
"""

import math

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem.hulls import CuboidHull
from layout_studio.solving.run import Run

SAMPLED_CHANGES = 3000
SWAP_SHARE = 0.7  # Of the changes; the rest move one object.
PAIRS_TRIED = 30  # The most promising pairs of changes, which are checked against the rules.
SIZE_NOISE = 0.6, 1.4  # Factors on the objects' sizes, so that even assignments differ.


class Assigner:
    def __init__(self, instance: Instance, run: Run, rng: np.random.Generator):
        self.instance, self.run, self.rng = instance, run, rng
        problem = instance.problem
        roundings = problem.bodies.roundings
        radii = instance.reaches * np.where(roundings, 1, 0.7)  # Of a disc about as large.
        self._areas = instance.areas * (1 + problem.clearance / 2 / radii) ** 2
        self._capacities = _capacities(instance, roundings, self._areas.sum())
        self._fewest = int(problem.every_rack_used)

    def fills(self, racks: Ints) -> Floats:
        return np.bincount(racks, self._areas, len(self._capacities)) / self._capacities

    def completed(self, given: Ints) -> Ints:
        """Put each item of rack -1 on the emptiest: those with few choices first, then by size."""
        racks, allowed = given.copy(), self.instance.allowed
        loads = np.bincount(racks[racks >= 0], self._areas[racks >= 0], len(self._capacities)) * 1.0
        sizes = self._areas * self.rng.uniform(*SIZE_NOISE, len(racks))
        for done, item in enumerate(np.lexsort((-sizes, allowed.sum(axis=1))).tolist(), 1):
            if done % 500 == 0:
                self.run.checkpoint()
            if racks[item] < 0:
                fills = (loads + self._areas[item]) / self._capacities
                racks[item] = np.where(allowed[item], fills, np.inf).argmin()
                loads[racks[item]] += self._areas[item]
        for rack in range(len(loads) * self._fewest):
            if rack not in racks:
                self._occupy(racks, rack, {rack})
        return racks

    def evenly(self) -> Ints:
        return self.completed(np.full(len(self.instance), -1))

    def at_random(self) -> Ints:
        allowed = self.instance.allowed
        return self.completed(np.where(allowed, self.rng.random(allowed.shape), -1).argmax(axis=1))

    def nearer_in_height(
        self, racks: Ints, most_fill: float, changes: int = 100, enough: float = 0.0
    ) -> Ints:
        """Nearer the target's height, by at most so many pairs of changes that overfill no rack."""
        caps = np.maximum(self.fills(racks), most_fill) + 1e-12
        for _ in range(changes):
            miss = self.instance.height_offset(racks)
            if abs(miss) < max(enough, self.instance.problem.noise / 10) or self.run.over:
                break
            if (nearer := self._nearer(racks, miss, caps)) is None:
                break
            racks = nearer
        return racks

    def _nearer(self, racks: Ints, miss: float, caps: Floats) -> Ints | None:
        changes, effects = self._changes(racks, caps)
        if not len(changes):
            return None
        above = np.searchsorted(effects, -miss - effects)
        firsts = np.tile(np.arange(len(effects)), 2)
        seconds = np.clip(np.concatenate([above - 1, above]), 0, len(effects) - 1)
        pairs = np.argsort(np.abs(miss + effects[firsts] + effects[seconds]))[:PAIRS_TRIED]
        best, least = None, abs(miss) * (1 - 1e-9)
        single = np.abs(miss + effects).argmin()
        for chosen in [(single,), *zip(firsts[pairs], seconds[pairs], strict=True)]:
            trial = racks.copy()
            for item, rack, other, other_rack in changes[list(chosen)]:
                trial[item], trial[other] = rack, other_rack
            left = abs(self.instance.height_offset(trial))
            if left < least and self.instance.permits(trial) and (self.fills(trial) <= caps).all():
                best, least = trial, left
        return best

    def _changes(self, racks: Ints, caps: Floats) -> tuple[Ints, Floats]:
        """Rows of an item, its new rack, another and its new rack, in order of their effect."""
        items, others = self.rng.integers(len(racks), size=(2, SAMPLED_CHANGES))
        swaps = self.rng.random(SAMPLED_CHANGES) < SWAP_SHARE
        old, allowed, lifts = racks[items], self.instance.allowed, self.instance.lifts
        new = np.where(swaps, racks[others], self.rng.integers(len(caps), size=SAMPLED_CHANGES))
        others, back = np.where(swaps, others, items), np.where(swaps, old, new)
        moved = self._areas[items] - swaps * self._areas[others]
        spare = (caps - self.fills(racks)) * self._capacities
        counts = np.bincount(racks, minlength=len(caps))
        valid = allowed[items, new] & allowed[others, back] & (old != new)
        valid &= (moved <= spare[new]) & (-moved <= spare[old])
        valid &= swaps | (counts[old] > self._fewest)
        effects = lifts[items, new] - lifts[items, old]
        effects += swaps * (lifts[others, old] - lifts[others, new])
        effects, first = np.unique(effects[valid], return_index=True)
        return np.column_stack([items, new, others, back])[valid][first], effects

    def _occupy(self, racks: Ints, rack: int, seen: set[int]) -> bool:
        """Move an item to the rack, along an augmenting path if that empties its own."""
        for item in self.rng.permutation(np.flatnonzero(self.instance.allowed[:, rack])):
            source = int(racks[item])
            if source not in seen:
                seen.add(source)
                if np.count_nonzero(racks == source) > 1 or self._occupy(racks, source, seen):
                    racks[item] = rack
                    return True
        return False


def _capacities(instance: Instance, roundings: Floats, total: float) -> Floats:
    """The area within the walls for the average object, less the zones."""
    problem = instance.problem
    if problem.goal == "smallest":
        areas = np.full(len(problem.racks), 1.5 * total / len(problem.racks))
    else:
        halves = instance.limits + roundings[:, None, None] + problem.clearance / 2
        within = halves.prod(axis=2) * (4 if problem.container.type == "cuboid" else math.pi)
        areas = (within * instance.allowed).sum(0) / np.maximum(instance.allowed.sum(0), 1)
    taken = [_zoned_area(instance, rack, area) for rack, area in enumerate(areas.tolist())]
    return np.asarray(np.maximum(areas - taken, 0.1 * areas + 1e-9 * total))


def _zoned_area(instance: Instance, rack: int, area: float) -> float:
    """What zones take of a rack of this area. They may overlap, and reach beyond the wall."""
    hull, radius = instance.problem.container, math.sqrt(area / math.pi)
    if instance.zones[rack].is_empty or not area:
        return 0.0
    if isinstance(hull, CuboidHull):
        floor = shapely.box(-hull.length / 2, -hull.width / 2, hull.length / 2, hull.width / 2)
    else:
        floor = shapely.Point(0, 0).buffer(radius)
    return float(instance.zones[rack].intersection(floor).area)
