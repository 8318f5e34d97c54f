"""One try: fills one container after another, and each space by space."""

import heapq
import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter, lt

import numpy as np

from layout_studio.kinds.boxes.methods.first_layout.dock import Block, Dock
from layout_studio.kinds.boxes.methods.first_layout.goods import Goods
from layout_studio.kinds.boxes.methods.first_layout.spaces import Point, Space, free_spaces
from layout_studio.kinds.boxes.methods.first_layout.style import (
    BLOCKS_IN_A_STEP,
    DOCK_WORK,
    SMALLEST_DOCK,
    USUAL_FILL,
    Style,
)
from layout_studio.kinds.boxes.methods.instance import Home, Piece
from layout_studio.kinds.boxes.problem.check import MOST_PIECES


class Packing:
    """`pieces` begins with the fixed ones, which must keep all of the rules among themselves."""

    def __init__(
        self, goods: Goods, fixed: Sequence[Piece], style: Style, rng: np.random.Generator
    ) -> None:
        self.goods, self.style, self.rng = goods, style, rng
        self.instance, self.problem = goods.instance, goods.instance.problem
        self.pieces = list(fixed)
        kept = np.array([piece.item for piece in fixed if not piece.locked], np.int64)
        self.left = self.instance.free - np.bincount(kept, minlength=len(goods.volumes))
        placeable = self.left[goods.fits.any(axis=0)].sum(dtype=float)
        self.most = len(fixed) + int(min(placeable, MOST_PIECES))
        usual = max(SMALLEST_DOCK, DOCK_WORK / (1 + goods.most_pieces))
        self.dock_size = int(style.choice * usual)
        self.dock: Dock | None = None
        self.complete = False

    def steps(self) -> Iterator[None]:
        """In the end, `complete` says whether `pieces` is a layout."""
        return itertools.islice(self._blocks(), 0, None, BLOCKS_IN_A_STEP)

    def _blocks(self) -> Iterator[None]:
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
        self.complete = wanted in (None, used) and (self.problem.maximises or not self.left.any())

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
        return int(kinds[(needed * self.rng.lognormal(0, self.style.noise, len(kinds))).argmin()])

    def _fill(self, home: Home, fixed: list[Piece], held_back: int) -> Iterator[None]:
        """So many pieces are held back for containers that must not stay empty."""
        goods, container, most = self.goods, home[0], self.most - held_back
        if len(self.pieces) >= most:
            return
        if self.dock is None or self.dock.container != container:
            self.dock = Dock(goods, container, self.left, self.dock_size, self.style, self.rng)
        dock = self.dock
        spaces: list[tuple[Point, Space]] = []
        if goods.line:
            dock.ready[:] = 0
        payload = float(goods.payloads[container] - sum(goods.masses[p.item] for p in fixed))
        depth = itemgetter(*reversed(dock.axes))
        for space in free_spaces(goods, container, fixed):
            heapq.heappush(spaces, (depth(space.low), space))
            yield
        while spaces and len(self.pieces) < most:
            _, space = heapq.heappop(spaces)
            if block := dock.best_block(space, payload, most - len(self.pieces)):
                payload -= math.prod(block.counts) * float(goods.masses[block.item])
                for part in self._place(dock, home, space, block):
                    heapq.heappush(spaces, (depth(part.low), part))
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
            [low + step * n for n in range(count)] if count > 1 else [low]
            for low, step, count in zip(space.low, pitch, counts, strict=True)
        ]
        self.pieces += [Piece(item, *home, corner, size) for corner in itertools.product(*starts)]
        dock.take(item, math.prod(counts))
        ends = [along[-1] + step for along, step in zip(starts, pitch, strict=True)]
        slabs = [
            (rest / (space.high[axis] - space.low[axis]) + dock.opens_shelf(space, axis), axis)
            for axis in goods.level_axes
            if (rest := space.high[axis] - ends[axis]) >= goods.shortest[axis]
        ]
        for _, axis in sorted(slabs, reverse=True):  # The largest stays in one piece.
            if not space.edge or space.edge[axis] > ends[axis]:
                yield space.beyond(axis, ends[axis])
                space = space.until(axis, ends[axis] - goods.clearances[axis])
        if (up := goods.up) is not None and space.high[up] - ends[up] >= goods.shortest[up]:
            yield from self._tops(space, block, starts, up)

    def _tops(
        self, space: Space, block: Block, starts: list[list[float]], up: int
    ) -> Iterator[Space]:
        """The spaces on a block. They take in what is left of `space`, which was too narrow."""
        goods, (_, turn, counts, pitch) = self.goods, block
        size = goods.sizes[turn].tolist()
        strength, pressure = space.strength, float(goods.pressures[turn])
        if space.edge and goods.limits_stacking:
            firm = zip(space.low, space.edge, size, strict=True)
            strength *= math.prod(min((edge - low) / side, 1) for low, edge, side in firm)
        strength = min(strength - pressure, goods.strengths[turn]) - (counts[up] - 1) * pressure
        if strength <= 0:
            return
        spans = []  # For each axis and top: where it begins, where its space ends, and its edge.
        for axis, (along, side, step) in enumerate(zip(starts, size, pitch, strict=True)):
            wall, edge = space.high[axis], along[-1] + side
            if axis == up:
                spans.append([(along[-1] + step, wall, math.inf)])
                continue
            overhangs = axis != goods.time and goods.support < 1
            end = wall if overhangs else min(wall, edge)
            if step == side and axis != goods.time:  # Neighbours that touch make one top.
                spans.append([(along[0], end, edge)])
            else:
                spans.append(
                    [*((a, a + side, a + side) for a in along[:-1]), (along[-1], end, edge)]
                )
        for top in itertools.product(*spans):
            low, high, edges = zip(*top, strict=True)
            yield Space(low, high, strength, edges if any(map(lt, edges, high)) else None)
