"""The tools for a site and its stands."""

import math
from functools import partial

import numpy as np
import shapely

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import as_geometry, as_shapes, polygon_geometry, shape_fault
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Circle, Polygon, Shape
from layout_studio.core.value import Point
from layout_studio.editing.entries import with_added, with_entries, with_problem, without
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.tools.click import clicking
from layout_studio.gui.canvas.tools.polygon import PolygonTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kinds.fair.stand_edits import new_stand, problem_of
from layout_studio.gui.kit.shapes import add_and_select

_EDGE_REACH = 20  # Screen points


def _cut_out(canvas: Canvas, cutter: Shape) -> None:
    """Take a polygon out of every area that it touches. An area may fall into several."""
    scenario, problem = canvas.document.scenario, problem_of(canvas.document.scenario)
    assert isinstance(cutter, Polygon)
    hole = polygon_geometry(cutter)
    for index, area in reversed(list(enumerate(problem.areas))):
        ground = as_geometry(area.shape, problem.cell / 100, outside=False)
        if area.id in scenario.locked or shape_fault(area.shape) or not ground.intersects(hole):
            continue
        parts = [area.replace(shape=shape) for shape in as_shapes(ground - hole)]
        ref = Ref("areas", index)
        scenario = with_entries(scenario, {ref: parts[0]}) if parts else without(scenario, [ref])
        scenario = with_added(scenario, "areas", parts[1:])
    if scenario is canvas.document.scenario:
        raise InputError("The polygon touches no area that can be cut.")
    canvas.document.edit("Cut out", scenario, select=())
    canvas.tool_finished.emit()


def _add_stand(canvas: Canvas, point: Point) -> None:
    add_and_select(canvas, PLACEMENTS, new_stand(canvas.document.scenario, point))


def _align_rows(canvas: Canvas, point: Point) -> None:
    problem = problem_of(canvas.document.scenario)
    shapes = [area.shape for area in problem.areas] + [zone.shape for zone in problem.zones]
    rings = (ring for shape in shapes if not isinstance(shape, Circle) for ring in shape.rings)
    edges = np.array([(ring[at - 1], end) for ring in rings for at, end in enumerate(ring)])
    lines = shapely.linestrings(edges.reshape(-1, 2, 2))
    distances = np.where(
        shapely.length(lines), shapely.distance(lines, shapely.Point(point)), np.inf
    )
    if distances.min(initial=np.inf) * canvas.viewport.scale > _EDGE_REACH:
        raise InputError("Click a straight edge of an area or a zone.")
    start, end = edges[distances.argmin()]
    angle = round(math.degrees(math.atan2(*(end - start)[::-1])) - 90, 10) % 180
    aligned = with_problem(canvas.document.scenario, problem.replace(angle=angle))
    canvas.document.edit("Align rows", aligned, select=())
    canvas.tool_finished.emit()


CUT_OUT = ToolSpec(
    "Area",
    "Cut out",
    "content-cut",
    "X",
    partial(PolygonTool, take=_cut_out),
    "Draw a hole or a notch.",
)
FAIR_TOOLS = (
    clicking(
        "Stands", "Stand", "storefront-outline", "S", _add_stand, "Click to add a locked stand."
    ),
    clicking(
        "Stands",
        "Align rows",
        "angle-acute",
        "A",
        _align_rows,
        "Click the edge that rows should follow.",
    ),
)
