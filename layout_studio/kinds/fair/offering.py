"""Offers that a stop can cut short, since naming and judging a large layout takes seconds."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar

from layout_studio.core.layout import Placement
from layout_studio.solving.run import Run

Checkpoint = Callable[[], None]

# Fewer stands are dealt with in a moment, and had better be finished.
MANY_STANDS = 2000


def carry_on() -> None:
    """The checkpoint of work that nothing stops."""


# `Run.offer` calls the kind's `carry_over` and `score` without the run, so they look here.
offer_checkpoint: ContextVar[Checkpoint] = ContextVar("offer_checkpoint", default=carry_on)


def offer(run: Run, placements: Sequence[Placement], *, on_tie: bool = False) -> bool:
    """As `Run.offer`, but it may raise Stopped."""
    token = offer_checkpoint.set(run.checkpoint if len(placements) > MANY_STANDS else carry_on)
    try:
        return run.offer(placements, on_tie=on_tie)
    finally:
        offer_checkpoint.reset(token)


def take_checkpoint() -> Checkpoint:
    """For the score, an offer's last step. What the run's listeners score next is not stopped."""
    checkpoint = offer_checkpoint.get()
    offer_checkpoint.set(carry_on)
    return checkpoint
