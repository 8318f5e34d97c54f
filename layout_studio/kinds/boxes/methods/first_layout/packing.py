"""One try: fills one container after another, and each space by space."""

import heapq
import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter, lt

import numpy as np

from layout_studio.kinds.boxes.methods.first_layout.arrays import ItemArrays
from layout_studio.kinds.boxes.methods.first_layout.shortlist import Block, Shortlist
from layout_studio.kinds.boxes.methods.first_layout.spaces import Point, Space, free_spaces
from layout_studio.kinds.boxes.methods.first_layout.tuning import (
    BLOCKS_IN_A_STEP,
    SHORTEST_LIST,
    SHORTLIST_WORK,
    USUAL_FILL,
    Style,
)
from layout_studio.kinds.boxes.methods.instance import Home, Piece
from layout_studio.kinds.boxes.problem.check import MOST_PIECES


class Packing:
    """`pieces` begins with the fixed ones, which must keep all of the rules among themselves."""

    def __init__(
        self, arrays: ItemArrays, fixed: Sequence[Piece], style: Style, rng: np.random.Generator
    ) -> None:
        self.arrays, self.style, self.rng = arrays, style, rng
        self.instance, self.problem = arrays.instance, arrays.instance.problem
        self.pieces = list(fixed)
        kept = np.array([piece.item for piece in fixed if not piece.locked], np.int64)
        self.left = self.instance.free - np.bincount(kept, minlength=len(arrays.volumes))
        placeable = self.left[arrays.fits.any(axis=0)].sum(dtype=float)
        self.most = len(fixed) + int(min(placeable, MOST_PIECES))
        usual = max(SHORTEST_LIST, SHORTLIST_WORK / (1 + arrays.most_pieces))
        self.shortlist_size = int(style.choice * usual)
        self.shortlist: Shortlist | None = None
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
        arrays, kinds = self.arrays, np.flatnonzero(spare)
        if len(kinds) == 1:
            return int(kinds[0])
        capacities = self.instance.room[kinds].prod(axis=1)
        by_volume = (arrays.volumes * self.left).sum() / (USUAL_FILL * capacities)
        by_mass = (arrays.masses * self.left).sum() / np.maximum(arrays.payloads[kinds], 1e-9)
        needed = np.maximum(by_volume, by_mass)
        costs = np.array([self.problem.containers[kind].cost for kind in kinds])
        if not (self.problem.maximises or self.style.largest_first):
            needed = (costs + 1e-6 * (costs.max() or 1)) * np.maximum(needed, 1)
        return int(kinds[(needed * self.rng.lognormal(0, self.style.noise, len(kinds))).argmin()])

    def _fill(self, home: Home, fixed: list[Piece], held_back: int) -> Iterator[None]:
        """So many pieces are held back for containers that must not stay empty."""
        arrays, container, most = self.arrays, home[0], self.most - held_back
        if len(self.pieces) >= most:
            return
        if self.shortlist is None or self.shortlist.container != container:
            self.shortlist = Shortlist(
                arrays, container, self.left, self.shortlist_size, self.style, self.rng
            )
        shortlist = self.shortlist
        spaces: list[tuple[Point, Space]] = []
        if arrays.line:
            shortlist.ready[:] = 0
        payload = float(arrays.payloads[container] - sum(arrays.masses[p.item] for p in fixed))
        depth = itemgetter(*reversed(shortlist.axes))
        for space in free_spaces(arrays, container, fixed):
            heapq.heappush(spaces, (depth(space.low), space))
            yield
        while spaces and len(self.pieces) < most:
            _, space = heapq.heappop(spaces)
            if block := shortlist.best_block(space, payload, most - len(self.pieces)):
                payload -= math.prod(block.counts) * float(arrays.masses[block.item])
                for part in self._place(shortlist, home, space, block):
                    heapq.heappush(spaces, (depth(part.low), part))
                yield

    def _place(
        self, shortlist: Shortlist, home: Home, space: Space, block: Block
    ) -> Iterator[Space]:
        """Puts the block into the space's corner, and yields the spaces beside and above it."""
        arrays, (item, turn, counts, pitch) = self.arrays, block
        size = tuple(arrays.sizes[turn].tolist())
        if arrays.line:
            space = space.beyond(0, float(shortlist.ready[item]))
            for follower, gap in arrays.followers[item].items():
                shortlist.ready[follower] = max(
                    shortlist.ready[follower], space.low[0] + size[0] + gap
                )
        starts = [
            [low + step * n for n in range(count)] if count > 1 else [low]
            for low, step, count in zip(space.low, pitch, counts, strict=True)
        ]
        self.pieces += [Piece(item, *home, corner, size) for corner in itertools.product(*starts)]
        shortlist.take(item, math.prod(counts))
        ends = [along[-1] + step for along, step in zip(starts, pitch, strict=True)]
        slabs = [
            (rest / (space.high[axis] - space.low[axis]) + shortlist.opens_shelf(space, axis), axis)
            for axis in arrays.level_axes
            if (rest := space.high[axis] - ends[axis]) >= arrays.shortest[axis]
        ]
        for _, axis in sorted(slabs, reverse=True):  # The largest stays in one piece.
            if not space.edge or space.edge[axis] > ends[axis]:
                yield space.beyond(axis, ends[axis])
                space = space.until(axis, ends[axis] - arrays.clearances[axis])
        if (up := arrays.up) is not None and space.high[up] - ends[up] >= arrays.shortest[up]:
            yield from self._tops(space, block, starts, up)

    def _tops(
        self, space: Space, block: Block, starts: list[list[float]], up: int
    ) -> Iterator[Space]:
        """The spaces on a block. They take in what is left of `space`, which was too narrow."""
        arrays, (_, turn, counts, pitch) = self.arrays, block
        size = arrays.sizes[turn].tolist()
        strength, pressure = space.strength, float(arrays.pressures[turn])
        if space.edge and arrays.limits_stacking:
            firm = zip(space.low, space.edge, size, strict=True)
            strength *= math.prod(min((edge - low) / side, 1) for low, edge, side in firm)
        strength = min(strength - pressure, arrays.strengths[turn]) - (counts[up] - 1) * pressure
        if strength <= 0:
            return
        spans = []  # For each axis and top: where it begins, where its space ends, and its edge.
        for axis, (along, side, step) in enumerate(zip(starts, size, pitch, strict=True)):
            wall, edge = space.high[axis], along[-1] + side
            if axis == up:
                spans.append([(along[-1] + step, wall, math.inf)])
                continue
            overhangs = axis != arrays.time and arrays.support < 1
            end = wall if overhangs else min(wall, edge)
            if step == side and axis != arrays.time:  # Neighbours that touch make one top.
                spans.append([(along[0], end, edge)])
            else:
                spans.append(
                    [*((a, a + side, a + side) for a in along[:-1]), (along[-1], end, edge)]
                )
        for top in itertools.product(*spans):
            low, high, edges = zip(*top, strict=True)
            yield Space(low, high, strength, edges if any(map(lt, edges, high)) else None)
