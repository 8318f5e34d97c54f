"""No piece enters a zone."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.boxes.scoring.placed import Placed


def violations(placed: Placed) -> Iterator[Violation]:
    for at, zone in enumerate(placed.problem.zones):
        if zone.enabled:
            rows, end = placed.rows_in(zone.container), np.add(zone.corner, zone.size)
            depths = np.minimum(placed.high - zone.corner, end - placed.low)
            for row in rows[depths[rows].min(axis=1) > placed.tolerance].tolist():
                length = placed.length_text(depths[row], depths[row].argmin())
                yield placed.fault(row, f"overlaps {zone.id} by {length}", Ref("zones", at))
