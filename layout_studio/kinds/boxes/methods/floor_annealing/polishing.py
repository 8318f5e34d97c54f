"""The cheapest valid layout in which neighbours stay on the same sides of each other.

That is a linear program. Its variables are each body's moves forwards and backwards, each link's
lengths and each floor's extents. Distant pairs get a constraint only once they collide.
"""

from collections.abc import Generator

import highspy
import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.model import (
    AHEAD,
    CENTER,
    EXTENT_RATE,
    FLOOR,
    HALF,
    POSITION_RATE,
    ROOM,
    Model,
)
from layout_studio.kinds.boxes.methods.floor_annealing.tuning import (
    FEW_UNITS,
    INERTIA,
    ITERATIONS_PER_STEP,
    NEAR,
)
from layout_studio.solving.highs import new_highs


def polish(model: Model, state: Floats, tolerance: float) -> Generator[None, None, Floats | None]:
    """The polished state, or None if the units do not fit in this order."""
    program, spaces = _Program(model, state), _spaces(model, state)
    pending = _widest(spaces) < NEAR * model.length
    parted = np.zeros_like(pending)
    while True:
        one, other = np.nonzero(np.triu(pending))
        ways = np.vstack([spaces[:, one, other], spaces[:, other, one]])
        behind, axes = np.divmod(ways.argmax(axis=0), 2)
        before, after = np.where(behind, other, one), np.where(behind, one, other)
        program.part(before, after, axes, ways.max(axis=0))
        parted |= pending
        if (moves := (yield from program.solve())) is None:
            return None
        moved = state.copy()
        moved[CENTER:HALF] += moves
        pending = _widest(_spaces(model, moved)) < -tolerance
        if not pending.any():
            return moved
        if (pending & parted).any():
            return None
        if model.units > FEW_UNITS:
            yield


def _spaces(model: Model, state: Floats) -> Floats:
    """As [axis, i, j], how far j lies beyond i, less the gap that they need."""
    low, high = state[CENTER:HALF] - state[HALF:FLOOR], state[CENTER:HALF] + state[HALF:FLOOR]
    spaces = low[:, None] - high[:, :, None] - model.gaps[AHEAD]
    return np.where(state[FLOOR] == state[FLOOR, :, None], spaces, np.inf)


def _widest(spaces: Floats) -> Floats:
    widest: Floats = np.maximum(spaces.max(axis=0), spaces.max(axis=0).T)
    return widest


class _Program:
    def __init__(self, model: Model, state: Floats) -> None:
        self.model, self.state = model, state
        self.floors = state[FLOOR].astype(np.int64)
        self.highs = new_highs()
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("simplex_iteration_limit", ITERATIONS_PER_STEP)
        self._add_moves()
        self._add_links()
        self._add_extents()

    def _add_moves(self) -> None:
        model, centers, halves = self.model, self.state[CENTER:HALF], self.state[HALF:FLOOR]
        rates, free = self.state[POSITION_RATE:], np.arange(len(self.floors)) < model.units
        ahead = model.floors[self.floors, ROOM : ROOM + 2].T - centers - halves
        inertia = INERTIA * self.model.rate
        self.forwards = self._columns(inertia + rates, ahead.clip(0) * free)
        self.backwards = self._columns(inertia - rates, (centers - halves).clip(0) * free)

    def _add_links(self) -> None:
        first, partners, link_rates = self.model.links
        owners = np.repeat(np.arange(len(self.floors)), np.diff(first))
        same_floor = (owners < partners) & (self.floors[owners] == self.floors[partners])
        links, axes = np.nonzero(same_floor[:, None] * link_rates[:, :2])
        one, other, rates = owners[links], partners[links], link_rates[links, axes]
        over, under = self._columns(rates, np.inf), self._columns(rates, np.inf)
        apart = self.state[CENTER + axes, other] - self.state[CENTER + axes, one]
        self._rows([*self._closing(one, other, axes), over, under], apart, apart)

    def _add_extents(self) -> None:
        rates = self.model.floors[:, EXTENT_RATE : EXTENT_RATE + 2]
        extents = self._columns(rates, np.inf)
        pieces, axes = np.nonzero(rates[self.floors[: self.model.pieces]])
        edges = self.state[CENTER + axes, pieces] + self.state[HALF + axes, pieces]
        moves = self.forwards[axes, pieces], self.backwards[axes, pieces]
        self._rows([extents[self.floors[pieces], axes], *moves], edges, edges + np.inf)

    def part(self, before: Ints, after: Ints, axes: Ints, spaces: Floats) -> None:
        self._rows(self._closing(before, after, axes), spaces - np.inf, spaces)

    def solve(self) -> Generator[None, None, Floats | None]:
        """How far each body moves along each axis."""
        for _ in range(20 + self.highs.getNumRow() // 20):
            self.highs.run()
            status = self.highs.getModelStatus()
            if status == highspy.HighsModelStatus.kOptimal:
                values = np.array(self.highs.getSolution().col_value)
                moves: Floats = values[self.forwards] - values[self.backwards]
                return moves
            if status != highspy.HighsModelStatus.kIterationLimit:
                break
            yield
        return None

    def _closing(self, one: Ints, other: Ints, axes: Ints) -> list[Ints]:
        """The terms for how much further `one` moves than `other`."""
        ahead, back = self.forwards, self.backwards
        return [ahead[axes, one], back[axes, one], back[axes, other], ahead[axes, other]]

    def _columns(self, costs: Floats, most: Floats | float) -> Ints:
        first, count, none = self.highs.getNumCol(), costs.size, np.zeros(0, np.int32)
        lower, upper = np.zeros(count), np.broadcast_to(most, costs.shape).flatten()
        self.highs.addCols(
            count, costs.ravel() / self.model.rate, lower, upper, 0, none, none, lower[:0]
        )
        return np.arange(first, first + count, dtype=np.int64).reshape(costs.shape)

    def _rows(self, terms: list[Ints], lower: Floats, upper: Floats) -> None:
        """In each row, the terms are added and subtracted by turns."""
        columns = np.column_stack(terms).astype(np.int32).ravel()
        starts = np.arange(0, len(columns), len(terms), dtype=np.int32)
        signs = np.tile((-1.0) ** np.arange(len(terms)), len(lower))
        self.highs.addRows(len(lower), lower, upper, len(columns), starts, columns, signs)
