"""A few objects as their enclosing discs, each put on the best of some random spots.

The first pass packs them against the wall, largest first. Later ones move each to where the
moments of inertia come nearest to their limits and the centre of mass to its target.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.assignment import Assigner
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem import moments_of
from layout_studio.solving.run import Run

SPOTS = 200  # Tried for each object in each pass.
STARTS = 8
PASSES = 4
INERTIA_WEIGHT = 1e3  # Of an excess moment, against the squared offset from the target.


def sampled_layouts(
    instance: Instance, assigner: Assigner, run: Run
) -> Iterator[tuple[Ints, Floats]]:
    """Racks and poses without overlap."""
    items = [at for at in np.argsort(-instance.reaches).tolist() if instance.movable[at]]
    for _ in range(STARTS):
        sampler = _Sampler(instance, assigner)
        if all(sampler.place(item) for item in items):
            for _ in range(PASSES):
                run.checkpoint()
                for item in items:
                    sampler.improve(item)
                yield sampler.racks, sampler.poses


class _Sampler:
    def __init__(self, instance: Instance, assigner: Assigner) -> None:
        self.instance, self.rng = instance, assigner.rng
        self.racks = assigner.evenly()
        self.poses = instance.locked_poses.copy()
        self.present = ~instance.movable

    def place(self, item: int) -> bool:
        racks, points = self._free_spots(item)
        if len(racks):
            outmost = np.hypot(*points[:, :2].T) * np.where(racks == self.racks[item], 1, 1e-3)
            self._put(item, racks, points, int(outmost.argmax()))
        return bool(len(racks))

    def improve(self, item: int) -> None:
        instance, problem = self.instance, self.instance.problem
        levels = instance.levels[np.arange(len(instance)), self.racks]
        now = np.column_stack([self.poses[:, :2], levels])
        racks, points = self._free_spots(item)
        racks, points = np.append(racks, self.racks[item]), np.vstack([points, now[item]])
        share, center = instance.shares[item], instance.shares @ now
        shifts = share * (points - now[item])
        offsets = np.nan_to_num(center + shifts - instance.target)
        costs = (offsets**2).sum(axis=1)
        if problem.limits_inertia:
            arms, moved = now - center, points - center
            own = np.tensordot(instance.shares, problem.bodies.second_moments, 1)
            rest = own + (arms.T * instance.shares) @ arms - share * _outer(arms[item])
            moments = moments_of(rest + share * _outer(moved) - _outer(shifts))
            excess = np.abs(moments) - instance.inertia_limits
            costs += INERTIA_WEIGHT * excess.clip(0).sum(axis=1)
        self._put(item, racks, points, int(costs.argmin()))

    def _put(self, item: int, racks: Ints, points: Floats, at: int) -> None:
        self.racks[item], self.poses[item, :2] = racks[at], points[at, :2]
        self.present[item] = True

    def _free_spots(self, item: int) -> tuple[Ints, Floats]:
        """Racks, and centres in 3D. An item that is alone on its rack stays on it."""
        instance, problem = self.instance, self.instance.problem
        alone = problem.every_rack_used and (self.racks == self.racks[item]).sum() == 1
        choices = self.racks[[item]] if alone else np.flatnonzero(instance.allowed[item])
        racks, spots = self.rng.choice(choices, SPOTS), instance.unit_spots(SPOTS, self.rng)
        limits = instance.limits[item, racks] - problem.bodies.outlines.radii[item]
        spots *= limits
        others = np.flatnonzero(self.present & (np.arange(len(instance)) != item))
        gaps = np.hypot(*(spots[:, None] - self.poses[others, :2]).T).T - instance.reaches[others]
        clash = gaps < instance.reaches[item] + problem.clearance
        free = (limits > 0).all(axis=1) & ~(clash & (racks[:, None] == self.racks[others])).any(1)
        racks, spots = racks[free], spots[free]
        if problem.zones:
            to_zones = shapely.distance(instance.zones[racks], shapely.points(spots))
            free = ~(to_zones < instance.reaches[item])  # It is NaN on a rack without zones.
            racks, spots = racks[free], spots[free]
        return racks, np.column_stack([spots, instance.levels[item, racks]])


def _outer(vectors: Floats) -> Floats:
    return vectors[..., :, None] * vectors[..., None, :]
