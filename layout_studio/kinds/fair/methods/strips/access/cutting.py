"""Chosen strips with the passages cut through them so far."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from layout_studio.kinds.fair.methods.matrix.instance import Facing, Instance, Strip
from layout_studio.kinds.fair.methods.strips.placing import stands_of
from layout_studio.kinds.fair.problem.stands import Stands


class Side(NamedTuple):
    """One row of a strip, with its left edge on `column`."""

    column: int
    facing: Facing


class CutStrips:
    """Cuts are made in a copy of the matrices, so stands close up on either side of them."""

    def __init__(self, instance: Instance, strips: Sequence[Strip]) -> None:
        self.instance = replace(
            instance, matrices={f: m.copy() for f, m in instance.matrices.items()}
        )
        self.sides = {strip: _sides_of(strip, instance) for strip in strips}

    def open(self, strip: Strip, first: int, end: int) -> None:
        """Keep these grid rows free right across the strip."""
        for column, facing in self.sides[strip]:
            self.instance.matrices[facing][column, max(first, 0) : max(end, 0)] = False

    def stands(self) -> Stands:
        """The new stands, in walking order."""
        # Only the chosen sides have any capacity, which settles the way a single row faces.
        capacities = {facing: np.zeros_like(v) for facing, v in self.instance.capacities.items()}
        strips = []
        for sides in self.sides.values():
            filled = [side for side in sides if len(self.instance.runs(*side))]
            for column, facing in filled:
                capacities[facing][column] = self.instance.capacities[facing][column]
            if filled:
                strips.append(Strip(filled[0].column, len(filled)))
        return stands_of(replace(self.instance, capacities=capacities), strips)


def _sides_of(strip: Strip, instance: Instance) -> list[Side]:
    """A single row faces the way that holds more stands, or else the middle of the site."""
    column, grid = strip.column, instance.grid
    if strip.rows == 2:
        return [Side(column, Facing.LEFT), Side(column + grid.depth, Facing.RIGHT)]
    inwards = Facing.RIGHT if 2 * column + grid.depth <= grid.columns else Facing.LEFT
    return [Side(column, max(Facing, key=lambda f: (instance.capacities[f][column], f is inwards)))]
