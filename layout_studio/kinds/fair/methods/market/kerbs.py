"""The lines on which the stalls' fronts stand."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Floats
from layout_studio.kinds.fair.methods.drafting.ground import Ground
from layout_studio.kinds.fair.methods.market import tuning
from layout_studio.kinds.fair.problem.ground import paths_of
from layout_studio.kinds.fair.problem.stands import Stands


class Kerb:
    """Stalls stand on its left (`hand` 1) or right (-1). `marks` measure the way to each point."""

    def __init__(self, points: Floats, hand: int, tolerance: float) -> None:
        moves = np.hypot(*np.diff(points, axis=0).T) > tolerance
        self.points, self._hand, self._tolerance = points[np.append(True, moves)], hand, tolerance
        spans = np.diff(self.points, axis=0)
        self._lengths = np.hypot(*spans.T)
        self._outwards = hand * spans[:, ::-1] * (-1, 1) / self._lengths[:, None]
        self.marks: Floats = np.append(0, self._lengths.cumsum())
        self.length = float(self.marks[-1])

    def backwards(self) -> "Kerb":
        return Kerb(self.points[::-1], -self._hand, self._tolerance)

    def at(self, ways: Floats) -> Floats:
        return np.column_stack([np.interp(ways, self.marks, axis) for axis in self.points.T])

    def stalls(self, starts: Floats, size: tuple[float, float]) -> tuple[Floats, Stands]:
        """The starts at which a front lies along the kerb, and the stalls there."""
        (depth, frontage), play = size, self._tolerance / 2
        starts = starts[starts + frontage <= self.length + play]
        first, middle, last = (
            (np.searchsorted(self.marks, starts + shift) - 1).clip(0, len(self._lengths) - 1)
            for shift in (play, frontage / 2, frontage - play)
        )
        bends = (self._outwards[first] * self._outwards[last]).sum(axis=1)
        curved = self._lengths[middle] < tuning.CURVE * frontage
        good = (first == last) | (curved & (bends > np.cos(np.radians(tuning.SHARPEST_CURVE))))
        starts, outwards = starts[good], self._outwards[middle[good]]
        fronts = self.at(starts + frontage / 2)
        # Inside a curve a stall steps back, so that its corners stay off the path.
        ways = frontage * np.array([-tuning.OVERHANG, 1 + tuning.OVERHANG])
        ends = [((self.at(starts + way) - fronts) * outwards).sum(axis=1) for way in ways]
        back = np.where((first == last)[good], 0, np.maximum(*ends).clip(0))
        centers = fronts + outwards * (back[:, None] + depth / 2)
        angles = np.degrees(np.arctan2(-outwards[:, 1], -outwards[:, 0]))
        return starts, Stands(centers, np.full_like(centers, size), angles)


def kerbs_of(ground: Ground) -> Iterator[Kerb]:
    """Both sides of each path. Beside a narrow one they step back, to leave a whole aisle."""
    for path, clearance in paths_of(ground.problem):
        line = shapely.get_coordinates(shapely.LineString(path.points).simplify(ground.tolerance))
        spans = np.diff(line, axis=0)
        lengths = np.hypot(*spans.T)[:, None]
        along, offset = spans / lengths, max(path.width / 2 + clearance, ground.aisle / 2)
        left = along[:, ::-1] * (-1, 1)
        turns = np.arctan2(
            (left[:-1] * along[1:]).sum(axis=1), (along[:-1] * along[1:]).sum(axis=1)
        )
        for hand in (1, -1):
            # A kerb is longer outside a bend and shorter inside. A hairpin's point is cut off.
            mitres = np.pad(np.tan(-hand * turns / 2).clip(None, 1) * offset, 1)[:, None]
            starts = line[:-1] + hand * offset * left - along * mitres[:-1]
            ends = starts + along * (lengths + mitres[:-1] + mitres[1:]).clip(0)
            kerb = Kerb(np.hstack([starts, ends]).reshape(-1, 2), hand, ground.tolerance)
            if kerb.length:
                yield kerb
