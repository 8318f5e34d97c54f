"""Offers that a stop can cut short, since naming and judging a large layout takes seconds."""

from collections.abc import Sequence

from layout_studio.core.layout import Placement
from layout_studio.solving.run import Run

# A layout with fewer stands takes only a moment, so its offer is always finished.
MANY_STANDS = 2000


def offer(
    run: Run, placements: Sequence[Placement], *, on_tie: bool = False, tentative: bool = False
) -> bool:
    """As `Run.offer`, but it may raise Stopped."""
    checkpoint = run.checkpoint if len(placements) > MANY_STANDS else None
    return run.offer(placements, on_tie=on_tie, tentative=tentative, checkpoint=checkpoint)
