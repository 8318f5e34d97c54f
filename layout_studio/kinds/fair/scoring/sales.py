"""What the stands earn, and how much of their area is sold."""

import math
from collections.abc import Iterator

import numpy as np

from layout_studio.core.layout import Layout
from layout_studio.core.score import Figure
from layout_studio.core.units import Measure
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def headline(fair: Evaluation) -> Figure:
    if fair.problem.stand_types:
        return Figure("revenue", "Revenue", math.fsum(fair.prices))
    return _count(fair)


def figures(fair: Evaluation) -> Iterator[Figure]:
    if fair.problem.stand_types:
        yield _count(fair)
    statuses = np.array([stand.status for stand in fair.placements], dtype=str)
    if fair.problem.stand_types or (statuses != "free").any():
        areas = fair.stands.sizes.prod(axis=1)
        for status in ("sold", "reserved", "free"):
            area = float(areas[statuses == status].sum())
            yield Figure(f"area_{status}", f"Area {status}", area, Measure.AREA)


def _count(fair: Evaluation) -> Figure:
    return Figure("stands", "Stands", len(fair.placements))


def with_prices_agreed(problem: FairProblem, earlier: Layout, layout: Layout) -> Layout:
    """A stand that has just been reserved or sold keeps today's price, and a freed one drops it."""
    were_free = {stand.item for stand in earlier.placements if stand.status == "free"}
    stands = list(layout.placements)
    changed = [
        at
        for at, one in enumerate(stands)
        if (one.status == "free" and one.price is not None)
        or (one.status != "free" and one.price is None and one.type and one.item in were_free)
    ]
    if not changed:
        return layout
    prices = Evaluation(problem, layout).prices
    for at in changed:
        price = None if stands[at].status == "free" else round(float(prices[at]), 2)
        stands[at] = stands[at].replace(price=price)
    return layout.edited(tuple(stands))
