"""Restores the counts, shares and orders: it removes stands, or makes room for one of a type."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Bools, Floats, Geometry, Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.drafting.demand import Demand, Product
from layout_studio.kinds.fair.methods.drafting.draft import BACK, LEFT, RIGHT, Draft, joined
from layout_studio.kinds.fair.methods.repair import tuning
from layout_studio.kinds.fair.methods.repair.freed import footprint
from layout_studio.kinds.fair.methods.repair.refilling import in_line
from layout_studio.kinds.fair.problem.stands import Stands


class Change(NamedTuple):
    """Some stands go, and one may come. `shortfall` is what is left after it."""

    shortfall: float
    cost: float
    evicted: list[int]
    place: Stands | None = None
    product: Product | None = None

    @property
    def price(self) -> float:
        """A stand that comes partly makes up for those that go."""
        return self.cost + (tuning.NEW_COST if self.product else tuning.REMOVAL_COST)


class Balancing:
    """`old` are the stored stands' numbers. A new stand keeps to their ground, or to freed."""

    def __init__(self, draft: Draft, demand: Demand, old: set[str], freed: Geometry) -> None:
        self._draft, self._demand, self._old, self._freed = draft, demand, old, freed
        self._lost = shapely.multipoints(Stands.of(draft.removed).centers)
        self._built: Geometry = None
        self._survey()

    def balance(self, checkpoint: Checkpoint) -> bool:
        """Makes the change that gains most for its cost, while any gains. True if all is met."""
        demand, conversions = self._demand, 0
        while (now := demand.shortfall(self._stock)) and conversions < tuning.MOST_CONVERSIONS:
            checkpoint()
            changes = [change for change in self._removals() if change.shortfall < now - 1e-9]
            # Removing a stand that is one too many is plainly best, and so is taking one back.
            if not any(
                one.shortfall <= now - 2 or one.cost < tuning.REMOVAL_COST for one in changes
            ):
                for product in (demand.missing(self._stock) or demand.behind(self._stock))[:2]:
                    changes += self.rooms_for(product)
            changes = [change for change in changes if change.shortfall < now - 1e-9]
            if not changes:
                break
            self.make(best := max(changes, key=lambda one: (now - one.shortfall) / one.price))
            conversions += best.place is not None
        return not demand.shortfall(self._stock)

    def drop_strays(self) -> None:
        """Takes back the new stands of the smallest size that touch no other, unless needed."""
        draft, demand = self._draft, self._demand
        smallest = min(one.area for one in demand.types)
        for at in reversed(range(len(draft))):
            kind = demand.types[self._kinds[at]]
            if (
                draft.placements[at].item in self._old
                or kind.open_sides > 2
                or kind.area > smallest
            ):
                continue
            touching = shapely.dwithin(draft.bodies, draft.bodies[at], 10 * draft.ground.tolerance)
            if touching.sum() == 1 and not demand.shortfall(self._without([at])):
                self.make(Change(0.0, 0.0, [at]))

    def make(self, change: Change) -> None:
        self._draft.remove(change.evicted)
        if change.place is not None and change.product:
            name = self._demand.names[change.product.kind]
            self._draft.add(change.place, name, change.product.sides)
        self._survey()

    def rooms_for(
        self, product: Product, suits: Callable[[Geometry], Bools] | None = None
    ) -> Iterator[Change]:
        """The cheapest places that begin or end where a stand does, on its front line."""
        draft, ground = self._draft, self._draft.ground
        anchors = joined([draft.stands, Stands.of(draft.removed)])
        places = joined(
            [
                in_line(anchors, size, hand * (anchors.sizes[:, 1] - size[1]) / 2)
                for size in self._demand.types[product.kind].sizes
                for hand in (1, -1)
            ]
        )
        if self._built is None:
            self._built = footprint(anchors, ground.tolerance)
            shapely.prepare(self._built)
        bodies = ground.shapes(places)
        good = shapely.covers(self._built, bodies) | self._stands_free(places)
        good &= draft.is_unbarred(bodies) & (suits(bodies) if suits else True)
        good[good] = ground.invites(places.where(good))
        places, bodies = places.where(good), bodies[good]
        pairs = [draft.hits(bodies), draft.claims_hit(bodies)]
        pairs += [draft.hits(aisles) for aisles in draft.aisles_of(places)]
        costs, losses = self._distance_costs(places.centers), self._losses(product)
        if product.sides > 1:
            opening, possible = self._opening(places, product.sides, losses)
            pairs, costs = [*pairs, *opening], np.where(possible, costs, np.inf)
        which, evicted = np.unique(np.hstack(pairs), axis=1)
        costs = costs + np.bincount(which, losses[evicted], len(places))
        for at in costs.argsort(kind="stable")[: tuning.SHORTLIST]:
            if np.isfinite(costs[at]):
                gone = evicted[which == at].tolist()
                left = self._demand.shortfall(self._without(gone) + self._demand.one(product))
                yield Change(left, float(costs[at]), gone, places.where(np.array([at])), product)

    def _losses(self, product: Product) -> Floats:
        """What it costs to evict each stand for this product. A scarce one costs more."""
        now, losses = self._demand.shortfall(self._stock), self._costs.copy()
        for kind, sides in set(zip(self._kinds.tolist(), self._sides.tolist(), strict=True)):
            alike = np.flatnonzero((self._kinds == kind) & (self._sides == sides))
            losses[alike] += max(0, self._demand.shortfall(self._without([alike[0]])) - now)
            if kind == product.kind and sides >= product.sides:
                losses[alike] += tuning.LIKE_FOR_LIKE
        return losses

    def _stands_free(self, places: Stands) -> Bools:
        """In freed ground, with an aisle of floor all round."""
        ground = self._draft.ground
        free: Bools = shapely.intersects_xy(self._freed, places.centers)
        some = places.where(free)
        rings = ground.shapes(Stands(some.centers, some.sizes + 2 * ground.aisle, some.angles))
        free[free] = ground.is_floor(rings) & self._draft.is_empty(rings)
        return free

    def _opening(self, places: Stands, sides: int, losses: Floats) -> tuple[list[Ints], Bools]:
        """The stands to evict from the sides that are cheapest to open, and whether enough are."""
        ground, pairs, costs = self._draft.ground, [], []
        for side in (LEFT, BACK, RIGHT):
            strips = places.turned(side).aisles(ground.passage)
            shapes = ground.shapes(strips)
            pairs.append(hit := self._draft.hits(shapes))
            usable = ground.is_floor(shapes) & ground.misses_columns(strips.centers)
            cost = np.bincount(hit[0], losses[hit[1]], len(places))
            costs.append(np.where(usable, cost, np.inf))
        opened = np.argsort(costs, axis=0).argsort(axis=0) < sides - 1
        possible = np.isfinite(np.sort(costs, axis=0)[sides - 2])
        return [hit[:, own[hit[0]]] for hit, own in zip(pairs, opened, strict=True)], possible

    def _removals(self) -> Iterator[Change]:
        """The cheapest stand of each type. One at the end of a row leaves no hole."""
        costs = self._costs + self._distance_costs(self._draft.stands.centers)
        costs += np.where(self._sides == 1, self._costs, 0)
        for kind in np.unique(self._kinds[np.isfinite(costs)]):
            at = int(np.where(self._kinds == kind, costs, np.inf).argmin())
            yield Change(self._demand.shortfall(self._without([at])), float(costs[at]), [at])

    def _without(self, gone: list[int]) -> Ints:
        stands = [self._draft.placements[at] for at in gone]
        return self._stock - self._demand.stock(stands, self._sides[gone])

    def _distance_costs(self, centers: Floats) -> Floats:
        apart = np.nan_to_num(shapely.distance(shapely.points(centers), self._lost))
        unit = max(self._draft.ground.aisle, self._draft.problem.stand.depth)
        costs: Floats = tuning.DISTANCE_COST * apart / unit
        return costs

    def _survey(self) -> None:
        stands = self._draft.placements
        self._sides = self._draft.open_sides()
        self._stock = self._demand.stock(stands, self._sides)
        self._kinds = np.array([self._demand.kind_of(stand) for stand in stands], int)
        self._costs = np.array([self._cost_of(stand) for stand in stands])

    def _cost_of(self, stand: Placement) -> float:
        if stand.fixed:
            return np.inf
        if stand.item not in self._old:
            return tuning.NEW_COST
        return tuning.NAMED_COST if stand.exhibitor or stand.label else 1.0
