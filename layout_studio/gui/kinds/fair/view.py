"""The plan of a fair."""

from collections.abc import Collection, Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import turned
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import clean_point
from layout_studio.core.value import Point
from layout_studio.editing.entries import entry, with_entries, with_problem
from layout_studio.gui.canvas.handles import Handle, Look, turn_handle
from layout_studio.gui.canvas.view import Drag, View
from layout_studio.gui.kinds.fair.overlays import Overlay
from layout_studio.gui.kinds.fair.stand_edits import problem_of, reshaped, swapped
from layout_studio.gui.state.analysis import Analysis
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.doors import on_the_outline
from layout_studio.project import Scenario
from layout_studio.rendering.painter import Layer


class FairView(View):
    problem_type = FairProblem

    def __init__(self) -> None:
        self.overlays: list[Overlay] = []

    def layers(self, analysis: Analysis) -> list[Layer]:
        return [layer for overlay in self.overlays for layer in overlay.layers(analysis)]

    def moved(self, scenario: Scenario, refs: Collection[Ref], drag: Drag) -> Scenario:
        """An exhibitor who is dragged onto another stand swaps with it. Exits stay in the walls."""
        alone = min(refs) if len(refs) == 1 and drag.pointer else None
        if drag.pointer and alone and alone.group == PLACEMENTS:
            return swapped(scenario, alone, drag.pointer) or super().moved(scenario, refs, drag)
        scenario = super().moved(scenario, refs, drag)
        exits = {ref: entry(scenario, ref) for ref in refs if ref.group == "exits"}
        problem, step = problem_of(scenario), (drag.dx, drag.dy)
        return with_entries(
            scenario,
            {
                ref: one.replace(
                    center=on_the_outline(problem, clean_point(np.add(one.center, step)))
                )
                for ref, one in exits.items()
            },
        )

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        if ref is None:
            return [
                *_point_handles(scenario, "entrances"),
                *_point_handles(scenario, "destinations"),
            ]
        if ref.group != PLACEMENTS:
            return super().handles(scenario, ref)
        stand = entry(scenario, ref)

        def turn(degrees: float) -> Scenario:
            return with_entries(scenario, {ref: stand.replace(angle=(stand.angle + degrees) % 360)})

        turning = turn_handle(stand.center, stand.center[1] + max(stand.size) / 2, turn)
        return [*(_side_handles(scenario, ref) if stand.type else ()), turning]


def _side_handles(scenario: Scenario, ref: Ref) -> Iterator[Handle]:
    stand = entry(scenario, ref)
    halves = np.divide(stand.size, 2).tolist()

    def drag(side: int, to: Point) -> Scenario:
        bounds = [-halves[0], -halves[1], *halves]
        bounds[side] = float(turned(np.subtract(to, stand.center), -stand.angle)[side % 2])
        back, right, front, left = bounds
        changed = reshaped(problem_of(scenario), stand, (back, right, front, left))
        return with_entries(scenario, {ref: changed})

    for side, way in enumerate(((-1, 0), (0, -1), (1, 0), (0, 1))):
        point = clean_point(stand.center + turned(np.multiply(way, halves), stand.angle))
        yield Handle(point, Look.SIZE, "Resize", partial(drag, side))


def _point_handles(scenario: Scenario, field: str) -> list[Handle]:
    problem = problem_of(scenario)
    if (access := problem.access) is None:
        return []
    old: tuple[Point, ...] = getattr(access, field)

    def put(at: int, *points: Point) -> Scenario:
        """A hall without its last entrance is open on all sides again, unless it has more to it."""
        changed = access.replace(**{field: (*old[:at], *points, *old[at + 1 :])})
        needed = changed.entrances or changed.destinations or problem.egress
        return with_problem(scenario, problem.replace(access=changed if needed else None))

    text = f"Move {field.removesuffix('s')}"
    return [
        Handle(point, Look.VERTEX, text, partial(put, at), remove=partial(put, at))
        for at, point in enumerate(old)
    ]
