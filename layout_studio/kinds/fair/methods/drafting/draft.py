"""A plan to which stands are added, and from which they are removed."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Geometry, Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.drafting.ground import Ground
from layout_studio.kinds.fair.methods.numbering import free_numbers
from layout_studio.kinds.fair.problem.stands import Stands

SIDES = 4
FRONT, LEFT, BACK, RIGHT = range(SIDES)
_KEPT_OPEN = FRONT, BACK, RIGHT, LEFT  # The order in which a stand claims its open sides.


class Draft:
    """A stand claims its aisle, and the floor beside as many sides as it needs open.

    No other stand may enter a claim, and no new stand the `barred` ground. `removed` lists the
    stands that are gone.
    """

    def __init__(self, ground: Ground, placements: Sequence[Placement]) -> None:
        self.ground, self.problem = ground, ground.problem
        self.placements, self.removed = list(placements), list[Placement]()
        self.barred: list[Geometry] = []
        self.stands = Stands.of(placements)
        self.bodies = ground.shapes(self.stands)
        self._numbers = free_numbers({stand.item for stand in placements})
        self._trees: dict[str, Geometry] = {}
        self._needs = {one.id: one.open_sides for one in self.problem.stand_types}
        self._needs |= {one.id: one.open_sides for one in self.problem.exhibitors}
        self._claims = np.empty((0, SIDES), object)
        self.renew_claims()

    def __len__(self) -> int:
        return len(self.placements)

    def renew_claims(self) -> None:
        needs = [max(self._needs.get(n, 1) for n in (s.type, s.exhibitor)) for s in self.placements]
        self._claims = self._claims_of(self.stands, np.array(needs, int))
        self._trees.pop("claims", None)

    def add(self, place: Stands, kind: str | None, sides: int = 1) -> Placement:
        """One stand, which will keep so many sides open."""
        decimals = 4 - math.floor(math.log10(self.ground.tolerance))
        stand = Placement(
            item=next(self._numbers),
            center=tuple((place.centers[0].round(decimals) + 0.0).tolist()),
            size=tuple(place.sizes[0].tolist()),
            angle=round(float(place.angles[0]), 10) % 360,
            type=kind,
        )
        self._claims = np.vstack([self._claims, self._claims_of(place, np.array([sides]))])
        self.placements.append(stand)
        self.stands = joined([self.stands, place])
        self.bodies = np.append(self.bodies, self.ground.shapes(place))
        self._trees = {}
        return stand

    def remove(self, indices: Iterable[int], *, bar: bool = False) -> None:
        if not (gone := sorted(set(indices))):
            return
        self.removed += [self.placements[at] for at in gone]
        self.barred += list(self.bodies[gone]) if bar else []
        left = np.delete(np.arange(len(self)), gone)
        self.placements = [self.placements[at] for at in left]
        self.stands = self.stands.where(left)
        self.bodies, self._claims, self._trees = self.bodies[left], self._claims[left], {}

    def hits(self, shapes: Geometry) -> Ints:
        """Two rows: the shapes that meet a stand, and those stands."""
        return self._query("bodies", self.bodies, shapes)

    def claims_hit(self, shapes: Geometry) -> Ints:
        """The same for the stands' claims."""
        pairs = self._query("claims", self._claims.ravel(), shapes)
        pairs[1] //= SIDES
        return pairs

    def is_empty(self, shapes: Geometry) -> Bools:
        return _without(len(shapes), self.hits(shapes)[0])

    def is_unbarred(self, shapes: Geometry) -> Bools:
        return _without(len(shapes), shapely.STRtree(self.barred).query(shapes, "intersects")[0])

    def aisles_of(self, stands: Stands) -> list[Geometry]:
        """The floor before the stands and, in single strips, that behind them."""
        before = self.ground.shapes(stands.aisles(self.ground.aisle))
        if self.problem.strips == "double":
            return [before]
        return [before, self.ground.shapes(stands.aisles(self.ground.aisle, behind=True))]

    def is_open(self, stands: Stands) -> Bools:
        """By stand and side. Unlike the score, it takes any free strip to be within reach."""
        ground = self.ground
        strips = joined(
            [stands.turned(side).aisles(ground.passage) for side in (LEFT, BACK, RIGHT)]
        )
        shapes = ground.shapes(strips)
        free = self.is_empty(shapes)
        free[free] = ground.is_floor(shapes[free]) & ground.misses_columns(strips.centers[free])
        return np.column_stack([np.ones(len(stands), bool), free.reshape(3, -1).T])

    def open_sides(self) -> Ints:
        counts: Ints = self.is_open(self.stands).sum(axis=1)
        return counts

    def fitting(self, places: Stands, sides: int = 1) -> Ints:
        """The places at which one more stand, with so many open sides, would break no rule."""
        bodies = self.ground.shapes(places)
        free = self.is_empty(bodies) & _without(len(places), self.claims_hit(bodies)[0])
        left = np.flatnonzero(free & self.is_unbarred(bodies) if self.barred else free)
        if not len(left := left[self.ground.allows(bodies[left])]):
            return left
        if self.problem.aisle or self.problem.access:
            left = left[np.all([self.is_empty(a) for a in self.aisles_of(places.where(left))], 0)]
        left = left[self.ground.invites(places.where(left))]
        if sides > 1:
            left = left[self.is_open(places.where(left)).sum(axis=1) >= sides]
        return left[[self._run_is_short(places, at) for at in left.tolist()]] if len(left) else left

    def _run_is_short(self, places: Stands, at: int) -> bool:
        if not (rule := self.problem.cross_aisles):
            return True
        facing, (depth, frontage), play = places.facing[at], places.sizes[at], self.ground.tolerance
        offsets, sizes = self.stands.centers - places.centers[at], self.stands.sizes
        in_line = np.abs(offsets @ facing + (sizes[:, 0] - depth) / 2) < 100 * play
        in_line &= self.stands.facing @ facing > 1 - 1e-9
        along = np.append(offsets[in_line] @ (facing[::-1] * (-1, 1)), 0)
        order, halves = along.argsort(), np.append(sizes[in_line, 1], frontage) / 2
        gaps = (along - halves)[order][1:] - (along + halves)[order][:-1]
        runs = np.append(0, (gaps >= rule.width - play).cumsum())
        return bool((runs == runs[order.argmax()]).sum() <= rule.every)

    def _claims_of(self, stands: Stands, needs: Ints) -> Geometry:
        claims = np.full((len(stands), SIDES), None, object)
        if len(needy := np.flatnonzero(needs > 1)):
            is_open = self.is_open(stands.where(needy))[:, _KEPT_OPEN]
            kept = is_open & (is_open.cumsum(axis=1) <= needs[needy, None])
            for side, chosen in zip(_KEPT_OPEN, kept.T, strict=True):
                strips = stands.where(needy[chosen]).turned(side).aisles(self.ground.passage)
                claims[needy[chosen], side] = self.ground.shapes(strips)
        if self.problem.aisle or self.problem.access:
            for side, aisles in zip((FRONT, BACK), self.aisles_of(stands), strict=False):
                claims[:, side] = aisles
        return claims

    def _query(self, name: str, things: Geometry, shapes: Geometry) -> Ints:
        if name not in self._trees:
            self._trees[name] = shapely.STRtree(things)
        pairs: Ints = self._trees[name].query(shapes, "intersects")
        return pairs


def joined(groups: Sequence[Stands]) -> Stands:
    return Stands(
        np.vstack([one.centers for one in groups]),
        np.vstack([one.sizes for one in groups]),
        np.concatenate([one.angles for one in groups]),
    )


def _without(count: int, indices: Ints) -> Bools:
    flags = np.ones(count, bool)
    flags[indices] = False
    return flags
