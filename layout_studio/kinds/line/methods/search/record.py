"""The best sequence that one thread has found, and its way to the run as a layout."""

import math

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.fixed_order import best_centers
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search.ordering import measure_leans
from layout_studio.kinds.line.methods.search.sequence import Track
from layout_studio.kinds.line.methods.search.spacing import EXCESS, place
from layout_studio.solving.run import Run

MOST_POLISHED = 1000  # Items. A larger linear program could not be stopped promptly.


class Record:
    """`idle` counts the steps since `best` last changed."""

    def __init__(self, instance: Instance, track: Track, run: Run) -> None:
        self.instance, self.track, self.run = instance, track.for_thread(), run
        self.best: Ints | None = None
        self.cost = math.inf
        self.idle = 0
        self._pending: Ints | None = None

    def note(self, sequence: Ints, cost: float) -> None:
        """Keep the sequence if it is the best so far. The next `flush` offers it."""
        if cost + 1e-11 * abs(cost) < self.cost:
            self.best = self._pending = sequence.copy()
            self.cost, self.idle = cost, 0

    def flush(self) -> None:
        if self._pending is not None:
            self.offer(self._pending)
            self._pending = None

    def offer(self, sequence: Ints) -> bool:
        """Returns whether the sequence fits."""
        centers = self._centers(sequence)
        self._offer_centers(centers)
        return centers is not None

    def polish(self, sequence: Ints) -> None:
        """With uneven gaps, only a linear program finds the best positions for an order."""
        if self.track.uneven and len(self.instance) <= MOST_POLISHED:
            self.flush()
            if (centers := self._centers(sequence)) is not None:
                # On a vast line, the program's tolerance may exceed the score's.
                self._offer_centers(best_centers(self.instance, centers, self.run), tentative=True)

    def _centers(self, sequence: Ints) -> Floats | None:
        """None if the sequence does not fit."""
        track = self.track
        lean, places = np.empty(len(sequence)), np.empty(len(sequence))
        ledger = np.zeros((len(track.blocks), 2))
        measure_leans(track.weights, sequence, lean)
        place(track, sequence, lean, ledger, places)
        fits = ledger[:, EXCESS].max() <= 2 * track.tolerance
        return places[np.argsort(sequence)[: len(self.instance)]] if fits else None

    def _offer_centers(self, centers: Floats | None, *, tentative: bool = False) -> None:
        if centers is not None and self.run.improves(self.instance.cost(centers)):
            self.run.offer(self.instance.placements(centers), tentative=tentative)
