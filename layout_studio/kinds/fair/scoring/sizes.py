"""Every stand has the size that the problem gives."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.score import Violation
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    wanted = fair.problem.stand.depth, fair.problem.stand.frontage
    misfits = np.abs(fair.stands.sizes - wanted).max(axis=1)
    for index in np.flatnonzero(misfits > fair.tolerance).tolist():
        size, right_size = (
            " by ".join(map(fair.problem.length_text, sides))
            for sides in (fair.stands.sizes[index], wanted)
        )
        yield fair.violation(index, f"is {size}, not {right_size}")
