"""Reading and writing whole files, with errors in plain words."""

import contextlib
import os
import secrets
import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from layout_studio.core.errors import InputError

PathLike = str | os.PathLike[str]

MEGABYTE = 1_000_000
_PAUSES = 0.02, 0.1, 0.4  # Seconds


@dataclass(frozen=True)
class Origin:
    """A file as it was when it was read or written: its time of change and its size."""

    path: Path
    stamp: tuple[int, int] | None

    @classmethod
    def of(cls, path: Path) -> Self:
        try:
            status = path.stat()
        except OSError:
            return cls(path.absolute(), None)
        return cls(path.absolute(), (status.st_mtime_ns, status.st_size))

    def overwritten_by(self, path: Path) -> bool:
        """Whether writing to `path` would lose a change that someone else has made since."""
        same = os.path.realpath(path) == os.path.realpath(self.path)
        return same and Origin.of(path).stamp not in (None, self.stamp)


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"Cannot read {path}: it is a folder.")
        with path.open("rb") as file:
            data = file.read(most_megabytes * MEGABYTE + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {_reason(error)}.") from None
    if len(data) > most_megabytes * MEGABYTE:
        raise InputError(f"{path.name} is larger than the limit of {most_megabytes} MB.")
    if not data.strip():
        raise InputError(f"{path.name} is empty.")
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Whatever happens, the file holds either its old content or all of `data`."""
    target = Path(os.path.realpath(path))  # A link keeps pointing at the file.
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    require_writable(path)
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):  # It may be new, or on a drive without permissions.
            shutil.copymode(target, draft)
        _replace(draft, target)
        _flush_folder(target.parent)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_reason(error)}. Nothing was changed.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def require_writable(path: Path) -> None:
    """Catch the usual causes early, so that no long solve is lost to them."""
    target = Path(os.path.realpath(path))
    try:
        if not target.parent.is_dir():
            fault = f"there is no folder {path.parent}"
        elif target.exists() and not target.is_file():
            fault = "it is a folder" if target.is_dir() else "it is not an ordinary file"
        elif target.exists() and not os.access(target, os.W_OK):
            fault = "the file is read-only"
        elif not os.access(target.parent, os.W_OK):
            fault = "the folder is read-only"
        else:
            return
    except OSError as error:
        fault = _reason(error)
    raise InputError(f"Cannot write {path}: {fault}. Nothing was changed.")


def _replace(draft: Path, target: Path) -> None:
    """Windows refuses while a virus scanner or an indexer has either file open."""
    for pause in _PAUSES:
        try:
            draft.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    draft.replace(target)


def _flush_folder(folder: Path) -> None:
    """Or a power cut could undo the replacing, after the recovery copy has gone."""
    with contextlib.suppress(OSError):  # Windows cannot open a folder.
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _reason(error: OSError) -> str:
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]
