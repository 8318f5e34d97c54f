"""Unpacks zip archives in memory, and never to more than a limit."""

import io
import zipfile
from collections.abc import Callable
from pathlib import PurePosixPath

from layout_studio.core.errors import InputError
from layout_studio.files.disk import MEGABYTE

_ENCRYPTED = 1
# The other methods unpack all that they are fed at once, whatever size the archive declares.
_METHODS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED


def unzipped(
    name: str,
    data: bytes,
    most_megabytes: int,
    wanted: Callable[[PurePosixPath], bool] = lambda _: True,
) -> dict[PurePosixPath, bytes]:
    """Raises InputError past the limit, and errors of many other kinds if it cannot be unpacked."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        named = {PurePosixPath(one.filename.replace("\\", "/")): one for one in archive.infolist()}
        members = {path: member for path, member in named.items() if wanted(path)}
        if sum(member.file_size for member in members.values()) > most_megabytes * MEGABYTE:
            raise InputError(f"{name} unpacks to more than the limit of {most_megabytes} MB.")
        if any(member.flag_bits & _ENCRYPTED for member in members.values()):
            raise InputError(f"{name} needs a password. Unpack it and import what it holds.")
        return {path: _content(archive, member) for path, member in members.items()}


def _content(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.compress_type not in _METHODS:
        raise zipfile.BadZipFile("It is packed in an unusual way.")
    with archive.open(member) as file:
        return file.read(member.file_size)  # No more than it declared, whatever it holds.
