"""Puts the commands into menus and the toolbar."""

from PySide6.QtCore import QObject, QPoint, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QWidget

from layout_studio.gui.commands.edit import EditCommands
from layout_studio.gui.commands.exchange import ExchangeCommands
from layout_studio.gui.commands.files import FileCommands
from layout_studio.gui.commands.help import help_actions
from layout_studio.gui.commands.solve import SolveCommands
from layout_studio.gui.commands.view import ViewCommands
from layout_studio.gui.commands.what_if import WhatIfCommands
from layout_studio.gui.pages.editor_page import EditorPage
from layout_studio.gui.widgets.builders import action

Entry = QAction | QMenu | None  # None is a separator.


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        page: EditorPage,
        files: FileCommands,
        exchange: ExchangeCommands,
        edit: EditCommands,
        view: ViewCommands,
        solving: SolveCommands,
        what_if: WhatIfCommands,
    ) -> None:
        super().__init__(window)
        self._window, self._workspace = window, page.workspace
        scenarios = page.workspace.scenarios
        self._on_project = [files.save_action, files.save_as_action]
        self._on_project += [exchange.import_action, exchange.export_action]
        self._menu(
            "&File",
            *(files.start_action, files.new_menu, files.open_action, files.recent_menu, None),
            *(*self._on_project[:2], None, *self._on_project[2:], exchange.remove_underlays, None),
            action(window, "&Quit", window.close, "Ctrl+Q"),
        )
        cut, copy, *others = edit.on_selection
        editing = (cut, copy, edit.paste, *others, None, edit.select_all, edit.show_all)
        self.context_menu = _filled(QMenu(window), *editing)
        variations = what_if.zone_costs, what_if.sweep, *what_if.of_one_kind
        studies = what_if.solve_all, what_if.compare, None, *variations
        looks: list[Entry] = [*view.panels, view.go_to, view.themes]
        self._project_menus = [
            self._menu("&Edit", edit.undo, edit.redo, None, *editing, page.tables.add_row),
            self._menu("&View", *view.zooming, None, *view.snapping, None, *looks),
            self._menu("&Draw"),
            self._menu("&Solve", solving.solve, solving.stop, solving.auto, solving.clear),
            self._menu("&What if", *scenarios.commands, *studies),
        ]
        self._menu("&Help", *help_actions(window))

        self.toolbar = QToolBar("Main", movable=False, iconSize=QSize(20, 20))
        self.toolbar.setObjectName("main")
        self.toolbar.toggleViewAction().setVisible(False)
        for group in (
            (files.start_action, files.open_action, files.save_action),
            (exchange.import_action, exchange.export_action),
            (edit.undo, edit.redo),
        ):
            self.toolbar.addActions(group)
            self.toolbar.addSeparator()
        solving.add_to(self.toolbar)
        self.toolbar.addSeparator()
        self.toolbar.addActions([what_if.compare, view.fit, view.snap])
        window.addToolBar(self.toolbar)
        page.workspace.rebuilt.connect(self._offer_the_kinds_actions)
        self._offer_context_menu(page.outline)

    def show_project_commands(self, shown: bool) -> None:
        self.toolbar.setVisible(shown)
        for one in (*self._on_project, *(menu.menuAction() for menu in self._project_menus)):
            one.setEnabled(shown)

    def _menu(self, title: str, *entries: Entry) -> QMenu:
        menu = _filled(QMenu(title, self._window), *entries)
        self._window.menuBar().addMenu(menu)
        return menu

    def _offer_the_kinds_actions(self) -> None:
        """They belong to the stage, and so leave the menus when it is replaced."""
        workspace = self._workspace
        edit_menu, view_menu, draw_menu, *_ = self._project_menus
        for menu in (edit_menu, self.context_menu):
            menu.addActions(workspace.commands)
        draw_menu.clear()
        draw_menu.addActions(list(workspace.tool_actions.values()))
        view_menu.addActions(workspace.view_actions)
        self.toolbar.addActions(workspace.view_actions)
        for canvas in workspace.stage.canvases:
            self._offer_context_menu(canvas)

    def _offer_context_menu(self, widget: QWidget) -> None:
        def show(at: QPoint) -> None:
            self.context_menu.popup(widget.mapToGlobal(at))

        widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        widget.customContextMenuRequested.connect(show)


def _filled(menu: QMenu, *entries: Entry) -> QMenu:
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, QMenu):
            menu.addMenu(entry)
        else:
            menu.addAction(entry)
    return menu
