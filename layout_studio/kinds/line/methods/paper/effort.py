"""What a run may still spend, in slices that are short enough for it to stop promptly."""

import math

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.claims import slack
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.solving.run import Run, Stopped

SLICE = 2_000_000  # Elementary operations, which take a few milliseconds.


class Effort:
    """Counts a run's steps, and passes its layouts on."""

    def __init__(self, instance: Instance, run: Run) -> None:
        self.instance, self.run = instance, run
        self._least = math.inf
        self._steps_left = run.options.steps or math.inf

    @property
    def best(self) -> float:
        return self._least if self.run.objective is None else min(self._least, self.run.objective)

    @property
    def cutoff(self) -> float:
        """The cost to beat, less the fixed cost and a little for rounding."""
        if self.best == math.inf:
            return math.inf
        return self.best - slack(self.instance, self.best) - self.instance.fixed_cost

    def allowance(self, work_per_step: int) -> int:
        """The steps of the next slice. Raises Stopped if the run is over or has none left."""
        if self.run.over or self._steps_left <= 0:
            raise Stopped
        return int(min(self._steps_left, max(1, SLICE // (work_per_step + 200))))

    def spend(self, steps: int) -> None:
        self._steps_left -= steps

    def offer(self, centers: Floats) -> None:
        self._least = min(self._least, self.instance.cost(centers))
        self.run.offer(self.instance.placements(centers))
