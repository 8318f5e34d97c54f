"""From chosen strips to numbered stands."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.capacity import runs_of
from layout_studio.kinds.fair.site import Facing, Site, Strip


@dataclass(frozen=True, eq=False)
class Row:
    """A line of stands, in cells: the centres lie at `across` and at each of `along`."""

    across: float
    along: Floats
    facing: Facing


def place_stands(site: Site, strips: list[Strip], locked: Sequence[Placement]) -> list[Placement]:
    """Stands in walking order, up one row and down the next. Locked ones keep their numbers."""
    problem, grid = site.problem, site.grid
    size = problem.stand.depth, problem.stand.frontage
    numbers = free_numbers(locked)
    stands = list(locked)
    for index, row in enumerate(_rows(site, strips)):
        along = row.along[::-1] if index % 2 else row.along
        centers = grid.to_world(np.column_stack([np.full(len(along), row.across), along]))
        angle = round((grid.angle + (180 if row.facing is Facing.LEFT else 0)) % 360, 10)
        stands += [
            Placement(item=next(numbers), center=center, size=size, angle=angle)
            for center in (centers.round(10) + 0.0).tolist()
        ]
    return in_number_order(stands) if locked else stands


def free_numbers(locked: Sequence[Placement]) -> Iterator[str]:
    taken = {stand.item for stand in locked}
    return (name for name in map(str, itertools.count(1)) if name not in taken)


def in_number_order(stands: Sequence[Placement]) -> list[Placement]:
    return sorted(stands, key=lambda stand: (len(stand.item), stand.item))


def _rows(site: Site, strips: list[Strip]) -> Iterator[Row]:
    depth = site.grid.depth
    half_depth = site.problem.stand.depth / site.grid.cell / 2
    for strip in strips:
        if strip.rows == 1:
            facing = _facing_of_single(site, strip, last=strip is strips[-1] and len(strips) > 1)
            runs = _long_runs(site, strip.column, facing)
            yield Row(strip.column + depth / 2, _centres_along(site, runs, runs), facing)
        else:
            # Backs touch at the spine even if the depth was rounded up to whole cells.
            spine = strip.column + depth
            left = _long_runs(site, strip.column, Facing.LEFT)
            right = _long_runs(site, spine, Facing.RIGHT)
            both = np.concatenate([left, right])
            yield Row(spine - half_depth, _centres_along(site, left, both), Facing.LEFT)
            yield Row(spine + half_depth, _centres_along(site, right, both), Facing.RIGHT)


def _facing_of_single(site: Site, strip: Strip, *, last: bool) -> Facing:
    """Towards the rest of the fair, unless locked stands make the other way hold more."""
    inwards_first = list(Facing) if last else list(Facing)[::-1]
    return max(inwards_first, key=lambda facing: site.capacities[facing][strip.column])


def _long_runs(site: Site, column: int, facing: Facing) -> Ints:
    runs = runs_of(site.usable_rows(column, facing))
    long_enough: Ints = runs[runs[:, 1] - runs[:, 0] >= site.grid.frontage]
    return long_enough


def _centres_along(site: Site, runs: Ints, strip_runs: Ints) -> Floats:
    """Each run's stands side by side: centred, or level with a longer run behind them."""
    frontage = site.problem.stand.frontage / site.grid.cell

    def count_and_play(first: int, end: int) -> tuple[int, float]:
        count = (end - first) // site.grid.frontage
        return count, max(0.0, end - first - count * frontage)

    def centred(first: int, end: int) -> float:
        # Whole cells, so that a stand that is locked later still lies on the grid.
        return first + (count_and_play(first, end)[1] + 1e-6) // 2

    centres = []
    for first, end in runs.tolist():
        count, play = count_and_play(first, end)
        beside = strip_runs[(strip_runs[:, 0] < end) & (strip_runs[:, 1] > first)]
        longest = beside[np.argmax(beside[:, 1] - beside[:, 0])].tolist()
        shift = (centred(*longest) - first + 1e-9) % frontage - 1e-9
        level = longest != [first, end] and shift <= play + 1e-9
        start = first + shift if level else centred(first, end)
        centres.append(start + (np.arange(count) + 0.5) * frontage)
    return np.concatenate(centres)
