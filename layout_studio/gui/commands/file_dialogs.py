"""Asks for files, starting in the folder that was used last."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QToolButton, QWidget

from layout_studio.gui.preferences import last_folder, remember_folder
from layout_studio.gui.theme import set_icon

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


def ask_to_save(parent: QWidget, title: str, stem: str, formats: Formats) -> Path | None:
    """The dialog itself adds the ending, so that it asks before replacing the right file."""
    filters = _filters(formats)
    dialog = QFileDialog(parent, title, str(last_folder()), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    suffixes = dict(zip(filters, formats.values(), strict=True))
    dialog.setDefaultSuffix(suffixes[filters[0]][0])
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen][0]))
    dialog.selectFile("".join("-" if letter in '\\/:*?"<>|.' else letter for letter in stem))
    return _answer_of(dialog)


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
