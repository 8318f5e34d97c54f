"""What a canvas shows of a scenario, and what dragging means there."""

from collections.abc import Collection
from dataclasses import dataclass

from layout_studio.core.drawing import Drawing
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import clean_point
from layout_studio.core.value import Point, Value
from layout_studio.editing.entries import entry, with_entries
from layout_studio.gui.canvas.handles import Handle, shape_handles
from layout_studio.gui.state.analysis import Analysis
from layout_studio.project import Scenario
from layout_studio.rendering.painter import Layer


@dataclass(frozen=True)
class Drag:
    """A move, by the mouse or by a key. `pointer` is where the mouse is."""

    dx: float
    dy: float
    pointer: Point | None = None


class View:
    """A plan in the problem's own coordinates. Kinds override what differs."""

    title = ""
    measures_height = True  # Whether the picture's y is a length.
    problem_type: type[Problem] = Problem

    def suits(self, problem: Problem) -> bool:
        return isinstance(problem, self.problem_type)

    def drawing(self, analysis: Analysis) -> Drawing:
        return analysis.drawing

    def layers(self, analysis: Analysis) -> list[Layer]:
        """What is painted over the drawing, and no export shows."""
        return []

    def moved(self, scenario: Scenario, refs: Collection[Ref], drag: Drag) -> Scenario:
        changes: dict[Ref, Value] = {}
        for ref in refs:
            thing = entry(scenario, ref)
            if ref.group == PLACEMENTS:
                x, y, *rest = thing.center
                changes[ref] = thing.replace(
                    center=(*clean_point((x + drag.dx, y + drag.dy)), *rest)
                )
            elif hasattr(thing, "shape"):
                changes[ref] = thing.replace(shape=thing.shape.moved(drag.dx, drag.dy))
        return with_entries(scenario, changes)

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        """The handles of the one selected thing, or of the view when nothing is selected."""
        if ref is None or not hasattr(thing := entry(scenario, ref), "shape"):
            return []
        return shape_handles(
            thing.shape, lambda shape: with_entries(scenario, {ref: thing.replace(shape=shape)})
        )
