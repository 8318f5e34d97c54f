"""The first layout, built in plain Python and NumPy so that it never waits for the compiler.

The empty part of a container is kept as spaces that do not overlap, each with a firm floor: the
container's own, or the top of one block. The rearmost space takes the block of like pieces that
fits it best, and what is left is cut into spaces beside and above that block. This makes stacks,
rows and walls, or batches in time. Every piece stands wholly on what is below it for all of its
stay, so support holds and nothing has to settle. Links do not guide it. If pieces are left over,
other styles are tried, and in the end the problem is left to `rebuilding`. A block is chosen from
a shortlist of items, so the time grows linearly with the pieces.
"""

from collections import Counter
from collections.abc import Generator, Iterator

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS
from layout_studio.kinds.boxes.methods.first_layout import tuning
from layout_studio.kinds.boxes.methods.first_layout.arrays import ItemArrays
from layout_studio.kinds.boxes.methods.first_layout.packing import Packing
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance, Piece, pieces_of
from layout_studio.kinds.boxes.methods.supply import most_pieces
from layout_studio.kinds.boxes.problem.features import CLEARANCES, COSTS, RESTING
from layout_studio.kinds.boxes.problem.shortfalls import Incomplete
from layout_studio.solving.run import Run

HONOURS = frozenset(
    {*CLEARANCES, *COSTS, LOCKS, RESTING, "goal=fill", "goal=place_all", "support", "zones", "gaps"}
    | {"containers_used", "containers.max_mass", "items.max_mass_above", "items.value"}
)


def offer_first_layout(instance: Instance, run: Run) -> None:
    """Offers the start, mended if it is stale, and then a new layout if that is better."""
    if run.over or not instance.uses_only(HONOURS):
        return
    for pieces in _first_layouts(instance, run):
        if pieces is not None:
            cost = instance.cost(pieces)
            if run.improves(-cost if instance.problem.maximises else cost):
                run.offer(instance.placements(pieces))
        if run.over:
            return


def suits(instance: Instance) -> bool:
    """Whether it does better than the greedy layout of `rebuilding`."""
    many = most_pieces(instance) >= tuning.MANY_PIECES
    return many and only_density_matters(instance) and instance.uses_only(HONOURS)


def only_density_matters(instance: Instance) -> bool:
    return instance.problem.maximises or not (instance.ties or instance.position_rates.any())


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    """Builds the layout in one style after another, with a wider choice of items."""
    if instance.unsupported_locks:
        return
    arrays = ItemArrays(instance)
    for _ in range(tuning.RESTARTS):
        packing = Packing(arrays, instance.locked, tuning.for_a_restart(rng), rng)
        yield from packing.steps()
        if packing.complete:
            incumbent.note(instance.cost(packing.pieces), packing.pieces.copy)
        yield


def _first_layouts(instance: Instance, run: Run) -> Iterator[list[Piece] | None]:
    """Yields None while it works."""
    arrays, start = ItemArrays(instance), run.options.start
    if start and run.objective is None and len(start.locked) < len(start.placements):
        loose = [piece for piece in pieces_of(instance.problem, start) if not piece.locked]
        if kept := _valid_part(instance, run, [*instance.locked, *loose]):
            yield (yield from _completed(arrays, kept))
    if not instance.unsupported_locks:
        yield (yield from _completed(arrays, instance.locked))


def _completed(arrays: ItemArrays, fixed: list[Piece]) -> Generator[None, None, list[Piece] | None]:
    rng, handled = np.random.default_rng(0), 0
    for number in range(tuning.MOST_TRIES):
        packing = Packing(
            arrays, fixed, tuning.after_a_failure(rng) if number else tuning.Style(), rng
        )
        yield from packing.steps()
        if packing.complete:
            return packing.pieces
        handled += len(packing.pieces)
        if number and handled > tuning.PIECES_TO_TRY:
            break
    return None


def _valid_part(instance: Instance, run: Run, pieces: list[Piece]) -> list[Piece] | None:
    """Those that keep the rules without any others. None if a lock does not."""
    problem, seen = instance.problem, Counter[int]()
    kept = []
    for piece in pieces:
        seen[piece.item] += 1
        if seen[piece.item] <= problem.items[piece.item].quantity:
            kept.append(piece)
    for _ in range(tuning.MENDING_ROUNDS):
        layout = Layout(placements=tuple(instance.placements(kept)))
        faults = [one for one in run.judge(layout).violations if not isinstance(one, Incomplete)]
        if not faults:
            return kept
        blamed = {ref.position for one in faults for ref in one.subjects if ref.group == PLACEMENTS}
        rest = [piece for at, piece in enumerate(kept) if piece.locked or at not in blamed]
        if len(rest) == len(kept):
            break
        kept = rest
    return None
