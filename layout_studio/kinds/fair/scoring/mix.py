"""There are as many stands of each type as it asks for, by count and by share."""

import math
from collections import Counter
from collections.abc import Iterator

from layout_studio.core.ref import Ref
from layout_studio.core.score import Figure, Violation
from layout_studio.core.units import Measure, counted
from layout_studio.kinds.fair.problem import StandType
from layout_studio.kinds.fair.scoring.evaluation import Evaluation

_ROUNDING = 1e-9


def violations(fair: Evaluation) -> Iterator[Violation]:
    counts = _counts(fair)
    for position, kind in enumerate(fair.problem.stand_types):
        count = counts[kind.id]
        for fault in _faults(fair, kind, count):
            message = f'The type "{kind.id}" has {counted(count, "stand")}, {fault}'
            yield Violation(message, (Ref("stand_types", position),))


def figures(fair: Evaluation) -> Iterator[Figure]:
    counts = _counts(fair)
    for kind in fair.problem.stand_types:
        yield Figure(f"stands:{kind.id}", f"Stands of {kind.id}", counts[kind.id], detail=True)


def _counts(fair: Evaluation) -> Counter[str]:
    return Counter(kind.id for kind in fair.types if kind)


def _faults(fair: Evaluation, kind: StandType, count: int) -> Iterator[str]:
    if count < kind.least:
        yield f"but needs at least {kind.least:,}"
    if kind.most is not None and count > kind.most:
        yield f"but may have at most {kind.most:,}"
    if kind.share is not None:
        total = len(fair.placements)
        wish, leeway = kind.share * total, max(1, fair.problem.mix_tolerance * total) + _ROUNDING
        if abs(count - wish) > leeway:
            least, most = max(0, math.ceil(wish - leeway)), min(total, math.floor(wish + leeway))
            share = Measure.SHARE.text(kind.share, fair.problem.units)
            yield f"but its share of {share} means {least:,} to {most:,} of the {total:,}"
