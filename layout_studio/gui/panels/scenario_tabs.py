"""The scenarios as tabs."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QTabBar, QToolButton, QWidget

from layout_studio.core.value import UnusedNames
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import action, filled, finish_typing, without_mnemonic
from layout_studio.gui.widgets.theme import icon


class _SnugTabBar(QTabBar):
    def minimumSizeHint(self) -> QSize:
        """Qt keeps room for scroll buttons, which would push the plus away from a single tab."""
        return super().minimumSizeHint().boundedTo(self.sizeHint())


class ScenarioTabs(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.tabs = _SnugTabBar(expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Scenarios")
        tip = "Try a change on a copy, and compare."
        self.duplicate = action(self, "&Duplicate scenario", self._duplicate, "Ctrl+T", "plus", tip)
        self.rename = action(self, "&Rename scenario…", self._ask_name)
        self.delete = action(self, "D&elete scenario", self._delete)
        tip = "Nothing solves or edits a frozen scenario, such as a survey of today's layout."
        self.freeze = action(self, "&Freeze scenario", self._freeze, icon="snowflake", tip=tip)
        self.commands = self.duplicate, self.rename, self.freeze, self.delete
        self.tabs.addActions(self.commands)
        self.tabs.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        add = QToolButton()
        add.setDefaultAction(self.duplicate)
        filled(QHBoxLayout(self), self.tabs, add, None, spacing=0)
        self.tabs.currentChanged.connect(self._show)
        self.tabs.tabBarClicked.connect(self.tabs.setCurrentIndex)  # A right click too.
        self.tabs.tabBarDoubleClicked.connect(self.rename.trigger)
        document.settled.connect(self._reload)

    def _reload(self) -> None:
        names = [without_mnemonic(scenario.name) for scenario in self._document.project.scenarios]
        with QSignalBlocker(self.tabs):
            if names != [self.tabs.tabText(index) for index in range(self.tabs.count())]:
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for name in names:
                    self.tabs.addTab(name)
            self.tabs.setCurrentIndex(self._document.state.current)
        for index, scenario in enumerate(self._document.project.scenarios):
            if scenario.frozen == self.tabs.tabIcon(index).isNull():
                self.tabs.setTabIcon(
                    index, icon("snowflake:accent") if scenario.frozen else QIcon()
                )
        frozen = self._document.committed.frozen
        self.freeze.setText("Un&freeze scenario" if frozen else "&Freeze scenario")
        self.delete.setEnabled(len(names) > 1 and not frozen)

    def _freeze(self) -> None:
        finish_typing()
        scenario = self._document.committed
        text = "Unfreeze scenario" if scenario.frozen else "Freeze scenario"
        self._document.edit(text, scenario.replace(frozen=not scenario.frozen))

    def _show(self, index: int) -> None:
        finish_typing()  # A half-typed value belongs to the scenario that is being left.
        self._document.show_scenario(index)

    def _duplicate(self) -> None:
        finish_typing()
        self._document.add_scenario("Duplicate scenario", self._document.scenario)

    def _ask_name(self) -> None:
        dialog = QInputDialog(self)
        dialog.setLabelText("Name")
        dialog.setTextValue(self._document.scenario.name)
        dialog.setWindowTitle("Rename scenario")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.textValueSelected.connect(self._rename)
        dialog.open()

    def _rename(self, name: str) -> None:
        document = self._document
        others = (s.name for s in document.project.scenarios if s is not document.committed)
        if name.strip():
            free = UnusedNames(others).take(name.strip())
            document.edit("Rename scenario", document.scenario.replace(name=free))

    def _delete(self) -> None:
        project, index = self._document.project, self._document.state.current
        rest = project.replace(scenarios=project.scenarios[:index] + project.scenarios[index + 1 :])
        self._document.edit_project("Delete scenario", rest, max(0, index - 1))
