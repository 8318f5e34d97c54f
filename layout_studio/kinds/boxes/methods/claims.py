"""Keeps a huge cost from hiding the small ones in a proof.

A run takes a layout for the best if it is within a share of the bound. Where one cost dwarfs the
others, that share exceeds them all, so the bound is first weakened by the excess.
"""

from layout_studio.kinds.boxes.problem import BoxesProblem

_RUN_TOLERANCE = 1e-7  # That share.
_RESOLUTION = 2e-12  # Objectives that differ by a smaller share cannot be told apart.
# As shares of the problem's least cost: what a proof may overlook, and what it may at the most.
_NEGLIGIBLE, _NOTICEABLE = 1e-3, 0.1


def claimable(problem: BoxesProblem, bound: float) -> float:
    """The bound to give a run. It is unchanged unless it is over 10,000 times the least cost."""
    scale, size = problem.objective_scale, abs(bound)
    overlooked = max(_NEGLIGIBLE * scale, _RESOLUTION * size)
    if overlooked > _NOTICEABLE * scale:
        overlooked = -overlooked  # No layout meets this bound.
    excess = max(0.0, _RUN_TOLERANCE * size - overlooked)
    return bound + excess if problem.maximises else bound - excess
