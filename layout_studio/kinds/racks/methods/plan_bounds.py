"""Bounds that follow from the view from above, whichever racks the objects are given."""

import math

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.problem.hulls import CuboidHull


class Sections:
    """A level cut through every object, at one height above its rack. No two cuts may overlap.

    Footprints would give false bounds, because a ball may overhang its neighbours. Each cut has an
    area, and holds a disc about its centre. `room` is the area of each rack at that height.
    """

    def __init__(self, problem: RacksProblem) -> None:
        bodies = problem.bodies
        level = float(np.where(bodies.balls, bodies.roundings, bodies.heights).min())
        squared = level * (bodies.heights - level)  # The radius of the cut through a ball.
        self.areas: Floats = np.where(bodies.balls, math.pi * squared, bodies.areas)
        self.radii: Floats = np.where(bodies.balls, np.sqrt(squared), bodies.inner_radii)
        self.room: Floats = np.array([_room(problem, z + level) for z in problem.racks])


def _room(problem: RacksProblem, z: float) -> float:
    hull, margin = problem.container, problem.wall_clearance - problem.slack
    if problem.goal == "smallest":
        return math.inf
    if isinstance(hull, CuboidHull):
        length, width = (
            max(problem.slack, side - 2 * margin) for side in (hull.length, hull.width)
        )
        return length * width
    return math.pi * max(problem.slack, hull.radius_at(z) - margin) ** 2


def least_sideways_miss(instance: Instance) -> float:
    """The centre of mass gets no further out than with every movable object against the wall."""
    problem, hull = instance.problem, instance.problem.container
    aim = np.abs(instance.plan_offset(instance.locked_poses))  # What the movable ones must make up.
    if not aim.any():
        return 0.0
    weights = instance.shares * instance.movable
    if isinstance(hull, CuboidHull):
        inset = weights @ (problem.bodies.inner_radii + problem.wall_clearance)
        furthest = weights.sum() * np.array([hull.length, hull.width]) / 2 - inset
        return float(np.linalg.norm(np.maximum(aim - furthest, 0)))
    # The wall's limit on an outline holds for the disc within it too.
    reach = np.where(instance.allowed, instance.limits[..., 0], -np.inf).max(axis=1)
    furthest = reach - problem.bodies.inner_radii + problem.bodies.roundings
    return max(0.0, float(np.linalg.norm(aim) - weights @ furthest))


def least_radius(instance: Instance, sections: Sections) -> float:
    """Room for the largest object, for the locked ones, and for those that have to share a rack."""
    problem, allowed = instance.problem, instance.allowed
    packed = np.packbits(allowed, axis=1)
    locked = (instance.locked_outlines.radii + problem.bodies.roundings) * ~instance.movable
    needs = [float(problem.bodies.outer_radii.max()), float(locked.max())]
    # The objects that are confined to a set of racks must fit on them.
    for racks in {row.tobytes(): row for row in (*allowed, allowed.any(axis=0))}.values():
        confined = ~(packed & np.packbits(~racks)).any(axis=1)
        count, margin = int(racks.sum()), problem.clearance / 2
        needs.append(math.sqrt(sections.areas[confined].sum() / (count * math.pi)))
        needs.append(_radius_for_discs(sections.radii[confined] + margin, count) - margin)
    return max(needs) + problem.wall_clearance


def _radius_for_discs(radii: Floats, racks: int) -> float:
    """Two of the racks + 1 largest discs share a rack, and three of the 2 * racks + 1 largest."""
    falling: list[float] = sorted(radii.tolist(), reverse=True)
    two = sum(falling[racks - 1 : racks + 1]) if len(falling) > racks else 0.0
    three = _around(*falling[2 * racks - 2 : 2 * racks + 1]) if len(falling) > 2 * racks else 0.0
    return max(two, three)


def _around(large: float, middle: float, small: float) -> float:
    """The smallest circle that holds three discs, by Descartes' theorem."""
    a, b, c = 1 / large, 1 / middle, 1 / small
    fits_beside_the_others = c >= a + b - 1 / (large + middle)
    if fits_beside_the_others:
        return large + middle
    return 1 / (2 * math.sqrt(a * b + b * c + c * a) - a - b - c)
