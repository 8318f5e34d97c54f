"""The numbers of stands, and how they and the exhibitors' names survive a solve."""

import itertools
from collections.abc import Container, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.units import counted
from layout_studio.core.value import UnusedNames
from layout_studio.kinds.fair.methods.offering import MANY_STANDS
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.numbering import is_typed, numbered
from layout_studio.kinds.fair.problem.stands import Stands

_NOBODY = -1


def free_numbers(taken: Container[str]) -> Iterator[str]:
    return (name for name in map(str, itertools.count(1)) if name not in taken)


def in_number_order(stands: Sequence[Placement]) -> list[Placement]:
    return sorted(stands, key=_rank)


def _rank(stand: Placement) -> tuple[int, str]:
    return len(stand.item), stand.item


def carry_over(
    problem: FairProblem,
    earlier: Layout,
    placements: Sequence[Placement],
    checkpoint: Checkpoint,
    *,
    sparing: bool = False,
) -> Sequence[Placement]:
    """The placements, in their order, with the earlier stands' numbers and names.

    A stand is named if it has a label or a number that no solver would give it. If its place is
    gone, it takes over one nearby. `sparing` prefers any new stand to one that has stayed, and
    does not use the number of a lost stand again, since people have printed it.
    """
    old = [stand for stand in earlier.placements if not stand.fixed]
    if not old:
        return placements
    new = [stand for stand in placements if not stand.fixed]
    named = [at for at, stand in enumerate(old) if stand.label or is_typed(problem, stand.item)]
    if len(named) > len(new):
        raise NoLayoutError(
            f"There is room for {counted(len(new), 'unlocked stand')}, but {len(named):,} "
            f"{'has' if len(named) == 1 else 'have'} a name or a number that you typed. "
            "Free some ground, use smaller stands or aisles, or delete some named stands."
        )
    size = min(problem.stand.depth, problem.stand.frontage)
    sources = _staying(old, named, new, size / 1000)
    if len(moving := np.setdiff1d(named, sources)):
        toll = float(np.ptp(Stands.of([*old, *new]).centers, axis=0).sum()) if sparing else size
        _move_names(old, named, moving, new, sources, toll, checkpoint)
    locked = {stand.item for stand in earlier.locked}
    kept = _kept_numbers(problem, old, named, sources, locked)
    numbers = {at: kept[source] for at, source in enumerate(sources.tolist()) if source in kept}
    places = [at for at, stand in enumerate(placements) if not stand.fixed]
    heirs = {places[at] for at in numbers}
    retired = {stand.item for stand in old} if sparing else set()
    if problem.numbering == "rows":  # The others take what is left, in the solver's order.
        others = sorted(set(range(len(new))) - set(numbers), key=lambda at: _rank(new[at]))
        unused = free_numbers({*kept.values(), *locked, *retired})
        numbers.update(zip(others, unused, strict=False))
    result = list(placements)
    for at, (stand, source) in enumerate(zip(new, sources.tolist(), strict=True)):
        if at % MANY_STANDS == 0:
            checkpoint()
        label = "" if source == _NOBODY else old[source].label
        result[places[at]] = _called(stand, numbers.get(at, stand.item), label)
    return result if problem.numbering == "rows" else numbered(problem, result, heirs, retired)


def _staying(
    old: Sequence[Placement], named: list[int], new: Sequence[Placement], step: float
) -> Ints:
    """For each new stand, the old one that it plainly succeeds, or _NOBODY."""
    before, after = Stands.of(old), Stands.of(new)
    were, are = (_places(stands.centers - before.centers[0], step) for stands in (before, after))
    _, ones, others = np.intersect1d(were, are, return_indices=True)
    unturned = (before.facing[ones] * after.facing[others]).sum(axis=1) > 1 - 1e-9
    alike = np.abs(before.sizes[ones] - after.sizes[others]).max(axis=1) < step
    alike |= np.array([old[a].type == new[b].type for a, b in zip(ones, others, strict=True)], bool)
    stays = alike & (unturned | np.isin(ones, named))
    sources = np.full(len(new), _NOBODY)
    sources[others[stays]] = ones[stays]
    # A name goes with its exhibitor, and stays where the solver has put it already.
    holders = {_identity(stand): at for at, stand in enumerate(new)} if named else {}
    for source in named:
        heir = holders.pop(_identity(old[source]), None)
        if heir is not None and (old[source].exhibitor or source not in sources):
            sources[sources == source] = _NOBODY
            sources[heir] = source
    return sources


def _identity(stand: Placement) -> object:
    return stand.exhibitor or (stand.item, stand.label)


def _move_names(
    old: Sequence[Placement],
    named: list[int],
    moving: Ints,
    new: Sequence[Placement],
    sources: Ints,
    toll: float,
    checkpoint: Checkpoint,
) -> None:
    """Gives each moving stand a successor in `sources`: of its own type while any is left."""
    from layout_studio.kinds.fair.methods.matching import nearest_places  # It loads Numba.

    were, are = Stands.of(old).centers, Stands.of(new).centers
    # A stand that has stayed gives up its plain number only to save a longer move.
    penalties = np.where(sources == _NOBODY, 0.0, toll)
    penalties += toll * np.array([stand.exhibitor is not None for stand in new])

    def move(some: Ints, suitable: Bools) -> None:
        free = np.flatnonzero(suitable & ~np.isin(sources, named))
        if len(some) > len(free) > 0:
            some = some[nearest_places(are[free], were[some], np.zeros(len(some)), checkpoint)]
        if len(some) and len(free):
            sources[free[nearest_places(were[some], are[free], penalties[free], checkpoint)]] = some

    for kind in dict.fromkeys(old[at].type for at in moving):
        some = moving[[old[at].type == kind for at in moving]]
        move(some, np.array([stand.type == kind for stand in new]))
    move(np.setdiff1d(moving, sources), np.ones(len(new), bool))


def _places(points: Floats, step: float) -> NDArray[np.complex128]:
    """Points as keys that ignore rounding. The odd offset keeps round lengths off the borders."""
    x, y = np.floor(points / step + 0.4142).T
    keys: NDArray[np.complex128] = x + 1j * y
    return keys


def _kept_numbers(
    problem: FairProblem,
    old: Sequence[Placement],
    named: list[int],
    sources: Ints,
    locked: set[str],
) -> dict[int, str]:
    """The number that each old stand hands on. Of several with the same, a named one keeps it."""
    kept, taken = {}, set(locked)
    spare = UnusedNames([*locked, *(stand.item for stand in old)])
    for index in [*named, *np.setdiff1d(sources, [*named, _NOBODY]).tolist()]:
        number = old[index].item
        if number not in taken:
            kept[index] = number
            taken.add(number)
        elif is_typed(problem, number):
            kept[index] = spare.take(number)
    return kept


def _called(stand: Placement, number: str, label: str) -> Placement:
    if stand.item == number and stand.label == label:
        return stand
    return stand.model_copy(update={"item": number, "label": label})
