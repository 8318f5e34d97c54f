"""The plan of a fair."""

from functools import partial

from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.value import Point
from layout_studio.editing.entries import entry, with_entries, with_problem
from layout_studio.gui.canvas.handles import Handle, Look, turn_handle
from layout_studio.gui.canvas.view import View
from layout_studio.gui.kinds.fair.overlays import Overlay
from layout_studio.gui.state.analysis import Analysis
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.project import Scenario
from layout_studio.rendering.painter import Layer


class FairView(View):
    problem_type = FairProblem

    def __init__(self) -> None:
        self.overlays: list[Overlay] = []

    def layers(self, analysis: Analysis) -> list[Layer]:
        return [layer for overlay in self.overlays for layer in overlay.layers(analysis)]

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        if ref is None:
            return _entrance_handles(scenario)
        if ref.group != PLACEMENTS:
            return super().handles(scenario, ref)
        stand = entry(scenario, ref)

        def turn(degrees: float) -> Scenario:
            return with_entries(scenario, {ref: stand.replace(angle=(stand.angle + degrees) % 360)})

        return [turn_handle(stand.center, stand.center[1] + max(stand.size) / 2, turn)]


def _entrance_handles(scenario: Scenario) -> list[Handle]:
    problem = scenario.problem
    assert isinstance(problem, FairProblem)
    if (access := problem.access) is None:
        return []

    def put(at: int, *points: Point) -> Scenario:
        """A hall without its last entrance is open on all sides again."""
        entrances = (*access.entrances[:at], *points, *access.entrances[at + 1 :])
        changed = access.replace(entrances=entrances) if entrances else None
        return with_problem(scenario, problem.replace(access=changed))

    return [
        Handle(point, Look.VERTEX, "Move entrance", partial(put, at), remove=partial(put, at))
        for at, point in enumerate(access.entrances)
    ]
