"""How the site is used: the strips, and the area that can be rented."""

from collections.abc import Iterator

from layout_studio.core.score import Figure
from layout_studio.core.units import Measure
from layout_studio.kinds.fair.scoring.evaluation import Evaluation
from layout_studio.kinds.fair.scoring.rows import count_strips


def figures(fair: Evaluation) -> Iterator[Figure]:
    rented, whole = float(fair.stands.sizes.prod(axis=1).sum()), fair.site.area
    if fair.problem.stand_types:
        yield Figure("area_used", "Net to gross", rented / whole if whole else 0, Measure.SHARE)
        yield Figure("rentable_area", "Rentable area", rented, Measure.AREA, detail=True)
        return
    yield Figure("strips", "Strips", count_strips(fair.stands, fair.tolerance))
    yield Figure("area_used", "Area used", rented / whole if whole else 0, Measure.SHARE)
    yield Figure("rentable_area", "Rentable area", rented, Measure.AREA)
