"""Asks for files, starting in the folder that was used last."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from layout_studio.gui.preferences import last_folder, remember_folder

Formats = Mapping[str, Sequence[str]]  # Each title with its file endings.


def ask_to_open(parent: QWidget, title: str, formats: Formats) -> Path | None:
    everything = [suffix for suffixes in formats.values() for suffix in suffixes]
    filters = [*_filters({"All that can be read": everything} if len(formats) > 1 else {})]
    filters += [*_filters(formats), "All files (*)"]
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), ";;".join(filters))
    return _remembered(name)


def ask_to_save(parent: QWidget, title: str, stem: str, formats: Formats) -> Path | None:
    """The dialog itself adds the ending, so that it asks before replacing the right file."""
    filters = _filters(formats)
    dialog = QFileDialog(parent, title, str(last_folder()), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    suffixes = dict(zip(filters, formats.values(), strict=True))
    dialog.setDefaultSuffix(suffixes[filters[0]][0])
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen][0]))
    dialog.selectFile("".join("-" if letter in '\\/:*?"<>|.' else letter for letter in stem))
    name = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    return _remembered(name)


def _filters(formats: Formats) -> list[str]:
    return [
        f"{title} ({' '.join(f'*{s}' for s in suffixes)})" for title, suffixes in formats.items()
    ]


def _remembered(name: str) -> Path | None:
    if not name:
        return None
    remember_folder(Path(name).parent)
    return Path(name)
