"""The free stands and the exhibitors who wait for one, as arrays."""

from collections.abc import Sequence

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Bools, Floats, Ints, turned
from layout_studio.core.layout import Placement
from layout_studio.core.units import counted
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import tolerance_of
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.kinds.fair.problem.wording import listed

SIDES = 4


class Instance:
    """`points` are the free stands' centres, along the plan's own axes and in its diagonals.

    `offers` and `orders` hold a type's index and the open sides less one. The last index is that
    of a stand without a type, or of an order for any. `homes` are where exhibitors were, or NaN.
    """

    def __init__(
        self,
        problem: FairProblem,
        stands: Sequence[Placement],
        open_sides: Ints,
        earlier: Sequence[Placement],
    ) -> None:
        self.problem, self.placements, self.stands = problem, stands, Stands.of(stands)
        self.tolerance = tolerance_of(problem)
        self.free = np.flatnonzero([not stand.fixed for stand in stands])
        self.settled = {s.exhibitor: at for at, s in enumerate(stands) if s.fixed and s.exhibitor}
        self.waiting = [one for one in problem.exhibitors if one.id not in self.settled]

        types = {name: at for at, name in enumerate(problem.types)}
        self.any_type = len(types)
        offers = [
            (types.get(stands[at].type, len(types)), open_sides[at] - 1)
            for at in self.free.tolist()
        ]
        orders = [
            (types.get(one.type or "", len(types)), one.open_sides - 1) for one in self.waiting
        ]
        self.offers: Ints = np.array(offers, int).reshape(-1, 2)
        self.orders: Ints = np.array(orders, int).reshape(-1, 2)
        self.sector_names = sorted({one.sector for one in self.waiting})
        places = {name: at for at, name in enumerate(self.sector_names)}
        self.sectors = np.array([places[one.sector] for one in self.waiting], int)

        centers = self.stands.centers if stands else np.zeros((1, 2))
        angles, counts = np.unique(
            np.append(self.stands.angles.round(3), 0) % 90, return_counts=True
        )
        self._angle, self._origin = float(angles[counts.argmax()]), centers.mean(axis=0)
        self.diagonal = float(np.hypot(*np.ptp(centers, axis=0))) or 1.0
        self.points = self.in_frame(self.stands.centers[self.free])
        were = {stand.exhibitor: stand.center for stand in earlier}
        homes = [were.get(one.id, (np.nan, np.nan)) for one in self.waiting]
        self.homes = self.in_frame(np.array(homes).reshape(-1, 2)).clip(-1, 1)
        self.has_home: Bools = ~np.isnan(self.homes[:, 0])
        fixed = [
            (places[one.sector], self.settled[one.id])
            for one in problem.exhibitors
            if one.id in self.settled and one.sector in places
        ]
        self.fixed_sectors, indices = np.array(fixed, int).reshape(-1, 2).T
        self.fixed_points = self.in_frame(self.stands.centers[indices])

    def in_frame(self, points: Floats) -> Floats:
        return turned(points - self._origin, -self._angle) / self.diagonal

    def suits(self, order: Ints) -> Bools:
        """Which of the free stands meet an order."""
        kind, sides = order
        fits: Bools = (self.offers[:, 0] == kind) | (kind == self.any_type)
        fits &= self.offers[:, 1] >= sides
        return fits

    def is_home(self, squares: Floats) -> Bools:
        """Whether these squared distances from a home are only rounding."""
        return squares < (1000 * self.tolerance / self.diagonal) ** 2

    def tally(self, entries: Ints) -> Ints:
        """How many offers or orders of each type have at least so many open sides."""
        counts = np.zeros((self.any_type + 1, SIDES), int)
        np.add.at(counts, tuple(entries.T), 1)
        return counts[:, ::-1].cumsum(axis=1)[:, ::-1]

    def require_enough_stands(self) -> None:
        spare = spare_stands(self.tally(self.offers), self.tally(self.orders))
        for kind, sides in np.argwhere(spare < 0)[:1].tolist():
            rivals = np.flatnonzero((self.orders[:, 0] == kind) & (self.orders[:, 1] >= sides))
            rivals = rivals[np.argsort(~self.has_home[rivals], kind="stable")]
            names = [self.waiting[at].id for at in rivals[spare[kind, sides] :]]
            ordered = self.waiting[rivals[0]].type
            what = f' of the type "{ordered}"' if ordered else ""
            what += f" with {counted(sides + 1, 'open side')}" if sides else ""
            raise NoLayoutError(f"no stand{what} is left for {listed(names)}")


def spare_stands(offers: Ints, orders: Ints) -> Ints:
    """From two tallies, the stands left over. Everyone can be seated if none is negative."""
    spare = offers.copy()
    spare[:-1] -= orders[:-1]
    # A stand with many open sides may be needed for an order with few.
    spare[-1] = np.minimum.accumulate(spare, axis=1).sum(axis=0) - orders[-1]
    return spare


def squares_to(points: Floats, point: Floats) -> Floats:
    squares: Floats = (points[:, 0] - point[0]) ** 2 + (points[:, 1] - point[1]) ** 2
    return squares
