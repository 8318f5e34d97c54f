"""Tries design after design, keeps the best, and mends the plans that the score refuses."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.allotment import Allotment
from layout_studio.kinds.fair.methods.blocks.designs import Design, Designer
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules
from layout_studio.kinds.fair.methods.blocks.placing import stands_of
from layout_studio.kinds.fair.methods.blocks.stretches import Stretch
from layout_studio.kinds.fair.methods.offering import offer
from layout_studio.kinds.fair.methods.seating import seated
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run


class Search:
    """`best` is the allotment of most merit. It may miss orders, but was not refused."""

    def __init__(self, ground: Ground, modules: Modules, run: Run) -> None:
        self._ground, self._modules, self._run, self._rng = ground, modules, run, run.rng()
        self._designer = Designer(ground, modules, self._rng, run.checkpoint)
        self.best: Allotment | None = None
        self._merit = self._plain = -math.inf  # The best's, with its columns and without.
        self._tried: set[int] = set()

    def run(self) -> None:
        """A step is one design."""
        firsts = sorted(self._designer.first(), key=lambda design: -design.estimate)
        leader, steps, gained = firsts[0], self._run.options.steps, 0
        for step in range(steps) if steps else itertools.count():
            if step - gained > tuning.PATIENCE:
                return
            design = firsts[step] if step < len(firsts) else self._designer.varied(leader)
            before, valid = self._merit, self.best is not None and not self.best.penalty
            least = leader.estimate - tuning.ESTIMATE_MARGIN * abs(leader.estimate)
            if (not valid or design.estimate >= least) and self._try(design):
                leader = design
            elif self.best and step % tuning.POLISH_EVERY == 0:
                self._polish_best(self.best)
            elif not self.best:
                leader = design  # Nothing is worth holding on to yet.
            if self.best and self.best.penalty:
                self._designer.insist(self.best.counts)
            gained = step if self._merit > before + 1e-4 * abs(self._merit) else gained

    def _try(self, design: Design) -> bool:
        stretches = self._designer.stretches(design)
        if not stretches or (key := hash(tuple(stretches))) in self._tried:
            return False
        self._tried.add(key)
        prices, plain = self._designer.prices, -math.inf
        if len(self._ground.columns):
            # Without their columns most stretches are alike, so a poor design shows much sooner.
            sketch = self._allotment([replace(one, columns=()) for one in stretches])
            needed = max(self._merit, self._plain - tuning.COLUMN_MARGIN * abs(self._plain))
            if (plain := sketch.relax(prices, needed)) <= needed:
                return False
            prices = sketch.prices
        for _ in range(tuning.MENDS):
            allotment = self._allotment(stretches)
            if allotment.relax(prices, self._merit) <= self._merit:
                break
            allotment.settle()
            if self._run.objective is not None or allotment.penalty:
                self._polished(allotment)
            if allotment.merit > self._merit + 1e-6:
                allotment = self._gathered(allotment)
            if allotment.merit <= self._merit + 1e-6:
                break
            if (blamed := self._submit(allotment)) is None:
                self._plain = plain
                return True
            if not (len(blamed) and (stretches := self._without(stretches, blamed))):
                break
        return False

    def _allotment(self, stretches: Sequence[Stretch]) -> Allotment:
        return Allotment(self._modules, stretches, self._run.checkpoint)

    def _gathered(self, allotment: Allotment) -> Allotment:
        """Stands that sell out before the hall is full move together, towards the entrance."""
        orders, ground = self._modules.orders, self._ground
        stretches = [stretch for stretch, _ in allotment.divisions()]
        counts = orders.by_type(allotment.counts)
        needed = counts @ orders.areas
        if allotment.penalty or not 0 < needed < tuning.SPARSE * sum(s.area for s in stretches):
            return allotment
        access = ground.problem.access
        door = shapely.Point(access.entrances[0] if access else ground.site.bounds[:2])
        stretches.sort(key=lambda one: door.distance(one.body.centroid))
        offered = np.cumsum([one.area for one in stretches])
        worth = tuning.GATHERED_WORTH * allotment.value
        for factor in tuning.GATHERED:
            nearer = self._allotment(stretches[: np.searchsorted(offered, factor * needed) + 1])
            if nearer.relax(orders.values, worth) < worth:
                continue
            nearer.settle()
            if not nearer.penalty and (orders.by_type(nearer.counts) >= counts).all():
                return nearer
        return allotment

    def _polish_best(self, best: Allotment) -> None:
        before = best.chosen
        if self._polished(best) and self._submit(best) is not None:
            best.chosen = before

    def _polished(self, allotment: Allotment) -> bool:
        """Whether it improves. It is given up after a few attempts without a gain."""
        before, failures = allotment.merit, 0
        while failures < tuning.POLISH_FAILURES:
            failures = 0 if allotment.improve(self._rng) else failures + 1
        return allotment.merit > before + 1e-6

    def _submit(self, allotment: Allotment) -> Geometry | None:
        """Makes it the best, or else returns the bodies of the stands that the score blames."""
        run, problem = self._run, self._ground.problem
        if not allotment.penalty:
            stands, sides = stands_of(problem, allotment.divisions(), self._modules.gap / 3)
            placed = seated(
                problem, [*stands, *run.locked], [*sides, *self._ground.fixed_sides], run
            )
            if placed is None or not (stands or run.locked):
                return []
            earlier, run.last_refusal = run.last_refusal, None
            # Travel, dead ends and reach depend on the whole plan, so they are left to the score.
            offer(run, placed, tentative=True)
            if run.last_refusal:
                return self._blamed(placed)
            run.last_refusal = earlier
        self.best, self._merit = allotment, allotment.merit
        return None

    def _blamed(self, placed: Sequence[Placement]) -> Geometry:
        score = self._run.judge(Layout(placements=tuple(placed)), self._run.checkpoint)
        refs = {ref for fault in score.violations for ref in fault.subjects}
        stands = [placed[at] for group, at in sorted(refs) if group == PLACEMENTS]
        if not stands:  # An exit that cannot be reached blames the stands round it.
            doors = [self._ground.problem.exits[at].center for g, at in refs if g == "exits"]
            reach = tuning.EXIT_SURROUNDINGS * self._modules.scale
            stands = [s for s in placed if any(math.dist(s.center, at) < reach for at in doors)]
        return shapely.polygons(Stands.of([one for one in stands if not one.fixed]).corners)

    def _without(self, stretches: Sequence[Stretch], bodies: Geometry) -> list[Stretch]:
        """The stretches, each cut through by at least an aisle where one of the bodies stood."""
        ground, kept = self._ground, []
        tree = shapely.STRtree(shapely.centroid(bodies))
        for stretch in stretches:
            own = stretch.frame.local(bodies[tree.query(stretch.body, "contains")])
            gap = self._modules.gap
            cuts = [(box[1], max(box[3], box[1] + gap)) for box in shapely.bounds(own).tolist()]
            kept += [one.clear_of_columns(gap, ground.noise) for one in stretch.without(cuts)]
        return [one for one in kept if one.length >= self._modules.orders.smallest - ground.noise]
