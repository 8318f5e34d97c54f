"""Recognises the rows in any set of stands: those with one facing and one front line."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints, direction
from layout_studio.kinds.fair.stands import Stands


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

    def blocks(self) -> Floats:
        """The corners of rectangles that cover the stands, one for each unbroken run."""
        corners = self.stands.corners[self.order]
        steps = corners[:, :2] - np.roll(corners, 1, axis=0)[:, :1:-1]
        apart = np.abs(steps).max(axis=(1, 2)) > self.tolerance
        firsts, ends = _spans(apart | np.isinf(self.gaps))
        return np.concatenate([corners[firsts, :2], corners[ends - 1, 2:]], axis=1)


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
