"""Cuts the inside of a hall into bands between straight aisles."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Geometry, edges_of
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.columns import Columns
from layout_studio.kinds.fair.methods.blocks.fixed import FixedStands
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules, Profile
from layout_studio.kinds.fair.methods.blocks.stretches import (
    Frame,
    Stretch,
    obstructed,
    outside,
    rounded_inwards,
)

Depths = tuple[float, ...]


class Interior:
    """The ground for blocks in one hall, seen in one direction and sampled in thin slices."""

    def __init__(self, ground: Ground, modules: Modules, core: Geometry, frame: Frame) -> None:
        self._ground, self._modules, self._frame = ground, modules, frame
        self._core = frame.local(core)
        self._columns = Columns(ground, frame)
        self._fixed = FixedStands(ground, modules, frame)
        left, bottom, right, top = self._core.bounds
        self._along = bottom, top
        self._step: float = ground.step * math.ceil(
            (right - left) / ground.step / tuning.MOST_POSITIONS
        )
        self._left = math.ceil((left - ground.noise) / ground.step) * ground.step
        self._count = max(1, math.floor((right - self._left + ground.noise) / self._step))
        self._lows = self._left + self._step * np.arange(self._count)
        self._sample = (top - bottom) / tuning.SAMPLES_ALONG
        edges, inset = edges_of(self._core), 2 * ground.noise
        free = self._inside(edges, self._lows + inset)
        free &= self._inside(edges, self._lows + self._step - inset)
        self._blocked = np.pad(np.cumsum(~free, axis=0, dtype=np.int16), ((1, 0), (0, 0)))
        self.supply = cache(self._supply)
        self.width = right - left

    def positions(self, depths: Depths, *, centred: bool = False) -> list[tuple[float, int]]:
        """Each band that finds room, and its slice: a recurrence for the most ground covered."""
        gains = [depth * self.supply(depth)[:, 0] for depth in depths]
        found = self._best_slices(depths, gains)
        if centred:  # Spare width goes to both sides alike, so the inner aisles keep theirs.
            slices, nudge = np.arange(self._count), 1e-7 * self._step**2
            late = self._best_slices(depths, [g + (g > 0) * nudge * slices for g in gains])
            middles = [(one + other) // 2 for one, other in zip(found, late, strict=True)]
            gains = [g - nudge * abs(slices - at) for g, at in zip(gains, middles, strict=True)]
            found = self._best_slices(depths, gains)
        return [(depth, at) for depth, at in zip(depths, found, strict=True) if at >= 0]

    def best_depths(self, rates: Mapping[float, float]) -> Depths:
        """The bands that earn most, if each depth earns its rate on the ground that it covers."""
        depths, count = list(rates), self._count
        gains = [(depth * rates[depth] * self.supply(depth)[:, 0]).tolist() for depth in depths]
        pitches = [min(count, self._slices(depth + self._ground.aisle)) for depth in depths]
        best: list[tuple[float, Depths]] = [(0.0, ())] * (2 * count + 1)
        for at in reversed(range(count)):
            best[at] = best[at + 1]
            for depth, gain, pitch in zip(depths, gains, pitches, strict=True):
                if (total := gain[at] + best[at + pitch][0]) > best[at][0]:
                    best[at] = total, (depth, *best[at + pitch][1])
        return best[0][1]

    def stretches(self, depths: Depths) -> list[Stretch]:
        """The bands on the exact ground."""
        ground, found = self._ground, []
        clear, noise = ground.aisle - ground.protrusion, ground.noise
        for depth, at in self.positions(depths, centred=True):
            low = float(self._lows[at])
            columns, cuts = self._columns.of_band(low, Profile(depth))
            cuts += obstructed(self._core, (low, low + depth), self._along, noise)
            reached = -math.inf
            for start, end in rounded_inwards(outside(cuts, self._along), ground.step, noise):
                start = max(start, reached + self._modules.gap)
                stretch = Stretch(self._frame, Profile(depth), low, start, end, columns)
                pieces = [one.clear_of_columns(clear, noise) for one in self._fixed.around(stretch)]
                shortest = self._modules.orders.smallest - noise
                if pieces := [one for one in pieces if one.length >= shortest]:
                    found += pieces
                    reached = end
        return found

    def _slices(self, length: float) -> int:
        return math.ceil((length - self._ground.noise) / self._step)

    def _best_slices(self, depths: Depths, gains: Sequence[Floats]) -> list[int]:
        """-1 for a band that is better left out."""
        count, tables = self._count, []
        rest = np.zeros(2 * count + 1)  # The most that the later bands cover from each slice on.
        for depth, gain in zip(depths[::-1], gains[::-1], strict=True):
            pitch = min(count, self._slices(depth + self._ground.aisle))
            taken = np.where(gain > 0, gain + rest[pitch : pitch + count], -1.0)
            tables.append((pitch, taken, rest))
            rest = rest.copy()
            rest[:count] = np.maximum(rest[:count], np.maximum.accumulate(taken[::-1])[::-1])
        found, reached = [], 0
        for pitch, taken, later in tables[::-1]:
            at = reached + int(taken[reached:].argmax()) if reached < count else -1
            if at >= 0 and taken[at] >= later[reached]:
                found.append(at)
                reached = at + pitch
            else:
                found.append(-1)
        return found

    def _inside(self, edges: Floats, lines: Floats) -> Bools:
        """Which samples of each line lie in the core, by counting the edges before them."""
        crossings = np.zeros((len(lines), tuning.SAMPLES_ALONG + 1), np.int8)
        for (x0, y0), (x1, y1) in edges.tolist():
            met = np.arange(*np.searchsorted(lines, sorted((x0, x1))))
            if len(met):
                along = y0 + (lines[met] - x0) * (y1 - y0) / (x1 - x0) - self._along[0]
                crossings[met, np.rint(along / self._sample).astype(int)] ^= 1
        inside: Bools = np.bitwise_xor.accumulate(crossings, axis=1)[:, :-1] > 0
        return inside

    def _supply(self, depth: float) -> Floats:
        """The length for stands and the number of block ends, for a band at each slice."""
        modules, span = self._modules, self._slices(depth)
        supply = np.zeros((self._count, 2))
        if span > self._count:
            return supply
        free = self._blocked[span:] == self._blocked[:-span]
        runs = free[:, 0] + np.count_nonzero(free[:, 1:] > free[:, :-1], axis=1)
        length = np.count_nonzero(free, axis=1) * self._sample
        lows = self._lows[: len(free)]
        for boxes, losses in (
            (self._columns.boxes, self._columns.losses(lows, depth, modules.pitch)),
            (self._fixed.boxes, self._fixed.losses(lows, depth)),
        ):
            samples = (boxes[:, 1::2].mean(axis=1) - self._along[0]) // self._sample
            passed = free[:, samples.clip(0, tuning.SAMPLES_ALONG - 1).astype(int)]
            length -= (losses * passed).sum(axis=1)
        crossings = np.maximum(length / (tuning.LONGEST_BLOCK * modules.scale) - runs / 2, 0)
        supply[: len(free), 0] = np.maximum(length - crossings * modules.gap, 0)
        supply[: len(free), 1] = 2 * (runs + crossings)
        return supply
