"""Linked units on floors: annealing finds their order, and a linear program their places."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import BASIC_FEATURES, Instance
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.features import CLEARANCES, COSTS, RESTING

MOST_BODIES = 600  # Memory and the time for a sweep grow with the square.
MOST_FLOORS = 12

HONOURS = (
    BASIC_FEATURES
    | CLEARANCES
    | {
        *COSTS,
        LOCKS,
        RESTING,
        "goal=place_all",
        "support",
        "zones",
        "gaps",
        "containers_used",
        "items.max_mass_above",
    }
)


def suits(instance: Instance) -> bool:
    problem = instance.problem
    floors = sum(container.quantity for container in problem.containers)
    bodies = instance.free.sum() + len(instance.locked) + len(problem.zones) * floors
    return bool(
        problem.goal == "place_all"
        and len(problem.axes) - (problem.up_axis is not None) == 2
        and any(any(tie.rates) for tie in instance.ties)
        and instance.free.any()
        and floors <= MOST_FLOORS
        and bodies <= MOST_BODIES
        and (problem.containers_used is None or problem.containers_used == floors == 1)
        and not problem.limits_mass
        and (problem.up_axis is None or _all_stand_on_the_floor(instance, problem.up_axis))
    )


def _all_stand_on_the_floor(instance: Instance, up: int) -> bool:
    """Whether the units keep their heights, and are too tall or too frail to stack."""
    heights = [{size[up] for size in turns} for turns in instance.turns]
    if any(len(ways) != 1 for ways in heights):
        return False
    lowest = sorted(min(ways) for ways in heights)
    frail = all(item.max_mass_above == 0 for item in instance.problem.items)
    return bool(
        (frail or sum(lowest[:2]) > instance.room[:, up].max())
        and lowest[-1] <= instance.room[:, up].min()
        and all(piece.corner[up] <= instance.tolerance for piece in instance.locked)
    )


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    # HiGHS takes a while to load, which other problems should not wait for.
    from layout_studio.kinds.boxes.methods.floor_annealing.rounds import Rounds
    from layout_studio.kinds.boxes.methods.floor_annealing.survey import Survey

    return Rounds(Survey(instance), incumbent, rng).run()


def exercise() -> None:
    from layout_studio.kinds.boxes.methods.floor_annealing.annealing import prise_apart
    from layout_studio.kinds.boxes.methods.floor_annealing.survey import Survey

    problem = BoxesProblem.blank().replace(
        axes=("x", "y"),
        containers=[{"id": "Floor", "size": (9, 9)}],
        items=[{"id": name, "size": (1, 1)} for name in "AB"],
        links=[{"from": "A", "to": "B", "cost": 1}],
    )
    survey = Survey(Instance.of(problem))
    list(prise_apart(survey.site, survey.state_of([]), np.ones(2, bool), np.random.default_rng(0)))
