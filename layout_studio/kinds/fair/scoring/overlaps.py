"""No stand overlaps another, or stands in its aisle. Each pair is reported once."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats, Geometry, Ints
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.kinds.fair.scoring.evaluation import Evaluation, stand_ref


def violations(fair: Evaluation) -> Iterator[Violation]:
    problem, text = fair.problem, fair.problem.length_text
    reported = set()
    for one, other, depth in _clashes(fair, fair.stands, fair.bodies):
        if one < other:
            reported.add((one, other))
            fault = f"overlaps stand {fair.number(other)} by {text(depth)}"
            yield fair.violation(one, fault, stand_ref(other))
    if problem.aisle <= 2 * fair.tolerance:
        return
    for behind in (False, True) if problem.strips == "single" else (False,):
        fair.checkpoint()
        aisles = fair.stands.aisles(problem.aisle, behind=behind)
        side = "behind" if behind else "in front of"
        for owner, intruder, depth in _clashes(fair, aisles, fair.shrunk(aisles)):
            if (pair := (min(owner, intruder), max(owner, intruder))) not in reported:
                reported.add(pair)
                fault = f"is {text(depth)} into the aisle {side} stand {fair.number(owner)}"
                yield fair.violation(intruder, fault, stand_ref(owner))


def _clashes(fair: Evaluation, boxes: Stands, shapes: Geometry) -> Iterator[tuple[int, int, float]]:
    """Each box, a stand other than its own that it cuts into, and how deeply."""
    pairs: Ints = fair.tree.query(shapes)
    owners, others = pairs[:, pairs[0] != pairs[1]]
    depths = _penetration(boxes, owners, fair.stands, others)
    for at in np.flatnonzero(depths > 2 * fair.tolerance):
        yield int(owners[at]), int(others[at]), float(depths[at])


def _penetration(these: Stands, ones: Ints, those: Stands, others: Ints) -> Floats:
    """How far pairs of rectangles must move to part, by the separating-axis theorem."""
    first, second = these.facing[ones], those.facing[others]
    sides = np.stack([first, first[:, ::-1] * (-1, 1), second, second[:, ::-1] * (-1, 1)], axis=1)
    halves = np.hstack([these.sizes[ones], those.sizes[others]]) / 2
    reach = np.abs(sides @ sides.transpose(0, 2, 1)) @ halves[:, :, None]
    apart = np.abs(sides @ (these.centers[ones] - those.centers[others])[:, :, None])
    depths: Floats = (reach - apart).min(axis=(1, 2))
    return depths
