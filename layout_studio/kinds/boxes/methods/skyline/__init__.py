"""Strips and sheets in two dimensions, by laying pieces on a skyline and searching their sequence.

Each valley of the skyline (`outline`) takes the piece that fits it best, by Leung, Zhang and Sim's
fit score, and the sequence breaks ties (`laying`). Annealing swaps entries of the sequence to pack
more on a sheet of a fixed size (`annealing`, `packer`). A strip is shortened by aiming at fixed
lengths, as by Wei, Oon, Zhu and Lim (`one_sheet`). Several sheets are filled one by one, and then
the worst are emptied (`many_sheets`). One sequence takes about pieces times stretches of skyline.
"""

from collections.abc import Callable, Iterator

import numpy as np

from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.skyline.instance import SkylineInstance
from layout_studio.kinds.boxes.methods.skyline.many_sheets import cut_sheets
from layout_studio.kinds.boxes.methods.skyline.one_sheet import fill, shorten
from layout_studio.kinds.boxes.methods.skyline.packer import Packer
from layout_studio.kinds.boxes.methods.supply import most_pieces
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.check import MOST_PIECES
from layout_studio.kinds.boxes.problem.features import CLEARANCES

Search = Callable[[SkylineInstance, Incumbent, np.random.Generator], Iterator[None]]

HONOURS = CLEARANCES.union(
    {"goal=fill", "goal=place_all", "containers.cost", "containers.extent_cost", "items.value"},
    {"containers_used"},
)


def suits(instance: Instance) -> bool:
    if instance.problem.dimensions != 2 or not _search_for(instance):
        return False
    return 0 < most_pieces(instance) <= MOST_PIECES


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    if search := _search_for(instance):
        yield from search(SkylineInstance(instance), incumbent, rng)


def _search_for(instance: Instance) -> Search | None:
    problem = instance.problem
    copies = [one.quantity for one in problem.containers]
    open_axes = int(np.count_nonzero(instance.extent_rates))
    if copies == [1] and problem.containers_used in (None, 1):
        return fill if problem.maximises else (cut_sheets, shorten, None)[open_axes]
    priced = any(copies) and all(one.cost for one in problem.containers)
    plain = not (problem.maximises or open_axes or problem.containers_used is not None)
    return cut_sheets if priced and plain else None


def exercise() -> None:
    problem = BoxesProblem.blank().replace(
        axes=("x", "y"),
        containers=[{"id": "Sheet", "size": (5, 5)}],
        items=[{"id": "Part", "size": (2, 3), "quantity": 4}],
    )
    instance, rng = SkylineInstance(Instance.of(problem)), np.random.default_rng(0)
    list(Packer(instance, instance.rooms[0], instance.counts, instance.areas, rng).pack(2))
