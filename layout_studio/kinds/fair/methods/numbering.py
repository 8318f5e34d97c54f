"""The numbers of stands, and how they and the exhibitors' names survive a solve."""

import itertools
import re
from collections.abc import Container, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.units import counted
from layout_studio.core.value import UnusedNames
from layout_studio.kinds.fair.methods.offering import MANY_STANDS
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands

_PLAIN_NUMBER = re.compile(r"[1-9][0-9]*")
_NOBODY = -1


def free_numbers(taken: Container[str]) -> Iterator[str]:
    return (name for name in map(str, itertools.count(1)) if name not in taken)


def in_number_order(stands: Sequence[Placement]) -> list[Placement]:
    return sorted(stands, key=lambda stand: (len(stand.item), stand.item))


def carry_over(
    problem: FairProblem, earlier: Layout, placements: Sequence[Placement], checkpoint: Checkpoint
) -> Sequence[Placement]:
    """The placements, in their order, with the earlier stands' numbers and names.

    A stand is named if it has a label or a number that no solver would give it.
    """
    old = [stand for stand in earlier.placements if not stand.fixed]
    if not old:
        return placements
    new = [stand for stand in placements if not stand.fixed]
    named = [i for i, s in enumerate(old) if s.label or not _PLAIN_NUMBER.fullmatch(s.item)]
    if len(named) > len(new):
        raise NoLayoutError(
            f"There is room for {counted(len(new), 'unlocked stand')}, but {len(named):,} "
            f"{'has' if len(named) == 1 else 'have'} a name or a number that you typed. "
            "Free some ground, use smaller stands or aisles, or delete some named stands."
        )
    sources = _sources(problem, Stands.of(old), np.array(named, int), Stands.of(new), checkpoint)
    kept = _kept_numbers(old, named, sources, {stand.item for stand in earlier.locked})
    numbers = free_numbers({*kept.values(), *(stand.item for stand in earlier.locked)})
    renamed = []
    for index, (stand, source) in enumerate(zip(new, sources.tolist(), strict=True)):
        if index % MANY_STANDS == 0:
            checkpoint()
        label = "" if source == _NOBODY else old[source].label
        renamed.append(_called(stand, kept.get(source) or next(numbers), label))
    successors = iter(renamed)
    return [stand if stand.fixed else next(successors) for stand in placements]


def _sources(
    problem: FairProblem, old: Stands, named: Ints, new: Stands, checkpoint: Checkpoint
) -> Ints:
    """For each new stand, the old one that it succeeds, or _NOBODY."""
    size = min(problem.stand.depth, problem.stand.frontage)
    were, are = (_places(stands.centers - old.centers[0], size / 1000) for stands in (old, new))
    _, before, after = np.intersect1d(were, are, return_indices=True)
    unturned = (old.facing[before] * new.facing[after]).sum(axis=1) > 1 - 1e-9
    stays = unturned | np.isin(before, named)
    sources = np.full(len(new), _NOBODY)
    sources[after[stays]] = before[stays]
    moving = np.setdiff1d(named, sources)
    if len(moving):
        from layout_studio.kinds.fair.methods.matching import nearest_places  # It loads Numba.

        free = np.flatnonzero(~np.isin(sources, named))
        # A stand that has stayed gives up its plain number only to save a longer move.
        penalties = np.where(sources[free] == _NOBODY, 0.0, size)
        found = nearest_places(old.centers[moving], new.centers[free], penalties, checkpoint)
        sources[free[found]] = moving
    return sources


def _places(points: Floats, step: float) -> NDArray[np.complex128]:
    """Points as keys that ignore rounding. The odd offset keeps round lengths off the borders."""
    x, y = np.floor(points / step + 0.4142).T
    keys: NDArray[np.complex128] = x + 1j * y
    return keys


def _kept_numbers(
    old: Sequence[Placement], named: list[int], sources: Ints, locked: set[str]
) -> dict[int, str]:
    """The number that each old stand hands on. Of several with the same, a named one keeps it."""
    kept, taken = {}, set(locked)
    spare = UnusedNames([*locked, *(stand.item for stand in old)])
    for index in [*named, *np.setdiff1d(sources, [*named, _NOBODY]).tolist()]:
        number = old[index].item
        if number not in taken:
            kept[index] = number
            taken.add(number)
        elif not _PLAIN_NUMBER.fullmatch(number):
            kept[index] = spare.take(number)
    return kept


def _called(stand: Placement, number: str, label: str) -> Placement:
    if stand.item == number and stand.label == label:
        return stand
    return stand.model_copy(update={"item": number, "label": label})
