"""Recognises rows and strips in any set of stands. A row has one facing and one front line."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, Geometry, Ints, direction
from layout_studio.kinds.fair.problem.stands import Stands


@dataclass(frozen=True, eq=False)
class Rows:
    """`order` lists the stands row by row; `gaps` holds the free length before each of them.

    The gap before a row's first stand is infinite.
    """

    stands: Stands
    tolerance: float
    order: Ints
    gaps: Floats

    @classmethod
    def of(cls, stands: Stands, tolerance: float) -> Self:
        headings = (stands.angles % 360).round(6) % 360
        (x, y), (cos, sin) = (stands.centers - stands.centers[:1]).T, direction(headings).T
        fronts, along = x * cos + y * sin + stands.sizes[:, 0] / 2, y * cos - x * sin
        lines = _number_lines(headings, fronts, 100 * tolerance)
        order = np.lexsort((along, lines))
        along, halves = along[order], stands.sizes[order, 1] / 2
        gaps = along - halves - np.roll(along + halves, 1)
        gaps[np.diff(lines[order], prepend=-1) != 0] = np.inf
        return cls(stands, tolerance, order, gaps)

    def overlong_runs(self, most: int, width: float) -> list[Ints]:
        """The stands of each run of more than `most` that no gap of `width` interrupts."""
        firsts, ends = _spans(self.gaps >= width - 2 * self.tolerance)
        overlong = ends - firsts > most
        return [self.order[a:b] for a, b in zip(firsts[overlong], ends[overlong], strict=True)]

    def sides_with_room(self, width: float) -> tuple[Ints, Ints]:
        """Stands with no neighbour in their row within `width`, and that side: left 1, right -1."""
        roomy = self.gaps >= width
        right, left = self.order[roomy], self.order[np.roll(roomy, -1)]
        return np.concatenate([right, left]), np.repeat([-1, 1], len(right))

    @cached_property
    def blocks(self) -> Geometry:
        """Few rectangles that cover the stands: runs, joined where two are back to back."""
        runs = self._joined()
        crosswise = Stands(runs.centers, runs.sizes[:, ::-1], runs.angles % 180 + 90)
        return shapely.polygons(self.of(crosswise, self.tolerance)._joined().corners)

    def _joined(self) -> Stands:
        """Each run of stands that share whole sides, as one wide stand."""
        centers, sizes, facing = self.stands.centers, self.stands.sizes, self.stands.facing
        shifts = np.diff(centers[self.order], axis=0, prepend=0)
        misfits = [
            self.gaps,
            np.diff(sizes[self.order, 0], prepend=0),
            (shifts * facing[self.order]).sum(axis=1),
        ]
        firsts, ends = _spans(np.abs(misfits).max(axis=0) > self.tolerance)
        first, last = self.order[firsts], self.order[ends - 1]
        leftwards = facing[first, ::-1] * (-1, 1)
        start = centers[first] - leftwards * sizes[first, 1:] / 2
        end = centers[last] + leftwards * sizes[last, 1:] / 2
        joined = np.column_stack([sizes[first, 0], np.hypot(*(end - start).T)])
        return Stands((start + end) / 2, joined, self.stands.angles[first])


def count_strips(stands: Stands, tolerance: float) -> int:
    """Parallel stands whose backs lie on one line form a strip, single or double."""
    headings = stands.angles.round(6) % 180
    backs = stands.centers - stands.facing * stands.sizes[:, :1] / 2
    strips = 0
    for heading in np.unique(headings.round(6)):
        offsets = np.sort(backs[np.abs(headings - heading) < 5e-7] @ direction(heading))
        strips += 1 + int(np.count_nonzero(np.diff(offsets) > 100 * tolerance))
    return strips


def _number_lines(headings: Floats, offsets: Floats, tolerance: float) -> Ints:
    order = np.lexsort((offsets, headings))
    turns = np.diff(headings[order], prepend=-1) != 0
    shifts = np.diff(offsets[order], prepend=-np.inf) > tolerance
    lines = np.empty_like(order)
    lines[order] = np.cumsum(turns | shifts)
    return lines


def _spans(starts: Bools) -> tuple[Ints, Ints]:
    """Where each stretch begins and ends, if a new one begins wherever `starts` is true."""
    limits = np.flatnonzero(np.append(starts, True))
    return limits[:-1], limits[1:]
