"""What the editor remembers from one run to the next."""

from pathlib import Path

from PySide6.QtCore import QSettings

from layout_studio.files.user_folders import state_folder

_MOST_RECENT_FILES = 8


def settings() -> QSettings:
    return QSettings(str(state_folder() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = settings().value("recent") or []
    names = [stored] if isinstance(stored, str) else stored  # A list of one comes back as text.
    return [Path(name) for name in names] if isinstance(names, list) else []


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    settings().setValue("recent", [str(one) for one in paths][:_MOST_RECENT_FILES])


def last_folder() -> Path:
    return Path(str(settings().value("folder", str(Path.home()))))


def remember_folder(folder: Path) -> None:
    settings().setValue("folder", str(folder))
