"""Takes from the stretches the ground of the stands that the score blames."""

import math
from collections.abc import Sequence

import shapely

from layout_studio.core.layout import Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.score import Score
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules
from layout_studio.kinds.fair.methods.blocks.stretches import Stretch
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands


def blamed(
    problem: FairProblem, placed: Sequence[Placement], score: Score, aisle: float
) -> list[Placement]:
    """The stands that may move. An exit that cannot be reached blames those round it."""
    refs = sorted({ref for fault in score.violations for ref in fault.subjects})
    stands = [placed[at] for group, at in refs if group == PLACEMENTS]
    if not stands:
        doors = [problem.exits[at].center for group, at in refs if group == "exits"]
        reach = tuning.EXIT_SURROUNDINGS * aisle
        stands = [one for one in placed if any(math.dist(one.center, at) < reach for at in doors)]
    return [one for one in stands if not one.fixed]


def without(
    stretches: Sequence[Stretch], stands: Sequence[Placement], ground: Ground, modules: Modules
) -> list[Stretch]:
    """The stretches, each cut through by at least an aisle where one of the stands stood."""
    bodies, gap, kept = shapely.polygons(Stands.of(stands).corners), modules.gap, []
    tree = shapely.STRtree(shapely.centroid(bodies))
    for stretch in stretches:
        own = stretch.frame.local(bodies[tree.query(stretch.body, "contains")])
        cuts = [(box[1], max(box[3], box[1] + gap)) for box in shapely.bounds(own).tolist()]
        pieces = stretch.without(cuts)
        kept += [one.clear_of_columns(gap, ground.noise) for one in pieces] if cuts else pieces
    return [one for one in kept if one.length >= modules.orders.smallest - ground.noise]
