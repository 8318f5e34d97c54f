"""The pieces into which stands cut the floor."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Bools, Floats, Geometry, Ints, polygons_in
from layout_studio.kinds.fair.methods.matrix.instance import Instance
from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.problem.stands import Stands

NOWHERE = -1


@dataclass(frozen=True, eq=False)
class Regions:
    """A visitor can walk all over a region, but not from one to another.

    The arrays give the region at each entrance, before each new stand (or NOWHERE) and before each
    locked one. Like the floor, regions hold the disc's centre and are measured in cells.
    """

    tree: Geometry
    of_starts: Ints
    of_stands: Ints
    of_locked: Ints

    @classmethod
    def between(
        cls, stands: Stands, instance: Instance, floor: Floor, checkpoint: Checkpoint
    ) -> Self:
        checkpoint()
        barriers = shapely.union_all(_barriers(stands, instance, floor))
        checkpoint()
        free = floor.centres.difference(barriers)
        checkpoint()
        tree = shapely.STRtree(polygons_in(free))
        shapely.prepare(tree.geometries)
        fronts = instance.grid.to_cells(
            stands.aisles(2 * floor.radius * instance.grid.cell).centers
        )
        return cls(
            tree,
            _regions_at(tree, floor.starts, 2 * floor.slack),
            _regions_at(tree, fronts, floor.slack / 4),
            _regions_at(tree, floor.locked_fronts, floor.slack / 4),
        )

    def __len__(self) -> int:
        return len(self.tree)

    def entered(self, regions: Ints) -> Bools:
        """Which of these regions have an entrance."""
        return np.isin(regions, self.of_starts[self.of_starts != NOWHERE])


def _barriers(stands: Stands, instance: Instance, floor: Floor) -> Geometry:
    """Boxes that the disc's centre cannot enter: one for each unbroken line of stands."""
    size = instance.problem.stand
    half = (
        np.array([size.depth, size.frontage]) / instance.grid.cell / 2 + floor.radius - floor.slack
    )
    centers = instance.grid.to_cells(stands.centers)
    centers = centers[np.lexsort((centers[:, 1], centers[:, 0].round(4)))]
    steps = np.abs(np.diff(centers, axis=0, prepend=np.inf))
    firsts = (steps[:, 0] > floor.slack) | (steps[:, 1] >= 2 * half[1])
    low, high = centers[firsts] - half, centers[np.roll(firsts, -1)] + half
    return shapely.box(*low.T, *high.T)


def _regions_at(tree: Geometry, places: Floats, within: float) -> Ints:
    regions = np.full(len(places), NOWHERE, dtype=np.int64)
    points = shapely.STRtree(shapely.points(places))
    region, place = points.query(tree.geometries, predicate="dwithin", distance=within)
    regions[place] = region
    return regions
