"""How columns meet bands. One belongs to a band, stands clear of it, or breaks it."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Profile, Spot
from layout_studio.kinds.fair.methods.blocks.stretches import Box, Frame, Span


class Columns:
    """The columns' bounding boxes in one frame."""

    def __init__(self, ground: Ground, frame: Frame) -> None:
        self._ground = ground
        self.boxes = np.reshape(shapely.bounds(frame.local(ground.columns)), (-1, 4))
        self._clear = ground.aisle - ground.protrusion

    def of_band(self, low: float, profile: Profile) -> tuple[tuple[Box, ...], list[Span]]:
        """Those that belong to it, and the cuts that let visitors round those that break it."""
        depth = profile.depth
        own, breaking, _ = self._sorted(np.array(low), depth)
        if profile.wall:
            # The blocks make way for one that is well out in the ring aisle, so the row need not.
            passed = breaking & (self.boxes[:, 0] >= low + depth + self._ground.aisle / 2)
            own, breaking = own | passed, breaking & ~passed & (self.boxes[:, 2] > low)
        cuts = []
        for left, near, right, far in self.boxes[breaking].tolist():
            away = max(0, low - right, left - low - depth)
            margin = math.sqrt(max(0, self._clear**2 - away**2))
            margin = max(margin, (self._ground.aisle - far + near) / 2)
            cuts.append((near - margin, far + margin))
        return tuple(map(tuple, self.boxes[own].tolist())), cuts

    def losses(self, lows: Floats, depth: float, pitch: float) -> Floats:
        """Roughly the length that each column costs a band at each of these places."""
        _, breaking, near = self._sorted(lows[:, None], depth)
        gaps = self.boxes[:, 3] - self.boxes[:, 1] + 2 * self._clear + pitch
        losses: Floats = np.where(breaking, gaps, near * tuning.PROTRUSION_COST * pitch / 2)
        return losses

    def _sorted(self, low: Floats, depth: float) -> tuple[Bools, Bools, Bools]:
        """Which belong to the band, which break it, and which are partly in one of its aisles."""
        ground, left, right = self._ground, self.boxes[:, 0], self.boxes[:, 2]
        away = np.maximum(low - right, left - low - depth)
        jutting = np.maximum(low - left, right - low - depth)
        own = (away <= ground.noise) & (jutting <= ground.protrusion + ground.noise)
        near = (away < ground.aisle - ground.noise) & (jutting > ground.noise)
        return own, ~own & (away < self._clear - ground.noise), near


def shadows(columns: Sequence[Box], depth: float, radius: float) -> tuple[list[Span], list[Span]]:
    """Where a visitor cannot step up to a band's front, and to its back, for a jutting column."""
    sides: tuple[list[Span], list[Span]] = [], []
    for left, near, right, far in columns:
        for side, centre in zip(sides, (depth + radius, -radius), strict=True):
            if (aside := max(0, left - centre, centre - right)) < radius * (1 - 1e-7):
                reach = 1.02 * math.sqrt(radius**2 - aside**2)
                side.append((near - reach, far + reach))
    return sides


def meets(spot: Spot, columns: Sequence[Box]) -> bool:
    across, along = (spot.frontage, spot.depth) if spot.turn % 180 else (spot.depth, spot.frontage)
    return any(
        near <= spot.along + along / 2
        and far >= spot.along - along / 2
        and left <= spot.across + across / 2
        and right >= spot.across - across / 2
        for left, near, right, far in columns
    )
