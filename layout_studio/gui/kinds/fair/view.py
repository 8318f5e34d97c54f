"""The plan of a fair."""

from PySide6.QtGui import QPainter

from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.editing import entry, with_entries
from layout_studio.gui.analysis import Analysis
from layout_studio.gui.canvas.handles import Handle, turn_handle
from layout_studio.gui.canvas.view import View
from layout_studio.gui.kinds.fair.matrix_overlay import paint_matrix
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.project import Scenario
from layout_studio.rendering.viewport import Viewport


class FairView(View):
    problem_type = FairProblem

    def __init__(self) -> None:
        self.shows_matrix = False

    def paint_over(self, painter: QPainter, viewport: Viewport, analysis: Analysis) -> None:
        assert isinstance(analysis.problem, FairProblem)
        if self.shows_matrix:
            paint_matrix(painter, viewport, analysis.problem)

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        if ref is None or ref.group != PLACEMENTS:
            return super().handles(scenario, ref)
        stand = entry(scenario, ref)

        def turn(degrees: float) -> Scenario:
            return with_entries(scenario, {ref: stand.replace(angle=(stand.angle + degrees) % 360)})

        return [turn_handle(stand.center, stand.center[1] + max(stand.size) / 2, turn)]
