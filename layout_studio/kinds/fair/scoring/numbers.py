"""No two stands have the same number."""

from collections import defaultdict
from collections.abc import Iterator

from layout_studio.core.score import Violation
from layout_studio.kinds.fair.scoring.evaluation import Evaluation, stand_ref


def violations(fair: Evaluation) -> Iterator[Violation]:
    if len({stand.item for stand in fair.placements}) == len(fair.placements):
        return
    by_number = defaultdict(list)
    for index, stand in enumerate(fair.placements):
        by_number[stand.item].append(stand_ref(index))
    for number, refs in by_number.items():
        if len(refs) > 1:
            yield Violation(f"{len(refs)} stands have the number {number}", tuple(refs))
