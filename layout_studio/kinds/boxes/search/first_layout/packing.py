"""One try: fills one container after another, and each space by space."""

import heapq
import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence

import numpy as np

from layout_studio.kinds.boxes.check import MOST_PIECES
from layout_studio.kinds.boxes.instance import Home, Piece
from layout_studio.kinds.boxes.search.first_layout.dock import Block, Dock
from layout_studio.kinds.boxes.search.first_layout.goods import Goods
from layout_studio.kinds.boxes.search.first_layout.spaces import Space, free_spaces
from layout_studio.kinds.boxes.search.first_layout.style import (
    DOCK_WORK,
    SMALLEST_DOCK,
    USUAL_FILL,
    Style,
)
from layout_studio.kinds.boxes.supply import most_pieces


class Packing:
    """`pieces` begins with the fixed ones, which must keep all of the rules among themselves."""

    def __init__(
        self, goods: Goods, fixed: Sequence[Piece], style: Style, dice: np.random.Generator
    ) -> None:
        self.goods, self.style, self.dice = goods, style, dice
        self.instance, self.problem = goods.instance, goods.instance.problem
        self.pieces = list(fixed)
        kept = np.array([piece.item for piece in fixed if not piece.locked], np.int64)
        self.left = self.instance.free - np.bincount(kept, minlength=len(goods.volumes))
        placeable = self.left[goods.fits.any(axis=0)].sum(dtype=float)
        self.most = len(fixed) + int(min(placeable, MOST_PIECES))
        self.dock_size = max(SMALLEST_DOCK, int(DOCK_WORK / (1 + most_pieces(self.instance))))
        self.dock: Dock | None = None

    def run(self) -> Generator[None, None, bool]:
        """Yields after each block. Returns whether `pieces` is a complete layout."""
        loads: dict[Home, list[Piece]] = defaultdict(list)
        for piece in self.pieces:
            loads[piece.home].append(piece)
        wanted, used = self.problem.containers_used, len(loads)
        for home, load in loads.items():
            yield from self._fill(home, load, (wanted or used) - used)
        taken = Counter(container for container, _ in loads)
        spare = [one.quantity - taken[at] for at, one in enumerate(self.problem.containers)]
        copies = [itertools.count() for _ in spare]
        while len(self.pieces) < self.most and used < (wanted or math.inf) and any(spare):
            container, before = self._next_container(spare), len(self.pieces)
            copy = next(n for n in copies[container] if (container, n) not in loads)
            yield from self._fill((container, copy), [], wanted - used - 1 if wanted else 0)
            opened = len(self.pieces) > before
            used, spare[container] = used + opened, spare[container] - 1 if opened else 0
        return wanted in (None, used) and (self.problem.maximises or not self.left.any())

    def _next_container(self, spare: list[int]) -> int:
        """The kind in which all that is left would cost least, or else the largest."""
        goods, kinds = self.goods, np.flatnonzero(spare)
        if len(kinds) == 1:
            return int(kinds[0])
        capacities = self.instance.room[kinds].prod(axis=1)
        by_volume = (goods.volumes * self.left).sum() / (USUAL_FILL * capacities)
        by_mass = (goods.masses * self.left).sum() / np.maximum(goods.payloads[kinds], 1e-9)
        needed = np.maximum(by_volume, by_mass)
        costs = np.array([self.problem.containers[kind].cost for kind in kinds])
        if not (self.problem.maximises or self.style.largest_first):
            needed = (costs + 1e-6 * (costs.max() or 1)) * np.maximum(needed, 1)
        return int(kinds[(needed * self.dice.lognormal(0, self.style.noise, len(kinds))).argmin()])

    def _fill(self, home: Home, fixed: list[Piece], held_back: int) -> Iterator[None]:
        """So many pieces are held back for containers that must not stay empty."""
        goods, container, most = self.goods, home[0], self.most - held_back
        if len(self.pieces) >= most:
            return
        if self.dock is None or self.dock.container != container:
            self.dock = Dock(goods, container, self.left, self.dock_size, self.style, self.dice)
        dock = self.dock
        spaces: list[tuple[list[float], Space]] = []
        if goods.line:
            dock.ready[:] = 0
        payload = goods.payloads[container] - sum(goods.masses[piece.item] for piece in fixed)
        order = dock.axes[::-1]
        for space in free_spaces(goods, container, fixed):
            heapq.heappush(spaces, ([space.low[axis] for axis in order], space))
            yield
        while spaces and len(self.pieces) < most:
            _, space = heapq.heappop(spaces)
            if block := dock.best_block(space, payload, most - len(self.pieces)):
                payload -= math.prod(block.counts) * goods.masses[block.item]
                for part in self._place(dock, home, space, block):
                    if goods.may_fit(part.low, part.high):
                        heapq.heappush(spaces, ([part.low[axis] for axis in order], part))
                yield

    def _place(self, dock: Dock, home: Home, space: Space, block: Block) -> Iterator[Space]:
        """Puts the block into the space's corner, and yields the spaces beside and above it."""
        goods, (item, turn, counts, pitch) = self.goods, block
        size = tuple(goods.sizes[turn].tolist())
        if goods.line:
            space = space.beyond(0, float(dock.ready[item]))
            for follower, gap in goods.followers[item].items():
                dock.ready[follower] = max(dock.ready[follower], space.low[0] + size[0] + gap)
        starts = [
            [low + step * n for n in range(count)]
            for low, step, count in zip(space.low, pitch, counts, strict=True)
        ]
        self.pieces += [Piece(item, *home, corner, size) for corner in itertools.product(*starts)]
        dock.take(item, math.prod(counts))
        ends = [along[-1] + step for along, step in zip(starts, pitch, strict=True)]

        def share_left(axis: int) -> float:
            if dock.priced and axis == dock.axes[-1] and space.high[axis] == dock.walls[axis]:
                return math.inf  # A new shelf, across the whole space.
            return (space.high[axis] - ends[axis]) / (space.high[axis] - space.low[axis])

        for axis in sorted(goods.level_axes, key=share_left, reverse=True):
            yield space.beyond(axis, ends[axis])
            space = space.until(axis, ends[axis] - goods.clearances[axis])
        if (up := goods.up) is not None and space.high[up] - ends[up] >= goods.shortest[up]:
            pressure = goods.pressures[turn]
            borne = min(space.strength - pressure, goods.strengths[turn])
            if (strength := borne - (counts[up] - 1) * pressure) > 0:
                # Neighbours that touch make one top, but not those that follow in time.
                spans = [
                    [(along[0], along[-1] + side)]
                    if step == side and axis != goods.time
                    else [(start, start + side) for start in along]
                    for axis, (along, side, step) in enumerate(
                        zip(starts, size, pitch, strict=True)
                    )
                ]
                spans[up] = [(ends[up], math.inf)]
                for top in itertools.product(*spans):
                    low, high = zip(*top, strict=True)
                    yield Space(low, tuple(map(min, high, space.high)), strength)
