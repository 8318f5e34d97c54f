"""The Help menu."""

from collections.abc import Iterator

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QMainWindow,
    QMenu,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
)

from layout_studio.core.bundled import VERSION
from layout_studio.gui.widgets.builders import action, filled, message_box

_ON_THE_CANVAS = {
    "Zoom at the pointer": "Wheel",
    "Pan": "Middle button, or Space and drag",
    "Add to the selection": "Shift and click",
    "Nudge": "Arrow keys; with Shift, ten times as far",
    "Invert snapping": "Hold Ctrl",
    "Type a length, a step or a point": "12.5   @50,0   @10<45   3,4",
    "Close a polygon": "Enter, or click its first point",
    "Add or delete a point of an outline": "Double-click",
    "Cancel": "Esc",
    "Next table": "Ctrl+Tab",
}


def help_actions(window: QMainWindow) -> list[QAction]:
    about = f"Layout Studio {VERSION}\n\nFree software under the MIT licence."
    return [
        action(window, "&Mouse and keyboard", lambda: _show_shortcuts(window), "F1"),
        action(
            window, "&About", lambda: message_box(window, about, QMessageBox.Icon.NoIcon).open()
        ),
    ]


def _shortcuts_in(menu: QMenu) -> Iterator[tuple[str, str]]:
    for one in menu.actions():
        if isinstance(inner := one.menu(), QMenu):
            yield from _shortcuts_in(inner)
        elif keys := one.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            yield one.objectName() or one.iconText(), keys


def _show_shortcuts(window: QMainWindow) -> None:
    sections = {"On the canvas": list(_ON_THE_CANVAS.items())}
    for title in window.menuBar().actions():
        if isinstance(menu := title.menu(), QMenu):
            sections[title.iconText()] = list(_shortcuts_in(menu))
    table = QTreeWidget(columnCount=2)
    table.setRootIsDecorated(False)
    table.setHeaderHidden(True)
    table.setItemsExpandable(False)
    bold = table.font()
    bold.setBold(True)
    for heading, rows in sections.items():
        if rows:
            head = QTreeWidgetItem(table, [heading])
            head.setFont(0, bold)
            head.addChildren([QTreeWidgetItem(row) for row in rows])
    table.expandAll()
    table.setColumnWidth(0, table.sizeHintForColumn(0) + 24)
    dialog = QDialog(window)
    dialog.setWindowTitle("Mouse and keyboard")
    dialog.resize(620, 560)
    dialog.finished.connect(dialog.deleteLater)
    filled(QVBoxLayout(dialog), table, margin=10)
    dialog.show()
