"""Best fit with the true gaps, in NumPy: a first layout, and a way to fill very tight blocks."""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods import BASIC
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search.sequence import Encoding
from layout_studio.solving.run import Run


def offer_first_layout(instance: Instance, encoding: Encoding, order: Ints, run: Run) -> None:
    """Try the items in the user's order, and then the longest first."""
    # With gaps, items on both sides of a narrow zone may come too close. The score decides.
    tentative = not instance.features <= BASIC
    for attempt in (order, longest_first(instance)):
        centers, _, fits = best_fit(instance, encoding, attempt, run)
        if fits and run.offer(instance.placements(centers), tentative=tentative):
            return


def longest_first(instance: Instance) -> Ints:
    """Of equally long items, those with gaps of their own go first, while they have a choice."""
    return np.lexsort((-np.diff(instance.gaps.starts[: len(instance) + 1]), -instance.lengths))


def best_fit(
    instance: Instance, encoding: Encoding, order: Ints, run: Run
) -> tuple[Floats, Ints, bool]:
    """Add each item to the block that it fills best, or else overfill the roomiest.

    Returns the centres, the blocks, and whether all items fit.
    """
    n, lengths, gaps, fits = len(instance), instance.lengths, encoding.gaps, True
    centers, homes = np.zeros(n), np.full(instance.gaps.size, -1)
    reached = np.full(len(encoding.blocks.rooms), -np.inf)
    for item in order.tolist():
        run.checkpoint()
        row = gaps.limit_rows[item]
        starts, ends = np.maximum(gaps.lows[row], reached), gaps.highs[row].copy()
        for other, gap in zip(*instance.gaps.partners(item), strict=True):
            if (home := homes[other]) >= 0:
                reach = lengths[other] / 2 + gap
                starts[home:] = np.maximum(starts[home:], centers[other] + reach)
                ends[:home] = np.minimum(ends[:home], centers[other] - reach)
        spare = ends - starts - lengths[item]
        block = np.where(spare >= -instance.tolerance, spare, np.inf).argmin()
        if spare[block] < -instance.tolerance:
            block, fits = spare.argmax(), False
        homes[item], centers[item] = block, starts[block] + lengths[item] / 2
        reached[block] = starts[block] + lengths[item] + instance.problem.clearance
    return centers, homes[:n], fits
