"""The Help menu."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from layout_studio.core.bundled import version
from layout_studio.gui.widgets import action, filled, message_box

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


def help_actions(window: QWidget) -> list[QAction]:
    about = f"Layout Studio {version()}\n\nFree software under the MIT licence."
    return [
        action(window, "&Mouse and keyboard", lambda: _show_shortcuts(window), "F1"),
        action(
            window, "&About", lambda: message_box(window, about, QMessageBox.Icon.NoIcon).open()
        ),
    ]


def _show_shortcuts(window: QWidget) -> None:
    keys = {
        one.iconText(): one.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        for one in window.findChildren(QAction)
        if not one.shortcut().isEmpty()
    }
    table = QTreeWidget(columnCount=2)
    table.setRootIsDecorated(False)
    table.setHeaderHidden(True)
    for row in (_ON_THE_CANVAS | keys).items():
        QTreeWidgetItem(table, row)
    table.resizeColumnToContents(0)
    dialog = QDialog(window)
    dialog.setWindowTitle("Mouse and keyboard")
    dialog.resize(560, 560)
    dialog.finished.connect(dialog.deleteLater)
    filled(QVBoxLayout(dialog), table)
    dialog.show()
