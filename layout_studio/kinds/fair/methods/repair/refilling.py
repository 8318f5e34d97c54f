"""Continues the rows into freed ground, on their own front lines, so that the aisles run on."""

from collections import deque
from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Bools, Floats, Geometry, Ints
from layout_studio.kinds.fair.methods.drafting.demand import Demand, Product
from layout_studio.kinds.fair.methods.drafting.draft import BACK, LEFT, RIGHT, Draft, joined
from layout_studio.kinds.fair.methods.repair.freed import footprint
from layout_studio.kinds.fair.problem.stands import Stands


def in_line(anchors: Stands, size: tuple[float, float], shifts: Floats) -> Stands:
    """Stands of this size on the anchors' front lines, with their middles so far to the left."""
    facing, back = anchors.facing, (anchors.sizes[:, :1] - size[0]) / 2
    centers = anchors.centers + facing * back + facing[:, ::-1] * (-1, 1) * shifts[:, None]
    return Stands(centers, np.full_like(centers, size), anchors.angles)


class Refilling:
    """A row grows stand by stand. Where none can, one goes on beyond a cross aisle, or behind."""

    def __init__(self, draft: Draft, demand: Demand, freed: Geometry) -> None:
        self._draft, self._demand, self._ground, self._freed = draft, demand, draft.ground, freed
        self._lost = footprint(Stands.of(draft.removed), draft.ground.tolerance)
        rule = draft.problem.cross_aisles
        self._gap = max(draft.ground.aisle, rule.width if rule else 0)
        self._stock = demand.stock(draft.placements, draft.open_sides())
        self._wanted = demand.wanted(self._stock)
        shapely.prepare([freed, self._lost])

    def fill(self, checkpoint: Checkpoint) -> None:
        draft = self._draft
        near = np.flatnonzero(shapely.dwithin(self._freed, draft.bodies, 1.01 * self._gap))
        ends = deque(self._row_ends(near))
        jumps, backs = deque(ends), deque[int]()
        while ends or jumps or backs:
            checkpoint()
            count = len(draft)
            if ends:
                self._extend(*ends.popleft(), 0.0)
            elif jumps:
                self._extend(*jumps.popleft(), self._gap)
            else:
                self._back(backs.popleft())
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
        if draft.problem.suits_strips and len(sides) == 1:  # Such rows run through unbroken.
            good |= ground.is_floor(ground.shapes(places.aisles(ground.aisle))) | (not is_hall)
        was_built: Bools = shapely.covers(self._lost, ground.shapes(places))
        return good | was_built
