"""The pieces that blocks are built of, for each depth of band.

A module is a stand that spans its band, a stand in one of two rows, or an end cap: stands that
face the cross aisle. Its place in the block gives each stand its open sides.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.orders import Orders, product
from layout_studio.kinds.fair.problem import FairProblem

_SAME = 1e-8  # Lengths that differ by this share are equal.


class Profile(NamedTuple):
    """A band's depth, and whether its back is against a wall."""

    depth: float
    wall: bool = False


class Spot(NamedTuple):
    """A stand, by its centre in a module or stretch. It faces `turn` degrees from across."""

    product: int
    across: float
    along: float
    depth: float
    frontage: float
    turn: int = 0


@dataclass(frozen=True, eq=False)
class Module:
    """`first` and `last` say that it begins or ends its block. `cost` is for untidiness."""

    length: float
    spots: tuple[Spot, ...]
    first: bool
    last: bool
    cost: float


class _Size(NamedTuple):
    kind: int
    depth: float
    frontage: float
    turned: bool


class Modules:
    """`whole[profile]` fill a band's depth; `rows[depth]` pair up as `splits[profile]` say."""

    def __init__(self, problem: FairProblem, orders: Orders, aisle: float, passage: float) -> None:
        self.orders, self._aisle, self.passage = orders, aisle, passage
        self.scale = max(aisle, orders.smallest)
        self.gap = max(aisle, problem.cross_aisles.width if problem.cross_aisles else 0)
        self.every = problem.cross_aisles.every if problem.cross_aisles else None
        self._double = problem.strips == "double"
        self._sizes = [
            _Size(kind, _tidy(depth), _tidy(frontage), (depth, frontage) != one.size)
            for kind, one in enumerate(orders.types)
            for depth, frontage in one.sizes
            if orders.most[kind] > 0
        ]
        supply = self._frontage_by_depth()
        ranked = sorted(supply, key=lambda depth: -supply[depth] / depth)[: tuning.ROW_DEPTHS]
        self.row_depths = ranked[:1] + [depth for depth in ranked[1:] if supply[depth] > 2 * depth]
        self.splits: dict[Profile, list[tuple[float, float]]] = defaultdict(list)
        for pair in combinations_with_replacement(self.row_depths if self._double else (), 2):
            self.splits[Profile(_tidy(sum(pair)))].append(pair)
        own = {size.depth for size in self._sizes if not size.turned}
        self.band_depths = sorted({*own, *self.row_depths, *(one.depth for one in self.splits)})
        self.wall_depths = list(dict.fromkeys([*self.row_depths, *sorted(own)]))
        self.rows = {depth: list(self._in_row(depth)) for depth in self.row_depths}
        profiles = [*map(Profile, self.band_depths), *(Profile(d, True) for d in self.wall_depths)]
        self.whole = {one: [*self._spanning(one), *self._caps(one)] for one in profiles}
        usual = [s for s in self._sizes if [s.depth] == self.row_depths[:1]] or self._sizes
        self.usual_band = next((one.depth for one in self.splits), (self.wall_depths or [0.0])[0])
        self.longest = max([tuning.LONGEST_BLOCK * self.scale, *(s.frontage for s in self._sizes)])
        self.pitch = min((size.frontage for size in usual), default=orders.smallest)

    def _frontage_by_depth(self) -> dict[float, float]:
        """How much row of each depth the types could fill, roughly."""
        supply: dict[float, float] = defaultdict(float)
        for size in self._sizes:
            one = self.orders.types[size.kind]
            if one.open_sides <= 2 and _in_proportion(size, tuning.DEEPEST_IN_ROW):
                likely = self.orders.least[size.kind] + 100 * (one.share or 0.5)
                count = min(self.orders.most[size.kind], likely)
                supply[size.depth] += count * size.frontage / (1 + size.turned)
        return supply

    def _fitting(self, depth: float, proportion: float) -> Iterator[_Size]:
        """The sizes of this depth, and ordered ones that are a little shallower."""
        for size in self._sizes:
            spare = tuning.SPARE_DEPTH if self._is_rare(size) else _SAME
            fits = depth * (1 - spare) <= size.depth <= depth * (1 + _SAME)
            if fits and _in_proportion(size, proportion):
                yield size

    def _is_rare(self, size: _Size) -> bool:
        """Whether it is ordered, but too seldom to fill a band of its own depth."""
        length = self.orders.least[size.kind] * size.frontage
        return bool(
            0 < length <= self.scale * tuning.LONGEST_BLOCK / 2 or self.orders.least[size.kind] == 1
        )

    def _in_row(self, depth: float) -> Iterator[Module]:
        for size in self._fitting(depth, tuning.DEEPEST_IN_ROW):
            # An odd frontage may be rounded up, so that the row behind can match it.
            step = self.scale / 3
            rounded = _tidy(-(-size.frontage * (1 - _SAME) // step) * step)
            for length in {size.frontage, rounded if self._is_rare(size) else size.frontage}:
                for first, last in _ENDS:
                    if not (first and last and length != size.frontage):
                        yield from self._single(size, depth, length, first, last, 1 + first + last)

    def _spanning(self, profile: Profile) -> Iterator[Module]:
        proportion = tuning.DEEPEST_IN_ROW if profile.wall else tuning.DEEPEST_ACROSS
        for size in self._fitting(profile.depth, proportion):
            # A visitor reaches neither the back of a narrow recess nor a short side at a wall.
            flush = size.depth >= profile.depth * (1 - _SAME)
            back = not profile.wall and (flush or size.frontage >= self._aisle)
            ends = not profile.wall or size.depth >= self.passage
            for first, last in _ENDS:
                sides = 1 + back + ends * (first + last)
                yield from self._single(size, profile.depth, size.frontage, first, last, sides)

    def _single(
        self, size: _Size, depth: float, length: float, first: bool, last: bool, sides: int
    ) -> Iterator[Module]:
        """One stand with its front on the aisle, if it has the open sides that its type needs."""
        if sides >= self.orders.types[size.kind].open_sides:
            along = length - size.frontage / 2 if last else size.frontage / 2
            place = depth - size.depth / 2, along, size.depth, size.frontage
            area = size.depth * size.frontage
            cost = (
                tuning.VOID_COST * (depth * length - area) + tuning.TURN_COST * size.turned * area
            )
            spot = Spot(product(size.kind, sides), *place)
            yield Module(length, (spot,), first, last, cost * self.orders.rate)

    def _caps(self, profile: Profile) -> Iterator[Module]:
        """Equal stands side by side, across the end of a block."""
        if profile.wall or not self._double or self.gap > self._aisle:
            return
        for size in self._sizes:
            count = round(profile.depth / size.frontage)
            exact = abs(count * size.frontage - profile.depth) <= _SAME * profile.depth
            if not (exact and _in_proportion(size, tuning.DEEPEST_IN_ROW)):
                continue
            if count > (self.every or count) or (count == 2 and size.depth == size.frontage):
                continue  # Two squares are as well placed in the rows.
            cost = tuning.TURN_COST * profile.depth * size.depth * self.orders.rate
            for first, last in _ENDS[1 : 4 if count == 1 else 3]:
                sides = [first + last + (at == 0) + (at == count - 1) for at in range(count)]
                if min(sides) >= self.orders.types[size.kind].open_sides:
                    spots = tuple(
                        Spot(
                            product(size.kind, own),
                            (at + 0.5) * size.frontage,
                            size.depth / 2,
                            size.depth,
                            size.frontage,
                            -90 if first else 90,
                        )
                        for at, own in enumerate(sides)
                    )
                    yield Module(size.depth, spots, first, last, cost)


_ENDS = (False, False), (True, False), (False, True), (True, True)


def _in_proportion(size: _Size, most: float) -> bool:
    return not size.turned or size.depth <= most * size.frontage * (1 + _SAME)


def _tidy(length: float) -> float:
    return float(f"{length:.11g}")
