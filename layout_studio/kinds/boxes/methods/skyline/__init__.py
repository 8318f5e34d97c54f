"""2D strips and sheets: pieces are laid on a skyline, and their sequence is searched.

After Leung, Zhang and Sim's fit score, and Wei, Oon, Zhu and Lim's fixed target heights.
"""

from collections.abc import Callable, Iterator

import numpy as np

from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import BASIC_FEATURES, Instance
from layout_studio.kinds.boxes.methods.skyline.many_sheets import economise
from layout_studio.kinds.boxes.methods.skyline.one_sheet import fill, shorten
from layout_studio.kinds.boxes.methods.skyline.packer import Packer
from layout_studio.kinds.boxes.methods.skyline.stock import Stock
from layout_studio.kinds.boxes.methods.supply import most_pieces
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.check import MOST_PIECES
from layout_studio.kinds.boxes.problem.features import CLEARANCES

Search = Callable[[Stock, Incumbent, np.random.Generator], Iterator[None]]

HONOURS = (
    BASIC_FEATURES
    | CLEARANCES
    | {
        "goal=fill",
        "goal=place_all",
        "containers_used",
        "containers.cost",
        "containers.extent_cost",
        "items.value",
    }
)


def suits(instance: Instance) -> bool:
    return (
        _only_sizes_matter(instance)
        and _search_for(instance) is not None
        and 0 < most_pieces(instance) <= MOST_PIECES
    )


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    if search := _search_for(instance):
        yield from search(Stock(instance), incumbent, rng)


def _only_sizes_matter(instance: Instance) -> bool:
    problem = instance.problem
    return problem.dimensions == 2 and not (
        instance.locked
        or instance.gaps
        or problem.zones
        or problem.limits_stacking
        or problem.must_rest
        or (problem.support and problem.up_axis is not None)
        or problem.limits_mass
        or (not problem.maximises and (instance.ties or instance.position_rates.any()))
    )


def _search_for(instance: Instance) -> Search | None:
    problem = instance.problem
    copies = [one.quantity for one in problem.containers]
    open_axes = int(np.count_nonzero(instance.extent_rates))
    if copies == [1] and problem.containers_used in (None, 1):
        return fill if problem.maximises else (economise, shorten, None)[open_axes]
    priced = any(copies) and all(one.cost for one in problem.containers)
    plain = not (problem.maximises or open_axes or problem.containers_used is not None)
    return economise if priced and plain else None


def exercise() -> None:
    problem = BoxesProblem.blank().replace(
        axes=("x", "y"),
        containers=[{"id": "Sheet", "size": (5, 5)}],
        items=[{"id": "Part", "size": (2, 3), "quantity": 4}],
    )
    stock = Stock(Instance.of(problem))
    list(Packer(stock, stock.rooms[0], stock.counts, stock.areas, np.random.default_rng(0)).pack(2))
