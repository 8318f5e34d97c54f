"""What does each zone cost?"""

from PySide6.QtWidgets import QListWidget, QWidget

from layout_studio.editing import refs_of
from layout_studio.gui.document import Document
from layout_studio.gui.runner import Runner
from layout_studio.gui.solve_control import SolveControl
from layout_studio.gui.what_if.study import Study
from layout_studio.what_if import ZoneCost, zone_costs


class ZoneCostsStudy(Study):
    def __init__(
        self, parent: QWidget, document: Document, solver: SolveControl, runner: Runner
    ) -> None:
        super().__init__(parent, document, solver, runner)
        self._costs: list[ZoneCost] = []
        self.list = QListWidget()
        self.list.clicked.connect(lambda at: self._select(self._costs[at.row()]))
        self.list.doubleClicked.connect(lambda at: self._keep(self._costs[at.row()]))
        self.arrange("What does each zone cost?", self.list)
        self.run()

    def run(self) -> None:
        problem = self.scenario.problem
        self.start(
            lambda task, count: zone_costs(problem, None, count, task.stop, **self.options),
            self._show,
        )

    def _show(self, costs: list[ZoneCost]) -> None:
        self._costs = costs
        self.list.clear()
        self.list.addItems([str(cost) for cost in costs])
        self.say("Click a zone to select it. Double-click to add a scenario without it.")

    def _select(self, cost: ZoneCost) -> None:
        self.document.select(refs_of(self.document.scenario, [cost.zone]))

    def _keep(self, cost: ZoneCost) -> None:
        self.keep(f"No {cost.zone}", cost.trial)
