"""The View menu."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from layout_studio.gui.editor_page import EditorPage
from layout_studio.gui.theme import MODES, theme
from layout_studio.gui.widgets import action, toggle

_ZOOM_STEP = 1.4


class ViewCommands:
    def __init__(self, window: QWidget, page: EditorPage) -> None:
        workspace, snapping = page.workspace, page.workspace.snapping

        def zoom(factor: float) -> None:
            workspace.stage.active.zoom(factor)

        self.fit = action(
            window, "&Fit", lambda: workspace.stage.fit(), "F", "fit-to-screen-outline"
        )
        to_selection = action(window, "Zoom to &selection", workspace.reveal_selection, "Shift+F")
        for plain_letter in (self.fit, to_selection):
            plain_letter.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            workspace.addAction(plain_letter)
            page.outline.addAction(plain_letter)
        self.zooming = [
            self.fit,
            to_selection,
            action(window, "Zoom &in", partial(zoom, _ZOOM_STEP), "Ctrl++; Ctrl+="),
            action(
                window, "Zoom &out", partial(zoom, 1 / _ZOOM_STEP), QKeySequence.StandardKey.ZoomOut
            ),
        ]

        def snap_switch(text: str, setting: str, shortcut: str = "", icon: str = "") -> QAction:
            switch = partial(setattr, snapping, setting)
            return toggle(window, text, switch, on=True, shortcut=shortcut, icon=icon)

        self.snap = snap_switch("S&nap", "on", "F9", "magnet")
        self.snapping = [
            self.snap,
            snap_switch("Snap to &grid", "grid"),
            snap_switch("Snap to &points and edges", "geometry"),
        ]
        self.panels = [
            toggle(window, text, panel.setVisible, on=True)
            for text, panel in (("Out&line", page.outline), ("&Tables", page.tables))
        ]
        self.themes = QMenu("T&heme", window)
        exclusive = QActionGroup(self.themes)
        for mode, text in MODES.items():
            choice = exclusive.addAction(action(window, text, partial(theme().set_mode, mode)))
            choice.setCheckable(True)
            choice.setChecked(mode == theme().mode)
            self.themes.addAction(choice)
