"""The View menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from layout_studio.gui.pages.editor_page import EditorPage
from layout_studio.gui.widgets.builders import action, toggle
from layout_studio.gui.widgets.preferences import settings
from layout_studio.gui.widgets.theme import MODES, theme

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
            return _remembered(window, f"snap/{setting}", text, switch, shortcut, icon)

        self.snap = snap_switch("S&nap", "on", "F9", "magnet")
        self.snapping = [
            self.snap,
            snap_switch("Snap to &grid", "grid"),
            snap_switch("Snap to &points and edges", "geometry"),
        ]
        outline = _remembered(window, "panels/outline", "Out&line", page.outline.setVisible)
        tables = _remembered(window, "panels/tables", "&Tables", page.tables.setVisible)
        self.panels = [outline, tables]

        def go_to_outline() -> None:
            outline.setChecked(True)
            page.outline.setFocus()

        def go_to_tables() -> None:
            tables.setChecked(True)
            page.tables.currentWidget().setFocus()

        places: dict[str, Callable[[], object]] = {
            "canvas": lambda: workspace.stage.focus_next(),
            "outline": go_to_outline,
            "tables": go_to_tables,
            "properties": page.properties.focus_first,
            "scenarios": workspace.scenarios.tabs.setFocus,
        }
        self.go_to = QMenu("&Move the focus", window)
        for number, (name, go) in enumerate(places.items(), 1):
            self.go_to.addAction(action(window, f"Go to the &{name}", go, f"Ctrl+{number}"))
        self.themes = QMenu("T&heme", window)
        exclusive = QActionGroup(self.themes)
        for mode, text in MODES.items():
            choice = exclusive.addAction(action(window, text, partial(theme().set_mode, mode)))
            choice.setCheckable(True)
            choice.setChecked(mode == theme().mode)
            self.themes.addAction(choice)


def _remembered(
    window: QWidget,
    key: str,
    text: str,
    switch: Callable[[bool], object],
    shortcut: str = "",
    icon: str = "",
) -> QAction:
    """A switch that is on at first, and then stays as the user leaves it."""
    made = toggle(window, text, switch, on=True, shortcut=shortcut, icon=icon)
    made.setChecked(bool(settings().value(key, True, bool)))
    made.toggled.connect(lambda on: settings().setValue(key, on))
    return made
