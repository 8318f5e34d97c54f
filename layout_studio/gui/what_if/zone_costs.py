"""What does each zone cost?"""

from PySide6.QtWidgets import QListWidget, QWidget

from layout_studio.editing.entries import refs_of
from layout_studio.gui.kit.study import Study
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.numbers import localised
from layout_studio.what_if.variations import ZoneCost, zone_costs


class ZoneCostsStudy(Study):
    def __init__(
        self, parent: QWidget, document: Document, solver: SolveControl, runner: Runner
    ) -> None:
        super().__init__(parent, document, solver, runner)
        self._costs: list[ZoneCost] = []
        self.list = QListWidget()
        self.list.currentRowChanged.connect(self._select)
        self.list.activated.connect(lambda at: self._keep(self._costs[at.row()]))
        for button in (self.run_button, self.stop_button):
            button.setAutoDefault(False)  # Enter belongs to the list.
        self.arrange("What does each zone cost?", self.list)
        self.run()

    def run(self) -> None:
        problem, options = self.scenario.problem, self.options()
        self.start(
            lambda task, count: zone_costs(problem, None, count, task.stop, **options),
            self._show,
        )

    def _show(self, costs: list[ZoneCost]) -> None:
        self.list.clear()
        self._costs = costs
        self.list.addItems([localised(str(cost), [cost.zone]) for cost in costs])
        self.say("Click a zone to select it. Double-click or Enter adds a scenario without it.")

    def _select(self, row: int) -> None:
        if row >= 0:
            self.document.select(refs_of(self.document.scenario, [self._costs[row].zone]))

    def _keep(self, cost: ZoneCost) -> None:
        self.keep(f"No {cost.zone}", cost.trial)
