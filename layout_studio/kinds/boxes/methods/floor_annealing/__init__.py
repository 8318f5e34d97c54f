"""Linked units on floors: simulated annealing finds their order, a linear program their places.

Units are shifted, turned and swapped (`moves`), and may overlap at a penalty (`model`) that rises
until they are apart (`annealing`, `sweeping`). A linear program then finds the cheapest valid
layout with the same neighbours on the same sides (`polishing`). Ever longer rounds repeat this from
the best layout (`rounds`). Each move is compared with every other unit.
"""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods.floor_annealing.annealing import separate
from layout_studio.kinds.boxes.methods.floor_annealing.instance import FloorInstance
from layout_studio.kinds.boxes.methods.floor_annealing.tuning import MOST_BODIES, MOST_FLOORS
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.features import CLEARANCES, COSTS, RESTING

HONOURS = CLEARANCES.union(
    {"goal=place_all", *COSTS},
    {LOCKS, RESTING, "zones", "gaps", "support", "containers_used", "items.max_mass_above"},
)


def suits(instance: Instance) -> bool:
    """Units with links, on a few floors with two axes."""
    problem = instance.problem
    floors = sum(container.quantity for container in problem.containers)
    bodies = instance.free.sum() + len(instance.locked) + len(problem.zones) * floors
    return bool(
        len(problem.axes) - (problem.up_axis is not None) == 2
        and any(any(tie.rates) for tie in instance.ties)
        and instance.free.any()
        and floors <= MOST_FLOORS
        and bodies <= MOST_BODIES
        and (problem.containers_used is None or problem.containers_used == floors == 1)
        and (problem.up_axis is None or _nothing_stacks(instance, problem.up_axis))
    )


def _nothing_stacks(instance: Instance, up: int) -> bool:
    """Whether the units keep their heights, and are too tall or too fragile to stack."""
    heights = [{size[up] for size in turns} for turns in instance.turns]
    if any(len(ways) != 1 for ways in heights):
        return False
    lowest = sorted(min(ways) for ways in heights)
    fragile = all(item.max_mass_above == 0 for item in instance.problem.items)
    return bool(
        (fragile or sum(lowest[:2]) > instance.room[:, up].max())
        and lowest[-1] <= instance.room[:, up].min()
        and all(piece.corner[up] <= instance.tolerance for piece in instance.locked)
    )


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    # HiGHS takes a while to load, which other problems should not wait for.
    from layout_studio.kinds.boxes.methods.floor_annealing.rounds import Rounds

    return Rounds(FloorInstance(instance), incumbent, rng).run()


def exercise() -> None:
    problem = BoxesProblem.blank().replace(
        axes=("x", "y"),
        containers=[{"id": "Floor", "size": (9, 9)}],
        items=[{"id": name, "size": (1, 1)} for name in "AB"],
        links=[{"from": "A", "to": "B", "cost": 1}],
    )
    instance, rng = FloorInstance(Instance.of(problem)), np.random.default_rng(0)
    list(separate(instance.model, instance.state_of([]), np.ones(2, bool), rng))
