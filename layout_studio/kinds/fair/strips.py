"""Recognises the strips in any set of stands, however they were placed."""

import numpy as np

from layout_studio.core.geometry import direction
from layout_studio.kinds.fair.stands import Stands


def count_strips(stands: Stands, tolerance: float) -> int:
    """Parallel stands whose backs lie on one line form a strip, single or double."""
    headings = stands.angles.round(6) % 180
    backs = stands.centers - stands.facing * stands.sizes[:, :1] / 2
    strips = 0
    for heading in np.unique(headings.round(6)):
        offsets = np.sort(backs[np.abs(headings - heading) < 5e-7] @ direction(heading))
        strips += 1 + int(np.count_nonzero(np.diff(offsets) > 100 * tolerance))
    return strips
