"""The tools that only fairs have."""

import math
from functools import partial

import numpy as np
import shapely

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import as_geometry, as_shapes, polygon_geometry, shape_fault
from layout_studio.core.layout import Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Polygon, Shape
from layout_studio.core.value import Point, UnusedNames
from layout_studio.editing.entries import entries, with_added, with_entries, with_problem, without
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.tools.click import ClickTool, PointTaker
from layout_studio.gui.canvas.tools.polygon import PolygonTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kit.shapes import add_and_select
from layout_studio.kinds.fair.problem import Access, FairProblem

_EDGE_REACH = 20  # Screen points


def _problem_on(canvas: Canvas) -> FairProblem:
    problem = canvas.document.problem
    assert isinstance(problem, FairProblem)
    return problem


def _cut_out(canvas: Canvas, cutter: Shape) -> None:
    """Take a polygon out of every area that it touches. An area may fall into several."""
    scenario, problem = canvas.document.scenario, _problem_on(canvas)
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


def _add_entrance(canvas: Canvas, point: Point) -> None:
    problem = _problem_on(canvas)
    access = problem.access or Access(passage=problem.aisle or problem.stand.frontage)
    changed = problem.replace(access=access.replace(entrances=(*access.entrances, point)))
    canvas.document.edit("Add entrance", with_problem(canvas.document.scenario, changed), select=())


def _add_stand(canvas: Canvas, point: Point) -> None:
    """Locked, so that solving keeps it, and facing as the nearest stand does."""
    problem, stands = _problem_on(canvas), entries(canvas.document.scenario, PLACEMENTS)
    nearest = min(stands, key=lambda stand: math.dist(stand.center, point), default=None)
    stand = Placement(
        item=UnusedNames(stand.item for stand in stands).take(str(len(stands) + 1)),
        center=point,
        size=(problem.stand.depth, problem.stand.frontage),
        angle=nearest.angle if nearest else 0 if problem.angle == "best" else problem.angle,
        locked=True,
    )
    add_and_select(canvas, PLACEMENTS, stand)


def _align_rows(canvas: Canvas, point: Point) -> None:
    problem = _problem_on(canvas)
    shapes = [area.shape for area in problem.areas] + [zone.shape for zone in problem.zones]
    rings = (ring for shape in shapes if isinstance(shape, Polygon) for ring in shape.rings)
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


def _clicking(label: str, icon: str, key: str, take: PointTaker, prompt: str) -> ToolSpec:
    return ToolSpec("Fair", label, icon, key, partial(ClickTool, take=take, prompt=prompt), prompt)


CUT_OUT = ToolSpec(
    "Area",
    "Cut out",
    "content-cut",
    "X",
    partial(PolygonTool, take=_cut_out),
    "Draw a hole or a notch.",
)
FAIR_TOOLS = (
    _clicking("Entrance", "door-open", "E", _add_entrance, "Click where visitors come in."),
    _clicking("Stand", "storefront-outline", "S", _add_stand, "Click to add a locked stand."),
    _clicking(
        "Align rows", "angle-acute", "A", _align_rows, "Click the edge that rows should follow."
    ),
)
