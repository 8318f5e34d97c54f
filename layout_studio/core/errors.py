"""Errors whose text is written for users."""

from collections.abc import Iterable

from layout_studio.core.ref import Ref


class LayoutStudioError(Exception):
    """Something the user can put right. `subjects` are the things at fault, where known."""

    def __init__(self, message: str, subjects: Iterable[Ref] = ()) -> None:
        super().__init__(message)
        self.subjects = tuple(subjects)


class InputError(LayoutStudioError, ValueError):
    """A file, problem or option cannot be used."""


class NoLayoutError(LayoutStudioError):
    """The problem is well formed, but it has no valid layout or none was found in time."""
