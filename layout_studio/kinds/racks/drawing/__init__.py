"""The pictures of a racks layout."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.composite import Composite, waiting_view, without_captions
from layout_studio.core.drawing import Disc, Drawing, Mark, Region, Role, Segments, View
from layout_studio.core.isometric import isometric
from layout_studio.core.layout import Layout
from layout_studio.kinds.racks.drawing.plan import RackPlans, balance_marks, shown_hull, tone_of
from layout_studio.kinds.racks.drawing.scene import scene
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.problem.bodies import Sphere
from layout_studio.kinds.racks.problem.hulls import profile_heights
from layout_studio.kinds.racks.scoring.mass_properties import MassProperties
from layout_studio.kinds.racks.scoring.placed import Placed, PlacedObject


def draw(problem: RacksProblem, layout: Layout) -> Drawing:
    return RackPlans(problem, layout).drawing()


def views(problem: RacksProblem, layout: Layout) -> list[View]:
    whole = draw(problem, layout)

    def one_by_one() -> Iterator[View]:
        for rack in range(len(problem.racks)):
            plan = RackPlans(problem, layout, [rack]).drawing()
            yield View(problem.rack_title(rack), without_captions(plan))
        yield waiting_view(whole, len(problem.items))

    return [
        View("Isometric view", isometric(scene(problem, layout)), to_scale=False),
        View("Racks", Composite(whole.marks, parts=one_by_one)),
        View("Side view", side_view(problem, layout)),
    ]


def side_view(problem: RacksProblem, layout: Layout) -> Drawing:
    """Looking along y."""
    placed = Placed(problem, layout)
    objects, hull = placed.objects(), shown_hull(placed)
    right = np.array([(hull.radius_at(z), z) for z in profile_heights(hull)])
    shelves = np.array([[(side * hull.radius_at(z), z) for side in (-1, 1)] for z in problem.racks])
    outline = np.concatenate([right, right[::-1] * (-1, 1)])
    whole = MassProperties(placed)
    return Drawing(
        [
            Region([outline], layer="Container", role=Role.AREA),
            *map(_from_the_side, sorted(objects, key=lambda one: -one.placement.center[1])),
            Segments(shelves, layer="Racks", role=Role.FRONT),
            *balance_marks(whole.center[::2], whole.aim[::2], right[:, 0].max(), bool(objects)),
        ]
    )


def _from_the_side(one: PlacedObject) -> Mark:
    x, _, z = one.placement.center
    if isinstance(one.body, Sphere):
        return Disc(
            (x, z), one.body.radius, one.ref, layer="Objects", role=Role.ITEM, tone=tone_of(one)
        )
    left = one.corners[:, 0].min() - one.body.rounding
    right = one.corners[:, 0].max() + one.body.rounding
    top = one.base + one.body.height
    outline = np.array([(left, one.base), (right, one.base), (right, top), (left, top)])
    return Region([outline], one.ref, layer="Objects", role=Role.ITEM, tone=tone_of(one))
