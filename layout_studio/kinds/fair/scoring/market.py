"""A market has no more stalls than are wanted."""

from collections.abc import Iterator

from layout_studio.core.score import Violation
from layout_studio.kinds.fair.scoring.evaluation import Evaluation, stand_ref


def violations(fair: Evaluation) -> Iterator[Violation]:
    market, count = fair.problem.market, len(fair.placements)
    if market and market.stalls is not None and count > market.stalls:
        yield Violation(
            f"There are {count:,} stalls, but the market has only {market.stalls:,}",
            tuple(map(stand_ref, range(market.stalls, count))),
        )
