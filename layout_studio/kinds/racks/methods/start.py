"""What every method does first. It needs no compiled code."""

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS
from layout_studio.kinds.racks.methods import features
from layout_studio.kinds.racks.methods.bound import lower_bound
from layout_studio.kinds.racks.methods.first_layout import offer_first_layout
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.solving.run import Run


def prepare(problem: RacksProblem, run: Run) -> Instance:
    """Check the locks, record the bound, and offer a first layout if the run has none."""
    run.checkpoint()
    instance = Instance(problem, run.locked)
    if run.locked and run.objective is None:
        for violation in run.judge(Layout(placements=run.locked)).violations:
            if violation.subjects and violation.subjects[0].group == PLACEMENTS:
                raise NoLayoutError(f"{violation}, but it is locked. Move or unlock it.")
    run.checkpoint()
    if instance.features <= features.BOUND:
        run.prove(lower_bound(instance))
    run.checkpoint()
    if run.objective is None:
        offer_first_layout(instance, run)
    return instance
