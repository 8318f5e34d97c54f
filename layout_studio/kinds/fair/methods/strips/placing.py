"""From chosen strips to numbered stands."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.instance import Facing, Instance, Strip
from layout_studio.kinds.fair.methods.numbering import free_numbers, in_number_order
from layout_studio.kinds.fair.methods.offering import MANY_STANDS
from layout_studio.kinds.fair.problem import FairProblem, numbering
from layout_studio.kinds.fair.problem.stands import Stands

Runs = list[tuple[int, int]]  # Each from its first row to one past its last.


@dataclass(frozen=True, eq=False)
class Row:
    """A line of stands, in cells: the centres lie at `across` and at each of `along`."""

    across: float
    along: list[float]
    facing: Facing


def stands_of(instance: Instance, strips: list[Strip]) -> Stands:
    """The stands in walking order, up one row and down the next."""
    problem, grid = instance.problem, instance.grid
    across, along, angles = [], [], []
    for index, row in enumerate(_rows(instance, strips)):
        across += [row.across] * len(row.along)
        along += row.along[:: -1 if index % 2 else 1]
        angle = round((grid.angle + (180 if row.facing is Facing.LEFT else 0)) % 360, 10)
        angles += [angle] * len(row.along)
    # Enough decimals that a stand which is locked later still lies on the grid.
    decimals = max(10, 8 - math.floor(math.log10(grid.cell)))
    centers = grid.to_world(np.column_stack([across, along])).round(decimals) + 0.0
    sizes = np.full_like(centers, (problem.stand.depth, problem.stand.frontage))
    return Stands(centers, sizes, np.array(angles))


def numbered(
    problem: FairProblem, stands: Stands, locked: Sequence[Placement], checkpoint: Checkpoint
) -> list[Placement]:
    """All placements, in walking order. The locked ones keep their numbers."""
    numbers = free_numbers({stand.item for stand in locked})
    centers, sizes = (
        zip(*pairs.T.tolist(), strict=True) for pairs in (stands.centers, stands.sizes)
    )
    new = []
    for center, size, angle in zip(centers, sizes, stands.angles.tolist(), strict=True):
        new.append(Placement(item=next(numbers), center=center, size=size, angle=angle))
        if len(new) % MANY_STANDS == 0:
            checkpoint()
    if problem.numbering != "rows":
        return numbering.numbered(problem, [*locked, *new])
    return in_number_order([*locked, *new]) if locked else new


def _rows(instance: Instance, strips: list[Strip]) -> Iterator[Row]:
    depth = instance.grid.depth
    half_depth = instance.problem.stand.depth / instance.grid.cell / 2
    for strip in strips:
        if strip.rows == 1:
            facing = _facing_of_single(
                instance, strip, last=strip is strips[-1] and len(strips) > 1
            )
            runs = instance.runs(strip.column, facing).tolist()
            yield Row(strip.column + depth / 2, _centres_along(instance, runs, [runs]), facing)
        else:
            # Backs touch at the spine even if the depth was rounded up to whole cells.
            spine = strip.column + depth
            left = instance.runs(strip.column, Facing.LEFT).tolist()
            right = instance.runs(spine, Facing.RIGHT).tolist()
            both = [left, right]
            yield Row(spine - half_depth, _centres_along(instance, left, both), Facing.LEFT)
            yield Row(spine + half_depth, _centres_along(instance, right, both), Facing.RIGHT)


def _facing_of_single(instance: Instance, strip: Strip, *, last: bool) -> Facing:
    """Towards the rest of the fair, unless locked stands make the other way hold more."""
    inwards_first = list(Facing) if last else list(Facing)[::-1]
    return max(inwards_first, key=lambda facing: instance.capacities[facing][strip.column])


def _overlapping(runs: Runs, first: int, end: int) -> Runs:
    below = bisect_right(runs, first, key=lambda run: run[1])
    return runs[below : bisect_left(runs, end, key=lambda run: run[0])]


def _centres_along(instance: Instance, runs: Runs, both_sides: list[Runs]) -> list[float]:
    """Each run's stands side by side: centred, or level with a longer run behind them."""
    frontage = instance.problem.stand.frontage / instance.grid.cell

    def count_and_spare(first: int, end: int) -> tuple[int, float]:
        count = (end - first) // instance.grid.frontage
        return count, max(0.0, end - first - count * frontage)

    def centred(first: int, end: int) -> float:
        # Whole cells, so that a stand that is locked later still lies on the grid.
        return first + (count_and_spare(first, end)[1] + 1e-6) // 2

    centres = []
    for first, end in runs:
        count, spare = count_and_spare(first, end)
        beside = (run for side in both_sides for run in _overlapping(side, first, end))
        longest = max(beside, key=lambda run: run[1] - run[0])
        shift = (centred(*longest) - first + 1e-9) % frontage - 1e-9
        level = longest != (first, end) and shift <= spare + 1e-9
        start = first + shift if level else centred(first, end)
        centres += [start + (place + 0.5) * frontage for place in range(count)]
    return centres
