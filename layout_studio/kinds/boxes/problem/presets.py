"""Starting points for the usual uses of the boxes kind."""

from collections.abc import Callable
from typing import Any

from layout_studio.core.preset import Preset
from layout_studio.kinds.boxes.problem import BoxesProblem, Container


def _with(axes: str, container: Container, **settings: Any) -> Callable[[], BoxesProblem]:
    return lambda: BoxesProblem(axes=tuple(axes.split()), containers=(container,), **settings)


PRESETS = (
    Preset(
        "Machine schedule",
        "Order jobs on a machine, with set-up times between them.",
        "chart-gantt",
        _with("time", Container(id="Machine", size=(480,), extent_cost=1)),
    ),
    Preset(
        "Sheet or strip",
        "Cut rectangles from the shortest length of material.",
        "view-quilt-outline",
        _with("x y", Container(id="Strip", size=(30, 10), extent_cost=(1, 0))),
    ),
    Preset(
        "Plant floor",
        "Place equipment on a floor so that its connections cost least.",
        "floor-plan",
        _with("x y", Container(id="Floor", size=(40, 30)), clearance=1),
    ),
    Preset(
        "Container load",
        "Load as much as fits into a container or a truck.",
        "truck-outline",
        _with(
            "x y z",
            Container(id="40 ft", size=(12.03, 2.35, 2.39), max_mass=26_700),
            goal="fill",
            support=0.8,
        ),
    ),
    Preset(
        "Oven batches",
        "Fit parts into an oven, in space and in time.",
        "stove",
        _with("x y z time", Container(id="Oven", size=(5, 5, 5, 24), extent_cost=(0, 0, 0, 1))),
    ),
)
