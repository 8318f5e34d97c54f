"""Narrows a site to the cells from which a stand can open onto the floor."""

import math
from dataclasses import replace

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Geometry, polygons_in
from layout_studio.kinds.fair.methods.matrix.grid import SNAP
from layout_studio.kinds.fair.methods.matrix.instance import Instance
from layout_studio.kinds.fair.methods.matrix.raster import column_capacities, rasterise
from layout_studio.kinds.fair.methods.strips.access.floor import Floor


def facing_the_floor(instance: Instance, floor: Floor, *, avoid_pillars: bool) -> Instance:
    """Keeps the cells with a passage's depth of floor before them, and clears the entrances.

    A pillar may leave the middle of a front free, so it can pay to ignore them.
    """
    grid = instance.grid
    ground = floor.swept()
    if not avoid_pillars:
        ground = _without_holes_below(ground, grid.frontage**2)
    on_floor = rasterise(shapely.transform(ground, grid.to_world), grid)
    # A disc that is wider than a stand needs floor beyond both ends of its front too.
    overhang = math.ceil(floor.radius - instance.problem.stand.frontage / grid.cell / 2 - SNAP)
    roomy = on_floor
    if overhang > 0:
        above, below = (_looking_ahead(on_floor.T, way, overhang).T for way in (1, -1))
        roomy = above & below
    matrices = {}
    for facing, usable in instance.matrices.items():
        matrices[facing] = usable & on_floor & _looking_ahead(roomy, facing, floor.passage)
        _keep_free(matrices[facing], floor)
    capacities = {f: column_capacities(m, grid.depth, grid.frontage) for f, m in matrices.items()}
    return replace(instance, matrices=matrices, capacities=capacities)


def _without_holes_below(ground: Geometry, area: float) -> Geometry:
    return shapely.union_all(
        [
            shapely.Polygon(p.exterior, [h for h in p.interiors if shapely.Polygon(h).area >= area])
            for p in polygons_in(ground)
        ]
    )


def _looking_ahead(matrix: Bools, way: int, columns: int) -> Bools:
    """For each cell, the one that many columns further right (`way` is 1) or left (-1)."""
    ahead = np.zeros_like(matrix)
    ahead[::way][:-columns] = matrix[::way][columns:]
    return ahead


def _keep_free(matrix: Bools, floor: Floor) -> None:
    """Clear the cells under the disc as it comes in, and as it stands before a locked stand."""
    reach = floor.radius - 2 * floor.slack
    for door, place in [*floor.ways_in, *((front, front) for front in floor.locked_fronts)]:
        left, bottom = np.floor(np.minimum(place - reach, door + floor.slack)).clip(0).astype(int)
        right, top = np.ceil(np.maximum(place + reach, door - floor.slack)).clip(0).astype(int)
        matrix[left:right, bottom:top] = False
