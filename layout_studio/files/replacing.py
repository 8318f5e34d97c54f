"""Replaces a file so that it is never left half written, and stays its owner's."""

import contextlib
import os
import re
import secrets
import shutil
import sys
import time
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

_DRAFT_ENDING = ".layout-studio.tmp"
_PAUSES = 0.02, 0.1, 0.4  # Seconds
_SECONDS_TO_LOCK = 10  # An empty draft this young may be about to be locked by its writer.


def replace_file(target: Path, data: bytes) -> None:
    """Write a draft beside the target, and then put it in the target's place. Raises OSError."""
    remove_abandoned_drafts(target)
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}{_DRAFT_ENDING}")
    try:
        with draft.open("xb") as file:
            _lock(file)
            same_owner = _copy_access(target, draft)
            _write(file, data)
            if sys.platform == "win32":
                file.close()  # Elsewhere the lock must last until the draft is gone.
            if same_owner:
                _rename(draft, target)
            else:
                _overwrite(target, data, draft)
        _flush_folder(target.parent)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def remove_abandoned_drafts(beside: Path) -> None:
    """Remove what programs that were killed while saving have left in this file's folder."""
    first_release = re.compile(rf"\.{re.escape(beside.name[:40])}\.[0-9a-f]{{8}}\.tmp")
    with contextlib.suppress(OSError):
        for path in beside.parent.glob(".*.tmp"):
            if path.name.endswith(_DRAFT_ENDING) or first_release.fullmatch(path.name):
                _remove_unless_in_use(path)


def _remove_unless_in_use(draft: Path) -> None:
    with contextlib.suppress(OSError):  # Windows refuses to remove a file that is open.
        status = draft.lstat()
        if draft.is_file() and (status.st_size or time.time() - status.st_mtime > _SECONDS_TO_LOCK):
            with draft.open("rb") as file:
                free = _lock(file)
            if free:
                draft.unlink()


def _lock(file: BinaryIO) -> bool:
    """False if another program holds the lock, which it loses when it ends."""
    if sys.platform != "win32":
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:  # Or this drive has no locks, and then no draft is taken for abandoned.
            return False
    return True


def _copy_access(target: Path, draft: Path) -> bool:
    """Copy the owner, group, mode and extended attributes, which hold access lists.

    Returns whether the draft can stand in for the target. Only root can give a file away, and a
    file with several names would keep its old content under the others.
    """
    try:
        old = target.stat()
    except FileNotFoundError:
        return True
    if sys.platform != "win32":
        for owner in (-1, old.st_uid):
            with contextlib.suppress(OSError):
                os.chown(draft, owner, old.st_gid)
    with contextlib.suppress(OSError):  # A drive may have no permissions.
        shutil.copystat(target, draft)
        os.utime(draft)
    new = draft.stat()
    return (new.st_uid, new.st_gid) == (old.st_uid, old.st_gid) and old.st_nlink == 1


def _overwrite(target: Path, data: bytes, draft: Path) -> None:
    """Write into the file itself. If that is cut short, the draft stays beside it, in view."""
    spare = target.with_name(f"whole-{draft.name.split('.')[-3]}-{target.name[-200:]}")
    with target.open("r+b", buffering=0) as file:
        size = file.seek(0, os.SEEK_END)
        try:
            _write(file, b" " * (len(data) - size))  # Claims the room.
        except OSError:
            file.truncate(size)
            raise
        draft.replace(spare)
        file.seek(0)
        file.truncate(len(data))
        _write(file, data)
    spare.unlink()


def _write(file: BinaryIO, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
    file.flush()
    os.fsync(file.fileno())


def _rename(draft: Path, target: Path) -> None:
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
