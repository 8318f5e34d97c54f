"""Where on a stand there is room for its text."""

from collections.abc import Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Floats
from layout_studio.core.shapes import Bounds
from layout_studio.kinds.fair.problem.stands import Stands

_NUMBER_SHAPE = 1.6, 1  # About the width and height of "B12"


def label_rooms(stands: Stands, columns: Sequence[Bounds]) -> tuple[Floats, Floats]:
    """The centre and size of a level box in each stand, clear of the columns."""
    cos, sin = np.abs(stands.facing).T
    level = np.where((cos >= sin)[:, None], stands.sizes, stands.sizes[:, ::-1])
    square = stands.sizes.min(axis=1) / (cos + sin)
    room = np.where((np.minimum(cos, sin) < 0.05)[:, None], level, square[:, None])
    centers = stands.centers.copy()
    if columns:
        boxes = shapely.box(*(centers - room / 2).T, *(centers + room / 2).T)
        tree = shapely.STRtree(shapely.box(*np.transpose(columns)))
        for stand, column in tree.query(boxes).T.tolist():
            centers[stand], room[stand] = _beside(centers[stand], room[stand], columns[column])
    return centers, room


def _beside(center: Floats, size: Floats, column: Bounds) -> tuple[Floats, Floats]:
    """The part that suits a number best; or the whole, if the column leaves none."""
    lows, highs = np.tile(center - size / 2, (4, 1)), np.tile(center + size / 2, (4, 1))
    for axis in (0, 1):
        highs[axis, axis] = min(highs[axis, axis], column[axis])
        lows[axis + 2, axis] = max(lows[axis + 2, axis], column[axis + 2])
    fits = ((highs - lows) / _NUMBER_SHAPE).min(axis=1)
    best = fits.argmax()
    if fits[best] <= 0:
        return center, size
    return (lows[best] + highs[best]) / 2, highs[best] - lows[best]
