"""Chooses the pictures that suit a problem's axes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from layout_studio.core.composite import Composite, waiting_view, without_captions
from layout_studio.core.drawing import Drawing, Labels, Mark, Region, Role, Segments, View
from layout_studio.core.geometry import Floats
from layout_studio.core.isometric import isometric
from layout_studio.core.layout import Layout
from layout_studio.core.units import format_number, round_step
from layout_studio.kinds.boxes.drawing.gantt import Gantt
from layout_studio.kinds.boxes.drawing.loads import by_load
from layout_studio.kinds.boxes.drawing.parts import Part, parts
from layout_studio.kinds.boxes.drawing.plan import Plan
from layout_studio.kinds.boxes.drawing.scene import plain_scene
from layout_studio.kinds.boxes.drawing.slots import has_timeline, shown_axes
from layout_studio.kinds.boxes.problem import BoxesProblem

_Picture = Callable[[BoxesProblem, Layout], Drawing]


def draw(problem: BoxesProblem, layout: Layout) -> Drawing:
    axes = shown_axes(problem)
    if len(axes) == 1:
        return Gantt(problem, layout, 0).drawing()
    shown = _shown(problem, layout)
    return shown.in_whole(Plan(shown.problem, shown.layout, (axes[0], axes[1])).drawing())


def views(problem: BoxesProblem, layout: Layout) -> list[View]:
    axes = shown_axes(problem)
    if len(axes) == 1:
        return [_schedule(Gantt(problem, layout, 0), to_scale=problem.time_axis is None)]
    found, shown = [], _shown(problem, layout)
    if has_timeline(problem):
        assert problem.time_axis is not None
        found.append(_schedule(Gantt(problem, layout, problem.time_axis), to_scale=False))

    def add(title: str, picture: _Picture, whole: Drawing, *, to_scale: bool = True) -> None:
        def one_by_one() -> Iterator[View]:
            for part in parts(shown.problem, shown.layout):
                drawing = part.in_whole(without_captions(picture(part.problem, part.layout)))
                yield View(f"{title}: {part.name}", shown.in_whole(drawing), to_scale)
            yield waiting_view(whole, len(problem.items))

        found.append(View(title, Composite(whole.marks, parts=one_by_one), to_scale))

    plan, side = partial(_flat, 1), partial(_flat, 2)
    if len(axes) == 3:
        solids = (_solids_apart if has_timeline(problem) else _solid)(shown.problem, shown.layout)
        add("Isometric view", _solid, shown.in_whole(solids), to_scale=False)
    add("Plan", plan, draw(problem, layout), to_scale=problem.time_axis not in axes[:2])
    if len(axes) == 3:
        add("Side view", side, shown.in_whole(side(shown.problem, shown.layout)))
    return found


def _shown(problem: BoxesProblem, layout: Layout) -> Part:
    """Pieces that follow each other in time would overlap in one picture."""
    return by_load(problem, layout) if has_timeline(problem) else Part("", problem, layout, {})


def _solid(problem: BoxesProblem, layout: Layout) -> Drawing:
    return isometric(plain_scene(problem, layout))


def _solids_apart(problem: BoxesProblem, layout: Layout) -> Drawing:
    """Each container under its name, in rows, so that none hides another."""
    pictures = [
        (part.name, part.in_whole(_solid(part.problem, part.layout)))
        for part in parts(problem, layout)
    ]
    bounds = np.array([picture.bounds for _, picture in pictures]).reshape(-1, 2, 2)
    size = (bounds[:, 1] - bounds[:, 0]).max(axis=0, initial=0)
    columns, marks = math.ceil(math.sqrt(2.5 * len(pictures))), list[Mark]()
    for at, (name, picture) in enumerate(pictures):
        corner = size * (1.1 * (at % columns), -1.2 * (at // columns))
        marks += [_moved(mark, corner - bounds[at, 0]) for mark in picture]
        center, room = corner + size * (0.5, 1.06), size * (1, 0.1)
        marks.append(Labels([name], center[None], room[None], layer="Labels", role=Role.GUIDE))
    return Drawing(marks)


def _moved(mark: Mark, offset: Floats) -> Mark:
    if isinstance(mark, Region):
        return replace(mark, rings=[ring + offset for ring in mark.rings])
    assert isinstance(mark, Segments)
    return replace(mark, ends=mark.ends + offset)


def _flat(upwards: int, problem: BoxesProblem, layout: Layout) -> Drawing:
    axes = shown_axes(problem)
    return Plan(problem, layout, (axes[0], axes[upwards])).drawing(with_tray=False)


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
