"""Chosen strips with the passages cut through them so far."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.fair.matrix.capacity import runs_of
from layout_studio.kinds.fair.matrix.site import Facing, Site, Strip
from layout_studio.kinds.fair.stands import Stands
from layout_studio.kinds.fair.strips.placing import stands_of


class Side(NamedTuple):
    """One row of a strip, with its left edge on `column`."""

    column: int
    facing: Facing


class Plan:
    """Cuts are made in a copy of the site, so stands close up on either side of them."""

    def __init__(self, site: Site, strips: Sequence[Strip]) -> None:
        self.site = replace(site, matrices={f: m.copy() for f, m in site.matrices.items()})
        self.sides = {strip: _sides_of(strip, site) for strip in strips}

    def runs(self, side: Side) -> Ints:
        """The stretches (first, end) of a row that hold a stand."""
        runs = runs_of(self.site.usable_rows(*side))
        long_enough: Ints = runs[runs[:, 1] - runs[:, 0] >= self.site.grid.frontage]
        return long_enough

    def cut(self, strip: Strip, first: int, end: int) -> None:
        """Keep these grid rows free right across the strip."""
        for column, facing in self.sides[strip]:
            self.site.matrices[facing][column, max(first, 0) : max(end, 0)] = False

    def stands(self) -> Stands:
        """The new stands, in walking order."""
        # Only the chosen sides have any capacity, which settles the way a single row faces.
        capacities = {facing: np.zeros_like(v) for facing, v in self.site.capacities.items()}
        strips = []
        for sides in self.sides.values():
            filled = [side for side in sides if len(self.runs(side))]
            for column, facing in filled:
                capacities[facing][column] = self.site.capacities[facing][column]
            if filled:
                strips.append(Strip(filled[0].column, len(filled)))
        return stands_of(replace(self.site, capacities=capacities), strips)


def _sides_of(strip: Strip, site: Site) -> list[Side]:
    """A single row faces the way that holds more stands, or else the middle of the site."""
    column, grid = strip.column, site.grid
    if strip.rows == 2:
        return [Side(column, Facing.LEFT), Side(column + grid.depth, Facing.RIGHT)]
    inwards = Facing.RIGHT if 2 * column + grid.depth <= grid.columns else Facing.LEFT
    return [Side(column, max(Facing, key=lambda f: (site.capacities[f][column], f is inwards)))]
