"""The scheme of Grebennik, Romanova, Urniaieva and Shekhovtsov: partitions, then positions.

Partitions are taken best bound first, and the objects of each are positioned by local optimisation.
Every layout found rules out the partitions whose bound is no better. A failure to position proves
nothing, so those that are left are tried again with more attempts. A step is one attempt.
"""

from collections.abc import Iterator
from itertools import islice, repeat

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Ints
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS
from layout_studio.kinds.racks.methods.bound import best_partitions, lower_bound
from layout_studio.kinds.racks.methods.first_layout import offer_first
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.positioning import optimise
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.scoring import score
from layout_studio.solving.run import Run

ATTEMPTS_BY_ROUND = (1, 4, 16, 64, 256)


def solve(problem: RacksProblem, run: Run) -> None:
    instance = opening(problem, run)
    rng = run.rng()
    for racks in islice(_attempts(instance, run), run.options.steps):
        run.checkpoint()
        optimise(instance, racks, run, rng)


def opening(problem: RacksProblem, run: Run) -> Instance:
    """Prepare the problem, record its bound, and see that there is a layout to show."""
    run.checkpoint()
    instance = Instance.of(problem, run.locked)
    if run.locked and run.objective is None:
        _require_sound_locks(problem, Layout(placements=run.locked))
    run.checkpoint()
    run.prove(lower_bound(instance))
    run.checkpoint()
    if run.objective is None:
        offer_first(instance, run)
    return instance


def _require_sound_locks(problem: RacksProblem, locks: Layout) -> None:
    for violation in score(problem, locks).violations:
        if violation.subjects and violation.subjects[0].group == PLACEMENTS:
            raise NoLayoutError(f"{violation}, but it is locked. Move or unlock it.")


def _attempts(instance: Instance, run: Run) -> Iterator[Ints]:
    for attempts in ATTEMPTS_BY_ROUND:
        for _, racks in best_partitions(instance, run):
            yield from repeat(racks, attempts)
