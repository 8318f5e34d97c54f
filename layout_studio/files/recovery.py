"""Copies of unsaved work in the state folder. A copy is locked while its editor runs."""

import contextlib
import secrets
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Self

from pydantic import TypeAdapter, ValidationError
from PySide6.QtCore import QLockFile

from layout_studio.files.disk import Origin, write_atomically
from layout_studio.files.project_file import SUFFIX, load, name_from, save
from layout_studio.files.user_folders import state_folder
from layout_studio.project import Project

_ORIGIN: TypeAdapter[Origin | None] = TypeAdapter(Origin | None)


class RecoveryCopy:
    """An ordinary project file, beside a note of the file that it came from."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_name(f"{name_from(path)}.origin")
        self._lock = QLockFile(str(path.with_name(f"{name_from(path)}.lock")))
        self._lock.setStaleLockTime(0)  # Only the end of its process frees it.

    @classmethod
    def new(cls) -> Self:
        return cls(_folder() / f"{secrets.token_hex(6)}{SUFFIX}")

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def claim(self) -> bool:
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # Qt respects for ever a lock that names another computer, or this one before it was
        # renamed. The system lets nobody remove the lock of a running editor.
        return self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, origin: Origin | None) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        write_atomically(self._note, _ORIGIN.dump_json(origin))
        save(project, self.path)

    def read(self) -> tuple[Project, Origin | None]:
        try:
            origin = _ORIGIN.validate_json(self._note.read_bytes())
        except (OSError, ValidationError):
            origin = None
        return load(self.path), origin

    def discard(self) -> None:
        for path in (self.path, self._note):
            with contextlib.suppress(OSError):
                path.unlink()
        self.release()

    def set_aside(self) -> None:
        """Keep the file where it is, but offer it no more."""
        with contextlib.suppress(OSError):
            self._note.unlink()
        self.release()


def abandoned_copies() -> Iterator[RecoveryCopy]:
    """Newest first, each claimed."""
    paths = (note.with_name(f"{note.stem}{SUFFIX}") for note in _folder().glob("*.origin"))
    stamps = {path: stamp for path in paths if (stamp := Origin.of(path).stamp)}
    for copy in map(RecoveryCopy, sorted(stamps, key=stamps.__getitem__, reverse=True)):
        if copy.claim() and copy.path.is_file():  # Its editor may have saved meanwhile.
            yield copy


def _folder() -> Path:
    return state_folder() / "recovery"
