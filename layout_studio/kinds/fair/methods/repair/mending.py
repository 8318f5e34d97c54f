"""Turns a cleared draft into a valid layout: refills, balances, seats and offers it."""

from functools import partial

import numpy as np
import shapely

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Bools, Geometry
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.links import Spacing
from layout_studio.core.ref import PLACEMENTS
from layout_studio.kinds.fair.methods.drafting.clearing import blamed_for, clear, faults_of
from layout_studio.kinds.fair.methods.drafting.demand import Demand, Product
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.numbering import carry_over
from layout_studio.kinds.fair.methods.offering import offer
from layout_studio.kinds.fair.methods.repair import tuning
from layout_studio.kinds.fair.methods.repair.balancing import Balancing, Change
from layout_studio.kinds.fair.methods.repair.deepening import take_back
from layout_studio.kinds.fair.methods.repair.freed import footprint, freed_ground
from layout_studio.kinds.fair.methods.repair.refilling import Refilling
from layout_studio.kinds.fair.methods.seating import with_exhibitors
from layout_studio.kinds.fair.problem.ground import core_of, paths_of
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run


class Mending:
    def __init__(self, draft: Draft, start: Layout, run: Run) -> None:
        self._draft, self._problem, self._start, self._run = draft, draft.problem, start, run
        self._demand = Demand(draft.problem, run.locked)
        self._old = {stand.item for stand in draft.placements}
        self._freed = freed_ground(draft, min(min(one.size) for one in self._demand.types))
        self._shut: dict[str, int] = {}  # Sides that look open, but that no visitor can reach.

    def mend(self) -> bool:
        """Whether the run has accepted a layout. If not, its `last_refusal` says why."""
        run = self._run
        for attempt in range(tuning.ATTEMPTS):
            balanced = self._filled() if attempt < tuning.FILLINGS else self._balanced()
            try:
                stands = self._seated()
            except NoLayoutError as error:
                run.last_refusal = str(error)
                if any(self._make_room(self._problem.spacing[at]) for _, at in error.subjects):
                    continue
                return False
            stands = list(
                carry_over(self._problem, self._start, stands, run.checkpoint, sparing=True)
            )
            # The draft knows nothing of walking, so the score has the last word.
            if stands and offer(run, stands, tentative=True):
                return True
            if not (stands and balanced and self._take_back(stands)):
                return False
        return False

    def _filled(self) -> bool:
        """Refills and balances, and again on the ground that the balancing has freed."""
        draft = self._draft
        self._refill()
        lost = len(draft.removed)
        if (balanced := self._balanced()) and len(draft.removed) > lost:
            self._freed = self._freed.union(footprint(Stands.of(draft.removed[lost:]), 0))
            self._refill()
            balanced = self._balanced()
        if not self._problem.market:
            self._balancing().drop_strays()
        return balanced

    def _balanced(self) -> bool:
        return self._balancing().balance(self._run.checkpoint)

    def _refill(self) -> None:
        draft, market = self._draft, self._problem.market
        if market:
            # It loads NetworkX.
            from layout_studio.kinds.fair.methods.market.lining import line_paths

            if paths_of(self._problem):
                wanted = min(len(self._start.placements), market.stalls or np.inf)
                line_paths(draft, self._demand, int(wanted), self._run.checkpoint)
        elif not self._freed.is_empty:
            Refilling(draft, self._demand, self._freed).fill(self._run.checkpoint)

    def _balancing(self) -> Balancing:
        return Balancing(self._draft, self._demand, self._old, self._freed)

    def _seated(self) -> list[Placement]:
        stands = self._draft.placements
        if not self._problem.exhibitors:
            return stands
        sides = self._draft.open_sides() - [self._shut.get(stand.item, 0) for stand in stands]
        earlier = self._start.placements
        return with_exhibitors(self._problem, stands, sides.clip(1), earlier, self._run.checkpoint)

    def _take_back(self, stands: list[Placement]) -> bool:
        """Undoes what the score has refused in these stands, which are the draft's."""
        draft, run = self._draft, self._run
        if not (faults := faults_of(stands, run)):
            violations = run.judge(Layout(placements=tuple(stands))).violations
            refs = [ref for violation in violations for ref in violation.subjects]
            numbers = [draft.placements[at].item for group, at in refs if group == PLACEMENTS]
            self._shut |= {number: self._shut.get(number, 0) + 1 for number in numbers}
            return bool(numbers)
        blamed = blamed_for(faults)
        new = np.flatnonzero([stand.item not in self._old for stand in draft.placements])
        reach = tuning.SUSPECT * draft.ground.aisle
        near = shapely.dwithin(draft.bodies[new], shapely.union_all(draft.bodies[blamed]), reach)
        if refused := np.intersect1d(new, blamed).tolist():
            take_back(draft, self._demand, refused, self._old)
            return True
        for suspects in (new[near], new):
            if len(suspects):
                draft.remove(suspects.tolist(), bar=True)
                return True
        return clear(draft, run)

    def _make_room(self, rule: Spacing) -> bool:
        """Adds a stand on which one of the rule's exhibitors would keep it."""
        demand, settled = self._demand, {stand.exhibitor for stand in self._run.locked}
        balancing, changes = self._balancing(), list[Change]()
        for one in self._problem.exhibitors:
            if one.id in rule.ends - settled:
                kind = demand.names.index(one.type) if one.type else 0
                product = Product(kind, max(one.open_sides, demand.types[kind].open_sides))
                other = self._whereabouts(min(rule.ends - {one.id}))
                changes += balancing.rooms_for(product, partial(_keeps, rule, *other))
        if changes:
            balancing.make(min(changes, key=lambda change: (change.shortfall, change.cost)))
        return bool(changes)

    def _whereabouts(self, name: str) -> tuple[Geometry, float]:
        """A zone, or an exhibitor's stand or else one of its type, as `core_of` gives it."""
        for zone in self._problem.zones:
            if zone.id == name:
                return core_of(zone)
        kind = next(one.type for one in self._problem.exhibitors if one.id == name)
        stand = max(self._draft.placements, key=lambda s: (s.exhibitor == name, s.type == kind))
        return shapely.Polygon(Stands.of([stand]).corners[0]), 0.0


def _keeps(rule: Spacing, core: Geometry, radius: float, bodies: Geometry) -> Bools:
    gaps = np.maximum(shapely.distance(bodies, core) - radius, 0)
    within: Bools = (gaps >= rule.least) & (gaps <= (np.inf if rule.most is None else rule.most))
    return within
