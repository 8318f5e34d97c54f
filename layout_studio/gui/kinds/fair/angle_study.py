"""The number of stands against the direction of the rows."""

from PySide6.QtWidgets import QWidget

from layout_studio.core.units import counted, format_number
from layout_studio.editing.entries import with_problem
from layout_studio.gui.kit.study import Study
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.plot import Plot
from layout_studio.kinds.fair.methods.strips.angles import stands_by_angle
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.check import check


class AngleStudy(Study):
    def __init__(
        self, parent: QWidget, document: Document, solver: SolveControl, runner: Runner
    ) -> None:
        super().__init__(parent, document, solver, runner)
        self._solver = solver
        self.angles: list[float] = []
        self.plot = Plot("Direction of the rows (°)", "Stands")
        self.plot.point_chosen.connect(self._turn_rows)
        self.arrange("Stands against direction", self.plot)
        self.run()

    def run(self) -> None:
        self.start(lambda task, _: self._count(task), self._show)

    def _count(self, task: Task) -> dict[float, int]:

        problem, layout = self.scenario.problem.active(), self.scenario.layout
        assert isinstance(problem, FairProblem)
        check(problem)
        return stands_by_angle(problem, layout.locked if layout else (), task.stop.is_set)

    def _show(self, stands: dict[float, int]) -> None:
        """Of two opposite directions, which differ only in their grids, the better one."""
        folded = {round(angle % 180, 9): angle for angle in sorted(stands, key=stands.__getitem__)}
        self.angles = [folded[shown] for shown in sorted(folded)]
        self.plot.show_points(sorted(folded), [stands[angle] for angle in self.angles])
        if stands:
            best = max(self.angles, key=stands.__getitem__)
            most = f"{counted(stands[best], 'stand')} at {format_number(best % 180)}°"
            self.say(f"The most is {most}, if open on all sides. Click a point to turn the rows.")

    def _turn_rows(self, at: int) -> None:
        scenario = self.document.scenario
        if scenario.name != self.scenario.name:
            self.say(f'This plot is of the scenario "{self.scenario.name}".', "wary")
        elif isinstance(scenario.problem, FairProblem):
            turned = scenario.problem.replace(angle=self.angles[at])
            self.document.edit("Turn rows", with_problem(scenario, turned))
            self._solver.solve(with_last_edit=True)
