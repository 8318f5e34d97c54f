"""Chooses the pictures that suit a problem's axes."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from layout_studio.core.composite import Composite, waiting_view, without_captions
from layout_studio.core.drawing import Drawing, Labels, Role, Segments, View
from layout_studio.core.isometric import isometric
from layout_studio.core.layout import Layout
from layout_studio.core.units import format_number, round_step
from layout_studio.kinds.boxes.gantt import Gantt
from layout_studio.kinds.boxes.parts import parts
from layout_studio.kinds.boxes.plan import Plan
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scene import scene
from layout_studio.kinds.boxes.slots import has_timeline, shown_axes

_Picture = Callable[[BoxesProblem, Layout], Drawing]


def draw(problem: BoxesProblem, layout: Layout) -> Drawing:
    axes = shown_axes(problem)
    if len(axes) == 1:
        return Gantt(problem, layout, 0).drawing()
    return Plan(problem, layout, (axes[0], axes[1])).drawing()


def views(problem: BoxesProblem, layout: Layout) -> list[View]:
    axes = shown_axes(problem)
    if len(axes) == 1:
        return [_schedule(Gantt(problem, layout, 0), to_scale=problem.time_axis is None)]
    found, moment, when = [], None, ""
    if has_timeline(problem):
        assert problem.time_axis is not None
        gantt = Gantt(problem, layout, problem.time_axis)
        found.append(_schedule(gantt, to_scale=False))
        moment, when = 1e-9 * gantt.span, " at the start"

    def add(title: str, picture: _Picture, whole: Drawing, *, to_scale: bool = True) -> None:
        def one_by_one() -> Iterator[View]:
            for part in parts(problem, layout):
                drawing = part.in_whole(without_captions(picture(part.problem, part.layout)))
                yield View(f"{title}{when}: {part.name}", drawing, to_scale)
            yield waiting_view(whole, len(problem.items))

        found.append(View(title + when, Composite(whole.marks, parts=one_by_one), to_scale))

    solid = partial(_solid, moment)
    plan, side = partial(_flat, moment, 1), partial(_flat, moment, 2)
    if len(axes) == 3:
        add("Isometric view", solid, solid(problem, layout), to_scale=False)
    lengths = problem.time_axis not in axes[:2]
    with_tray = Plan(problem, layout, (axes[0], axes[1]), moment).drawing()
    add("Plan", plan, with_tray, to_scale=lengths)
    if len(axes) == 3:
        add("Side view", side, side(problem, layout))
    return found


def _solid(moment: float | None, problem: BoxesProblem, layout: Layout) -> Drawing:
    solids = scene(problem, layout, moment)
    return isometric(solids) if solids else Drawing()


def _flat(moment: float | None, upwards: int, problem: BoxesProblem, layout: Layout) -> Drawing:
    axes = shown_axes(problem)
    return Plan(problem, layout, (axes[0], axes[upwards]), moment).drawing(with_tray=False)


def _schedule(gantt: Gantt, *, to_scale: bool) -> View:
    """With a ruler below, since a page has none of its own."""
    chart = gantt.drawing()
    if chart.bounds is None:
        return View("Schedule", chart, to_scale)
    step, tick = round_step(gantt.span / 12), gantt.span / 100
    values, y = np.arange(0, gantt.span * 1.0001, step), chart.bounds[1] - tick
    ends = np.array([[(0, y), (gantt.span, y)], *([(x, y), (x, y - tick)] for x in values)])
    places = np.array([(x, y - 2.5 * tick) for x in values])
    texts, room = [format_number(x) for x in values], np.full_like(places, (step, 3 * tick))
    ruler = (
        Segments(ends, layer="Ruler", role=Role.GUIDE),
        Labels(texts, places, room, layer="Ruler", role=Role.GUIDE),
    )
    return View("Schedule", Drawing([*chart, *ruler]), to_scale)
