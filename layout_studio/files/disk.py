"""Reading and writing whole files, with errors in plain words."""

import contextlib
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from layout_studio.core.errors import InputError
from layout_studio.files.replacing import replace_file

PathLike = str | os.PathLike[str]

MEGABYTE = 1_000_000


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
    require_writable(path)
    with writing(path):
        replace_file(Path(os.path.realpath(path)), data)  # A link keeps pointing at the file.


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns the system's errors, such as a full disk, into plain words."""
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_reason(error)}. Nothing was changed.") from None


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


def _reason(error: OSError) -> str:
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]
