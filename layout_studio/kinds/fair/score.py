"""Judges a fair layout on exact geometry. It knows nothing of the grid or the solvers."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.layout import Layout
from layout_studio.core.score import Figure, Score
from layout_studio.core.units import Measure
from layout_studio.kinds.fair.check import faulty_shapes
from layout_studio.kinds.fair.offering import take_checkpoint
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.scoring.corners import corner_stands
from layout_studio.kinds.fair.scoring.rows import count_strips
from layout_studio.kinds.fair.scoring.rules import Rules


def score(problem: FairProblem, layout: Layout) -> Score:
    rules = Rules(problem, layout, take_checkpoint())
    return Score(
        Figure("stands", "Stands", len(rules.stands)),
        list(_figures(rules)),
        [*faulty_shapes(problem), *rules.violations()],
    )


def _figures(rules: Rules) -> Iterator[Figure]:
    rented = float(rules.stands.sizes.prod(axis=1).sum())
    site_area = rules.site.area
    yield Figure("strips", "Strips", count_strips(rules.stands, rules.tolerance))
    yield Figure("area_used", "Area used", rented / site_area if site_area else 0, Measure.SHARE)
    rules.checkpoint()
    corners = corner_stands(rules.problem, rules.rows, rules.walker)
    yield Figure("rentable_area", "Rentable area", rented, Measure.AREA)
    yield Figure("corner_stands", "Corner stands", int(corners.sum()))
    if walker := rules.walker:
        walks = walker.walks()
        longest = float(walks.max(initial=0, where=np.isfinite(walks)))
        yield Figure("longest_walk", "Longest walk", longest, Measure.LENGTH)
        yield Figure("unreachable", "Unreachable", int((~walker.reached).sum()))
