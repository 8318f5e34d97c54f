"""A first layout in plain NumPy: quick at any size, and with no wait for the compiler.

A few objects are each put on the best of some random spots (`sampling`), at a cost quadratic in
their number. Many objects, or few that do not fit that way, are set out in rows (`rows`).
"""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods import features
from layout_studio.kinds.racks.methods.assignment import Assigner
from layout_studio.kinds.racks.methods.first_layout.rows import in_rows
from layout_studio.kinds.racks.methods.first_layout.sampling import sampled_layouts
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.solving.run import Run

MOST_SAMPLED = 40


def offer_first_layout(instance: Instance, run: Run) -> None:
    """Offer a rough layout if one comes easily."""
    problem, limit = instance.problem, instance.problem.offset_limit
    few = len(instance) <= MOST_SAMPLED and problem.goal == "balance"
    # With a free target a rough layout may be optimal, and end the run before it is spread out.
    if few and problem.target[:2] == (None, None):
        return

    def offer(racks: Ints, poses: Floats) -> bool:
        tentative = not instance.features <= features.FIRST_LAYOUT
        placements = instance.placements(racks, poses)
        return instance.permits(racks) and run.offer(placements, tentative=tentative)

    assigner = Assigner(instance, run, run.rng(run.options.threads))
    if few and any(offer(*layout) for layout in sampled_layouts(instance, assigner, run)):
        return
    racks = assigner.evenly()
    if limit is not None:
        racks = assigner.nearer_in_height(racks, most_fill=2.0, enough=limit / 2)
    if (poses := in_rows(instance, racks, run)) is not None:
        if not (instance.locked or problem.zones):
            instance.shift_into_balance(racks, poses)
        offer(racks, poses)
