"""Bounds on their way to the run, which takes one within a ten-millionth for a proof.

That is too coarse where one link dwarfs another: all that the cheap one costs may be less.
"""

from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.solving.run import Run

NO_PROOF = 3e-7  # A bound that is lowered by this share proves no layout best.


def slack(instance: Instance, cost: float) -> float:
    """How much less than `cost` a layout must cost to count as better."""
    return min(1e-9 * cost, max(1e-12 * cost, 1e-3 * instance.finest_cost))


def prove(instance: Instance, run: Run, bound: float) -> None:
    """Where the run would overlook a cheap link, only a bound that is already met is a proof."""
    coarse = NO_PROOF * bound > 0.03 * instance.finest_cost
    met = run.objective is not None and run.objective - bound <= slack(instance, bound)
    run.prove(bound * (1 - NO_PROOF) if coarse and not met else bound)
