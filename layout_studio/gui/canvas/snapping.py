"""Snapping to vertices, edges and the grid, in that order of preference."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from layout_studio.core.drawing import Disc, Drawing, Path, Rectangles, Region, Role, Segments
from layout_studio.core.geometry import Floats
from layout_studio.core.shapes import clean_point
from layout_studio.core.units import round_step
from layout_studio.core.value import Point
from layout_studio.gui.canvas.picking import gaps_to_segments

_REACH = 8  # Screen points
_FINEST_GRID = 7


@dataclass
class SnapSettings:
    """Shared by all canvases. Ctrl inverts `on`."""

    on: bool = True
    grid: bool = True
    geometry: bool = True


class Snap(NamedTuple):
    """`to` is "vertex", "edge", "grid" or empty."""

    point: Point
    to: str = ""


def grid_step(scale: float) -> float:
    return round_step(_FINEST_GRID / scale)


class Snapper:
    """The vertices and edges of one drawing."""

    def __init__(self, drawing: Drawing) -> None:
        self.edges = np.concatenate([np.empty((0, 2, 2)), *_edges(drawing)])
        discs = [(*m.center, m.radius) for m in drawing if isinstance(m, Disc)]
        circles = np.array(discs).reshape(-1, 3)
        spokes = np.array([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)])
        on_circles = circles[:, None, :2] + spokes * circles[:, None, 2:]
        self.vertices = np.concatenate([self.edges.reshape(-1, 2), on_circles.reshape(-1, 2)])

    def nearest_vertex(self, point: Point) -> Point | None:
        if not len(self.vertices):
            return None
        x, y = self.vertices[((self.vertices - point) ** 2).sum(axis=1).argmin()].tolist()
        return x, y

    def snap(self, point: Point, scale: float, settings: SnapSettings) -> Snap:
        step, reach = grid_step(scale), _REACH / scale
        on_grid = clean_point((round(point[0] / step) * step, round(point[1] / step) * step))
        if settings.geometry:
            vertex = self.nearest_vertex(point)
            if vertex and math.dist(vertex, point) <= reach:
                return Snap(clean_point(vertex), "vertex")
            gaps, _ = gaps_to_segments(self.edges, point)
            if len(gaps) and gaps.min() <= 0.6 * reach:
                # Along the edge, keep to the grid, so that lengths stay round.
                edge = self.edges[[gaps.argmin()]]
                _, (foot,) = gaps_to_segments(edge, on_grid if settings.grid else point)
                return Snap(clean_point(foot), "edge")
        return Snap(on_grid, "grid") if settings.grid else unsnapped(point, scale)


def unsnapped(point: Point, scale: float) -> Snap:
    """Digits finer than the screen can show are noise."""
    digits = math.ceil(math.log10(scale)) + 1
    return Snap((round(point[0], digits), round(point[1], digits)))


def _edges(drawing: Drawing) -> Iterator[Floats]:
    for mark in drawing:
        if mark.role in (Role.CLEARANCE, Role.LINK, Role.FRONT, Role.HIGHLIGHT):
            continue
        if isinstance(mark, Region):
            yield from (np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in mark.rings)
        elif isinstance(mark, Rectangles):
            following = np.roll(mark.corners, -1, axis=1)
            yield np.stack([mark.corners, following], axis=2).reshape(-1, 2, 2)
        elif isinstance(mark, Path):
            yield np.stack([mark.points[:-1], mark.points[1:]], axis=1)
        elif isinstance(mark, Segments):
            yield mark.ends
