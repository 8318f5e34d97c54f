"""Asks for files, starting in the folder that was used last."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QToolButton, QWidget

from layout_studio.gui.widgets.builders import message_box
from layout_studio.gui.widgets.preferences import last_folder, remember_folder
from layout_studio.gui.widgets.theme import set_icon

Button = QMessageBox.StandardButton
Formats = Mapping[str, Sequence[str]]  # Each title with its file endings.
# Where the system has no dialog, Qt shows its own, whose black arrows vanish in the dark theme.
_BUTTON_ICONS = {
    "backButton": "arrow-left",
    "forwardButton": "arrow-right",
    "toParentButton": "arrow-up",
    "newFolderButton": "folder-plus-outline",
    "listModeButton": "view-grid-outline",
    "detailModeButton": "format-list-bulleted",
}


def ask_to_open(parent: QWidget, title: str, formats: Formats) -> Path | None:
    everything = [suffix for suffixes in formats.values() for suffix in suffixes]
    filters = [*_filters({"All that can be read": everything} if len(formats) > 1 else {})]
    filters += [*_filters(formats), "All files (*)"]
    dialog = QFileDialog(parent, title, str(last_folder()), ";;".join(filters))
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _answer_of(dialog)


def ask_to_save(
    parent: QWidget, title: str, stem: str, formats: Formats, other_endings: Sequence[str] = ()
) -> Path | None:
    """The path has the chosen format's ending, unless another known one was typed.

    Systems' dialogs add an ending only after they have looked for a file to replace, if at all,
    so both are done here.
    """
    endings = dict(zip(_filters(formats), (one[0] for one in formats.values()), strict=True))
    known = [*endings.values(), *other_endings]
    chosen, name = next(iter(endings)), re.sub(r'[\\/:*?"<>|]', "-", stem)
    while True:
        dialog = QFileDialog(parent, title, str(last_folder()), ";;".join(endings))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.selectNameFilter(chosen)
        dialog.selectFile(name)
        if (typed := _answer_of(dialog)) is None:
            return None
        if dialog.selectedNameFilter() in endings:  # GTK may name none.
            chosen = dialog.selectedNameFilter()
        path, name = with_ending(typed, endings[chosen], known), typed.name
        if not path.exists() or _may_replace(parent, path):
            return path


def with_ending(path: Path, ending: str, known: Sequence[str]) -> Path:
    """A part of a double ending, such as the ".json" of ".layout.json", is completed."""
    name = path.name
    if name.lower().endswith(ending):
        return path
    if path.suffix and f"{path.suffix.lower()}." in f"{ending}.":
        return path.with_suffix(ending)
    return (
        path if name.lower().endswith(tuple(known)) else path.with_name(name.rstrip(".") + ending)
    )


def _may_replace(parent: QWidget, path: Path) -> bool:
    text = f"{path.name} already exists in {path.parent}. Replace it?"
    box = message_box(parent, text, QMessageBox.Icon.Warning, Button.Yes | Button.No)
    box.button(Button.Yes).setText("&Replace")
    box.button(Button.No).setText("&Choose another name")
    box.setDefaultButton(Button.No)
    return box.exec() == Button.Yes


def _filters(formats: Formats) -> list[str]:
    return [
        f"{title} ({' '.join(f'*{s}' for s in suffixes)})" for title, suffixes in formats.items()
    ]


def _answer_of(dialog: QFileDialog) -> Path | None:
    for name, icon in _BUTTON_ICONS.items():
        if button := dialog.findChild(QToolButton, name):
            set_icon(button, icon)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        remember_folder(path.parent)
    return path
