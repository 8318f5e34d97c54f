"""Divides a stretch into blocks and stands, for the most value at given prices.

A recurrence runs along the stretch. At each position it keeps the best way to be at a block's
start, inside a block or at its end, and a few ways in which one row is ahead of the other. Each way
carries what is left of the stock, so the result is always allowed, though not always the best.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.columns import shadows
from layout_studio.kinds.fair.methods.blocks.modules import Module, Modules, Profile, Spot
from layout_studio.kinds.fair.methods.blocks.price_list import Offer, PriceList
from layout_studio.kinds.fair.methods.blocks.stretches import Box, Span

# Value, position, the other row's position, stock, the way before, module, its position and side.
_Way = tuple[float, float, float, int, Any, Module | None, float, int]
_Rows = tuple[int, int, int, bool, bool]  # Split, side behind, its lag, at the start, other ended.
_START, _INSIDE, _END = range(3)


class Division(NamedTuple):
    """`last_block` is where the block after the last cross aisle begins, or 0."""

    spots: tuple[Spot, ...]
    worth: float  # At the prices for which it was made.
    cost: float
    length: float
    last_block: float


class Divider:
    """The best divisions of every length up to `length`."""

    def __init__(
        self,
        modules: Modules,
        prices: PriceList,
        profile: Profile,
        length: float,
        open_start: bool = True,
        columns: Sequence[Box] = (),
    ) -> None:
        self._modules, self._prices, self._profile = modules, prices, profile
        self._grain, self._noise = prices.grain, prices.grain * 1e-7
        self._length, self._columns = length + self._noise, sorted(columns, key=lambda box: box[1])
        self._radius = modules.passage / 2
        self._shadows = shadows(columns, profile.depth, self._radius)
        self._splits = modules.splits.get(profile, [])
        self._gap_cost = tuning.GAP_COST * modules.gap * profile.depth * modules.orders.rate
        self._level: dict[int, list[_Way | None]] = {}
        self._ragged: dict[int, dict[_Rows, _Way]] = {}
        self._finished: list[tuple[_Way, int]] = []
        self._now = -1
        stock = prices.stock(profile)
        self._reach(_START if open_start else _INSIDE, (0.0, 0.0, 0.0, stock, None, None, 0.0, 0))
        for now in range(int(self._length / self._grain) + 2):
            self._now = now
            if level := self._level.pop(self._now, None):
                self._extend_level(level)
            if ragged := self._ragged.pop(self._now, None):
                self._extend_ragged(ragged)

    def best(self, length: float, open_end: bool = True) -> Division | None:
        """A closed end counts as open if the stands stop an aisle short of it."""
        limits = {_END: length - (0 if open_end else self._modules.gap), _INSIDE: length}
        if open_end and not self._profile.wall:
            limits[_INSIDE] = 0.0
        fitting = [way for way, at in self._finished if way[1] <= limits[at] + self._noise]
        way = max(fitting, key=lambda way: way[0], default=None)
        return self._division(way) if way and way[4] else None

    def _reach(self, state: int, way: _Way) -> None:
        if way[0] == -math.inf:
            return
        if state == _END and self._columns and self._column_in(way[1], way[1] + self._modules.gap):
            return
        at = max(int((way[1] + self._noise) / self._grain), self._now + 1)
        level = self._level.setdefault(at, [None, None, None])
        if (rival := level[state]) is None or way[0] > rival[0]:
            level[state] = way

    def _extend_level(self, level: list[_Way | None]) -> None:
        prices, across = self._prices, (0.0, self._profile.depth)
        for state, way in enumerate(level):
            if way is None:
                continue
            value, at, _, stock = way[:4]
            if state != _START:
                self._finished.append((way, state))
            if state == _END:
                after, stock = at + self._modules.gap, prices.new_block(stock, self._profile)
                self._reach(_START, (value - self._gap_cost, after, after, stock, way, None, at, 0))
                continue
            if state == _START and self._columns:  # A block may have to begin further on.
                after = at + self._modules.pitch
                self._reach(_START, (value - self._gap_cost, after, after, stock, way, None, at, 0))
                if at and self._column_in(at - self._modules.gap, at):
                    continue
            trouble = self._next_column(at)
            for offer in prices.whole(self._profile, state == _START):
                length, gain, _, uses, module = offer
                if (end := at + length) > self._length:
                    break
                if (left := stock - uses[2]) & prices.guards == prices.guards:
                    if end >= trouble:
                        gain -= self._toll(
                            offer, at, across, (0,) if self._profile.wall else (0, 1)
                        )
                    then = _END if module.last else _INSIDE
                    self._reach(then, (value + gain, end, end, left, way, module, at, 0))
            for split in range(len(self._splits)):
                self._extend_row(way, (split, 0, 0, state == _START, False), level=True)

    def _extend_ragged(self, ragged: dict[_Rows, _Way]) -> None:
        def promise(rows: _Rows) -> float:
            way, depths = ragged[rows], self._splits[rows[0]]
            covered = way[1] * depths[rows[1]] + way[2] * depths[1 - rows[1]]
            return float(self._prices.rate * covered - way[0])

        for rows in sorted(ragged, key=promise)[: tuning.BEAM * (1 + len(self._splits))]:
            self._extend_row(ragged[rows], rows, level=False)

    def _extend_row(self, way: _Way, rows: _Rows, *, level: bool) -> None:
        """Adds a stand to the row that is behind."""
        split, side, _, first, ended = rows
        value, at, lead, stock = way[:4]
        depth, noise, guards = self._splits[split][side], self._noise, self._prices.guards
        across = (0.0, depth) if side else (self._profile.depth - depth, self._profile.depth)
        limit = lead + noise if ended else self._length
        trouble = self._next_column(at)
        for offer in self._prices.row(depth, first):
            length, gain, _, uses, module = offer
            if (end := at + length) > limit:
                break
            if (left := stock - uses[side]) & guards != guards:
                continue
            gain += value if end < trouble else value - self._toll(offer, at, across, (side,))
            if gain == -math.inf:
                continue
            if end > lead + noise:
                behind, ahead, state = lead, end, (1 - side, first and level, module.last)
            elif end < lead - noise:
                if module.last:
                    continue
                behind, ahead, state = end, lead, (side, False, ended)
            else:
                if module.last == ended:
                    then = _END if ended else _INSIDE
                    self._reach(then, (gain, end, end, left, way, module, at, side))
                continue
            key = split, state[0], int((ahead - behind + noise) / self._grain), state[1], state[2]
            slot = max(int((behind + noise) / self._grain), self._now + (not level))
            ragged = self._ragged.setdefault(slot, {})
            if (rival := ragged.get(key)) is None or gain > rival[0]:
                ragged[key] = gain, behind, ahead, left, way, module, at, side

    def _column_in(self, start: float, end: float) -> bool:
        start, end = start + self._noise, end - self._noise
        return any(near < end and far > start for _, near, _, far in self._columns)

    def _next_column(self, at: float) -> float:
        """A module that ends before this is clear of every column."""
        for _, near, _, far in self._columns:
            if far + self._radius >= at:
                return near - self._radius
        return math.inf

    def _toll(self, offer: Offer, at: float, across: Span, sides: Sequence[int]) -> float:
        """Infinite if a column keeps visitors from the middle of a side; or else its discount."""
        middle = at + offer.module.spots[0].along
        for side in sides:
            for start, end in self._shadows[side]:
                if start < middle < end:
                    return math.inf
        for left, near, right, far in self._columns:
            if near <= at + offer.length and far >= at and left <= across[1] and right >= across[0]:
                return offer.discount
        return 0.0

    def _division(self, way: _Way) -> Division:
        spots: list[Spot] = []
        worth = way[0]
        length, cost, last_block, depth = way[1], 0.0, 0.0, self._profile.depth
        while way[4]:
            _, end, _, _, way, module, at, side = way
            if module is None:
                cost, last_block = cost + self._gap_cost, last_block or end
                continue
            cost += module.cost
            for spot in module.spots:
                across, turn = spot.across, spot.turn
                if side:
                    across, turn = spot.depth / 2, 180
                elif turn == 0:
                    across = depth - spot.depth / 2
                spots.append(Spot(spot.product, across, at + spot.along, *spot[3:5], turn))
        return Division(tuple(spots[::-1]), worth, cost, length, last_block)
