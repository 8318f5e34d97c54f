"""Along some axis, any two pieces in a bin are their gap or the clearance apart."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.score import Violation
from layout_studio.kinds.boxes.scoring.placed import Placed

_MOST_CLASHES = 10_000  # A heap of thousands of items has millions, and nobody reads those.


def violations(placed: Placed) -> Iterator[Violation]:
    (one, other), low, high = placed.neighbours, placed.low, placed.high
    spaces = np.hstack([low[other] - high[one], low[one] - high[other]])
    needs = np.hstack([placed.gaps_between(one, other), placed.gaps_between(other, one)])
    too_near = (spaces - needs).max(axis=1, initial=-np.inf) < -placed.tolerance
    for at in np.flatnonzero(too_near)[:_MOST_CLASHES].tolist():
        way = int(spaces[at].argmax())
        axis, space = way % placed.problem.dimensions, round(float(spaces[at, way]), 9)
        name, text = placed.name(other[at]), placed.problem.axis_text
        if space < -placed.tolerance:
            fault = f"overlaps {name} by {text(axis, -space)}"
        else:
            fault = f"is {text(axis, space)} from {name} and needs {text(axis, needs[at, way])}"
        yield placed.fault(one[at], fault, placed.ref(other[at]))
