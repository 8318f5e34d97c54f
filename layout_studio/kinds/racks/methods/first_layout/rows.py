"""Each rack's objects by their bounding boxes, in rows from the middle outwards."""

import math

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.solving.run import Run

ROOMS = 1.0, 0.3, 0.0  # Between objects, in typical reaches: the first that fits is taken.
# As multiples of the radius of a circle with the boxes' area.
RADII = (1.03 ** (np.arange(1, 40) ** 1.5)).tolist()


def in_rows(instance: Instance, racks: Ints, run: Run) -> Floats | None:
    """The poses, or None if some rack's objects do not fit like this."""
    poses = instance.locked_poses.copy()
    for rack in np.unique(racks[instance.movable]).tolist():
        rows = _Rows(instance, np.flatnonzero((racks == rack) & instance.movable), rack)
        for limits, room in rows.attempts():
            run.checkpoint()
            if (found := rows.poses(limits, room)) is not None:
                poses[rows.items] = found
                break
        else:
            return None
    return poses


class _Rows:
    """Boxes lie with their longer side along x, and the deepest come first."""

    def __init__(self, instance: Instance, items: Ints, rack: int) -> None:
        self.instance, self.rack, bodies = instance, rack, instance.problem.bodies
        bounds = bodies.outlines.bounds[items]
        sizes = bounds[:, 2:] - bounds[:, :2] + 2 * bodies.roundings[items, None]
        order = np.argsort(-sizes.min(axis=1), kind="stable")
        self.items, bounds, sizes = items[order], bounds[order], sizes[order]
        self.sizes, self.turned = np.sort(sizes)[:, ::-1], sizes[:, 1] > sizes[:, 0]
        middles = (bounds[:, :2] + bounds[:, 2:]) / 2
        self.middles = np.where(self.turned[:, None], middles[:, ::-1] * (-1, 1), middles)
        boxes = instance.locked_outlines.boxes(bodies.roundings + instance.problem.clearance)
        self.locks = boxes[instance.locked_racks == rack]

    def attempts(self) -> list[tuple[Floats, float]]:
        """Limits on |x| and |y| or on the radius, each with the room to leave between boxes."""
        instance, problem = self.instance, self.instance.problem
        if problem.goal == "smallest":
            least = math.sqrt((self.sizes + problem.clearance).prod(axis=1).sum() / math.pi)
            return [(np.full(2, least * factor), 0.0) for factor in RADII]
        limits = instance.limits[self.items, self.rack] + problem.bodies.roundings[self.items, None]
        unit = float(instance.reaches[self.items].mean())
        return [(limits.min(axis=0), room * unit) for room in ROOMS]

    def poses(self, limits: Floats, room: float) -> Floats | None:
        gap, (widths, depths) = self.instance.problem.clearance + room, self.sizes.T.tolist()
        centers: list[tuple[float, float]] = []
        # How far the rows reach, upwards and downwards. The first lies across the middle.
        edges = {1: -depths[0] / 2 - gap, -1: depths[0] / 2}
        while (at := len(centers)) < len(widths):
            side = min(edges, key=edges.__getitem__)
            far = edges[side] = edges[side] + gap + depths[at]
            if far > limits[1]:
                return None
            y = side * (far - depths[at] / 2)
            for x, end in self._free(y - depths[at] / 2, y + depths[at] / 2, limits):
                left = x
                while len(centers) < len(widths) and left + widths[len(centers)] <= end:
                    width = widths[len(centers)]
                    centers.append((left + width / 2, y))
                    left += width + gap
            if len(centers) == at:  # Nothing fits here: move on, even if the boxes are very thin.
                edges[side] += limits[1] / 200
        return np.column_stack([np.array(centers) - self.middles, self.turned * math.pi / 2])

    def _free(self, low: float, high: float, limits: Floats) -> list[tuple[float, float]]:
        """The stretches of a row that are within the wall, and clear of zones and locks."""
        half = float(limits[0])
        if self.instance.problem.container.type != "cuboid":
            half = math.sqrt(max(0.0, half**2 - max(-low, high) ** 2))
        taken = self.locks[(self.locks[:, 1] < high) & (self.locks[:, 3] > low)][:, ::2].tolist()
        if not (zones := self.instance.zones[self.rack]).is_empty and half > 0:
            parts = shapely.get_parts(zones.intersection(shapely.box(-half, low, half, high)))
            taken += shapely.bounds(parts[~shapely.is_empty(parts)])[:, ::2].tolist()
        stretches, left = [], -half
        for start, end in sorted([*taken, [half, half]]):
            stretches.append((left, min(start, half)))
            left = max(left, end)
        return stretches
