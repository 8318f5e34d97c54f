"""Beam search in which a partial load is rated by its greedy completion."""

from collections.abc import Generator, Iterator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.rollout import Results, play
from layout_studio.kinds.boxes.methods.blocks.state import (
    BLOCK,
    HIGH,
    MOVE_COLUMNS,
    MOVES,
    SPACES,
    VALUE,
    Offer,
    State,
)

Branch = tuple[State, Floats]  # A state, and one move to make in it.
PlacedBlock = tuple[int, list[float]]  # A block of the catalogue, and its lowest corner.


class Beam:
    """It ends early once a load has the value `enough`. `listed` maps offer to catalogue."""

    def __init__(self, offer: Offer, root: State, enough: float, listed: Ints) -> None:
        self._offer, self._root, self._listed = offer, root, listed
        self._enough = enough * (1 - 1e-12)
        self._trial, self._near = root.blank(), np.empty((2 * HIGH, len(root.moves)))
        self._best = np.empty((len(root.moves) + 1, MOVE_COLUMNS))
        self._best[-1] = 0

    @property
    def value(self) -> float:
        return float(self._best[-1, VALUE])

    def best_load(self) -> list[PlacedBlock]:
        moves = self._best[self._root.used[MOVES] : int(self._best[-1, BLOCK])]
        blocks = self._listed[moves[:, BLOCK].astype(int)]
        return list(zip(blocks.tolist(), moves[:, :HIGH].tolist(), strict=True))

    def search(self, width: int) -> Iterator[None]:
        """The root is the only state of its depth, so it gets the whole beam's share of moves."""
        branches: list[Branch] = [(self._root, np.empty(MOVE_COLUMNS))]
        fan = min(width * width, len(self._listed)) if self._root.used[SPACES] else 0
        at_root = True
        while branches and fan:
            # Branches that end in the same value are taken for the same load, to keep variety.
            rated: dict[float, Branch] = {}
            for parent, last in branches:
                state = parent if at_root else parent.blank()
                moves = self._choices(parent, last, state, fan)
                values = yield from self._rate(state, moves)
                if width == 1 or self.value >= self._enough:
                    return
                for value, move in zip(values, moves, strict=True):
                    rated.setdefault(value, (state, move))
            branches = [rated[value] for value in sorted(rated, reverse=True)[:width]]
            fan, at_root = width, False

    def _choices(self, parent: State, move: Floats, state: State, fan: int) -> Floats:
        """The best moves in `state`. If that is blank, it first becomes `parent` after `move`."""
        results = Results(np.empty((fan, MOVE_COLUMNS)), np.empty(1), self._best)
        moves, done, found = move[None], 0, 0
        while not (done or found):
            done, found = play(self._offer, parent, moves, 0, state, self._near, results, False)
        return results.choices[:found]

    def _rate(self, state: State, moves: Floats) -> Generator[None, None, list[float]]:
        results, done = Results(np.empty((1, MOVE_COLUMNS)), np.empty(len(moves)), self._best), 0
        while done < len(moves):
            done, _ = play(self._offer, state, moves, done, self._trial, self._near, results, True)
            yield
        return list(results.values.tolist())
