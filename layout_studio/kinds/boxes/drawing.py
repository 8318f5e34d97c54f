"""Chooses the pictures that suit a problem's axes."""

from layout_studio.core.drawing import Drawing, View
from layout_studio.core.isometric import isometric
from layout_studio.core.layout import Layout
from layout_studio.kinds.boxes.gantt import Gantt
from layout_studio.kinds.boxes.plan import Plan
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scene import scene
from layout_studio.kinds.boxes.slots import has_timeline, shown_axes


def draw(problem: BoxesProblem, layout: Layout) -> Drawing:
    axes = shown_axes(problem)
    if len(axes) == 1:
        return Gantt(problem, layout, 0).drawing()
    return Plan(problem, layout, (axes[0], axes[1])).drawing()


def views(problem: BoxesProblem, layout: Layout) -> list[View]:
    axes = shown_axes(problem)
    if len(axes) == 1:
        return [View("Schedule", draw(problem, layout), to_scale=problem.time_axis is None)]
    found, moment, when = [], None, ""
    if has_timeline(problem):
        assert problem.time_axis is not None
        gantt = Gantt(problem, layout, problem.time_axis)
        found.append(View("Schedule", gantt.drawing(), to_scale=False))
        moment, when = 1e-9 * gantt.span, " at the start"
    if solids := scene(problem, layout, moment):
        found.append(View(f"Isometric view{when}", isometric(solids), to_scale=False))
    found.append(View(f"Plan{when}", Plan(problem, layout, (axes[0], axes[1]), moment).drawing()))
    if len(axes) == 3:
        side = Plan(problem, layout, (axes[0], axes[2]), moment).drawing(with_tray=False)
        found.append(View(f"Side view{when}", side))
    return found
