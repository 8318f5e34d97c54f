"""Fields and tools for entries that have a plane shape."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import area_of
from layout_studio.core.ref import Ref, noun_of
from layout_studio.core.shapes import Circle, PathShape, Polygon, Shape
from layout_studio.core.units import Measure, without_noise
from layout_studio.editing.entries import entries, with_added
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.tools.circle import CircleTool
from layout_studio.gui.canvas.tools.points import ShapeTaker
from layout_studio.gui.canvas.tools.polygon import PolygonTool
from layout_studio.gui.canvas.tools.rectangle import RectangleTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kit.fields import LENGTH, Field, Number, field_at

_ICONS = {
    "Area": ("rectangle-outline", "pentagon-outline", "circle-outline"),
    "Zone": ("texture-box", "pentagon:faint", "circle-off-outline"),
}


def shape_tools(section: str, take: ShapeTaker) -> Iterator[ToolSpec]:
    """Rectangle, polygon and circle for an "Area", or with Shift for a "Zone"."""
    tools = ("Rectangle", RectangleTool), ("Polygon", PolygonTool), ("Circle", CircleTool)
    for (name, tool), icon in zip(tools, _ICONS[section], strict=True):
        shortcut = name[0] if section == "Area" else f"Shift+{name[0]}"
        yield ToolSpec(
            section, f"{section} {name.lower()}", icon, shortcut, partial(tool, take=take)
        )


def adding_to(group: str, make: Callable[[Shape], Any]) -> ShapeTaker:
    def take(canvas: Canvas, shape: Shape) -> None:
        add_and_select(canvas, group, make(shape))
        canvas.tool_finished.emit()

    return take


def add_and_select(canvas: Canvas, group: str, value: Any) -> None:
    scenario = canvas.document.scenario
    new = Ref(group, len(entries(scenario, group)))
    canvas.document.edit(f"Add {noun_of(group)}", with_added(scenario, group, [value]), [new])


def _is_circle(owner: Any) -> bool:
    return isinstance(owner.shape, Circle)


def _origin(owner: Any) -> tuple[float, ...]:
    return tuple(owner.shape.center if _is_circle(owner) else owner.shape.bounds[:2])


def _position(axis: int) -> Field:
    def put(owner: Any, value: float) -> Any:
        step = value - _origin(owner)[axis]
        return owner.replace(shape=owner.shape.moved(*((0, step) if axis else (step, 0))))

    tip = "The lower left corner, or a circle's centre."
    return Field("xy"[axis], LENGTH, lambda owner: _origin(owner)[axis], put, tip)


def _extent(axis: int) -> Field:
    def get(owner: Any) -> float:
        return without_noise(owner.shape.bounds[axis + 2] - owner.shape.bounds[axis])

    def put(owner: Any, value: float) -> Any:
        if value <= 0:
            raise InputError("should be greater than 0")
        bounds = list(owner.shape.bounds)
        bounds[axis + 2] = bounds[axis] + value
        return owner.replace(shape=owner.shape.stretched_to(tuple(bounds)))

    label = ("Size in x", "Size in y")[axis]
    return Field(label, LENGTH, get, put, applies=lambda owner: isinstance(owner.shape, Polygon))


SHAPE_FIELDS = (
    _position(0),
    _position(1),
    _extent(0),
    _extent(1),
    field_at("shape.radius", "Radius", LENGTH, applies=_is_circle),
    field_at("shape.width", "Width", LENGTH, applies=lambda one: isinstance(one.shape, PathShape)),
    Field("Area", Number(Measure.AREA), lambda owner: round(area_of(owner.shape), 2)),
)
