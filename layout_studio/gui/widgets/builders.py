"""Small helpers for building widgets. Users' text always shows as plain text."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QToolButton,
    QWidget,
)

from layout_studio.gui.widgets.theme import set_icon

Box = TypeVar("Box", bound=QBoxLayout)
Shortcut = QKeySequence.StandardKey | str


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """`style` names a rule of the style sheet."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setObjectName(style)
    made.setWordWrap(wrap)
    made.setIndent(0)  # Or a padded label would stand out of line.
    return made


def tool_button(text: str = "", icon: str = "", style: str = "") -> QToolButton:
    button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setText(text)
    button.setObjectName(style)
    if icon:
        set_icon(button, icon)
    return button


def set_mood(widget: QLabel, mood: str) -> None:
    """Colour a label "good", "bad", "wary" or "quiet"."""
    if widget.property("mood") != mood:
        widget.setProperty("mood", mood)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """Tooltips read markup, and only wrap if they hold some."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def without_mnemonic(text: str) -> str:
    """Menus, tabs and buttons take & to mark a shortcut."""
    return text.replace("&", "&&")


def filled(box: Box, *parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> Box:
    """Add the parts in order. None is stretchable space."""
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if part is None:
            box.addStretch()
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part)
    return box


def emptied(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def action(
    parent: QWidget,
    text: str,
    run: Callable[[], object],
    shortcut: Shortcut = "",
    icon: str = "",
    tip: str = "",
) -> QAction:
    made = QAction(text, parent)
    made.triggered.connect(lambda: run())
    if isinstance(shortcut, str):
        made.setShortcuts(QKeySequence.listFromString(shortcut))
    else:
        made.setShortcuts(shortcut)
    if icon:
        set_icon(made, icon)
    keys = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    title = made.iconText() + (f" ({keys})" if keys else "")
    made.setToolTip(tooltip(f"{title}. {tip}") if tip else title)
    return made


def toggle(
    parent: QWidget,
    text: str,
    switch: Callable[[bool], object],
    *,
    on: bool = False,
    shortcut: Shortcut = "",
    icon: str = "",
    tip: str = "",
) -> QAction:
    made = action(parent, text, lambda: None, shortcut, icon, tip)
    made.setCheckable(True)
    made.setChecked(on)
    made.toggled.connect(switch)
    return made


def finish_typing() -> None:
    """A shortcut does not move the focus, so a half-typed value would be missed."""
    if widget := QApplication.focusWidget():
        widget.clearFocus()
        if widget.isVisible():
            widget.setFocus()


def message_box(
    parent: QWidget,
    text: str,
    icon: QMessageBox.Icon = QMessageBox.Icon.Warning,
    buttons: QMessageBox.StandardButton = QMessageBox.StandardButton.Ok,
) -> QMessageBox:
    box = QMessageBox(icon, "Layout Studio", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
