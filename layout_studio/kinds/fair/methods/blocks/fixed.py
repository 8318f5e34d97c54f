"""How fixed stands meet bands: one that lines up is built in, and any other is kept clear of."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules, Profile
from layout_studio.kinds.fair.methods.blocks.stretches import Frame, Span, Stretch, outside


class FixedStands:
    """The fixed stands' bounding boxes in one frame."""

    def __init__(self, ground: Ground, modules: Modules, frame: Frame) -> None:
        self._modules, self._needs, self._noise = modules, ground.fixed_sides, 2 * ground.noise
        self._margin = modules.gap if ground.fixed_apart else ground.aisle
        bodies = frame.local(shapely.polygons(ground.fixed.corners))
        self.boxes = np.reshape(shapely.bounds(bodies), (-1, 4))
        quarters = (ground.fixed.angles - frame.angle) / 90
        self._square = (np.abs(quarters - quarters.round()) < 1e-8) & (not ground.fixed_apart)
        self._facing = quarters.round().astype(int) % 4  # 0 is across, and 1 along.

    def losses(self, lows: Floats, depth: float) -> Floats:
        """Roughly the length that each stand costs a band at each of these places."""
        fits, near, _ = self._sorted(lows[:, None], depth)
        widths, lengths = (self.boxes[:, 2:] - self.boxes[:, :2]).T
        cut = near * (lengths + 2 * self._margin + self._modules.pitch)
        losses: Floats = np.where(fits, lengths * widths / depth, cut)
        return losses

    def around(self, stretch: Stretch) -> list[Stretch]:
        """What is left of it, with a short row behind each stand that is built in."""
        fits, near, edges = self._sorted(np.array(stretch.low), stretch.profile.depth)
        starts, ends, noise = self.boxes[:, 1], self.boxes[:, 3], self._noise
        fits &= (starts >= stretch.start - noise) & (ends <= stretch.end + noise)
        cuts = [(a - self._margin, b + self._margin) for a, b in self.boxes[near & ~fits, 1::2]]
        spans = {int(at): (float(starts[at]), float(ends[at])) for at in np.flatnonzero(fits)}
        for at, span in spans.items():
            cuts += self._aisles_beside(at, span, int(edges[at]), stretch)
        pieces = []
        for piece in stretch.without([*cuts, *spans.values()]):
            first = all(abs(piece.start - end) > noise for _, end in spans.values())
            last = all(abs(piece.end - start) > noise for start, _ in spans.values())
            pieces.append(replace(piece, open_ends=(first, last)))
        for at, span in spans.items():
            others = [own for other, own in spans.items() if other != at]
            pieces += self._behind(at, stretch, outside([*cuts, *others], span))
        return pieces

    def _sorted(self, low: Floats, depth: float) -> tuple[Bools, Bools, Floats]:
        """Which fit into the band, which are near it, and how many of its edges each is on."""
        left, right, noise = self.boxes[:, 0] - low, self.boxes[:, 2] - low - depth, self._noise
        back, front, ending = np.abs(left) <= noise, np.abs(right) <= noise, self._facing % 2 == 1
        fronted = ending | np.where(self._facing == 0, front, back)
        edges = 1.0 * back + front
        inside = (left >= -noise) & (right <= noise) & (self._needs <= edges + 2)
        near = np.maximum(left - depth, -right - depth) < self._margin - noise
        return self._square & inside & fronted, near, edges

    def _aisles_beside(self, at: int, span: Span, edges: int, stretch: Stretch) -> list[Span]:
        """The cross aisles that its front and open sides need, towards the nearer end first."""
        before, after = (span[0] - self._margin, span[0]), (span[1], span[1] + self._margin)
        facing = self._facing[at]
        early = span[0] - stretch.start < stretch.end - span[1]
        aisles = [before, after] if facing == 3 or (early and facing != 1) else [after, before]
        return aisles[: max(facing % 2, self._needs[at] - edges)]

    def _behind(self, at: int, stretch: Stretch, spans: list[Span]) -> Iterator[Stretch]:
        """They are built like wall rows, with the fixed stand as their wall."""
        (low, high), (left, _, right, _) = stretch.across, self.boxes[at].tolist()
        spare = max(left - low, high - right)
        depth = next((d for d in self._modules.wall_depths if abs(d - spare) <= self._noise), None)
        for start, end in spans if depth else ():
            row = replace(stretch, profile=Profile(depth or 0, True), open_ends=(False, False))
            if high - right == spare:
                yield replace(row, low=right, start=start, end=end)
            else:
                frame = Frame(row.frame.origin, (row.frame.angle + 180) % 360)
                columns = tuple((-c, -d, -a, -b) for a, b, c, d in row.columns)
                yield replace(row, frame=frame, low=-left, start=-end, end=-start, columns=columns)
