"""A first layout in plain NumPy: quick at any size, and with no wait for the compiler."""

import math

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.assignment import Loader
from layout_studio.kinds.racks.methods.first_layout.rows import in_rows
from layout_studio.kinds.racks.methods.first_layout.sampling import sampled_layouts
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.solving.run import Run

MOST_SAMPLED = 40


def offer_first(instance: Instance, run: Run) -> None:
    """Offer a rough layout if one comes easily. Objects keep clear of everything in it."""
    problem = instance.problem
    few = len(instance) <= MOST_SAMPLED and problem.goal == "balance"
    # With a free target a rough layout may end the run, before the search has made room in it.
    if few and problem.target[:2] == (None, None):
        return
    loader = Loader(instance, run, run.rng(run.options.threads))
    for racks, poses in sampled_layouts(instance, loader, run) if few else ():
        if _offer(instance, run, racks, poses):
            return
    racks = loader.completed(np.full(len(instance), -1))
    if problem.goal == "smallest" and problem.tolerance is not None:
        racks = loader.levelled(racks, 2.0, 100, problem.tolerance / 2)
    if (rows := in_rows(instance, racks, run)) is not None:
        _offer(instance, run, racks, _within_tolerance(instance, racks, rows))


def _within_tolerance(instance: Instance, racks: Ints, poses: Floats) -> Floats:
    """Where the radius is free and nothing is in the way, moving everything gives the balance."""
    problem = instance.problem
    if problem.goal == "balance" or problem.tolerance is None or instance.locked or problem.zones:
        return poses
    center = np.average(poses[:, :2], axis=0, weights=instance.masses)
    offset = np.nan_to_num(center - np.array(problem.target[:2], float))
    allowed = math.sqrt(max(0.0, problem.tolerance**2 - instance.height_offset(racks) ** 2))
    if (distance := math.hypot(*offset)) > allowed:
        poses[:, :2] -= offset * (1 - allowed / distance)
    return poses


def _offer(instance: Instance, run: Run, racks: Ints, poses: Floats) -> bool:
    problem = instance.problem
    if problem.every_rack_used and len(np.unique(racks)) < len(problem.racks):
        return False
    # Limits on the balance and the inertia are left to the score.
    limited = problem.limits_inertia or (
        problem.goal == "smallest" and problem.tolerance is not None
    )
    return run.offer(instance.placements(racks, poses), tentative=limited)
