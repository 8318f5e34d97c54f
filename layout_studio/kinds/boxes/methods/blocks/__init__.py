"""Beam search over blocks of boxes and maximal free spaces, for loads in three dimensions."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods.blocks.filling import fill
from layout_studio.kinds.boxes.methods.blocks.fitting import fit_all
from layout_studio.kinds.boxes.methods.blocks.loader import Loader, loadable
from layout_studio.kinds.boxes.methods.blocks.style import Style
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import BASIC_FEATURES, Instance
from layout_studio.kinds.boxes.methods.supply import most_pieces
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.check import MOST_PIECES
from layout_studio.kinds.boxes.problem.features import CLEARANCES

HONOURS = (
    BASIC_FEATURES
    | CLEARANCES
    | {
        LOCKS,
        "goal=fill",
        "goal=place_all",
        "support",
        "zones",
        "containers_used",
        "containers.cost",
        "containers.extent_cost",
        "containers.max_mass",
        "items.max_mass_above",
        "items.value",
    }
)


def suits(instance: Instance) -> bool:
    problem = instance.problem
    copies = sum(container.quantity for container in problem.containers)
    if not (copies and loadable(instance)) or instance.unsupported_locks:
        return False
    if not 0 < most_pieces(instance) <= MOST_PIECES:  # One block could hold millions.
        return False
    if problem.maximises:
        return problem.containers_used is None or problem.containers_used == copies == 1
    return (
        copies == len(problem.containers) == 1
        and problem.containers_used in (None, 1)
        and not (instance.ties or instance.position_rates.any())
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
    loader = Loader(instance, 0, Style(most_joined=10))
    list(loader.load(instance.free, np.ones(1), 2, np.random.default_rng(0)))
