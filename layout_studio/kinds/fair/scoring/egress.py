"""From every stand the way to an exit, and out of a dead end, is short enough."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.core.score import Figure, Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    egress, escape, text = fair.problem.egress, fair.escape, fair.problem.length_text
    # Without any exit that can be reached, the exits are at fault and not each stand.
    if not (egress and escape and fair.dead_ends and escape.usable.any()):
        return
    for index in np.flatnonzero(escape.walker.reached & np.isinf(escape.travel)).tolist():
        yield fair.violation(index, "has no way to an exit")
    if (limit := egress.max_travel) is not None:
        for index, length in _beyond(escape.travel, limit + fair.tolerance):
            fault = f"is {text(length)} from the nearest exit, and the limit is {text(limit)}"
            yield fair.violation(index, fault)
    if (limit := egress.max_dead_end) is not None:
        for index, length in _beyond(fair.dead_ends.lengths, limit + fair.tolerance):
            fault = f"is {text(length)} into a dead end, and the limit is {text(limit)}"
            yield fair.violation(index, fault)


def figures(fair: Evaluation) -> Iterator[Figure]:
    if fair.escape and fair.dead_ends:
        for key, label, lengths in (
            ("longest_escape", "Longest escape", fair.escape.travel),
            ("longest_dead_end", "Longest dead end", fair.dead_ends.lengths),
        ):
            longest = float(lengths.max(initial=0, where=np.isfinite(lengths)))
            yield Figure(key, label, longest, Measure.LENGTH)


def _beyond(lengths: Floats, limit: float) -> list[tuple[int, float]]:
    indices = np.flatnonzero(np.isfinite(lengths) & (lengths > limit))
    return list(zip(indices.tolist(), lengths[indices].tolist(), strict=True))
