"""One thread's part in the search: its arrays, its best sequence, and their way to the run."""

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.line.methods.fixed_order import best_centers
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search.sequence import Encoding
from layout_studio.kinds.line.methods.search.spacing import Scratch, State, decode
from layout_studio.solving.record import Record
from layout_studio.solving.run import Run


class Worker:
    def __init__(self, instance: Instance, encoding: Encoding, run: Run, number: int) -> None:
        self.instance, self.encoding, self.run = instance, encoding.for_thread(), run
        self.rng = run.rng(number)
        self.record: Record[Ints] = Record()
        self.scratch = Scratch.of(len(instance) + len(encoding.blocks.rooms) + 1)
        self.idle_steps = 0

    def seed(self) -> int:
        """For a kernel's random numbers."""
        return int(self.rng.integers(2**31))

    def note(self, cost: float, sequence: Ints) -> None:
        """Keep the sequence if it is the best so far. The next `flush` offers it."""
        if self.record.note(cost, sequence.copy()):
            self.idle_steps = 0

    def flush(self) -> None:
        if taken := self.record.take():
            self.offer(taken[1])

    def offer(self, sequence: Ints, *, polish: bool = False) -> bool:
        """Returns whether the sequence fits. To `polish`, a linear program sets the positions."""
        (items, blocks, gaps), instance = self.encoding, self.instance
        state = State.of(sequence, blocks)
        decode(items, blocks, gaps, state, self.scratch)
        if state.overflows.max() > 2 * blocks.tolerance:
            return False
        placed = self.scratch.centers[np.argsort(sequence)[: len(instance)]]
        centers = best_centers(instance, placed, self.run) if polish else placed
        if centers is not None and self.run.improves(instance.cost(centers)):
            # On a vast line, the program's tolerance may exceed the score's.
            self.run.offer(instance.placements(centers), tentative=polish)
        return True
