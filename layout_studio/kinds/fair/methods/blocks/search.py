"""Tries design after design, keeps the best, and mends the plans that the score refuses."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from layout_studio.core.layout import Layout, Placement
from layout_studio.kinds.fair.methods.blocks import mending, tuning
from layout_studio.kinds.fair.methods.blocks.allotment import Allotment
from layout_studio.kinds.fair.methods.blocks.designs import Design, Designer
from layout_studio.kinds.fair.methods.blocks.fronts import facing_drawn_aisles
from layout_studio.kinds.fair.methods.blocks.gathering import gathered
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules
from layout_studio.kinds.fair.methods.blocks.placing import stands_of
from layout_studio.kinds.fair.methods.blocks.stretches import Stretch
from layout_studio.kinds.fair.methods.offering import offer
from layout_studio.kinds.fair.methods.seating import seated
from layout_studio.solving.run import Run


class Search:
    """`best` is the allotment of most merit. It may miss orders, but was not refused."""

    def __init__(self, ground: Ground, modules: Modules, run: Run) -> None:
        self._ground, self._modules, self._run, self._rng = ground, modules, run, run.rng()
        self._designer = Designer(ground, modules, self._rng, run.checkpoint)
        self.best: Allotment | None = None
        self._merit = self._sketched = -math.inf  # The best's, and its sketch's without columns.
        self._sales = self._fill = 0.0  # Those of the last valid plan.
        self._tried: set[int] = set()

    def run(self) -> None:
        """A step is one design."""
        firsts = sorted(self._designer.first(), key=lambda design: -design.estimate)
        leader, steps, gained = firsts[0], self._run.options.steps, 0
        for step in range(steps) if steps else itertools.count():
            if step - gained > tuning.PATIENCE:
                return
            design = firsts[step] if step < len(firsts) else self._designer.varied(leader)
            before, complete = self._merit, self.best and not self.best.penalty
            least = leader.estimate - tuning.ESTIMATE_MARGIN * abs(leader.estimate)
            won = (not complete or design.estimate >= least) and self._try(design)
            if won or not self.best:
                leader = design
            elif step % tuning.POLISH_EVERY == 0:
                chosen = self.best.chosen
                if self.best.polish(self._rng) and self._submit(self.best) is not None:
                    self.best.chosen = chosen
            if self.best and self.best.penalty:
                self._designer.insist(self.best.counts)
            gained = step if self._merit > before + tuning.NO_GAIN else gained

    def _try(self, design: Design) -> bool:
        """Whether it gives the best plan so far."""
        ground, modules, run = self._ground, self._modules, self._run
        stretches = self._designer.stretches(design)
        if not stretches or (key := hash(tuple(stretches))) in self._tried:
            return False
        self._tried.add(key)
        prices, sketched = self._designer.prices, -math.inf
        if len(ground.columns):
            # Without their columns most stretches are alike, so a poor design shows much sooner.
            sketch = self._allotment([replace(one, columns=()) for one in stretches])
            needed = max(self._merit, self._sketched - tuning.SKETCH_MARGIN * abs(self._sketched))
            if (sketched := sketch.relax(prices, needed)) <= needed:
                return False
            prices = sketch.prices
        for _ in range(tuning.MENDS):
            allotment, beaten = self._allotment(stretches), self._merit + tuning.NO_GAIN
            if allotment.relax(prices, beaten) <= beaten:
                break
            allotment.settle()
            if run.objective is not None or allotment.penalty:  # The first plan must not wait.
                allotment.polish(self._rng)
            if allotment.merit > beaten:
                allotment = gathered(allotment, ground, modules, run.checkpoint)
            if allotment.merit <= beaten:
                break
            if (blamed := self._submit(allotment)) is None:
                self._sketched = sketched
                return True
            if not (blamed and (stretches := mending.without(stretches, blamed, ground, modules))):
                break
        return False

    def _allotment(self, stretches: Sequence[Stretch]) -> Allotment:
        return Allotment(self._modules, stretches, self._run.checkpoint)

    def _submit(self, allotment: Allotment) -> list[Placement] | None:
        """Makes it the best, or else returns the stands that are to blame."""
        run, problem = self._run, self._ground.problem
        if not allotment.penalty:
            if allotment.fill < self._fill and math.isclose(allotment.sales, self._sales):
                return []  # It only scatters the same stands, to open more of their sides.
            stands, sides = stands_of(problem, allotment.divisions(), self._modules.gap / 3)
            stands = facing_drawn_aisles(stands, self._ground)
            sides += self._ground.fixed_sides.tolist()
            if not sides or not (placed := seated(problem, [*stands, *run.locked], sides, run)):
                return []
            earlier, run.last_refusal = run.last_refusal, None
            # Travel, dead ends and reach depend on the whole plan, so they are left to the score.
            offer(run, placed, tentative=True)
            if run.last_refusal:
                score = run.judge(Layout(placements=tuple(placed)), run.checkpoint)
                return mending.blamed(problem, placed, score, self._modules.scale)
            run.last_refusal = earlier
            self._sales, self._fill = allotment.sales, min(allotment.fill, tuning.TIDY_FILL)
        self.best, self._merit = allotment, allotment.merit
        return None
