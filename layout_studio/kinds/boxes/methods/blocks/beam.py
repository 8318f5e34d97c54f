"""Beam search in which a partial load is rated by its greedy completion (Araya and Riff)."""

from collections.abc import Generator, Iterator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.rollout import branches, follow, try_moves
from layout_studio.kinds.boxes.methods.blocks.state import (
    BLOCK,
    MOVE_COLUMNS,
    MOVES,
    VALUE,
    State,
    Stock,
)

Branch = tuple[State, Floats]
Stowed = tuple[int, list[float]]  # A block of the catalogue, and its lowest corner.


class Beam:
    """It ends early once a load has the value `enough`. `listed` maps stock to catalogue."""

    def __init__(self, stock: Stock, root: State, enough: float, listed: Ints) -> None:
        self._listed = listed
        self.stock, self._root, self._enough = stock, root, enough * (1 - 1e-12)
        self._trial = root.blank()
        self._best = np.empty((len(root.moves) + 1, MOVE_COLUMNS))
        self._best[-1] = 0

    @property
    def value(self) -> float:
        return float(self._best[-1, VALUE])

    @property
    def complete(self) -> bool:
        return self.value >= self._enough

    def best_load(self) -> list[Stowed]:
        moves = self._best[self._root.used[MOVES] : int(self._best[-1, BLOCK])]
        blocks = self._listed[moves[:, BLOCK].astype(int)]
        return list(zip(blocks.tolist(), moves[:, :3].tolist(), strict=True))

    def search(self, width: int) -> Iterator[None]:
        states, fan = [self._root], min(width * width, len(self._listed))
        while states and fan:
            # Branches that end in the same value are taken for the same load, to keep variety.
            rated: dict[float, Branch] = {}
            for state in states:
                moves = branches(self.stock, state, fan)
                values = yield from self._rate(state, moves)
                if width == 1 or self.complete:
                    return
                for value, move in zip(values, moves, strict=True):
                    rated.setdefault(value, (state, move))
            kept = sorted(rated, reverse=True)[:width]
            states, fan = [self._after(*rated[value]) for value in kept], width

    def _rate(self, state: State, moves: Floats) -> Generator[None, None, list[float]]:
        values, done = np.empty(len(moves)), 0
        while done < len(moves):
            done = try_moves(self.stock, state, moves, done, self._trial, values, self._best)
            yield
        return list(values.tolist())

    def _after(self, state: State, move: Floats) -> State:
        child = state.blank()
        follow(self.stock, state, move, child)
        return child
