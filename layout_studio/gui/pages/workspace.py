"""The scenario tabs, the tools and the stage, rebuilt to suit the problem."""

from functools import partial
from itertools import groupby

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QToolBar, QToolButton, QVBoxLayout, QWidget

from layout_studio.gui.canvas.handler import PICK_REACH
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.canvas.tools.measure import MeasureTool
from layout_studio.gui.canvas.tools.select import SelectTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.stage import Stage
from layout_studio.gui.pages.name_tips import NameTips
from layout_studio.gui.panels.scenario_tabs import ScenarioTabs
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import action, emptied, filled, label

_COMMON_TOOLS = (
    ToolSpec("", "Select", "cursor-default-outline", "V", SelectTool),
    ToolSpec("", "Measure", "ruler", "M", MeasureTool),
)
_MOST_IN_A_COLUMN = 11  # More tools would not fit on a laptop's screen.


class Workspace(QWidget):
    rebuilt = Signal()
    pointer_moved = Signal(object)  # A Snap
    hint_changed = Signal(str)
    refused = Signal(str)

    stage: Stage

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._form: object = None
        self.snapping = SnapSettings()
        self.scenarios = ScenarioTabs(document)
        self.tool_actions: dict[str, QAction] = {}
        self.view_actions: list[QAction] = []
        self.commands: list[QAction] = []
        self._toolbar = QToolBar(orientation=Qt.Orientation.Vertical, iconSize=QSize(20, 20))
        self._toolbar.setObjectName("tools")
        self._holder = filled(QVBoxLayout())
        column = filled(QVBoxLayout(), self.scenarios, self._holder, spacing=0)
        column.setStretch(1, 1)
        filled(QHBoxLayout(self), self._toolbar, column, spacing=0)
        document.settled.connect(self._suit_the_problem)
        document.opened.connect(self._start_afresh)

    def reveal_selection(self) -> None:
        for canvas in self.stage.canvases:
            if bounds := canvas.drawing.only(self._document.highlighted).bounds:
                canvas.reveal(bounds)

    def _start_afresh(self) -> None:
        self.stage.fit()
        self._select_tool()

    def _select_tool(self) -> None:
        self.tool_actions["Select"].trigger()

    def _suit_the_problem(self) -> None:
        problem = self._document.problem
        editor = editor_of(problem)
        if editor.form(problem) == self._form:
            return
        self._form = editor.form(problem)
        emptied(self._holder)
        self.stage = editor.stage(self._document, self.snapping)
        self._holder.addWidget(self.stage)
        for canvas in self.stage.canvases:
            canvas.pointer_moved.connect(self.pointer_moved)
            canvas.hint_changed.connect(self.hint_changed)
            canvas.refused.connect(self.refused)
            canvas.tool_finished.connect(self._select_tool)
            NameTips(canvas, partial(canvas.ref_at, reach=PICK_REACH), self._document)
        if panel := self.stage.scene_panel:
            NameTips(panel.view, panel.view.ref_at, self._document)
        main = self.stage.canvases[0]
        main.empty_hint, main.shows_underlays = editor.empty_hint, main.measures_height
        main.refresh()
        self.view_actions = list(editor.view_actions(self.stage))
        self.commands = list(editor.commands(self.stage))
        self._offer_tools([*_COMMON_TOOLS, *editor.tools(problem)])
        self.rebuilt.emit()

    def _offer_tools(self, specs: list[ToolSpec]) -> None:
        for old in self._toolbar.actions():
            old.deleteLater()  # Its buttons go with it.
        self._toolbar.clear()
        self.tool_actions = {}
        exclusive = QActionGroup(self.stage)
        columns = 1 if len(specs) <= _MOST_IN_A_COLUMN else 2
        for section, members in groupby(specs, lambda spec: spec.section):
            if section:
                self._toolbar.addSeparator()
                caption = label(section, "caption")
                caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
                self._toolbar.addWidget(caption)
            actions = {one.label: exclusive.addAction(self._tool_action(one)) for one in members}
            self.tool_actions |= actions
            self._toolbar.addWidget(self._buttons([*actions.values()], columns))
        self._select_tool()

    def _buttons(self, actions: list[QAction], columns: int) -> QWidget:
        panel = QWidget()
        grid = QGridLayout(panel)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        for at, one in enumerate(actions):
            button = QToolButton(autoRaise=True)
            button.setIconSize(self._toolbar.iconSize())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setDefaultAction(one)
            grid.addWidget(button, *divmod(at, columns))
        return panel

    def _tool_action(self, spec: ToolSpec) -> QAction:
        def use() -> None:
            for canvas in self.stage.canvases:
                canvas.use_tool(spec.make)
            self.stage.active.setFocus()

        made = action(self.stage, spec.label, use, spec.shortcut, spec.icon, spec.tip)
        made.setCheckable(True)
        # Plain letters are shortcuts only here, so that tables can be typed in.
        made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.stage.addAction(made)
        return made
