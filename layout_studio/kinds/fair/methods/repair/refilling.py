"""Continues the rows into freed ground, on their own front lines, so that the aisles run on."""

from collections import deque
from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Bools, Floats, Geometry, Ints
from layout_studio.kinds.fair.methods.drafting.demand import Demand, Product
from layout_studio.kinds.fair.methods.drafting.draft import BACK, LEFT, RIGHT, Draft, joined
from layout_studio.kinds.fair.methods.repair import tuning
from layout_studio.kinds.fair.methods.repair.freed import footprint
from layout_studio.kinds.fair.problem.stands import Stands


def in_line(anchors: Stands, size: tuple[float, float], shifts: Floats) -> Stands:
    """Stands of this size on the anchors' front lines, with their middles so far to the left."""
    facing, back = anchors.facing, (anchors.sizes[:, :1] - size[0]) / 2
    centers = anchors.centers + facing * back + facing[:, ::-1] * (-1, 1) * shifts[:, None]
    return Stands(centers, np.full_like(centers, size), anchors.angles)


class Refilling:
    """A row grows stand by stand. Where none can, one goes on beyond a cross aisle, or behind.

    A block that ends in a stand across it has no row to continue, so there a new row is begun.
    """

    def __init__(self, draft: Draft, demand: Demand, freed: Geometry) -> None:
        self._draft, self._demand, self._ground, self._freed = draft, demand, draft.ground, freed
        self._lost = footprint(Stands.of(draft.removed), draft.ground.tolerance)
        rule = draft.problem.cross_aisles
        self._gap = max(draft.ground.aisle, rule.width if rule else 0)
        self._stock = demand.stock(draft.placements, draft.open_sides())
        self._wanted = demand.wanted(self._stock)
        # An aisle runs on past the end of its row, as it must across the space before an exit.
        fronts = draft.stands.aisles(draft.ground.aisle)
        longer = fronts.sizes + np.array([0, 2 * draft.ground.aisle])
        self._aisles = shapely.STRtree(
            draft.ground.shapes(Stands(fronts.centers, longer, fronts.angles))
        )
        shapely.prepare([freed, self._lost])

    def fill(self, checkpoint: Checkpoint) -> None:
        draft = self._draft
        near = np.flatnonzero(shapely.dwithin(self._freed, draft.bodies, 1.01 * self._gap))
        ends = deque(self._row_ends(near))
        jumps, backs = deque(ends), deque[int]()
        starts = self._starts()
        while True:
            checkpoint()
            count = len(draft)
            if ends:
                self._extend(*ends.popleft(), 0.0)
            elif jumps:
                self._extend(*jumps.popleft(), self._gap)
            elif backs:
                self._back(backs.popleft())
            elif not self._begin(starts):
                return
            if len(draft) > count:
                own = list(self._row_ends(np.array([count])))
                ends += own
                jumps += own
                backs += [count] * (draft.problem.strips == "double")

    def _row_ends(self, stands: Ints) -> Iterator[tuple[int, int]]:
        """Each of these stands with each hand, left (1) or right (-1), that has no neighbour."""
        for side, hand in ((LEFT, 1), (RIGHT, -1)):
            beside = self._draft.stands.where(stands).turned(side).aisles(self._gap / 2)
            free = self._draft.is_empty(shapely.points(beside.centers))
            yield from ((at, hand) for at in stands[free].tolist())

    def _extend(self, at: int, hand: int, gap: float) -> None:
        anchor = self._draft.stands.where(np.array([at]))
        depth, frontage = anchor.sizes[0]
        play = self._ground.tolerance
        options = [(one, size) for one, size in self._options() if size[0] <= depth + play]
        # A row keeps its depth if it can.
        options.sort(key=lambda option: option[1][0] < depth - play)
        places = [
            in_line(anchor, size, np.array([hand * ((frontage + size[1]) / 2 + gap)]))
            for _, size in options
        ]
        sides = [LEFT, RIGHT] if gap else [LEFT if hand > 0 else RIGHT]
        self._add_first([one for one, _ in options], places, sides)

    def _back(self, at: int) -> None:
        anchor = self._draft.stands.where(np.array([at]))
        depth, frontage = anchor.sizes[0]
        behind = Stands(anchor.centers - anchor.facing * depth, anchor.sizes, anchor.angles + 180)
        options = [(one, size) for one, size in self._options() if size[0] == depth]
        places = [
            in_line(behind, size, np.array([hand * (frontage - size[1]) / 2]))
            for _, size in options
            for hand in (1, -1)
        ]
        self._add_first([one for one, _ in options for _ in (1, -1)], places, [LEFT, RIGHT])

    def _starts(self) -> dict[tuple[float, float], Stands]:
        """By size, the places on the front lines of the stands around, the nearest first."""
        draft = self._draft
        if draft.problem.suits_strips:  # Such rows run through, so there is one to continue.
            return {}
        sizes = {size for one in self._demand.types for size in one.sizes}
        gaps = self._gap + min(map(min, sizes)) * np.arange(tuning.START_STEPS)
        near = draft.stands.where(shapely.dwithin(self._freed, draft.bodies, gaps[-1]))
        anchors, starts = joined([near, Stands.of(draft.removed)]), {}
        for size in sizes:
            beside = (anchors.sizes[:, 1] + size[1]) / 2
            places = joined(
                [in_line(anchors, size, hand * (beside + gap)) for gap in gaps for hand in (1, -1)]
            )
            places = places.where(shapely.intersects_xy(self._freed, places.centers))
            keys = np.column_stack([places.centers / self._ground.tolerance, places.angles % 360])
            starts[size] = places.where(np.sort(np.unique(keys.round(), True, axis=0)[1]))
        return starts

    def _begin(self, starts: dict[tuple[float, float], Stands]) -> bool:
        """Whether a row was begun. The `starts` that no longer fit are struck off."""
        draft, ground, count = self._draft, self._ground, len(self._draft)
        for product, size in self._options():
            if size in starts and len(places := starts[size]):
                places = starts[size] = places.where(draft.fitting(places))
                # It has an aisle all round, or stands back to back with another.
                rings = Stands(places.centers, places.sizes + 2 * ground.aisle, places.angles)
                backs = places.turned(BACK).aisles(10 * ground.tolerance).centers
                alone = draft.is_empty(ground.shapes(rings))
                places = places.where(alone | ~draft.is_empty(shapely.points(backs)))
                self._add_first([product] * len(places), [places], [LEFT, RIGHT])
            if len(draft) > count:
                return True
        return False

    def _options(self) -> list[tuple[Product, tuple[float, float]]]:
        return [(one, size) for one in self._wanted for size in self._demand.types[one.kind].sizes]

    def _add_first(self, products: list[Product], options: list[Stands], sides: list[int]) -> None:
        """`sides` are those at which the row would end."""
        if not options:
            return
        draft, places = self._draft, joined(options)
        left = np.flatnonzero(shapely.intersects_xy(self._freed, places.centers))
        if not (len(left) and len(left := left[draft.fitting(places.where(left))])):
            return
        places = places.where(left)
        needs = np.array([products[at].sides for at in left])
        good = (draft.is_open(places).sum(axis=1) >= needs) & self._leaves_aisles(places, sides)
        if not good.any():
            return
        product = products[left[good.argmax()]]
        place = places.where(np.array([good.argmax()]))
        draft.add(place, self._demand.names[product.kind], product.sides)
        self._stock = self._stock + self._demand.one(product)
        self._wanted = self._demand.wanted(self._stock)

    def _leaves_aisles(self, places: Stands, sides: list[int]) -> Bools:
        """A whole aisle before each and at the row's end, unless a stand was there or a wall is."""
        ground, draft = self._ground, self._draft
        is_hall = draft.problem.access is not None
        good = np.ones(len(places), bool)
        for side in sides:
            # The cross aisle runs on past the corner, into the aisle in front.
            reach = np.array([ground.aisle, 0])
            centers = places.centers + places.facing * ground.aisle / 2
            longer = Stands(centers, places.sizes + reach, places.angles)
            strips = ground.shapes(longer.turned(side).aisles(self._gap))
            good &= draft.is_empty(strips) & (ground.is_floor(strips) if is_hall else True)
        if is_hall:
            behind = places.turned(BACK).aisles(ground.passage / 2)
            good |= ~ground.is_floor(shapely.points(behind.centers))
            good &= ground.is_floor(ground.shapes(places.aisles(ground.aisle)))
            good[self._aisles.query(ground.shapes(places), "intersects")[0]] = False
        if draft.problem.suits_strips and len(sides) == 1:  # Such rows run through unbroken.
            good |= ground.is_floor(ground.shapes(places.aisles(ground.aisle))) | (not is_hall)
        was_built: Bools = shapely.covers(self._lost, ground.shapes(places))
        return good | was_built
