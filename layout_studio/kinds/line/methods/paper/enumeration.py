"""What both of the paper's methods keep during a run: their arrays, best cost and steps left."""

import math

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix
from layout_studio.kinds.line.methods.paper import SLICE
from layout_studio.kinds.line.methods.paper.partitions import NOWHERE, Partition
from layout_studio.kinds.line.methods.paper.row import Line, Row
from layout_studio.kinds.line.methods.relaxation import grown
from layout_studio.solving.run import Run, Stopped


class Enumeration:
    """Objects are numbered longest first."""

    def __init__(self, instance: Instance, run: Run) -> None:
        self.instance, self.run = instance, run
        self.steps_left = run.options.steps or math.inf
        self._note(math.inf if run.objective is None else run.objective)
        lengths, starts, ends = grown(instance)
        items, blocks = np.argsort(-lengths, kind="stable"), (starts - ends).argsort(kind="stable")
        self._numbers, self._lengths = np.argsort(items), lengths[items]
        size = instance.links.size
        numbers = np.append(self._numbers, np.arange(len(items), size))
        weights = Matrix.of(instance.links.renumbered(numbers, size + 1))
        self.line = Line(starts[blocks], ends[blocks], instance.anchor_centers, weights)
        self.row = Row.empty(len(items) + 1)

    def empty_partition(self) -> Partition:
        home, room = np.full(len(self.instance), NOWHERE), self.line.ends - self.line.starts
        return Partition(self._lengths, home, room, np.zeros(1, np.int64), self.instance.tolerance)

    def next_slice(self, work_per_step: int) -> int:
        """The steps for the next call of a kernel. Raises Stopped if the run has none left."""
        if self.run.over or self.steps_left <= 0:
            raise Stopped
        return int(min(self.steps_left, max(1, SLICE // (work_per_step + 200))))

    def offer(self, centers: Floats) -> None:
        centers = centers[self._numbers]
        self._note(min(self.best, self.instance.cost(centers)))
        self.run.offer(self.instance.placements(centers))

    def _note(self, best: float) -> None:
        """The cutoff is the cost to beat, less the fixed cost and a little for rounding."""
        self.best, self.cutoff = best, self.instance.cutoff(best) - self.instance.fixed_cost
