"""The tools that fit out a hall: doors, aisles, columns and destinations."""

from functools import partial

from layout_studio.core.errors import InputError
from layout_studio.core.shapes import PathShape, Polygon, Shape
from layout_studio.core.units import METRES, round_step
from layout_studio.core.value import Point
from layout_studio.editing.entries import with_problem
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.tools.click import clicking
from layout_studio.gui.canvas.tools.path import PathTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kinds.fair.stand_edits import problem_of
from layout_studio.gui.kit.shapes import add_and_select
from layout_studio.kinds.fair.problem import Access, Exit, FairProblem, Zone
from layout_studio.kinds.fair.problem.doors import on_the_outline

_COLUMN_METRES = 0.5


def _add_entrance(canvas: Canvas, point: Point) -> None:
    problem = problem_of(canvas.document.scenario)
    access = problem.access or Access(passage=problem.aisle or problem.stand.frontage)
    _put(canvas, "Add entrance", access.replace(entrances=(*access.entrances, point)))


def _add_destination(canvas: Canvas, point: Point) -> None:
    access = problem_of(canvas.document.scenario).access
    if access is None:
        raise InputError("Add an entrance first (E): a destination is reached from one.")
    _put(canvas, "Add destination", access.replace(destinations=(*access.destinations, point)))


def _put(canvas: Canvas, text: str, access: Access) -> None:
    scenario = canvas.document.scenario
    canvas.document.edit(text, with_problem(scenario, scenario.problem.replace(access=access)), ())


def _add_exit(canvas: Canvas, point: Point) -> None:
    """As wide as the last."""
    problem = problem_of(canvas.document.scenario)
    width = problem.exits[-1].width if problem.exits else problem.aisle or problem.stand.frontage
    add_and_select(
        canvas, "exits", Exit(id="Exit 1", center=on_the_outline(problem, point), width=width)
    )


def _add_column(canvas: Canvas, point: Point) -> None:
    """Of the same shape as the last."""
    problem = problem_of(canvas.document.scenario)
    side = round_step(_COLUMN_METRES / METRES[problem.units])
    shapes = [
        Polygon.rectangle((0, 0), (side, side)),
        *(z.shape for z in problem.zones if z.column),
    ]
    left, bottom, right, top = shapes[-1].bounds
    shape = shapes[-1].moved(point[0] - (left + right) / 2, point[1] - (bottom + top) / 2)
    add_and_select(canvas, "zones", Zone(id="Column 1", shape=shape, column=True))


def _add_aisle(canvas: Canvas, shape: Shape) -> None:
    add_and_select(canvas, "zones", Zone(id="Aisle 1", shape=shape, walkable=True))
    canvas.tool_finished.emit()


def _aisle_width(problem: FairProblem) -> float:
    paths = [zone.shape for zone in problem.zones if isinstance(zone.shape, PathShape)]
    return paths[-1].width if paths else problem.aisle or problem.stand.frontage


HALL_TOOLS = (
    clicking("Hall", "Entrance", "door-open", "E", _add_entrance, "Click where visitors come in."),
    clicking("Hall", "Exit", "exit-run", "Shift+E", _add_exit, "Click a wall to add an exit."),
    ToolSpec(
        "Hall",
        "Aisle",
        "road-variant",
        "W",
        partial(PathTool, take=_add_aisle, width_for=_aisle_width),
        "Draw a main aisle, or a market's path, along its middle.",
    ),
    clicking("Hall", "Column", "pillar", "K", _add_column, "Click the middle of a column."),
    clicking(
        "Hall",
        "Destination",
        "map-marker-outline",
        "D",
        _add_destination,
        "Click a place that visitors must reach, such as a toilet's door.",
    ),
)
