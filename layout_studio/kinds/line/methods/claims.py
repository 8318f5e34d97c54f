"""Passes bounds on to the run, without letting it take a near miss for a proof.

The run calls a layout optimal if it is within a ten-millionth of a bound. Where one link costs
millions of times more than another, that margin could hide all that the cheap link costs.
"""

from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.solving.run import Run

NO_PROOF = 3e-7  # A bound that is lowered by this share proves no layout best.


def slack(instance: Instance, cost: float) -> float:
    """How much less than `cost` a layout must cost to count as better."""
    return min(1e-9 * cost, max(1e-12 * cost, 1e-3 * instance.finest_cost))


def prove(instance: Instance, run: Run, bound: float) -> None:
    """Lower the bound a little if the run's margin is too coarse, unless a layout meets it."""
    coarse = NO_PROOF * bound > 0.03 * instance.finest_cost
    met = run.objective is not None and run.objective - bound <= slack(instance, bound)
    run.prove(bound * (1 - NO_PROOF) if coarse and not met else bound)
