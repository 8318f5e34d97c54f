"""Every stand lies inside the areas."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.score import Violation
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    for index in np.flatnonzero(~shapely.covers(fair.site, fair.bodies)).tolist():
        partly = shapely.intersects(fair.site, fair.bodies[index])
        fault = "sticks out of" if partly else "lies outside"
        yield fair.violation(index, f"{fault} the exhibition area")
