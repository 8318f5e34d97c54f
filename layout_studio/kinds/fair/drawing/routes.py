"""The escape routes and dead ends, to lay over a plan."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.drawing import Mark, Region, Role, Segments
from layout_studio.core.geometry import rings_of, steps_of
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def route_marks(fair: Evaluation) -> Iterator[Mark]:
    if not (fair.escape and fair.dead_ends and fair.placements):
        return
    if rings := rings_of(fair.dead_ends.places):
        yield Region(rings, layer="Dead ends", role=Role.CAUTION)
    travel, egress = fair.escape.travel, fair.problem.egress
    routes = [fair.escape.route(index) for index in range(len(travel))]
    longest = routes[int(np.nan_to_num(travel, posinf=-1).argmax())]
    limit = (egress and egress.max_travel) or np.inf
    too_long = [routes[at] for at in np.flatnonzero(travel > limit + fair.tolerance)]
    classes = {"Escape routes": routes, "Longest escape": [longest], "Too long": too_long}
    for tone, (layer, some) in enumerate(classes.items()):
        if len(ends := steps_of(some)):
            yield Segments(ends, layer=layer, role=Role.ROUTE, tone=tone)
