"""2D strips and sheets: pieces are laid on a skyline, and their sequence is searched.

After Leung, Zhang and Sim's fit score, and Wei, Oon, Zhu and Lim's fixed target heights.
"""

from collections.abc import Callable, Iterator

import numpy as np

from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.skyline.many_sheets import economise
from layout_studio.kinds.boxes.methods.skyline.one_sheet import fill, shorten
from layout_studio.kinds.boxes.methods.skyline.stock import Stock
from layout_studio.kinds.boxes.methods.supply import most_pieces
from layout_studio.kinds.boxes.problem.check import MOST_PIECES

Search = Callable[[Stock, Incumbent, np.random.Generator], Iterator[None]]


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
