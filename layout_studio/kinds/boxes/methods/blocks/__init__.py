"""Loads in three dimensions, by beam search over blocks of boxes (Araya and Riff).

Boxes are first combined into blocks (`grids`, `catalogue`). A move takes the free space nearest to
a corner of the container and puts the block in it that fits best (`choosing`). The beam tries
several blocks at each move, rates each by completing the load greedily (`rollout`), and keeps the
best partial loads (`beam`). Rounds with ever wider beams either fill the containers (`filling`) or
shorten a load that holds everything (`fitting`). A round's cost grows with the square of its width.
"""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods.blocks.filling import fill
from layout_studio.kinds.boxes.methods.blocks.fitting import fit_all
from layout_studio.kinds.boxes.methods.blocks.loader import Loader, loadable
from layout_studio.kinds.boxes.methods.blocks.tuning import Settings
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import most_pieces
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.check import MOST_PIECES
from layout_studio.kinds.boxes.problem.features import CLEARANCES

HONOURS = CLEARANCES.union(
    {"goal=fill", "goal=place_all", "containers.cost", "containers.extent_cost", "items.value"},
    {LOCKS, "zones", "support", "containers_used", "containers.max_mass", "items.max_mass_above"},
)


def suits(instance: Instance) -> bool:
    """To fill containers, or to make a load in one container as short as can be."""
    problem = instance.problem
    copies = sum(container.quantity for container in problem.containers)
    # One block could hold millions of pieces.
    if not (copies and loadable(instance) and 0 < most_pieces(instance) <= MOST_PIECES):
        return False
    if problem.maximises:
        return problem.containers_used is None or problem.containers_used == copies == 1
    return (
        copies == len(problem.containers) == 1
        and problem.containers_used in (None, 1)
        and int(np.count_nonzero(instance.extent_rates)) <= 1
    )


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    search = fill if instance.problem.maximises else fit_all
    return search(instance, incumbent, rng)


def exercise() -> None:
    problem = BoxesProblem.blank().replace(
        containers=[{"id": "Van", "size": (5, 2, 2)}],
        items=[{"id": "Box", "size": (2, 1, 1), "quantity": 20}],
        zones=[{"id": "Arch", "container": "Van", "corner": (0, 0, 0), "size": (1, 1, 1)}],
    )
    instance = Instance.of(problem)
    loader = Loader(instance, 0, Settings(most_joined=10))
    list(loader.load(instance.free, np.ones(1), 2, np.random.default_rng(0)))
